package dev.switchback.control;

import static dev.switchback.control.PeerPacket.DOWN;
import static dev.switchback.control.PeerPacket.INIT;
import static dev.switchback.control.PeerPacket.UP;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.control.bfd.BfdKey;
import dev.switchback.control.bfd.BfdState;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is sent and what is believed: RFC 5880, sections 6.7.4 and 6.8.6; RFC 5881; RFC 5884, section 7. */
class BfdPacketsTest {
    private static final byte[] SECRET = "a secret".getBytes(StandardCharsets.US_ASCII);

    private ScriptedPeer peer;

    @AfterEach
    void close() {
        peer.close();
    }

    @ParameterizedTest
    @CsvSource({
        "version 0, 0, 00, bfd_malformed",
        "version 2, 0, 40, bfd_malformed",
        "too short, 3, 17, bfd_malformed",
        "longer than the datagram, 3, 19, bfd_malformed",
        "multiplier 0, 2, 00, bfd_malformed",
        "multipoint, 1, c1, bfd_malformed",
        "authenticated with no section, 1, c4, bfd_malformed",
        "My Discriminator 0, 4, 00000000, bfd_malformed",
        "Your Discriminator 0 in Up, 8, 00000000, bfd_malformed",
        "Your Discriminator 0 in Init, 1, 8003180000004d00000000, bfd_malformed",
        "unknown Your Discriminator, 8, 00000005, bfd_unknown_session"
    })
    void aDiscardedPacketRefreshesNoTimer(String fault, int offset, String bytes, String counter) {
        peer = new ScriptedPeer(ControlSettings.builder()).bringUp();
        peer.lab.run(20);

        peer.send(ByteBuffer.wrap(peer.packet(UP, 0))
                .put(offset, HexFormat.of().parseHex(bytes))
                .array());

        assertThat(peer.router.counter(counter)).as(fault).isEqualTo(1);
        assertThat(peer.silenceUntilDetected()).isEqualTo(10);
    }

    @Test
    void singleHopPacketsHaveTtl255AndOneSourcePortASession() {
        peer = new ScriptedPeer(Draft.parallel(0, 2), ControlSettings.builder());
        peer.lab.run(5000);

        Set<List<Integer>> sourcePorts = new HashSet<>();
        for (Lab.Sent sent : peer.router.sent) {
            ByteBuffer ip = Frames.ip(sent.frame());
            assertThat(ip.get(8) & 255).isEqualTo(255);
            assertThat(ip.getInt(12)).isEqualTo(Frames.address("192.0.2.1"));
            assertThat(ip.getInt(16)).isEqualTo(Frames.address("192.0.2.2"));
            assertThat(ip.getChar(22)).isEqualTo((char) 3784);
            assertThat(Frames.sum(ip.array(), 0, 20)).isEqualTo(0xffff);
            assertThat((Frames.sum(ip.array(), 12, 40) + 17 + 32) % 0xffff)
                    .as("UDP checksum")
                    .isZero();
            sourcePorts.add(List.of(sent.from().port(), (int) ip.getChar(20)));
        }
        assertThat(sourcePorts).containsExactlyInAnyOrder(List.of(1, 49_152), List.of(2, 49_153));
    }

    @Test
    void singleHopPacketsAreNeverRerouted() {
        Draft tables = Draft.parallel(0, 1);
        tables.group(List.of(new Group.Member(
                new Leg(false, List.of(300), tables.port(1, "192.0.2.129", RouterTables.NONE)), 1, 0)));
        tables.bypass(1, 0);
        peer = new ScriptedPeer(tables.label(100, Draft.swap(200, 1)), ControlSettings.builder());
        peer.lab.run(3000);

        assertThat(peer.router.route(0, 100)).isEqualTo(2);
        assertThat(peer.router.sent)
                .isNotEmpty()
                .allMatch(sent ->
                        sent.from().port() == 1 && Frames.labels(sent.frame()).isEmpty());
    }

