package dev.switchback.forwarding;

import static dev.switchback.forwarding.Frames.SOURCE4;
import static dev.switchback.forwarding.Frames.SOURCE6;
import static dev.switchback.forwarding.Frames.TARGET4;
import static dev.switchback.forwarding.Frames.TARGET6;
import static dev.switchback.forwarding.Frames.address;
import static dev.switchback.forwarding.Frames.amend;
import static dev.switchback.forwarding.Frames.checksum;
import static dev.switchback.forwarding.Frames.frame;
import static dev.switchback.forwarding.Frames.from;
import static dev.switchback.forwarding.Frames.hex;
import static dev.switchback.forwarding.Frames.ipv4;
import static dev.switchback.forwarding.Frames.ipv4OfLength;
import static dev.switchback.forwarding.Frames.ipv6;
import static dev.switchback.forwarding.Frames.join;
import static dev.switchback.forwarding.Frames.label;
import static dev.switchback.forwarding.Frames.labels;
import static dev.switchback.forwarding.Frames.payload;
import static dev.switchback.forwarding.Frames.u16;
import static dev.switchback.forwarding.Frames.udp;
import static java.util.Arrays.copyOf;
import static java.util.Arrays.copyOfRange;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.forwarding.Frames.Label;
import dev.switchback.forwarding.group.Split;
import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.forwarding.packet.Prefix;
import dev.switchback.forwarding.packet.Verdict;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** RFC 3032 section 3, RFC 791, 1812, 4443, 4884 and 4950. */
class MtuAndIcmpTest {
    @AutoClose
    private final Rig rig = new Rig(config -> config.icmpPerSecond(10).icmpBurst(5));

    @BeforeEach
    void routes() {
        rig.tables.setLabel(100, Leg.swap(200).via(rig.hop(1)));
        rig.routeTargets(Leg.keep().push(200, 300).via(rig.hop(1)));
    }

    /** The ICMP message that a frame causes, after checking its IP header and checksum. */
    private byte[] error(byte[] frame, DropReason reason) {
        assertThat(rig.outcome(frame)).isEqualTo(reason);
        assertThat(rig.burst.size()).isEqualTo(2);
        byte[] ip = payload(rig.burst.toBytes(1));
        if (ip[0] == 0x45) {
            assertThat(Frames.headerChecksum(ip)).isZero();
            assertThat(u16(ip, 2)).isEqualTo(ip.length).isLessThanOrEqualTo(576);
            assertThat(ip[9]).isEqualTo((byte) 1);
            assertThat(copyOfRange(ip, 12, 20)).isEqualTo(join(address("192.0.2.1"), address(SOURCE4)));
            assertThat(checksum(from(ip, 20))).isZero();
            return from(ip, 20);
        }
        assertThat(u16(ip, 4) + 40).isEqualTo(ip.length).isLessThanOrEqualTo(1280);
        assertThat(ip[6]).isEqualTo((byte) 58);
        assertThat(copyOfRange(ip, 8, 40)).isEqualTo(join(address("2001:db8::1"), address(SOURCE6)));
        assertThat(checksum(join(Frames.bytes(ip.length - 40, 4), hex("0000003A"), from(ip, 8))))
                .isZero();
        return from(ip, 40);
    }

    private static void assertCarries(byte[] icmp, byte[] packet, Label... stack) {
        assertThat(copyOfRange(icmp, 8, 136)).isEqualTo(copyOf(packet, 128));
        byte[] extension = from(icmp, 136);
        assertThat(checksum(extension)).isZero();
        assertThat(Frames.with16(extension, 2, 0))
                .isEqualTo(
                        join(hex("20000000"), Frames.bytes(4 + 4 * stack.length, 2), hex("0101"), Frames.stack(stack)));
    }

    @Test
    void timeExceededCarriesTheReceivedStack() {
        Label[] stack = {new Label(100, 2, 1), label(77, 30)};

        byte[] icmp = error(frame(ipv4(64), stack), DropReason.TTL_EXPIRED);
        assertThat(Frames.with16(copyOf(icmp, 8), 2, 0)).isEqualTo(hex("0B000000 00200000"));
        assertCarries(icmp, ipv4(64), stack);

        byte[] icmp6 = error(frame(ipv6(64), stack), DropReason.TTL_EXPIRED);
        assertThat(Frames.with16(copyOf(icmp6, 8), 2, 0)).isEqualTo(hex("03000000 10000000"));
        assertCarries(icmp6, ipv6(64), stack);
    }

