package dev.switchback.forwarding;

import static dev.switchback.forwarding.Frames.frame;
import static dev.switchback.forwarding.Frames.ipv4;
import static dev.switchback.forwarding.Frames.label;
import static dev.switchback.forwarding.Frames.labels;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.forwarding.Frames.Label;
import dev.switchback.forwarding.group.Split;
import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.forwarding.packet.Verdict;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class FailoverTest {
    private static final byte[] FRAME = frame(ipv4(64), label(100, 64));

    @AutoClose
    private final Rig rig = new Rig();

    private int[] ports() {
        return rig.ports(
                10_000, n -> frame(ipv4(Frames.SOURCE4, Frames.TARGET4, 64, Frames.udp(n, 1, 0)), label(100, 64)));
    }

    private static double share(int[] ports, int port) {
        return IntStream.of(ports).filter(p -> p == port).count() / (double) ports.length;
    }

    private static void assertOnlyMovedFrom(int port, int[] before, int[] after) {
        assertThat(IntStream.range(0, before.length).filter(n -> (before[n] == port) == (before[n] == after[n])))
                .isEmpty();
    }

    private Group bypassBy(int port) {
        return new Group(9, List.of(Leg.keep().push(900 + port).via(rig.hop(port))), Split.of(1));
    }

    private static int[] ints(int... values) {
        return values;
    }

    @Test
    void weights811LoseTheThirdLeg() {
        rig.tables.setLabel(100, rig.group(1, Split.of(8, 1, 1)));
        int[] before = ports();
        rig.down(2);
        int[] after = ports();

        assertOnlyMovedFrom(2, before, after);
        assertThat(share(after, 0)).isCloseTo(8 / 9.0, within(0.02));
    }

    @Test
    void twoFailuresMoveNoFlowOffALiveLegAndRecoveryInAnyOrderPutsThemBack() {
        rig.tables.setLabel(100, rig.group(1, Split.of(1, 1, 1, 1)));
        int[] intact = ports();
        rig.down(1);
        int[] one = ports();
        rig.down(3);
        int[] two = ports();
        rig.up(1, 3);

        assertOnlyMovedFrom(1, intact, one);
        assertOnlyMovedFrom(3, one, two);
        assertThat(share(two, 0)).isCloseTo(0.5, within(0.02));
        assertThat(ports()).isEqualTo(intact);
    }

    @Test
    void aLegTooLightForABucketCarriesEverythingWhenTheHeavyOnesDie() {
        rig.tables.setLabel(100, rig.group(1, Split.of(1, 65_535, 65_535)));
        assertThat(share(ports(), 0)).isLessThan(0.005);
        rig.down(1, 2);
        assertThat(ports()).containsOnly(0);
        rig.down(0);
        assertThat(rig.outcome(FRAME)).isEqualTo(DropReason.NO_LIVE_LEG);
    }

    @Test
    void weightlessLegsComeLastInTheirTierButBeforeTheNext() {
        rig.tables.setLabel(
                100, rig.group(1, Split.builder(1, 0, 0, 5).tiers(0, 0, 0, 1).build()));
        assertThat(ports()).containsOnly(0);
        rig.down(0);
        assertThat(share(ports(), 1)).isCloseTo(0.5, within(0.02));
        rig.down(1, 2);
        assertThat(ports()).containsOnly(3);
    }

    @Test
    void packetsAvoidAFallenSignalEvenIfThePolicyNeverAnswers() {
        rig.tables.setLabel(100, new Group(1, rig.legs(2), Split.of(1, 0), TestPlugins.policy(split -> situation -> {
            if (situation.isDown(0)) {
                throw new IllegalStateException("frozen");
            }
            return split.preference(Split.BASE);
        })));

        assertThatIllegalStateException().isThrownBy(() -> rig.down(0)).withMessage("frozen");
        assertThat(rig.port(FRAME)).isEqualTo(1);
    }

    @Test
    void aPolicyMaySpellOutOrdersAndAskForATimer() {
        rig.tables.setLabel(
                100,
                new Group(
                        1,
                        rig.legs(3),
                        Split.builder(1, 1, 1).buckets(1).build(),
                        TestPlugins.policy(split -> situation -> {
                            if (situation.nowNs() < 500) {
                                situation.wakeAt(500);
                                return split.ordered(new int[][] {{2, 0}});
                            }
                            return split.reweighted(0, 1, 0);
                        })));

        assertThat(rig.router.poll(499)).isEqualTo(500);
        assertThat(rig.port(FRAME)).isEqualTo(2);
        rig.down(2, 0);
        assertThat(rig.port(FRAME)).as("the leg that the order leaves out").isEqualTo(1);
        assertThat(rig.router.poll(500)).isEqualTo(Long.MAX_VALUE);
        assertThat(rig.port(FRAME)).isEqualTo(1);
    }

    @Test
    void aCaseEndsWhenItsLegLosesEvenItsBypass() {
        rig.tables.setBypass(rig.hop(1), Tables.ANY_CLASS, bypassBy(5));
        rig.down(50, 1);
        rig.tables.setLabel(
                100,
                rig.group(
                        1,
                        Split.builder(1, 0, 0)
                                .addCase(ints(50), ints(1, 2), new double[] {1, 1})
                                .build()));

        assertThat(ports()).containsOnly(5, 2);
        rig.down(5);
        assertThat(ports()).containsOnly(0);
        rig.tables.setBypass(rig.hop(1), Tables.ANY_CLASS, bypassBy(6));
        assertThat(ports()).containsOnly(6, 2);
    }

    @Test
    void aBypassServesItsClassAndIsNeverBypassedItself() {
        rig.tables.setLabel(100, Leg.swap(200).via(rig.hop(1)));
        rig.tables.setBypass(rig.hop(1), 5, bypassBy(2));
        rig.tables.setBypass(rig.hop(2), Tables.ANY_CLASS, bypassBy(3));
        byte[] premium = frame(ipv4(64), new Label(100, 5, 64));
        rig.down(1);

        assertThat(labels(rig.forward(premium))).containsExactly(new Label(902, 5, 63), new Label(200, 5, 63));
        assertThat(rig.outcome(FRAME)).isEqualTo(DropReason.NO_LIVE_LEG);
        rig.down(2);
        assertThat(rig.outcome(premium)).isEqualTo(DropReason.NO_LIVE_LEG);
    }

    @Test
    void bypassesThatSelectEachOtherEndInACountedDrop() {
        rig.tables.setLabel(902, Leg.swap(200).via(rig.hop(1)));
        rig.tables.setBypass(rig.hop(1), Tables.ANY_CLASS, bypassBy(2));
        rig.down(1);
        byte[] frame = frame(ipv4(64), label(902, 255));
        for (int depth = 1; depth < 16; depth++) {
            frame = rig.forward(frame);
        }

        assertThat(labels(frame)).hasSize(16);
        assertThat(rig.outcome(frame)).isEqualTo(DropReason.STACK_TOO_DEEP);
    }

    @Test
    void aRateLimitPassesItsBurstAndThenItsRate() {
        assertThat(FRAME).hasSize(64);
        rig.tables.setLabel(100, Leg.swap(200).via(rig.hop(1)).limitedBy(rig.router.newRateLimit(512_000, 640)));
        int passed = 0;
        for (rig.nowNs = 0; rig.nowNs <= 1_000_000_000; rig.nowNs += 250_000) {
            passed += rig.send(FRAME).verdict(0) == Verdict.FORWARDED ? 1 : 0;
        }

        assertThat(passed).isEqualTo(10 + 1000);
        assertThat(rig.router.counters().dropped()).containsEntry(DropReason.RATE_LIMITED, 4001L - passed);
    }

    @Test
    void anExplanationNamesTheLegAndTheOtherPorts() {
        Group group = rig.group(1, Split.builder(1, 1, 1, 1).tiers(0, 0, 0, 1).build());
        rig.tables.setLabel(100, group);
        rig.tables.setBypass(rig.hop(2), Tables.ANY_CLASS, bypassBy(7));
        rig.down(2);
        int port = rig.port(FRAME);
        rig.burst.explain(true);

        Explanation explanation = rig.send(FRAME).explanation(0);
        assertThat(rig.burst.outPort(0)).isEqualTo(port);
        assertThat(explanation.choices().get(0).group()).isSameAs(group);
        assertThat(explanation.choices().get(0).leg()).isEqualTo(Math.min(port, 2));
        assertThat(explanation.otherPorts())
                .isEqualTo(IntStream.of(0, 1, 7).filter(p -> p != port).boxed().toList());
    }
}
