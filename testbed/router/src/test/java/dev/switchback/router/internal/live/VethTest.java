package dev.switchback.router.internal.live;

import static dev.switchback.router.internal.capture.Captures.hex;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.control.config.Configuration;
import dev.switchback.router.internal.capture.CapturedFrame;
import dev.switchback.router.internal.capture.Captures;
import dev.switchback.router.internal.port.FrameHeaders;
import dev.switchback.router.internal.port.Interface;
import dev.switchback.router.internal.port.OpenVSwitch;
import dev.switchback.router.internal.port.Transport;
import dev.switchback.testbed.replay.Replay;
import dev.switchback.testing.Needs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Raw frames over veth pairs. */
@Tag("slow")
class VethTest {
    private static final String PING =
            "4500002e 0001 0000 40 01 aec5 c0000202 cb007107 0800f7ff 00000000" + "00".repeat(18);

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "0800          | ip | dec_ttl,push_mpls:0x8847,set_field:400->mpls_label",
                "8847 00064b3f | mpls,mpls_label=100 | set_field:200->mpls_label,dec_mpls_ttl",
                "8847 00065141 | mpls,mpls_label=101 | pop_mpls:0x0800"
            })
    void openVSwitchWritesTheSameBytes(String header, String match, String actions) {
        Needs.program("ovs-vsctl");
        byte[] frame = hex("020000000010 020000000020" + header + withChecksum(PING));
        Configuration router = Lab.configuration(folder, """
                ip link set eth0 up
                ip link set eth1 address 02:00:00:00:00:11
                ip neigh add 198.51.100.2 lladdr 02:00:00:00:00:21 dev eth1
                ip route add default encap mpls 400 via 198.51.100.2
                ip -M route add 100 as 200 via inet 198.51.100.2
                ip -M route add 101 via inet 198.51.100.2
                """);
        Path input = Captures.write(folder.resolve("in.pcap"), List.of(new CapturedFrame(0, frame)));
        new Replay(router, dev.switchback.control.ControlSettings.builder().build())
                .input("eth0", input)
                .run(folder.resolve("out"));

        try (Lab lab = new Lab(folder)) {
            String hosts = lab.quiet("hosts");
            String middle = lab.quiet("middle");
            lab.namespaces.veth(hosts, "source", middle, "a", 1500);
            lab.namespaces.veth(hosts, "sink", middle, "b", 1500);
            lab.namespaces.ip(hosts, "link set sink address 02:00:00:00:00:21");
            new OpenVSwitch(lab.namespaces, middle, folder, "a", "b")
                    .openFlow(
                            "add-flow",
                            "in_port=1," + match + ",actions=" + actions
                                    + ",set_field:02:00:00:00:00:11->eth_src,set_field:02:00:00:00:00:21->eth_dst,output:2");
            Transport.Sender sender = lab.open(hosts, "source").newSender();
            Interface sink = lab.open(hosts, "sink");
            List<CapturedFrame> theirs = new ArrayList<>();
            Lab.await("Open vSwitch's frame", () -> {
                sender.accept(new UnsafeBuffer(frame), 0, frame.length);
                sender.flush();
                return sink.receiver().receive((bytes, offset, length) -> {
                            byte[] copy = new byte[length];
                            bytes.getBytes(offset, copy);
                            theirs.add(new CapturedFrame(0, copy));
                        })
                        > 0;
            });
            assertThat(hex(Captures.read(folder.resolve("out/eth1.pcap")).get(0)))
                    .isEqualTo(hex(theirs.get(0)));
        }
    }

    @Test
    void floodsOnItsOwnPortLeaveBfdUp() {
        try (Lab lab = new Lab(folder)) {
            String west = lab.quiet("west");
            String east = lab.quiet("east");
            lab.namespaces.veth(west, "e0", east, "e0", 1500);
            LiveRouter flooded = lab.router(west, """
                    ip link set e0 address 02:00:00:00:00:10
                    ip addr add 192.0.2.1/24 dev e0
                    bfd peer 192.0.2.2 interval 50ms
                    ip -M route add 100 as 200 via link 02:00:00:00:00:99 dev e0
                    """);
            LiveRouter peer = lab.router(east, "ip addr add 192.0.2.2/24 dev e0\nbfd peer 192.0.2.1 interval 50ms");
            Lab.await("BFD", () -> Lab.isUp(flooded) && Lab.isUp(peer));
            List<UnsafeBuffer> frames = Stream.of(
                            "8847 0006413f" + PING,
                            "8847 00064101" + withChecksum(PING),
                            "0800" + withChecksum(PING.replace("cb007107", "c0000201")),
                            "0806 0001 0800 0604 0001 020000000077 c0000263 000000000000 c0000201")
                    .map(rest -> new UnsafeBuffer(hex("020000000010 020000000077" + rest)))
                    .toList();
            Transport.Sender sender = lab.open(east, "e0").newSender();
            for (long endNs = System.nanoTime() + 2_000_000_000L; System.nanoTime() < endNs; ) {
                frames.forEach(frame -> sender.accept(frame, 0, frame.capacity()));
            }
            RouterStatus state = flooded.state();
            assertThat(state.punted()).isGreaterThan(10_000);
            assertThat(state.forwarded()).isGreaterThan(10_000);
            assertThat(state.sessions().get(0).falls()).isZero();
            assertThat(peer.state().sessions().get(0).falls()).isZero();

            lab.namespaces.ip(east, "link set e0 down");
            Lab.await("the loss of carrier", () -> !flooded.state().signals().get("e0"));
        }
    }

    private static String withChecksum(String packet) {
        UnsafeBuffer bytes = new UnsafeBuffer(hex(packet));
        bytes.putShort(10, (short) 0);
        bytes.putShort(10, FrameHeaders.checksum(bytes, 0, 20, 0), java.nio.ByteOrder.BIG_ENDIAN);
        return java.util.HexFormat.of().formatHex(bytes.byteArray());
    }
}
