package dev.switchback.testbed.cli;

import static dev.switchback.router.internal.capture.Captures.hex;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.switchback.router.internal.capture.CapturedFrame;
import dev.switchback.router.internal.capture.Captures;
import dev.switchback.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ForwardCommandTest {
    private static final Path CONFIG = Needs.checkout().resolve("examples/router/lsr.conf");
    private static final String IN = "020000000010 020000000020";
    private static final String EAST = "020000000021 020000000011";
    private static final String SOUTH = "020000000022 020000000012";

    /** UDP from 192.0.2.2 to 203.0.113.7 with TTL 64, and the same with TTL 63. */
    private static final String PACKET = "45000020 00010000 4011 7cc2 c0000202 cb007107 %04x 0035 000c 0000 cafef00d";

    private static final String ROUTED = PACKET.replace("4011 7cc2", "3f11 7dc2");

    @TempDir
    Path folder;

    private static CapturedFrame frame(long timeMs, String headers, int sourcePort) {
        return new CapturedFrame(timeMs * 1_000_000, hex(headers + PACKET.formatted(sourcePort)));
    }

    private Path capture(String name, CapturedFrame... frames) {
        return Captures.write(folder.resolve(name), List.of(frames));
    }

    private Cli forward(Object... more) {
        Stream<Object> fixed = Stream.of("forward", "--json", "--config", CONFIG, "--out", folder.resolve("out"));
        return Cli.run(Stream.concat(fixed, Arrays.stream(more)).toArray());
    }

    private List<String> sent(String port) {
        return Captures.read(folder.resolve("out/" + port + ".pcap")).stream()
                .map(Captures::hex)
                .toList();
    }

    private List<JsonNode> verdicts() throws IOException {
        return new ObjectMapper()
                .readerFor(JsonNode.class)
                .<JsonNode>readValues(folder.resolve("out/verdicts.jsonl").toFile())
                .readAll();
    }

    @Test
    void mergesInputsByTimeAndAppliesAnEventBeforeAFrameOfItsTime() throws IOException {
        String labelled = IN + "8847 00012b0a";
        Path first = capture("a", frame(5000, labelled, 1), frame(5100, labelled, 3), frame(7000, labelled, 5));
        Path second =
                capture("b", frame(5099, labelled, 2), frame(6999, labelled, 4), frame(7001, IN + "8847 00063140", 6));
        JsonNode result = forward(
                        "--in",
                        "eth0=" + first,
                        "--in",
                        "eth2=" + second,
                        "--events",
                        CONFIG.resolveSibling("events.csv"))
                .expect(0)
                .json();
        assertThat(sent("eth1"))
                .containsExactlyElementsOf(Stream.of(1, 2, 5)
                        .map(port -> hex(frame(0, EAST + "8847 000c8b09", port)))
                        .toList());
        assertThat(sent("eth2"))
                .containsExactlyElementsOf(Stream.of(3, 4)
                        .map(port -> hex(frame(0, SOUTH + "8847 00384a09 000c8b09", port)))
                        .toList());
        assertThat(result.get("received").asInt()).isEqualTo(6);
        assertThat(result.get("dropped")).hasToString("{\"unknown_label\":1}");
        assertThat(verdicts().stream()
                        .map(line ->
                                line.path("port").asText(line.path("reason").asText())))
                .containsExactly("eth1", "eth1", "eth2", "eth2", "eth1", "unknown_label");
    }

    @ParameterizedTest
    @CsvSource({"uniform, 09", "pipe, 3f", "short-pipe, 3f"})
    void theEgressFollowsTheTtlModel(String model, String ttl) {
        forward("--in", "eth0=" + capture("a", frame(0, IN + "8847 0001410a", 1)), "--ttl-model", model)
                .expect(0);
        String frame = Stream.concat(sent("eth1").stream(), sent("eth2").stream())
                .findFirst()
                .orElseThrow();
        assertThat(frame.substring(2 * 26, 2 * 27)).isEqualTo(ttl);
    }

    @Test
    void aSnappedFrameComesOutSnapped() throws IOException {
        byte[] whole = frame(0, IN + "0800", 1).bytes();
        Path input = capture(
                "a",
                new CapturedFrame(0, Arrays.copyOf(whole, 40), 46),
                new CapturedFrame(0, Arrays.copyOf(whole, 20), 46));
        assertThat(forward("--in", "eth0=" + input).expect(0).json().get("dropped"))
                .hasToString("{\"snapped_headers\":1}");
        CapturedFrame out = Captures.read(
                        folder.resolve("out/" + verdicts().get(0).get("port").asText() + ".pcap"))
                .get(0);
        assertThat(out.bytes()).hasSize(44);
        assertThat(out.wireLength()).isEqualTo(50);
    }

    @Test
    void namesTheFirstFrameAndFieldThatDiffer() {
        String in = "eth0=" + capture("a", frame(0, IN + "8847 00012140", 1), frame(1, IN + "8847 00012140", 2));
        CapturedFrame right = frame(0, EAST + "8847 000c813f", 1);
        CapturedFrame padded = new CapturedFrame(0, Arrays.copyOf(right.bytes(), 60));
        String wrong = "eth1=" + capture("wrong", padded, frame(0, EAST + "8847 000c8140", 2));
        assertThat(forward("--in", in, "--expect", wrong).expect(1).json().get("difference"))
                .hasToString(
                        "{\"port\":\"eth1\",\"frame\":2,\"index\":1,\"field\":\"mpls.ttl\",\"offset\":17,\"ours\":\"63\",\"theirs\":\"64\"}");
        forward("--in", in, "--expect", wrong, "--ignore", "ttl").expect(0);
        forward("--in", in, "--expect", wrong, "--ignore", "mac,ip.ttl").expect(1);
        assertThat(forward("--in", in, "--expect", wrong, "--ignore", "colour")
                        .expect(2)
                        .err())
                .contains("no field is named 'colour'");
        assertThat(forward("--in", in, "--expect", "eth1=" + capture("short", right))
                        .expect(1)
                        .err())
                .contains("frame 2", "the device's is missing");
        assertThat(forward("--in", in, "--expect", "eth2=" + capture("extra", right))
                        .expect(1)
                        .err())
                .contains("frame 1", "ours is missing");
    }

    @Test
    void anyLegAcceptsAnotherHashButNotAWrongLabelOrALoss() throws IOException {
        String in = "eth0="
                + capture(
                        "a",
                        IntStream.range(0, 40)
                                .mapToObj(port -> frame(port, IN + "0800", port))
                                .toArray(CapturedFrame[]::new));
        String even = "eth1=" + device("even", EAST + "8847 0019013f", 0, 40);
        String odd = "eth2=" + device("odd", SOUTH + "8847 001f413f", 1, 40);
        forward("--in", in, "--expect", even, "--expect", odd).expect(1);
        assertThat(verdicts()).allSatisfy(line -> {
            assertThat(line.get("hash").isIntegralNumber()).isTrue();
            assertThat(line.get("other_ports").get(0).asText())
                    .isEqualTo(line.get("leg").asInt() == 0 ? "eth2" : "eth1");
        });
        assertThat(forward("--in", in, "--expect", even, "--expect", odd, "--any-leg")
                        .expect(0)
                        .json()
                        .get("compared")
                        .asInt())
                .isEqualTo(40);
        forward("--in", in, "--expect", odd, "--any-leg").expect(0);
        String otherLegsLabel = "eth2=" + device("crossed", SOUTH + "8847 0019013f", 1, 40);
        forward("--in", in, "--expect", even, "--expect", otherLegsLabel, "--any-leg")
                .expect(1);
        forward("--in", in, "--expect", otherLegsLabel, "--any-leg").expect(1);
        forward(
                        "--in",
                        in,
                        "--expect",
                        even,
                        "--expect",
                        "eth2=" + device("lossy", SOUTH + "8847 001f413f", 1, 38),
                        "--any-leg")
                .expect(1);
    }

    private Path device(String name, String headers, int first, int end) {
        return Captures.write(
                folder.resolve(name),
                IntStream.iterate(first, port -> port < end, port -> port + 2)
                        .mapToObj(port -> new CapturedFrame(0, hex(headers + ROUTED.formatted(port))))
                        .toList());
    }

    @Test
    void refusesBadUsageBeforeItWrites() throws IOException {
        Path input = capture("a", frame(0, IN + "0800", 1));
        assertThat(forward("--in", "eth9=" + input).expect(2).err()).contains("no port 'eth9'", "eth0, eth1, eth2");
        assertThat(forward("--in", input).expect(2).err()).contains("eth0=in.pcap");
        assertThat(forward("--in", "eth0=" + input, "--hash", "md5").expect(2).err())
                .contains("crc32");
        Path events = Files.writeString(folder.resolve("events.csv"), "time,action,target\n0,fail,eht1\n");
        assertThat(forward("--in", "eth0=" + input, "--events", events)
                        .expect(2)
                        .err())
                .contains("events.csv:2", "nearest is 'eth1'");
        assertThat(folder.resolve("out")).doesNotExist();
        forward("--in", "eth0=" + input).expect(0);
        assertThat(forward("--in", "eth0=" + folder.resolve("out/eth1.pcap"))
                        .expect(2)
                        .err())
                .contains("overwritten");
    }

    @Test
    void aTruncatedCaptureKeepsItsWholeFrames() throws IOException {
        Path input = capture("a", frame(0, IN + "0800", 1), frame(0, IN + "0800", 2));
        Files.write(input, Arrays.copyOf(Files.readAllBytes(input), 100));
        Cli run = forward("--in", "eth0=" + input).expect(0);
        assertThat(run.json().get("forwarded").asInt()).isEqualTo(1);
        assertThat(run.err()).contains("truncated", "byte 86");
    }

    @Test
    void warnsThatAListingsDeadPathIsUsed() throws IOException {
        Path listing = Files.writeString(
                folder.resolve("routes.txt"), "100 as to 200 via inet 198.51.100.2 dev eth1 linkdown\n");
        assertThat(Cli.run("forward", "--config", listing, "--in", "eth1=" + capture("none"), "--out", folder)
                        .expect(0)
                        .err())
                .contains("routes.txt:1", "linkdown", "ip link set DEV down");
    }
}
