package dev.switchback.testbed.replay;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.control.ControlSettings;
import dev.switchback.control.config.ConfigFile;
import dev.switchback.control.config.Configuration;
import dev.switchback.control.internal.io.TextFiles;
import dev.switchback.router.internal.capture.CapturedFrame;
import dev.switchback.router.internal.capture.Captures;
import dev.switchback.testing.Needs;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real captures and a real routing table. */
class PublicCapturesTest {
    private static final String PORTS = """
            ip link set eth0 address 02:00:00:00:00:10 up
            ip link set eth1 address 02:00:00:00:00:11 mtu 1000 up
            ip link add link eth1 name eth1.7 type vlan id 7
            ip addr add 192.0.2.1/25 dev eth0
            ip addr add 2001:db8::1/64 dev eth0
            ip neigh add 198.51.100.2 lladdr 02:00:00:00:00:21 dev eth1.7
            """;

    @TempDir
    Path folder;

    private static String run(String... command) throws IOException {
        Process process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.onExit().join().exitValue()).isZero();
        return output;
    }

    /** Every label of the captures is popped, down to whatever it carries, which is then pushed into a tunnel. */
    private ReplayResult replay(List<Path> captures) throws IOException {
        Set<Integer> labels = new TreeSet<>();
        for (Path capture : captures) {
            for (CapturedFrame frame : Captures.read(capture)) {
                new Dissection(frame.bytes())
                        .fields().stream()
                                .filter(field -> field.name().equals("mpls.label"))
                                .forEach(field -> labels.add((int) field.of(frame.bytes())));
            }
        }
        String routes = labels.stream()
                        .filter(label -> label > 15)
                        .map(label -> label + " dev lo\n")
                        .collect(Collectors.joining())
                + "default encap mpls 1000/2000 via 198.51.100.2\n::/0 encap mpls 1000/2 via 198.51.100.2\n";
        Configuration router = ConfigFile.read(Files.writeString(folder.resolve("conf"), PORTS + routes));
        Replay replay = new Replay(router, ControlSettings.builder().build());
        captures.forEach(capture -> replay.input("eth0", capture));
        return replay.run(folder.resolve("out"));
    }

    @ParameterizedTest
    @CsvSource({
        "MPLS_encapsulation.cap, 10",
        "mpls-basic.pcap, 58",
        "mpls-vpn-transport-vpn-labels.pcap, 10",
        "mpls-te-frr-after-failover-traceroute.pcap, 7",
        "ipv6-over-mpls-6vpe.pcapng, 10",
        "mpls-l3-vpn-ibgp-pe-update.pcapng, 136",
        "mpls-in-vlan.pcap, 3",
        "vlan-pcp-dei.pcapng, 9",
        "EoMPLS.cap, 56",
        "802_1ad.pcapng.cap, 2",
        "mpls-traceroute.pcap, 18",
        "lspping-fec-rsvp.pcap, 10",
        "mpls-over-udp.pcap, 2",
        "bfd-multihop.pcap, 40",
        "bfd-raw-auth-simple.pcap, 15",
        "bfd-sbfd.pcap, 20",
        "bfd-control-message.pcapng, 1"
    })
    void everyFrameIsAccountedFor(String name, int frames) throws IOException {
        ReplayResult result = replay(List.of(Needs.data("captures/" + name)));
        long dropped =
                result.dropped().values().stream().mapToLong(Long::longValue).sum();
        assertThat(result.received()).isEqualTo(frames).isEqualTo(result.forwarded() + result.punted() + dropped);
        long madeByRouter = result.sent().get("eth0") + result.sent().get("eth1") - result.forwarded();
        assertThat(result.perPacket())
                .isBetween(result.dropped().getOrDefault("ttl_expired", 0L), dropped + result.punted() + madeByRouter);
        assertThat(result.damaged()).isEmpty();
        assertThat(result.dropped()).doesNotContainKeys("unknown_label", "no_route", "truncated");
        assertThat(Files.readAllLines(folder.resolve("out/verdicts.jsonl"))).hasSize(frames);
    }

    @Test
    @Tag("slow")
    void tsharkFindsNothingMalformed() throws IOException {
        String tshark = Needs.program("tshark").toString();
        ReplayResult result;
        try (Stream<Path> captures = Files.list(Needs.data("captures"))) {
            result = replay(captures.sorted().toList());
        }
        assertThat(result.sent().get("eth1")).isGreaterThan(150);
        for (String port : List.of("eth0", "eth1")) {
            String file = folder.resolve("out/" + port + ".pcap").toString();
            String sound = "eth && !_ws.malformed && !(ip.checksum.status#1 == 0)";
            assertThat(run(tshark, "-n", "-o", "ip.check_checksum:TRUE", "-r", file, "-Y", sound)
                            .lines())
                    .hasSize(result.sent().get(port).intValue());
        }
    }

    @Test
    @Tag("slow")
    void aFullTableLoadsAndRoutes() throws IOException {
        List<String> prefixes = TextFiles.read(Needs.data("prefixes/ipasn6_20151101.dat.gz"), 64)
                .lines()
                .filter(line -> !line.startsWith(";"))
                .map(line -> line.substring(0, line.indexOf('\t')))
                .toList();
        String routes = prefixes.stream()
                .map(prefix -> prefix + " encap mpls " + (100 + Integer.parseInt(prefix.replaceFirst(".*/", "")))
                        + " via 198.51.100.2\n")
                .collect(Collectors.joining());
        Configuration router = ConfigFile.read(Files.writeString(folder.resolve("conf"), PORTS + routes));
        assertThat(router.tables().fec()).hasSizeGreaterThanOrEqualTo(606_138 + 27_693);
        assertThat(prefixes).contains("8.8.8.0/24");
        byte[] to8888 = Captures.hex("020000000010 020000000020 0800 45000014 00010000 40fd a7da c0000202 08080808");
        Path input = Captures.write(folder.resolve("in"), List.of(new CapturedFrame(0, to8888)));
        new Replay(router, ControlSettings.builder().build())
                .input("eth0", input)
                .run(folder.resolve("out"));
        assertThat(Captures.hex(Captures.read(folder.resolve("out/eth1.pcap")).get(0)))
                .contains("8100000788470007c13f");
    }
}
