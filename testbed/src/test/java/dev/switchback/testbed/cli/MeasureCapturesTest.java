package dev.switchback.testbed.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.switchback.router.internal.capture.CapturedFrame;
import dev.switchback.router.internal.capture.PcapWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two flows, one of IPv4 and one of IPv6, each send a packet every millisecond for a second. */
class MeasureCapturesTest {
    private static final long MS = 1_000_000;
    private static final long OTHER_CLOCK_NS = 7_200_000 * MS;
    private static final String MACS = "020000000001020000000002";

    @TempDir
    Path folder;

    /** Past the device, a packet has a tag, two labels, another class and TTL, other checksums and some padding. */
    private static CapturedFrame frame(int flow, int number, boolean forwarded) {
        String udp = "c000 0009 0018 %s 0000000000000000 %016x".formatted(forwarded ? "beef" : "0000", number);
        String ip = flow == 0
                ? "45%s 002c 0000 4000 %s11 %s c6120001 c6130002"
                        .formatted(forwarded ? "b8" : "00", forwarded ? "3d" : "40", forwarded ? "1234" : "4321")
                : "60000000 0018 11%s 20010db8%024x 20010db8%024x".formatted(forwarded ? "3d" : "40", 1, 2);
        String link = forwarded ? "8100 0005 8847 0006403f 000c813f" : flow == 0 ? "0800" : "86dd";
        return new CapturedFrame(
                number * MS + flow * 1000 + (forwarded ? OTHER_CLOCK_NS : 0),
                HexFormat.of().parseHex((MACS + link + ip + udp + (forwarded ? "aaaa" : "")).replace(" ", "")));
    }

    private static Stream<CapturedFrame> frames(boolean forwarded, IntPredicate first, IntPredicate second) {
        return IntStream.range(0, 2000)
                .filter(i -> (i % 2 == 0 ? first : second).test(i / 2))
                .mapToObj(i -> frame(i % 2, i / 2, forwarded));
    }

    private static Stream<CapturedFrame> all(boolean forwarded) {
        return frames(forwarded, n -> true, n -> true);
    }

    private Path write(String name, Stream<CapturedFrame> frames) {
        try (PcapWriter out = new PcapWriter(folder.resolve(name), true)) {
            frames.forEach(out::write);
            out.finish();
            out.commit();
        }
        return folder.resolve(name);
    }

    private Cli measure(Stream<CapturedFrame> sent, Stream<CapturedFrame> received, Object... more) {
        return Cli.run(Stream.concat(
                        Stream.of(
                                "measure",
                                "--json",
                                "--sent",
                                write("sent", sent),
                                "--received",
                                write("received", received)),
                        Stream.of(more))
                .toArray());
    }

    @Test
    void anOutageRunsFromTheLastPacketBeforeTheGapToTheFirstAfterIt() throws IOException {
        Path backup = write("backup", frames(true, n -> n >= 340, n -> n >= 320));
        Path junit = folder.resolve("junit.xml");
        Path page = folder.resolve("report.html");
        JsonNode json = measure(
                        all(false),
                        frames(true, n -> n < 300, n -> n < 300),
                        backup,
                        "--max-outage=41ms",
                        "--junit",
                        junit,
                        "--report",
                        page)
                .expect(0)
                .keepsKeysOf("measure")
                .json();

        assertThat(Stream.of(
                                "flows",
                                "sent",
                                "delivered",
                                "reordered",
                                "duplicated",
                                "worst_outage_ms",
                                "unrecovered_flows",
                                "resolution_ms")
                        .map(key -> json.get(key).asDouble()))
                .containsExactly(2.0, 2000.0, 1940.0, 0.0, 0.0, 41.0, 0.0, 1.0);
        assertThat(json.at("/worst_flows/1/flow").asText()).isEqualTo("[2001:db8::1]:49152 > [2001:db8::2]:9 UDP");
        assertThat(json.at("/worst_flows/1/outage_ms").asDouble()).isEqualTo(21);
        assertThat(junit).content().contains("failures=\"0\"");
        assertThat(page).content().contains("\"worstOutageMs\":41.0");
        assertThat(measure(all(false), frames(true, n -> n < 300, n -> n < 300), backup, "--max-outage=40ms")
                        .expect(1)
                        .err())
                .contains("41 ms");
    }