    @Test
    void unreachableCarriesTheStackThatWasPoppedOnTheWay() {
        rig.tables.setLabel(102, Leg.pop());
        byte[] packet = ipv4(SOURCE4, "10.9.9.9", 64, udp(1, 2, 900));

        byte[] icmp = error(frame(packet, label(102, 10)), DropReason.NO_ROUTE);
        assertThat(u16(icmp, 0)).isEqualTo(0x0300);
        assertCarries(icmp, packet, label(102, 10));
    }

    @Test
    void aStackTooDeepForTheErrorIsCutToFit() {
        Label[] stack = IntStream.range(0, 200).mapToObj(i -> label(100, 1)).toArray(Label[]::new);

        assertThat(error(frame(ipv4(64), stack), DropReason.TTL_EXPIRED)).hasSize(576 - 20);
    }

    @Test
    void labelsCountTowardTheMtu() {
        assertThat(rig.outcome(frame(ipv4OfLength(1492, true)))).isEqualTo(Verdict.FORWARDED);

        byte[] icmp = error(frame(ipv4OfLength(1500, true)), DropReason.MTU_EXCEEDED);
        assertThat(u16(icmp, 0)).isEqualTo(0x0304);
        assertThat(u16(icmp, 6)).isEqualTo(1492);
        assertThat(from(icmp, 8)).isEqualTo(copyOf(ipv4OfLength(1500, true), 548));

        rig.tables.setBypass(
                rig.hop(1),
                Tables.ANY_CLASS,
                new Group(1, List.of(Leg.keep().push(900).via(rig.hop(2))), Split.of(1)));
        rig.down(1);
        assertThat(u16(error(frame(ipv4OfLength(1500, true)), DropReason.MTU_EXCEEDED), 6))
                .isEqualTo(1488);
    }

    @Test
    void fragmentationNeededCarriesTheStackButPacketTooBigDoesNot() {
        byte[] icmp = error(frame(ipv4OfLength(1500, true), label(100, 9), label(77, 9)), DropReason.MTU_EXCEEDED);
        assertThat(u16(icmp, 6)).isEqualTo(1492);
        assertCarries(icmp, ipv4OfLength(1500, true), label(100, 9), label(77, 9));

        byte[] packet = ipv6(SOURCE6, TARGET6, 64, udp(1, 2, 1452));
        byte[] icmp6 = error(frame(packet, label(100, 9)), DropReason.MTU_EXCEEDED);
        assertThat(u16(icmp6, 0)).isEqualTo(0x0200);
        assertThat(Frames.i32(icmp6, 4)).isEqualTo(1496);
        assertThat(from(icmp6, 8)).isEqualTo(copyOf(packet, 1232));
    }

    @Test
    void withoutDontFragmentEachFragmentGoesUnderTheSameLabels() {
        byte[] packet = ipv4OfLength(4000, false);
        rig.burst.clear();
        rig.burst.setTag(rig.burst.add(0, frame(packet)), 42);
        rig.router.worker(0).forward(rig.burst, 0);

        assertThat(rig.burst.size()).isEqualTo(3);
        byte[] data = {};
        for (int i = 0; i < 3; i++) {
            byte[] ip = payload(rig.burst.toBytes(i));
            assertThat(labels(rig.burst.toBytes(i))).containsExactly(label(200, 63), label(300, 63));
            assertThat(List.of(rig.burst.outPort(i), rig.burst.cause(i), rig.burst.tag(i)))
                    .isEqualTo(List.of(1, 0, 42L));
            assertThat(u16(ip, 2)).isEqualTo(ip.length).isLessThanOrEqualTo(1492);
            assertThat(u16(ip, 6)).isEqualTo((i < 2 ? 0x2000 : 0) + data.length / 8);
            assertThat(Frames.headerChecksum(ip)).isZero();
            data = join(data, from(ip, 20));
        }
        assertThat(data).isEqualTo(from(packet, 20));
        assertThat(rig.router.counters().fragments()).isEqualTo(2);
    }

