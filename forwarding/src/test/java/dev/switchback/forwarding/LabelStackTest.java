package dev.switchback.forwarding;

import static dev.switchback.forwarding.Frames.ethernet;
import static dev.switchback.forwarding.Frames.frame;
import static dev.switchback.forwarding.Frames.hex;
import static dev.switchback.forwarding.Frames.ipv4;
import static dev.switchback.forwarding.Frames.ipv6;
import static dev.switchback.forwarding.Frames.join;
import static dev.switchback.forwarding.Frames.label;
import static dev.switchback.forwarding.Frames.labels;
import static dev.switchback.forwarding.Frames.payload;
import static dev.switchback.forwarding.Frames.type;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.switchback.forwarding.Frames.Label;
import dev.switchback.forwarding.group.Split;
import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.forwarding.packet.Verdict;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** RFC 3032, 4182, 5462 and 6790. */
class LabelStackTest {
    @AutoClose
    private final Rig rig = new Rig();

    @Test
    void swapRewritesTheLabelAndTheAddressesAndKeepsTheClass() {
        rig.tables.setLabel(100, Leg.swap(200).via(rig.hop(1)));

        assertThat(rig.forward(frame(ipv4(64), new Label(100, 5, 10))))
                .isEqualTo(join(hex("020000000201 020000000101 8847 000C8B09"), ipv4(64)));
        assertThat(rig.burst.outPort(0)).isEqualTo(1);
    }

    @Test
    void onlyTheLowestOfTheReplacingLabelsInheritsTheBottomBit() {
        rig.tables.setLabel(100, Leg.swap(200, 300, 400).via(rig.hop(1)));

        assertThat(labels(rig.forward(frame(ipv4(64), new Label(100, 3, 10)))))
                .containsExactly(new Label(200, 3, 9), new Label(300, 3, 9), new Label(400, 3, 9));
        assertThat(labels(rig.forward(frame(ipv4(64), label(100, 10), label(77, 50)))))
                .containsExactly(label(200, 9), label(300, 9), label(400, 9), label(77, 50));
    }

    @Test
    void manyPopsAndPushesCostOneDecrement() {
        rig.tables.setLabel(100, Leg.pop());
        rig.tables.setLabel(101, Leg.swap(102));
        rig.tables.setLabel(102, Leg.keep().push(200).via(rig.hop(1)));

        assertThat(labels(rig.forward(frame(ipv4(64), label(100, 10), label(100, 99), label(101, 99)))))
                .containsExactly(label(200, 9), label(102, 9));
    }

    @Test
    void outgoingTtlOfZeroIsNotForwarded() {
        rig.tables.setLabel(100, Leg.swap(200).via(rig.hop(1)));

        assertThat(rig.outcome(frame(ipv4(64), label(100, 0)))).isEqualTo(DropReason.TTL_EXPIRED);
        assertThat(rig.outcome(frame(ipv4(64), label(100, 1)))).isEqualTo(DropReason.TTL_EXPIRED);
        assertThat(labels(rig.forward(frame(ipv4(64), label(100, 2))))).containsExactly(label(200, 1));
    }

    @Test
    void swappingToImplicitNullPopsAndTheEthertypeFollowsWhatIsExposed() {
        rig.tables.setLabel(100, Leg.swap(3).via(rig.hop(1)));

        assertThat(type(rig.forward(frame(ipv6(64), label(100, 9))))).isEqualTo(0x86DD);
        assertThat(type(rig.forward(frame(ipv4(64), label(100, 9))))).isEqualTo(0x0800);
        assertThat(type(rig.forward(frame(ipv4(64), label(100, 9), label(77, 9)))))
                .isEqualTo(0x8847);
    }

    @Test
    void explicitNullsArePoppedAnywhereAndNameTheIpVersionAtTheBottom() {
        rig.tables.setLabel(100, Leg.swap(200).via(rig.hop(1)));
        rig.routeTargets(Leg.keep().via(rig.hop(2)));

        assertThat(labels(rig.forward(frame(ipv4(64), label(0, 10), label(100, 10)))))
                .containsExactly(label(200, 9));
        assertThat(labels(rig.forward(frame(ipv4(64), label(2, 10), label(100, 10)))))
                .containsExactly(label(200, 9));
        assertThat(payload(rig.forward(frame(ipv4(64), label(0, 10))))).isEqualTo(ipv4(9));
        assertThat(payload(rig.forward(frame(ipv6(64), label(2, 10))))).isEqualTo(ipv6(9));
        assertThat(rig.outcome(frame(ipv6(64), label(0, 10)))).isEqualTo(DropReason.UNKNOWN_PAYLOAD);
        assertThat(rig.outcome(frame(ipv4(64), label(2, 10)))).isEqualTo(DropReason.UNKNOWN_PAYLOAD);
    }

    @Test
    void routerAlertGoesToTheHostButIsIllegalAtTheBottom() {
        assertThat(rig.outcome(frame(ipv4(64), label(1, 10), label(100, 10)))).isEqualTo(Verdict.PUNTED);
        assertThat(rig.outcome(frame(ipv4(64), label(1, 10)))).isEqualTo(DropReason.RESERVED_LABEL);
    }

    @Test
    void unknownAndUnservedLabelsAreCountedDrops() {
        assertThat(rig.outcome(frame(ipv4(64), label(100, 10)))).isEqualTo(DropReason.UNKNOWN_LABEL);
        assertThat(rig.outcome(frame(ipv4(64), label(0xFFFFF, 10)))).isEqualTo(DropReason.UNKNOWN_LABEL);
        assertThat(rig.outcome(frame(ipv4(64), label(3, 10)))).isEqualTo(DropReason.RESERVED_LABEL);
        assertThat(rig.router.counters().dropped())
                .containsEntry(DropReason.UNKNOWN_LABEL, 2L)
                .containsEntry(DropReason.RESERVED_LABEL, 1L)
                .hasSize(2);
    }

