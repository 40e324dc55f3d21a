package dev.switchback.forwarding;

import static dev.switchback.forwarding.Frames.SOURCE4;
import static dev.switchback.forwarding.Frames.SOURCE6;
import static dev.switchback.forwarding.Frames.frame;
import static dev.switchback.forwarding.Frames.hex;
import static dev.switchback.forwarding.Frames.ipv4;
import static dev.switchback.forwarding.Frames.ipv6;
import static dev.switchback.forwarding.Frames.join;
import static dev.switchback.forwarding.Frames.label;
import static dev.switchback.forwarding.Frames.udp;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import com.sun.management.ThreadMXBean;
import dev.switchback.forwarding.group.Split;
import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.forwarding.packet.Prefix;
import dev.switchback.forwarding.packet.Verdict;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The host's side: punts, ports, next hops, edits, mistakes and closing. */
class RouterTest {
    private static final Prefix TARGET = Prefix.parse("203.0.113.0/24");
    private static final byte[] LABELLED = frame(ipv4(64), label(100, 64));

    @AutoClose
    private final Rig rig = new Rig();

    @Test
    void whatIsNotForTransitGoesToTheHost() {
        rig.tables.setRoute(Prefix.parse("0.0.0.0/0"), Leg.keep().via(rig.hop(1)));
        rig.tables.setRoute(Prefix.parse("::/0"), Leg.keep().via(rig.hop(1)));
        rig.tables.setRoute(Prefix.parse("10.0.0.0/8"), Target.HOST);

        for (String to : List.of("192.0.2.3", "224.0.0.5", "255.255.255.255", "169.254.1.1", "127.0.0.1", "10.1.1.1")) {
            assertThat(rig.outcome(frame(ipv4(SOURCE4, to, 64, udp(1, 2, 0)))))
                    .as(to)
                    .isEqualTo(Verdict.PUNTED);
        }
        for (String to : List.of("2001:db8::3", "ff02::1", "fe80::1", "::ffff:127.0.0.9")) {
            assertThat(rig.outcome(frame(ipv6(SOURCE6, to, 1, udp(1, 2, 0)))))
                    .as(to)
                    .isEqualTo(Verdict.PUNTED);
        }
        assertThat(rig.outcome(Frames.ethernet(0x0806, new byte[28]))).isEqualTo(Verdict.PUNTED);
        assertThat(rig.outcome(frame(ipv4(SOURCE4, "192.0.2.99", 64, udp(1, 2, 0)))))
                .isEqualTo(Verdict.FORWARDED);
        assertThat(rig.router.counters().punted()).isEqualTo(11);
    }

    @Test
    void aLocalPacketCrossesAnLspAndReachesTheFarHostWithoutATtlCheck() {
        byte[] bfd = ipv4(SOURCE4, "127.0.0.1", 1, udp(49152, 3784, 24));
        UnsafeBuffer out = new UnsafeBuffer(new byte[200]);
        rig.down(1);
        int length = rig.hop(1).encapsulate(new int[] {100, 3, 0}, 6, new UnsafeBuffer(bfd), 0, bfd.length, out, 10);
        byte[] frame = Arrays.copyOfRange(out.byteArray(), 10, 10 + length);
        assertThat(frame).isEqualTo(join(hex("020000000201 020000000101 8847 00064CFF 00000DFF"), bfd));

        try (Rig egress = new Rig(TtlModel.PIPE)) {
            egress.tables.setLabel(100, Leg.pop());
            assertThat(egress.outcome(frame)).isEqualTo(Verdict.PUNTED);
            assertThat(egress.burst.puntOffset(0)).isEqualTo(22);
        }
    }

    @Test
    void vlanTagsAreStrippedOnTheWayInAndComeFromTheNextHop() {
        rig.tables.setLabel(100, Leg.swap(200).via(rig.hop(1)));
        rig.tables.setLabel(101, Leg.swap(200).via(rig.router.addNextHop(1, Rig.NEIGHBOUR_MAC + 1, 1, 0, 5, 6)));
        byte[] plain = rig.forward(LABELLED);

        assertThat(rig.forward(Frames.tagged(LABELLED, "88A80001 81000002"))).isEqualTo(plain);
        assertThat(rig.forward(Frames.tagged(frame(ipv4(64), label(101, 64)), "81000002")))
                .isEqualTo(Frames.tagged(plain, "88A80005 81000006"));
    }