    @Test
    void onlyANeighbourOnTheSessionsOwnPortHasASay() {
        Draft tables = Draft.parallel(0, 2).label(100, new Leg(true, List.of(), Leg.LOOK_UP_AGAIN));
        peer = new ScriptedPeer(tables, ControlSettings.builder()).bringUp();
        byte[] down = peer.packet(DOWN, 0);
        byte[] damaged = Frames.udp("192.0.2.2", "192.0.2.1", 255, 50_000, 3784, down);
        damaged[Frames.ETHERNET + 26] = 1;

        peer.router.receive(1, Frames.udp("192.0.2.2", "192.0.2.1", 254, 50_000, 3784, down));
        peer.router.receive(1, Frames.udp("192.0.2.2", "192.0.2.1", 255, 50_000, 3784, down, 100));
        peer.router.receive(0, Frames.udp("192.0.2.2", "192.0.2.1", 255, 50_000, 3784, down));
        peer.router.receive(2, Frames.udp("192.0.2.2", "192.0.2.1", 255, 50_000, 3784, down));
        peer.router.receive(
                1,
                Frames.udp(
                        "192.0.2.9",
                        "192.0.2.1",
                        255,
                        50_000,
                        3784,
                        ByteBuffer.wrap(down.clone()).putInt(8, 0).array()));
        peer.router.receive(1, damaged);

        assertThat(peer.status().state()).isEqualTo(BfdState.UP);
        assertThat(peer.router.loop.counters())
                .containsAllEntriesOf(
                        Map.of("wrong_ttl", 2L, "wrong_port", 1L, "bfd_unknown_session", 2L, "bad_datagram", 1L));
    }

    @Test
    void overAnLspPacketsGoUnderItsLabelsToLoopbackWithTtlOne() {
        peer = new ScriptedPeer(lsp(), ControlSettings.builder());
        peer.lab.run(10);

        byte[] frame = peer.router.sent.get(0).frame();
        assertThat(Frames.labels(frame)).containsExactly(300, 301);
        assertThat(frame[Frames.ETHERNET + 3] & 255).isEqualTo(255);
        assertThat(Frames.ip(frame).get(8)).isEqualTo((byte) 1);
        assertThat(Frames.ip(frame).getInt(12)).isEqualTo(Frames.address("172.16.0.1"));
        assertThat(Frames.ip(frame).get(16)).isEqualTo((byte) 127);
        assertThat(peer.last().my()).isEqualTo(5);
        assertThat(peer.last().your()).isEqualTo(ScriptedPeer.DISCRIMINATOR);
    }