    @Test
    void aRouteThatPushesOneLabelTooManyIsRefused() {
        int[] sixteen = IntStream.range(200, 216).toArray();
        rig.routeTargets(Leg.keep().push(sixteen).via(rig.hop(1)));

        assertThatIllegalArgumentException()
                .isThrownBy(
                        () -> rig.routeTargets(Leg.keep().push(sixteen).push(99).via(rig.hop(1))))
                .withMessageContaining("17");
        assertThat(labels(rig.forward(frame(ipv4(64))))).hasSize(16);
    }

    @Test
    void theDeepestStackAndTwoTagsFitBeforeAnyFrame() {
        try (Rig deep = new Rig(config -> config.maxStackDepth(32))) {
            NextHop tagged = deep.router.addNextHop(1, Rig.NEIGHBOUR_MAC, Router.NO_SIGNAL, 0, 5, 6);
            deep.routeTargets(
                    Leg.keep().push(IntStream.range(200, 232).toArray()).via(tagged));

            assertThat(deep.forward(frame(ipv4(64)))).hasSize(22 + 32 * 4 + ipv4(64).length);
            assertThat(deep.burst.offset(0)).isNotNegative();
        }
    }

    @Test
    void aCutStackIsDroppedOnlyWhereTheRouterMustLookDeeper() {
        rig.tables.setLabel(100, Leg.swap(200).via(rig.hop(1)));
        rig.tables.setLabel(101, Leg.pop().via(rig.hop(1)));
        rig.tables.setLabel(102, Leg.pop());
        rig.tables.setLabel(103, rig.group(1, Split.of(1, 1)));
        rig.tables.setLabel(104, Leg.swap(200, 300).via(rig.hop(1)));

        for (boolean bottom : new boolean[] {false, true}) {
            assertThat(rig.outcome(alone(100, bottom))).isEqualTo(Verdict.FORWARDED);
            for (int label = 101; label <= 103; label++) {
                assertThat(rig.outcome(alone(label, bottom))).isEqualTo(DropReason.TRUNCATED);
            }
        }
        assertThat(rig.outcome(alone(104, false))).isEqualTo(DropReason.TRUNCATED);
    }

    private static byte[] alone(int label, boolean bottom) {
        return ethernet(Frames.MPLS, Frames.entry(label(label, 10), bottom));
    }

    @Test
    void aPseudowireIsCarriedButItsLastLabelIsNotPopped() {
        rig.tables.setLabel(100, Leg.pop().via(rig.hop(1)));
        byte[] inner = join(hex("00000000"), frame(ipv4(64)));

        assertThat(payload(rig.forward(frame(inner, label(100, 10), label(500, 2)))))
                .isEqualTo(inner);
        assertThat(rig.outcome(frame(inner, label(100, 10)))).isEqualTo(DropReason.UNKNOWN_PAYLOAD);
    }

    @Test
    void entriesThatLeadToEachOtherEndInACountedDrop() {
        rig.tables.setLabel(100, Leg.swap(101));
        rig.tables.setLabel(101, Leg.swap(100));
        rig.tables.setLabel(102, Leg.swap(102, 102));

        assertThat(rig.outcome(frame(ipv4(64), label(100, 10)))).isEqualTo(DropReason.LOOKUP_LOOP);
        assertThat(rig.outcome(frame(ipv4(64), label(102, 10)))).isEqualTo(DropReason.STACK_TOO_DEEP);
    }

    @Test
    void entropyLabelFollowsItsIndicatorWithTtlZeroAndVariesByFlow() {
        rig.routeTargets(Leg.keep().push(200).withEntropy().via(rig.hop(1)));

        assertThat(IntStream.range(0, 500)
                        .map(port -> {
                            var stack = labels(rig.forward(
                                    frame(ipv4(Frames.SOURCE4, Frames.TARGET4, 64, Frames.udp(port, 1, 0)))));
                            assertThat(stack).hasSize(3).startsWith(label(200, 63), label(7, 63));
                            assertThat(stack.get(2).ttl()).isZero();
                            return stack.get(2).value();
                        })
                        .distinct())
                .hasSizeGreaterThan(495)
                .allMatch(value -> value >= 16);
    }

    @Test
    void theEgressPopsIndicatorAndEntropyLabelAndIgnoresTheirTtl() {
        for (TtlModel model : TtlModel.values()) {
            try (Rig egress = new Rig(model)) {
                egress.tables.setLabel(100, Leg.pop());
                egress.routeTargets(Leg.keep().via(egress.hop(1)));

                assertThat(payload(egress.forward(frame(ipv4(64), label(100, 10), label(7, 200), label(5555, 0)))))
                        .isEqualTo(ipv4(model == TtlModel.UNIFORM ? 9 : 63));
                assertThat(egress.outcome(frame(ipv4(64), label(100, 10), label(7, 10))))
                        .isEqualTo(DropReason.BAD_ENTROPY_LABEL);
            }
        }
    }

    @Test
    void anIndicatorOnTopIsDroppedByAnyRouterButAnEntropyEgress() {
        byte[] frame = frame(ipv4(64), label(7, 10), label(5555, 0));
        try (Rig egress = new Rig(config -> config.entropyEgress(true))) {
            egress.routeTargets(Leg.keep().via(egress.hop(1)));
            rig.routeTargets(Leg.keep().via(rig.hop(1)));

            assertThat(payload(egress.forward(frame))).isEqualTo(ipv4(9));
            assertThat(rig.outcome(frame)).isEqualTo(DropReason.BAD_ENTROPY_LABEL);
        }
    }
}