    @Test
    void latePacketsAndCopiesAreCountedAndAreNoOutage() {
        List<CapturedFrame> late =
                List.of(frame(0, 5, true), frame(0, 6, true), frame(1, 9, true), frame(0, 5000, true));
        JsonNode json = measure(
                        all(false), Stream.concat(frames(true, n -> n != 5 && n != 6, n -> true), late.stream()))
                .expect(0)
                .json();

        assertThat(Stream.of("delivered", "reordered", "duplicated", "worst_outage_ms")
                        .map(key -> json.get(key).asInt()))
                .containsExactly(2000, 2, 1, 0);
        assertThat(json.get("warnings").toString()).contains("1 of the received packets were never sent");
    }

    @Test
    void nothingPassesThatTheCapturesCannotShow() throws IOException {
        String target = "--max-outage=50ms";
        assertThat(measure(all(false), frames(true, n -> n < 990, n -> true), target)
                        .expect(1)
                        .err())
                .contains("1 flow did not recover");
        assertThat(measure(all(false), frames(true, n -> n > 10, n -> true), target)
                        .expect(1)
                        .err())
                .contains("may have begun earlier");
        IntPredicate paused = n -> n < 100 || n > 200;
        assertThat(measure(frames(false, paused, paused), frames(true, paused, paused), target)
                        .expect(1)
                        .err())
                .contains("too coarse");
        assertThat(measure(all(false), Stream.empty(), target).expect(1).err()).contains("2 flows did not recover");

        Path whole = write("whole", all(true));
        Path cut = Files.write(
                folder.resolve("cut"), Arrays.copyOf(Files.readAllBytes(write("sent", all(false))), 10_001));
        assertThat(Cli.run("measure", "--sent", cut, "--received", whole, target)
                        .expect(1)
                        .err())
                .contains("truncated");
    }

    @Test
    void packetsThatCannotBeToldApartAreRefused() {
        assertThat(measure(Stream.concat(all(false), Stream.of(frame(0, 3, false))), all(true))
                        .expect(2)
                        .err())
                .contains("cannot be told apart", "198.18.0.1:49152", "sequence number");
        // Of a forwarded IPv6 packet, 84 bytes keep 18 after the IP header, and so not its number.
        assertThat(measure(all(false), snapped(all(true), 84)).expect(2).err())
                .contains("cannot be told apart", "18 bytes");
    }

    @Test
    void capturesThatAreCutAtASnapLengthAreComparedAsFarAsAllGo() {
        Stream<CapturedFrame> longer = frames(false, n -> true, n -> false).map(MeasureCapturesTest::numberFirst);
        Stream<CapturedFrame> received =
                frames(true, n -> n / 10 != 50, n -> false).map(MeasureCapturesTest::numberFirst);

        assertThat(measure(longer, snapped(received, 62))
                        .expect(0)
                        .json()
                        .get("worst_outage_ms")
                        .asDouble())
                .isEqualTo(11);
    }

    /** Swaps the two halves of an IPv4 packet's payload. */
    private static CapturedFrame numberFirst(CapturedFrame frame) {
        byte[] bytes = frame.bytes().clone();
        int payload = frame.timeNs() >= OTHER_CLOCK_NS ? 54 : 42;
        System.arraycopy(frame.bytes(), payload + 8, bytes, payload, 8);
        System.arraycopy(frame.bytes(), payload, bytes, payload + 8, 8);
        return new CapturedFrame(frame.timeNs(), bytes);
    }

    private static Stream<CapturedFrame> snapped(Stream<CapturedFrame> frames, int length) {
        return frames.map(frame -> new CapturedFrame(
                frame.timeNs(),
                Arrays.copyOf(frame.bytes(), Math.min(length, frame.bytes().length)),
                frame.bytes().length));
    }
}
