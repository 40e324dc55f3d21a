package dev.switchback.forwarding;

import static dev.switchback.forwarding.Frames.frame;
import static dev.switchback.forwarding.Frames.ipv4;
import static dev.switchback.forwarding.Frames.label;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.forwarding.group.ReroutePolicy;
import dev.switchback.forwarding.group.Split;
import dev.switchback.forwarding.packet.Verdict;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Groups that decide their case together must forward as they would if each were asked by itself. */
class CaseCohortTest {
    private static final int LABELS = 120;
    private static final int LEGS = 4;

    /** The standard rules under another name, which the router therefore asks about every group. */
    private static final ReroutePolicy ONE_BY_ONE = new ReroutePolicy() {
        @Override
        public String name() {
            return "one-by-one";
        }

        @Override
        public Decider attach(Split split) {
            return ReroutePolicy.standard().attach(split);
        }
    };

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void cohortsAgreeWithSingleGroupsThroughEditsSignalsAndBypasses(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        try (Rig together = new Rig();
                Rig alone = new Rig()) {
            for (int step = 0; step < LABELS + 150; step++) {
                long stepSeed = random.nextLong();
                change(together, ReroutePolicy.standard(), step, new SplittableRandom(stepSeed));
                change(alone, ONE_BY_ONE, step, new SplittableRandom(stepSeed));
                if (step >= LABELS) {
                    assertThat(ports(together)).as("step %d", step).isEqualTo(ports(alone));
                }
            }
        }
    }

    private static void change(Rig rig, ReroutePolicy policy, int step, SplittableRandom random) {
        int label = 100 + (step < LABELS ? step : random.nextInt(LABELS));
        int hop = random.nextInt(LEGS);
        switch (step < LABELS ? 0 : random.nextInt(8)) {
            case 0, 1 -> rig.tables.setLabel(label, group(rig, policy, random));
            case 2 -> rig.tables.removeLabel(label);
            case 3 -> rig.down(hop);
            case 4, 5 -> rig.up(hop);
            case 6 ->
                rig.tables.setBypass(
                        rig.hop(hop),
                        Tables.ANY_CLASS,
                        new Group(9, List.of(Leg.keep().push(900).via(rig.hop((hop + 1) % LEGS))), Split.of(1)));
            default -> rig.tables.removeBypass(rig.hop(hop), Tables.ANY_CLASS);
        }
    }

    /** Half of the groups have one set of cases and legs, and the rest differ from those in one respect each. */
    private static Group group(Rig rig, ReroutePolicy policy, SplittableRandom random) {
        int variant = random.nextInt(8);
        Split.Builder split = Split.builder(random.doubles(LEGS, 1, 9).toArray())
                .buckets(16)
                .addCase(
                        new int[] {0},
                        new int[] {1, variant == 0 ? 3 : 2},
                        random.doubles(2, 1, 9).toArray())
                .addCase(new int[] {variant == 1 ? 2 : 1}, new int[] {3}, new double[] {1});
        if (variant == 2) {
            split.exactMatch(3);
        }
        List<Leg> legs = IntStream.range(0, LEGS)
                .mapToObj(leg -> Leg.swap(200 + leg).via(rig.hop(variant == 3 ? LEGS - 1 - leg : leg)))
                .toList();
        return new Group(random.nextInt(), legs, split.build(), policy);
    }

    private static int[] ports(Rig rig) {
        return IntStream.range(0, 4 * LABELS)
                .map(flow -> {
                    Burst burst = rig.send(frame(
                            ipv4(Frames.SOURCE4, Frames.TARGET4, 64, Frames.udp(flow, 1, 0)),
                            label(100 + flow % LABELS, 64)));
                    return burst.verdict(0) == Verdict.FORWARDED ? burst.outPort(0) : -1;
                })
                .toArray();
    }
}
