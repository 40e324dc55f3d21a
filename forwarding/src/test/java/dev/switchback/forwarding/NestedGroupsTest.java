package dev.switchback.forwarding;

import static dev.switchback.forwarding.Frames.frame;
import static dev.switchback.forwarding.Frames.ipv4;
import static dev.switchback.forwarding.Frames.label;
import static dev.switchback.forwarding.Frames.labels;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.forwarding.group.Split;
import dev.switchback.forwarding.packet.Prefix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** BGP PIC, a LAG under ECMP and a bypass over ECMP, and edits that keep a group's flows. */
class NestedGroupsTest {
    private static final int FLOWS = 4000;

    @AutoClose
    private final Rig rig = new Rig();

    private static byte[] flow(int number) {
        return frame(ipv4(Frames.SOURCE4, Frames.TARGET4, 64, Frames.udp(number, 7, 18)));
    }

    private int[] ports() {
        return rig.ports(FLOWS, NestedGroupsTest::flow);
    }

    private static double share(int[] ports, int port) {
        return (double) Arrays.stream(ports).filter(taken -> taken == port).count() / ports.length;
    }

    private Group bundle(int salt, int minLinks, int... ports) {
        return new Group(
                salt,
                Arrays.stream(ports)
                        .mapToObj(port -> Leg.keep().via(rig.hop(port)))
                        .toList(),
                Split.builder(Arrays.stream(ports).mapToDouble(port -> 1).toArray())
                        .minLiveLegs(minLinks)
                        .build());
    }

    @Test
    void aServiceLabelRidesUnderTheTransportLabelOfWhicheverEgressIsReachable() {
        Group toFirst = new Group(
                1,
                List.of(
                        Leg.keep().push(301).via(rig.hop(1)),
                        Leg.keep().push(302).via(rig.hop(2))),
                Split.of(1, 0));
        Group toSecond = new Group(2, List.of(Leg.keep().push(303).via(rig.hop(3))), Split.of(1));
        rig.routeTargets(new Group(
                3,
                List.of(
                        Leg.keep().push(21).viaGroup(toFirst),
                        Leg.keep().push(22).viaGroup(toSecond)),
                Split.of(1, 0)));

        assertThat(labels(rig.forward(flow(0)))).containsExactly(label(301, 63), label(21, 63));
        rig.down(1);
        assertThat(labels(rig.forward(flow(0)))).containsExactly(label(302, 63), label(21, 63));
        rig.down(2);
        assertThat(labels(rig.forward(flow(0)))).containsExactly(label(303, 63), label(22, 63));
        assertThat(rig.router.counters().perPacket()).isZero();
    }

    @Test
    void aBundleKeepsItsShareUntilItIsBelowItsMinimumOfLinks() {
        rig.routeTargets(new Group(
                1,
                List.of(Leg.keep().viaGroup(bundle(2, 2, 1, 2, 3)), Leg.keep().via(rig.hop(4))),
                Split.of(1, 1)));
        assertThat(share(ports(), 1)).isCloseTo(1.0 / 6, within(0.02));
        rig.down(2);
        assertThat(share(ports(), 1)).isCloseTo(0.25, within(0.02));
        assertThat(share(ports(), 4)).isCloseTo(0.5, within(0.02));
        rig.down(3);
        assertThat(ports()).containsOnly(4);
    }

    @Test
    void aBypassSpreadsOverItsOwnGroupAndIsExplained() {
        rig.routeTargets(Leg.keep().push(200).via(rig.hop(0)));
        Group spread = bundle(2, 1, 1, 2);
        Group bypass = new Group(1, List.of(Leg.keep().push(900).viaGroup(spread)), Split.of(1));
        rig.tables.setBypass(rig.hop(0), Tables.ANY_CLASS, bypass);
        rig.down(0);

        assertThat(share(ports(), 1)).isCloseTo(0.5, within(0.03));
        rig.burst.explain(true);
        assertThat(labels(rig.forward(flow(0)))).containsExactly(label(900, 63), label(200, 63));
        Explanation why = rig.burst.explanation(0);
        assertThat(why.choices().stream().map(Explanation.Choice::group)).containsExactly(bypass, spread);
        assertThat(why.otherPorts()).containsExactly(3 - rig.burst.outPort(0));
    }

    @Test
    void aPopThroughABundleIsAPenultimateHopsPop() {
        try (Rig shortPipe = new Rig(TtlModel.SHORT_PIPE)) {
            Group bundle = new Group(1, List.of(Leg.keep().via(shortPipe.hop(1))), Split.of(1));
            shortPipe.tables.setLabel(100, Leg.pop().viaGroup(bundle));

            assertThat(Frames.payload(shortPipe.forward(frame(ipv4(64), label(100, 9)))))
                    .isEqualTo(ipv4(64));
        }
    }