    @Test
    void overAnLspAnyTtlWillDoButWhileUpOnlyThePeersDiscriminatorAndAddress() {
        peer = new ScriptedPeer(lsp(), ControlSettings.builder());
        peer.router.receive(1, Frames.udp("172.16.0.2", "127.0.0.9", 17, 50_000, 3784, peer.packet(INIT, 0)));
        byte[] down = peer.packet(DOWN, 0);

        peer.router.receive(1, Frames.udp("172.16.0.3", "127.0.0.1", 1, 50_000, 3784, down, 100));
        peer.router.receive(
                1,
                Frames.udp(
                        "172.16.0.2",
                        "127.0.0.1",
                        1,
                        50_000,
                        3784,
                        ByteBuffer.wrap(down.clone()).putInt(4, 78).array(),
                        100));
        peer.router.receive(0, Frames.udp("172.16.0.2", "127.0.0.1", 1, 50_000, 3784, down, 100));
        assertThat(peer.status().state()).isEqualTo(BfdState.UP);
        assertThat(peer.router.loop.counters()).containsAllEntriesOf(Map.of("bfd_wrong_peer", 2L, "wrong_port", 1L));

        peer.router.receive(1, Frames.udp("172.16.0.2", "127.0.0.1", 1, 50_000, 3784, down, 100));
        assertThat(peer.status().state()).isEqualTo(BfdState.DOWN);
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 5})
    void sentPacketsCarryTheKeyedHashAndRisingSequenceNumbers(int type) throws NoSuchAlgorithmException {
        peer = keyed(type);
        peer.lab.run(3000);

        int sequence =
                ByteBuffer.wrap(Frames.payload(peer.router.sent.get(0).frame())).getInt(28);
        for (Lab.Sent sent : peer.router.sent) {
            byte[] packet = Frames.payload(sent.frame());
            assertThat(packet).isEqualTo(signed(Arrays.copyOf(packet, 24), type, 7, sequence++, SECRET));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "4, 4, 7, 0, a secret, true", "4, 4, 7, 9, a secret, true", "4, 4, 7, 10, a secret, false",
                "4, 4, 7, -1, a secret, false",
        "5, 5, 7, 0, a secret, false", "5, 5, 7, 1, a secret, true", "5, 5, 7, 9, a secret, true",
                "5, 5, 7, 10, a secret, false",
        "5, 4, 7, 1, a secret, false", "5, 5, 8, 1, a secret, false", "5, 5, 7, 1, another, false"
    })
    void aPacketNeedsTheTypeTheKeyAndASequenceNumberInAWindowThatWraps(
            int ours, int type, int id, int ahead, String secret, boolean accepted) throws NoSuchAlgorithmException {
        peer = keyed(ours);
        peer.send(signed(peer.packet(INIT, 0), ours, 7, -3, SECRET));

        peer.send(signed(peer.packet(DOWN, 0), type, id, -3 + ahead, secret.getBytes(StandardCharsets.US_ASCII)));

        assertThat(peer.status().state()).isEqualTo(accepted ? BfdState.DOWN : BfdState.UP);
        assertThat(peer.router.counter("bfd_bad_authentication")).isEqualTo(accepted ? 0 : 1);
    }

    @Test
    void aForgedPacketDoesNotMoveTheWindowWhichLapsesAfterTwoDetectionTimes() throws NoSuchAlgorithmException {
        peer = keyed(5);
        peer.send(signed(peer.packet(INIT, 0), 5, 7, 100, SECRET));
        peer.send(signed(peer.packet(UP, 0), 5, 7, 108, new byte[] {1}));
        peer.send(signed(peer.packet(UP, 0), 5, 7, 101, SECRET));
        assertThat(peer.status().received()).isEqualTo(2);

        peer.lab.run(59);
        peer.send(signed(peer.packet(DOWN, 0), 5, 7, 5000, SECRET));
        assertThat(peer.status().received()).isEqualTo(2);
        peer.lab.run(1);
        peer.send(signed(peer.packet(DOWN, 0), 5, 7, 5001, SECRET));
        assertThat(peer.status().received()).isEqualTo(3);
    }

    @Test
    void theAuthenticationBitMustAgreeEitherWay() throws NoSuchAlgorithmException {
        peer = keyed(4);
        peer.say(INIT, 0);
        peer.router.loop.setBfdKey("bfd1", null);
        peer.send(signed(peer.packet(INIT, 0), 4, 7, 1, SECRET));

        assertThat(peer.router.counter("bfd_bad_authentication")).isEqualTo(2);
        assertThat(peer.status().state()).isEqualTo(BfdState.DOWN);
    }

    static Draft lsp() {
        Draft tables = new Draft(0);
        int hop = tables.port(0, "192.0.2.1", RouterTables.NONE);
        tables.signal("lsp", new Signal.PathBfd(hop, List.of(300, 301), "172.16.0.2", 5, ScriptedPeer.DISCRIMINATOR));
        return tables.label(100, new Leg(true, List.of(), Leg.LOOK_UP_AGAIN));
    }

    private static ScriptedPeer keyed(int type) {
        return new ScriptedPeer(ControlSettings.builder().bfdKey("bfd1", new BfdKey(7, SECRET, type == 5)));
    }

    private static byte[] signed(byte[] packet, int type, int id, int sequence, byte[] secret)
            throws NoSuchAlgorithmException {
        ByteBuffer out = ByteBuffer.allocate(52)
                .put(packet)
                .put(new byte[] {(byte) type, 28, (byte) id, 0})
                .putInt(sequence)
                .put(secret);
        out.put(1, (byte) (packet[1] | PeerPacket.AUTHENTICATED)).put(3, (byte) 52);
        return out.put(32, MessageDigest.getInstance("SHA-1").digest(out.array()))
                .array();
    }
}