    @Test
    void aClassRouteWinsOverALongerAnyClassOneAndItsLabelTakesTheClass() {
        rig.tables.setRoute(TARGET, Leg.keep().push(200).via(rig.hop(1)));
        rig.tables.setRoute(Prefix.parse("203.0.0.0/8"), 5, Leg.keep().push(300).via(rig.hop(2)));

        assertThat(Frames.labels(rig.forward(frame(Frames.amend(ipv4(64), 0, 0x45B8)))))
                .containsExactly(new Frames.Label(300, 5, 63));
        assertThat(Frames.labels(rig.forward(frame(Frames.amend(ipv4(64), 0, 0x4560)))))
                .containsExactly(new Frames.Label(200, 3, 63));
    }

    @Test
    void aNextHopDropsUntilItsAddressIsKnown() {
        NextHop hop = rig.router.addNextHop(1, NextHop.UNRESOLVED, Router.NO_SIGNAL);
        rig.tables.setLabel(100, Leg.swap(200).via(hop));
        assertThat(rig.outcome(LABELLED)).isEqualTo(DropReason.UNRESOLVED_NEXT_HOP);

        rig.router.setMac(hop, 0x0A0B0C0D0E0FL);
        assertThat(rig.forward(LABELLED)).startsWith(hex("0A0B0C0D0E0F 020000000101"));
    }

    @Test
    void anAtomicChangeIsUnseenUntilItEndsAndKeepsCounters() {
        rig.tables.setLabel(100, Leg.swap(200).via(rig.hop(1)));
        rig.tables.setRoute(TARGET, Leg.keep().via(rig.hop(1)));

        rig.tables.atomically(() -> {
            rig.tables.setLabel(100, Leg.swap(200).via(rig.hop(2)));
            rig.tables.setRoute(TARGET, Leg.keep().via(rig.hop(2)));
            assertThat(List.of(rig.port(LABELLED), rig.port(frame(ipv4(64))))).containsOnly(1);
        });

        assertThat(List.of(rig.port(LABELLED), rig.port(frame(ipv4(64))))).containsOnly(2);
        assertThat(rig.tables.labelTraffic(100)).isEqualTo(new Traffic(2, 128));
        assertThat(rig.tables.routeTraffic(TARGET, Tables.ANY_CLASS)).isEqualTo(new Traffic(2, 120));
    }

    @Test
    void aFailedAtomicChangeLeavesNothingBehind() {
        // The first transaction makes the second set of entries, which stays.
        rig.tables.clear();
        rig.tables.setLabel(100, rig.group(1, Split.of(1)));
        long bytes = rig.router.offHeapBytes();

        assertThatIllegalArgumentException()
                .isThrownBy(() -> rig.tables.atomically(() -> {
                    rig.tables.clear();
                    rig.tables.setRoute(TARGET, rig.group(2, Split.of(1, 1)));
                    rig.tables.setLabel(5, Target.HOST);
                }));

        assertThat(rig.port(LABELLED)).isZero();
        assertThat(rig.outcome(frame(ipv4(64)))).isEqualTo(DropReason.NO_ROUTE);
        assertThat(rig.router.offHeapBytes()).isEqualTo(bytes);
        rig.router.removeNextHop(rig.hop(1));
    }

    @Test
    void aFullTableCanBeReplacedWholeAgainAndAgainWithoutGrowing() {
        try (Rig small = new Rig(config -> config.prefixes(2))) {
            small.tables.clear();
            long empty = small.router.offHeapBytes();
            for (int round = 0; round < 50; round++) {
                small.tables.atomically(() -> {
                    small.tables.clear();
                    small.routeTargets(small.group(1, Split.of(1, 1)));
                    small.tables.setBypass(
                            small.hop(0), 0, new Group(2, List.of(Leg.keep().via(small.hop(3))), Split.of(1)));
                });
            }
            assertThatIllegalStateException()
                    .isThrownBy(() -> small.tables.setRoute(Prefix.parse("10.0.0.0/8"), small.group(1, Split.of(1))))
                    .withMessage("no room for 10.0.0.0/8: the router is configured for 2 prefixes");
            assertThatIllegalStateException().isThrownBy(() -> small.router.removeNextHop(small.hop(3)));

            small.tables.clear();
            assertThat(small.router.offHeapBytes()).isEqualTo(empty).isLessThan(600_000);
            List.of(0, 1, 3).forEach(port -> small.router.removeNextHop(small.hop(port)));
        }
    }

