package dev.switchback.forwarding;

import static dev.switchback.forwarding.Frames.frame;
import static dev.switchback.forwarding.Frames.ipv4;
import static dev.switchback.forwarding.Frames.label;
import static dev.switchback.forwarding.Frames.labels;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.switchback.forwarding.Frames.Label;
import dev.switchback.forwarding.group.Split;
import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.forwarding.program.LegChoice;
import dev.switchback.forwarding.program.PacketProgram;
import dev.switchback.forwarding.program.ProgramPacket;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What a packet program sees, what it may do, and what its faults cost. */
class PacketProgramTest {
    private static final byte[] FRAME = frame(ipv4(64), label(100, 64));

    private static PacketProgram program(Set<Integer> claimed, Supplier<PacketProgram.Handler> handlers) {
        return new PacketProgram() {
            @Override
            public String name() {
                return "test";
            }

            @Override
            public Handler newHandler() {
                return handlers.get();
            }

            @Override
            public Set<Integer> claimedLabels() {
                return claimed;
            }

            @Override
            public List<String> counters() {
                return List.of("first", "second");
            }
        };
    }

    private static Rig rig(PacketProgram.Handler handler) {
        return new Rig(config -> config.program(program(Set.of(8), () -> handler)));
    }

    private static Rig onChoice(BiConsumer<ProgramPacket, LegChoice> action) {
        Rig rig = rig(new PacketProgram.Handler() {
            @Override
            public void onChoice(ProgramPacket packet, LegChoice choice) {
                action.accept(packet, choice);
            }
        });
        rig.tables.setLabel(
                100, rig.group(1, Split.builder(3, 1, 1).tiers(0, 0, 1).build()));
        return rig;
    }

    private static Rig onBypass(Predicate<ProgramPacket> allows) {
        Rig rig = rig(new PacketProgram.Handler() {
            @Override
            public boolean onBypass(ProgramPacket packet) {
                return allows.test(packet);
            }
        });
        Group bypass = new Group(1, List.of(Leg.keep().push(900).via(rig.hop(5))), Split.of(1));
        rig.tables.setBypass(rig.hop(0), Tables.ANY_CLASS, bypass);
        rig.down(0);
        return rig;
    }

    private static Rig onLabel(Consumer<ProgramPacket> action) {
        Rig rig = rig(new PacketProgram.Handler() {
            @Override
            public void onLabel(ProgramPacket packet) {
                action.accept(packet);
            }
        });
        rig.tables.setLabel(100, Leg.swap(200).via(rig.hop(1)));
        rig.routeTargets(Leg.keep().via(rig.hop(2)));
        return rig;
    }

    @Test
    void itSeesThePacketAndTheGroup() {
        List<Object> seen = new ArrayList<>();
        try (Rig rig = onChoice((packet, choice) -> Collections.addAll(
                seen,
                List.of(packet.nowNs(), packet.inPort(), packet.frameBytes(), packet.trafficClass(), packet.hash()),
                List.of(packet.depth(), packet.label(0), packet.label(1)),
                List.of(choice.legs(), choice.isLive(2), choice.share(0), choice.share(1), choice.share(2))))) {
            byte[] frame = frame(ipv4(64), new Label(100, 5, 64), label(77, 9));
            rig.burst.add(6, frame);
            rig.router.worker(0).forward(rig.burst, 1234);
            List<Object> first = List.copyOf(seen);

            assertThat(first)
                    .containsExactly(
                            List.of(1234L, 6, 68, 5, rig.hash(frame)),
                            List.of(2, 100, 77),
                            List.of(3, true, 0.75, 0.25, 0.0));
        }
    }

    @Test
    void itPicksALiveLegButNoDeadOne() {
        try (Rig rig = onChoice((packet, choice) -> choice.pick(2))) {
            assertThat(rig.port(FRAME)).isEqualTo(2);
            assertThat(rig.router.programFailure()).isEmpty();
            rig.down(2);

            assertThat(rig.outcome(FRAME)).isEqualTo(DropReason.PROGRAM_FAILED);
            assertThat(rig.router.programFailure().orElseThrow()).hasMessageContaining("leg 2");
        }
    }

    @Test
    void itsLabelsGoBetweenTheLegsAndTheBypasss() {
        try (Rig rig = onBypass(packet -> {
            packet.push(8);
            return true;
        })) {
            rig.tables.setLabel(100, Leg.swap(200).via(rig.hop(0)));
            rig.tables.setLabel(101, Leg.pop().via(rig.hop(0)));

            assertThat(labels(rig.forward(FRAME))).containsExactly(label(900, 63), label(8, 63), label(200, 63));
            assertThat(Frames.from(rig.forward(frame(ipv4(99), label(101, 64))), 14))
                    .isEqualTo(Frames.join(Frames.stack(label(900, 63), label(8, 63)), ipv4(63)));
        }
    }