    @Test
    void aFourthLevelIsRefused() {
        Function<Group, Group> above = inner -> new Group(1, List.of(Leg.keep().viaGroup(inner)), Split.of(1));
        Group three = above.apply(above.apply(bundle(1, 1, 5)));
        rig.routeTargets(three);

        assertThat(rig.port(flow(0))).isEqualTo(5);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> above.apply(three))
                .withMessageContaining("depth");
    }

    @Test
    void removingADeadLegMovesNoFlowAndAddingANinthMovesANinth() {
        rig.router.setPort(8, Port.of(Rig.PORT_MAC, 1500));
        Group eight = bundle(1, 1, 0, 1, 2, 3, 4, 5, 6, 7);
        rig.routeTargets(eight);
        int[] intact = ports();
        rig.down(3);
        int[] repaired = ports();

        List<Leg> seven = new ArrayList<>(eight.legs());
        seven.remove(3);
        rig.routeTargets(eight.withMembers(seven, Split.of(1, 1, 1, 1, 1, 1, 1)));
        assertThat(ports()).isEqualTo(repaired);

        rig.up(3);
        List<Leg> nine = new ArrayList<>(eight.legs());
        nine.add(0, Leg.keep().via(rig.router.addNextHop(8, 1, 8)));
        rig.routeTargets(eight.withMembers(nine, Split.of(1, 1, 1, 1, 1, 1, 1, 1, 1)));
        int[] grown = ports();
        assertThat(IntStream.range(0, FLOWS)).allMatch(flow -> grown[flow] == 8 || grown[flow] == intact[flow]);
        assertThat(share(grown, 8)).isCloseTo(1.0 / 9, within(0.02));

        rig.down(8);
        int[] shrunk = ports();
        assertThat(IntStream.range(0, FLOWS)).allMatch(flow -> grown[flow] == 8 || grown[flow] == shrunk[flow]);
        IntStream.range(0, 8).forEach(port -> assertThat(share(shrunk, port)).isCloseTo(0.125, within(0.025)));
    }

    @Test
    void anyEditMovesOnlyTheBucketsThatTheNewWeightsNeed() {
        Random random = new Random(1);
        Split before = Split.of(1, 2, 3);
        for (int round = 0; round < 200; round++) {
            int legs = before.legs();
            int[] legBefore = IntStream.concat(IntStream.range(random.nextInt(2), legs), IntStream.of(-1))
                    .limit(12)
                    .toArray();
            Split after =
                    Split.of(random.doubles(legBefore.length, 1, 5).toArray()).keepingBucketsOf(before, legBefore);
            int[] was = firstLegs(before);
            int[] now = firstLegs(after);
            double total = IntStream.range(0, after.legs())
                    .mapToDouble(after.preference(Split.BASE)::weight)
                    .sum();
            for (int leg = 0; leg < after.legs(); leg++) {
                int own = leg;
                long held =
                        Arrays.stream(was).filter(old -> old == legBefore[own]).count();
                long holds = Arrays.stream(now).filter(taken -> taken == own).count();
                assertThat((double) holds)
                        .isCloseTo(256 * after.preference(Split.BASE).weight(leg) / total, within(1.0));
                assertThat(IntStream.range(0, 256)
                                .filter(b -> now[b] == own && was[b] == legBefore[own])
                                .count())
                        .isEqualTo(Math.min(held, holds));
            }
            before = after;
        }
    }

    private static int[] firstLegs(Split split) {
        return IntStream.range(0, split.buckets())
                .map(bucket -> split.preference(Split.BASE).order(bucket)[0])
                .toArray();
    }

    @Test
    void countingByLegSumsTheRoutesOfATarget() {
        try (Rig byLeg = new Rig(config -> config.countByLeg(true))) {
            Group group = byLeg.group(1, Split.of(1, 0));
            Leg lone = Leg.keep().via(byLeg.hop(2));
            byLeg.routeTargets(group);
            byLeg.tables.setRoute(Prefix.parse("10.0.0.0/8"), lone);
            byLeg.forward(flow(0));
            byLeg.forward(frame(Frames.ipv6(64)));
            byLeg.down(0);
            byLeg.forward(frame(Frames.ipv4OfLength(2000, false)));
            byLeg.forward(frame(ipv4(Frames.SOURCE4, "10.0.0.9", 64, Frames.udp(1, 2, 18))));

            assertThat(byLeg.tables.legTraffic(group))
                    .containsExactly(new Traffic(2, 60 + 14 + Frames.ipv6(64).length), new Traffic(1, 2014));
            assertThat(byLeg.tables.legTraffic(lone)).containsExactly(new Traffic(1, 60));
            assertThatIllegalStateException()
                    .isThrownBy(() -> byLeg.tables.routeTraffic(Prefix.parse("10.0.0.0/8"), Tables.ANY_CLASS))
                    .withMessageContaining("countByLeg");
        }
    }

    @Test
    void countingByLegFollowsARouteThatLooksItsLabelUp() {
        try (Rig byLeg = new Rig(config -> config.countByLeg(true))) {
            Group recursive =
                    new Group(1, List.of(Leg.keep().push(101), Leg.keep().push(100)), Split.of(0, 1));
            byLeg.routeTargets(recursive);
            byLeg.tables.setLabel(100, byLeg.group(2, Split.of(1)));
            byLeg.forward(flow(0));
            byLeg.burst.explain(true);
            byLeg.forward(frame(Frames.ipv4(64), Frames.label(100, 64)));

            assertThat(byLeg.tables.legTraffic(recursive)).containsExactly(new Traffic(0, 0), new Traffic(1, 60));
        }
    }
}