    @Test
    void laterFragmentsKeepOnlyCopiedOptionsAndAMiddleFragmentStaysOne() {
        byte[] options = hex("07030401 94040000");
        rig.forward(frame(
                amend(ipv4(address(SOURCE4), address(TARGET4), 64, 17, options, udp(1, 2, 1592)), 6, 0x2000 + 100)));

        assertThat(copyOfRange(payload(rig.burst.toBytes(0)), 20, 28)).isEqualTo(options);
        assertThat(copyOfRange(payload(rig.burst.toBytes(1)), 20, 28)).isEqualTo(hex("01010101 94040000"));
        assertThat(u16(payload(rig.burst.toBytes(1)), 6)).isEqualTo(0x2000 + 100 + 1464 / 8);
    }

    @Test
    void aPacketWhoseFragmentsDoNotFitTheBurstIsDroppedWhole() {
        Burst small = new Burst(1, 9000, 1);
        small.add(0, frame(ipv4OfLength(4000, false)));
        rig.router.worker(0).forward(small, 0);

        assertThat(small.dropReason(0)).isEqualTo(DropReason.NO_ROOM_FOR_FRAGMENTS);
        assertThat(small.size()).isOne();
    }

    @Test
    void errorsFollowARouteToTheSourceOrElseReturnTheWayTheyCame() {
        byte[] expiring = Frames.tagged(frame(ipv4(64), label(100, 1)), "88A80005 81000006");
        assertThat(rig.send(expiring).outPort(1)).isZero();
        assertThat(rig.burst.toBytes(1)).startsWith(hex("0200000000AA 020000000100 88A80005 81000006 0800 45"));

        rig.tables.setRoute(Prefix.parse("198.18.0.0/15"), Leg.keep().push(600).via(rig.hop(3)));
        assertThat(rig.send(expiring).outPort(1)).isEqualTo(3);
        assertThat(labels(rig.burst.toBytes(1))).containsExactly(new Label(600, 6, 255));
    }

    @Test
    void errorsAreRateLimited() {
        byte[] expiring = frame(ipv4(1));
        assertThat(IntStream.range(0, 20)
                        .map(i -> rig.send(expiring).size() - 1)
                        .sum())
                .isEqualTo(5);
        rig.nowNs += 300_000_000;
        assertThat(IntStream.range(0, 20)
                        .map(i -> rig.send(expiring).size() - 1)
                        .sum())
                .isEqualTo(3);
        assertThat(rig.router.counters().icmpSent()).isEqualTo(8);
        assertThat(rig.router.counters().icmpSuppressed()).isEqualTo(32);
    }

    @Test
    void someFramesGetNoError() {
        byte[] none = {};
        List<byte[]> payloads = List.of(
                join(hex("00000000"), frame(ipv4(64))),
                amend(ipv4(64), 6, 10),
                ipv4("224.0.0.5", TARGET4, 64, udp(1, 2, 0)),
                ipv4("0.0.0.0", TARGET4, 64, udp(1, 2, 0)),
                ipv4(SOURCE4, "239.1.1.1", 64, udp(1, 2, 0)),
                ipv4(address(SOURCE4), address(TARGET4), 64, 1, none, hex("0B000000 00000000")),
                ipv6(address(SOURCE6), address(TARGET6), 64, 58, hex("01000000 00000000")),
                ipv6("::", TARGET6, 64, udp(1, 2, 0)));
        for (byte[] payload : payloads) {
            assertThat(rig.outcome(frame(payload, label(100, 1)))).isEqualTo(DropReason.TTL_EXPIRED);
            assertThat(rig.burst.size()).isOne();
        }
        assertThat(rig.outcome(frame(new byte[1600], label(100, 9)))).isEqualTo(DropReason.MTU_EXCEEDED);
        assertThat(rig.burst.size()).isOne();

        byte[] echo = ipv4(address(SOURCE4), address(TARGET4), 64, 1, none, hex("08000000 00000000"));
        assertThat(rig.send(frame(echo, label(100, 1))).size()).isEqualTo(2);
    }
}