    @Test
    void aForbiddenBypassLeavesTheOtherLegsOrNothing() {
        try (Rig rig = onBypass(packet -> {
            packet.push(8);
            return false;
        })) {
            rig.tables.setLabel(
                    100, rig.group(1, Split.builder(1, 1).tiers(0, 1).build()));

            assertThat(labels(rig.forward(FRAME))).containsExactly(label(201, 63));
            rig.down(1);
            assertThat(rig.outcome(FRAME)).isEqualTo(DropReason.NO_LIVE_LEG);
        }
    }

    @Test
    void aClaimedLabelIsPoppedAndOthersStayReserved() {
        try (Rig rig = onLabel(packet -> packet.count(1))) {
            assertThat(labels(rig.forward(frame(ipv4(64), label(8, 30), label(100, 64)))))
                    .containsExactly(label(200, 29));
            assertThat(Frames.payload(rig.forward(frame(ipv4(64), label(8, 30)))))
                    .isEqualTo(ipv4(29));
            assertThat(rig.outcome(frame(ipv4(64), label(9, 30)))).isEqualTo(DropReason.RESERVED_LABEL);
            assertThat(rig.router.counters().program())
                    .containsExactly(Map.entry("first", 0L), Map.entry("second", 2L));
        }
    }

    @Test
    void itReplacesTheLabelBeneathAClaimedOneAtTheCostOfOneHop() {
        try (Rig rig = onLabel(packet -> {
            packet.pop();
            packet.push(100);
        })) {
            assertThat(labels(rig.forward(frame(ipv4(64), label(8, 30), label(555, 64)))))
                    .containsExactly(label(200, 29));
            assertThat(rig.outcome(frame(ipv4(64), label(8, 30)))).isEqualTo(DropReason.PROGRAM_FAILED);
        }
    }

    @Test
    void itCannotLoopOrOutgrowTheStack() {
        try (Rig looping = onLabel(packet -> packet.push(8));
                Rig growing =
                        onChoice((packet, choice) -> IntStream.range(0, 60).forEach(n -> packet.push(500)))) {
            assertThat(looping.outcome(frame(ipv4(64), label(8, 30)))).isEqualTo(DropReason.LOOKUP_LOOP);
            assertThat(growing.outcome(FRAME)).isEqualTo(DropReason.STACK_TOO_DEEP);
        }
    }

    @Test
    void itDropsUnderACounterOfItsOwn() {
        try (Rig rig = onChoice((packet, choice) -> packet.drop(0))) {
            assertThat(rig.outcome(FRAME)).isEqualTo(DropReason.PROGRAM_DROPPED);
            assertThat(rig.router.counters().program()).containsEntry("first", 1L);
            assertThat(rig.router.counters().forwarded()).isZero();
        }
    }

    @ParameterizedTest
    @MethodSource("dev.switchback.forwarding.PluginFaultsTest#throwables")
    void oneThatThrowsCostsThatPacketAlone(Throwable thrown) {
        try (Rig rig = onChoice((packet, choice) -> {
            if (packet.inPort() == 1) {
                TestPlugins.raise(thrown);
            }
        })) {
            IntStream.range(0, 3).forEach(port -> rig.burst.add(port, FRAME));
            rig.router.worker(0).forward(rig.burst, 0);

            assertThat(rig.router.counters().forwarded()).isEqualTo(2);
            assertThat(rig.burst.dropReason(1)).isEqualTo(DropReason.PROGRAM_FAILED);
            assertThat(rig.router.programFailure()).containsSame(thrown);
        }
    }

    @Test
    void eachWorkerHasAHandlerOfItsOwn() {
        AtomicInteger made = new AtomicInteger();
        PacketProgram program = program(Set.of(), () -> {
            made.incrementAndGet();
            return new PacketProgram.Handler() {};
        });
        new Router(RouterConfig.builder().workers(3).program(program).build()).close();

        assertThat(made).hasValue(3);
    }

    @Test
    void onlyASpecialPurposeLabelCanBeClaimed() {
        PacketProgram program = program(Set.of(16), () -> new PacketProgram.Handler() {});

        assertThatIllegalArgumentException()
                .isThrownBy(
                        () -> new Router(RouterConfig.builder().program(program).build()))
                .withMessageContaining("claimed label");
    }
}
