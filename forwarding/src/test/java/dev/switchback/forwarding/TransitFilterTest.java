package dev.switchback.forwarding;

import static dev.switchback.forwarding.Frames.SOURCE4;
import static dev.switchback.forwarding.Frames.SOURCE6;
import static dev.switchback.forwarding.Frames.TARGET4;
import static dev.switchback.forwarding.Frames.TARGET6;
import static dev.switchback.forwarding.Frames.frame;
import static dev.switchback.forwarding.Frames.hex;
import static dev.switchback.forwarding.Frames.ipv4;
import static dev.switchback.forwarding.Frames.ipv6;
import static dev.switchback.forwarding.Frames.join;
import static dev.switchback.forwarding.Frames.label;
import static dev.switchback.forwarding.Frames.udp;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.forwarding.packet.Prefix;
import dev.switchback.forwarding.packet.Verdict;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a router must neither forward nor answer, by RFC 1812, 2644, 3927, 4291 and 4443. */
class TransitFilterTest {
    @AutoClose
    private final Rig rig = new Rig();

    @BeforeEach
    void routeEverything() {
        rig.tables.setRoute(Prefix.parse("0.0.0.0/0"), Leg.keep().via(rig.hop(1)));
        rig.tables.setRoute(Prefix.parse("::/0"), Leg.keep().via(rig.hop(1)));
        rig.tables.setLabel(100, Leg.swap(200).via(rig.hop(1)));
        rig.tables.setLabel(101, Leg.pop());
    }

    private static byte[] packet(String source, String destination, int ttl) {
        return source.contains(":")
                ? ipv6(source, destination, ttl, udp(1, 2, 8))
                : ipv4(source, destination, ttl, udp(1, 2, 8));
    }

    private static byte[] to(String mac, byte[] frame) {
        return join(hex(mac), Frames.from(frame, 6));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"::", "::1", "ff02::1", "0.0.0.0", "127.0.0.1", "169.254.1.1", "224.0.0.5", "255.255.255.255"})
    void aSourceThatIsNoRemoteHostIsDropped(String source) {
        String destination = source.contains(":") ? TARGET6 : TARGET4;
        for (int ttl : new int[] {64, 1}) {
            assertThat(rig.outcome(frame(packet(source, destination, ttl)))).isEqualTo(DropReason.BAD_SOURCE);
            assertThat(rig.outcome(frame(packet(source, destination, 64), label(101, ttl))))
                    .isEqualTo(DropReason.BAD_SOURCE);
        }
        assertThat(rig.outcome(frame(packet(source, destination, 64), label(100, 1))))
                .isEqualTo(DropReason.TTL_EXPIRED);
        assertThat(rig.router.counters().icmpSent()).isZero();
    }

    @Test
    void aHostWithNoAddressYetStillReachesTheRouter() {
        assertThat(rig.outcome(to("ffffffffffff", frame(packet("0.0.0.0", "255.255.255.255", 64)))))
                .isEqualTo(Verdict.PUNTED);
        assertThat(rig.outcome(to("3333ff000001", frame(packet("::", "ff02::1:ff00:1", 255)))))
                .isEqualTo(Verdict.PUNTED);
        assertThat(rig.outcome(to("ffffffffffff", frame(packet(SOURCE4, "192.0.2.1", 255)))))
                .isEqualTo(Verdict.PUNTED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ffffffffffff", "01005e000001", "333300000001"})
    void unicastInAFrameToManyIsNeitherForwardedNorAnswered(String mac) {
        for (byte[] packet : List.of(ipv4(64), ipv4(1), ipv6(64), ipv6(1))) {
            assertThat(rig.outcome(to(mac, frame(packet)))).isEqualTo(DropReason.LINK_BROADCAST);
            assertThat(rig.outcome(to(mac, Frames.tagged(frame(packet), "81000005"))))
                    .isEqualTo(DropReason.LINK_BROADCAST);
            assertThat(rig.outcome(to(mac, frame(packet, label(100, 1))))).isEqualTo(DropReason.TTL_EXPIRED);
        }
        assertThat(rig.router.counters().icmpSent()).isZero();
        assertThat(rig.port(to(mac, frame(ipv4(64), label(100, 64)))))
                .as("labelled")
                .isOne();
        assertThat(rig.port(to("0a0000000099", frame(ipv4(64)))))
                .as("to another unicast address")
                .isOne();
    }

    @Test
    void aSubnetsBroadcastGoesToTheHostAndIsNotAnswered() {
        rig.router.setPort(2, Port.of(Rig.PORT_MAC, 1500, "10.1.0.1/24", "10.2.0.0/31"));

        assertThat(rig.outcome(frame(packet(SOURCE4, "10.1.0.255", 64)))).isEqualTo(Verdict.PUNTED);
        assertThat(rig.outcome(frame(packet(SOURCE4, "10.1.0.255", 1)))).isEqualTo(Verdict.PUNTED);
        rig.send(frame(packet(SOURCE4, "10.1.0.255", 64), label(100, 1)));
        rig.send(frame(packet("10.1.0.255", TARGET4, 1)));
        assertThat(rig.router.counters().icmpSent()).isZero();
        assertThat(rig.port(frame(packet(SOURCE4, "10.2.0.1", 64))))
                .as("a /31 has none")
                .isOne();
        assertThat(rig.port(frame(packet(SOURCE4, "10.3.0.255", 64)))).isOne();
    }

    private static byte[] icmpv6Fragment(int hopLimit, String offsetAndMore, int type, int bytes) {
        byte[] payload = join(hex("3a00" + offsetAndMore + "00000001"), new byte[] {(byte) type}, new byte[bytes]);
        return frame(ipv6(Frames.address(SOURCE6), Frames.address(TARGET6), hopLimit, 44, payload));
    }

    /** The type of the ICMPv6 error that a frame causes, or 0 if there is none. */
    private int answer(byte[] frame) {
        return rig.send(frame).size() == 1 ? 0 : Frames.u8(rig.burst.toBytes(1), 14 + 40);
    }

    @Test
    void aFragmentedPingIsAnsweredAndAFragmentedErrorIsNot() {
        assertThat(answer(icmpv6Fragment(64, "0001", 128, 1600)))
                .as("Packet Too Big")
                .isEqualTo(2);
        assertThat(answer(icmpv6Fragment(1, "0001", 128, 100)))
                .as("Time Exceeded")
                .isEqualTo(3);
        assertThat(answer(icmpv6Fragment(1, "0500", 1, 100)))
                .as("a later fragment shows no type")
                .isEqualTo(3);
        assertThat(answer(icmpv6Fragment(1, "0001", 1, 100)))
                .as("about an error")
                .isZero();
        assertThat(answer(icmpv6Fragment(1, "0001", 137, 100)))
                .as("about a redirect")
                .isZero();
    }
}