    @Test
    void anEmptyRouterTakesUnderAMebibyte() {
        var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        try (Router router = new Router(RouterConfig.builder().build())) {
            assertThat(router.offHeapBytes() + threads.getCurrentThreadAllocatedBytes() - before)
                    .isLessThan(1 << 20);
        }
    }

    @Test
    void mistakesNameTheValue() {
        try (Rig other = new Rig()) {
            refuses(() -> rig.tables.setLabel(100, Leg.pop().via(other.hop(1))), "another router");
            refuses(
                    () -> rig.tables.setLabel(100, Leg.pop().limitedBy(other.router.newRateLimit(1, 1))),
                    "another router");
        }
        refuses(() -> rig.tables.setLabel(4096, Target.HOST), "4096");
        refuses(() -> rig.tables.setLabel(100, Leg.swap(1 << 20)), "1048576");
        refuses(() -> rig.tables.setLabel(100, Leg.pop().guardedBy(70_000)), "70000");
        refuses(() -> rig.tables.setRoute(TARGET, 8, Target.HOST), "class is 8");
        refuses(() -> rig.tables.setBypass(rig.hop(1), 0, rig.group(1, Split.of(1))), "bypass");
        refuses(() -> rig.router.setSignal(-1, false, 0), "signal is -1");
        refuses(() -> rig.router.addNextHop(9, 0, 0), "port 9");
        refuses(() -> rig.burst.reserve(0, 9001), "9001");
        refuses(() -> rig.router.worker(0).lookup4(0, new int[2], new int[3], 3), "count is 3");
        assertThatIllegalStateException()
                .isThrownBy(() -> rig.router.worker(0).forward(rig.send(LABELLED), 0))
                .withMessageContaining("rewind");
    }

    private static void refuses(ThrowingCallable mistake, String words) {
        assertThatIllegalArgumentException().isThrownBy(mistake).withMessageContaining(words);
    }

    @Test
    void useAfterCloseThrows() {
        rig.send(LABELLED);
        assertThatIllegalStateException().isThrownBy(() -> rig.tables.atomically(rig::close));
        rig.close();

        List<ThrowingCallable> uses = List.of(
                () -> rig.send(LABELLED),
                () -> rig.router.worker(0).lookup6(0, new long[2], new int[1], 1),
                () -> rig.tables.setLabel(100, Target.HOST),
                () -> rig.tables.removeRoute(TARGET),
                () -> rig.tables.labelTraffic(100),
                rig.tables::clear,
                () -> rig.down(1),
                () -> rig.router.setMac(rig.hop(1), 5),
                () -> rig.router.poll(0));
        uses.forEach(use -> assertThatIllegalStateException().isThrownBy(use).withMessage("the router is closed"));
        assertThat(rig.router.counters().received()).isOne();
        assertThat(rig.router.offHeapBytes()).isZero();
    }

    @Test
    void aMissingJvmFlagIsNamed() throws IOException, InterruptedException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process process = new ProcessBuilder(
                        java, "-cp", System.getProperty("java.class.path"), WithoutFlag.class.getName())
                .redirectErrorStream(true)
                .start();

        assertThat(new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                .contains(
                        "the rules need no flag: 2",
                        "Start the JVM with --add-opens java.base/jdk.internal.misc=ALL-UNNAMED");
        assertThat(process.waitFor()).isNotZero();
    }

    static final class WithoutFlag {
        public static void main(String[] args) {
            System.out.println("the rules need no flag: "
                    + Split.of(1, 1).preference(Split.BASE).order(0).length);
            new Router(RouterConfig.builder().build()).close();
        }
    }
}
