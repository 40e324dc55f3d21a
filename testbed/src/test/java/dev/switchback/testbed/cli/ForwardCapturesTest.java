package dev.switchback.testbed.cli;

import static dev.switchback.router.internal.capture.Captures.hex;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.switchback.router.internal.capture.CapturedFrame;
import dev.switchback.router.internal.capture.Captures;
import dev.switchback.testing.Needs;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Captures as they really come: piped, misnamed, damaged, two-way, and taken before a network card's offloads. */
class ForwardCapturesTest {
    private static final Path CONFIG = Needs.checkout().resolve("examples/router/lsr.conf");
    private static final String IN = "020000000010 020000000020";
    private static final String PACKET = "45000020 00010000 4011 7cc2 c0000202 cb007107 0400 0035 000c 0000 %08x";
    private static final String SECTION = "0a0d0d0a 0000001c 1a2b3c4d 0001 0000 ffffffffffffffff 0000001c";
    private static final String ETHERNET = "00000001 00000014 0001 0000 00000000 00000014";

    @TempDir
    Path folder;

    /** One frame a millisecond, with these headers. */
    private static List<CapturedFrame> frames(String headers, int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> new CapturedFrame(i * 1_000_000L, hex(headers + PACKET.formatted(i))))
                .toList();
    }

    private Path labelled(int count) {
        return Captures.write(folder.resolve("in.pcap"), frames(IN + "8847 00012140", count));
    }

    private static List<CapturedFrame> swapped(int count) {
        return frames("020000000021 020000000011 8847 000c813f", count);
    }

    private Cli forward(Object... more) {
        Stream<Object> fixed = Stream.of("forward", "--json", "--config", CONFIG, "--out", folder.resolve("out"));
        return Cli.run(Stream.concat(fixed, Arrays.stream(more)).toArray());
    }

    private Path piped(Path file) throws IOException, InterruptedException {
        Path pipe = Path.of(file + ".pipe");
        assertThat(new ProcessBuilder(Needs.program("mkfifo").toString(), pipe.toString())
                        .start()
                        .waitFor())
                .isZero();
        Thread writer = new Thread(() -> {
            try (OutputStream out = Files.newOutputStream(pipe)) {
                Files.copy(file, out);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
        writer.setDaemon(true);
        writer.start();
        return pipe;
    }

    @Test
    void pipesAreReadWholeAndSoIsEveryMemberOfAGzipStream() throws IOException, InterruptedException {
        List<CapturedFrame> sent = new ArrayList<>(swapped(2000));
        sent.get(1999).bytes()[17]++;
        byte[] device = Files.readAllBytes(Captures.write(folder.resolve("plain"), sent));
        Path packed = folder.resolve("packed");
        try (OutputStream out = Files.newOutputStream(packed)) {
            for (int at = 0; at < device.length; at += 1000) {
                GZIPOutputStream member = new GZIPOutputStream(out);
                member.write(device, at, Math.min(1000, device.length - at));
                member.finish();
            }
        }
        JsonNode result = forward("--in", "eth0=" + piped(labelled(2000)), "--expect", "eth1=" + piped(packed))
                .expect(1)
                .json();
        assertThat(result.get("damaged")).isEmpty();
        assertThat(result.at("/difference/frame").asInt()).isEqualTo(2000);
        assertThat(result.at("/difference/field").asText()).isEqualTo("mpls.ttl");
    }

    @Test
    void aDamagedCaptureOnEitherSideNeverPasses() throws IOException {
        Path input = labelled(3);
        Path device = Captures.write(folder.resolve("device"), swapped(4));
        Files.write(device, Arrays.copyOf(Files.readAllBytes(device), (int) Files.size(device) - 5));
        for (String match : List.of("frames", "flows")) {
            assertThat(forward("--in", "eth0=" + input, "--expect", "eth1=" + device, "--match", match)
                            .expect(1)
                            .err())
                    .contains("eth1 could not be compared", "truncated");
        }
        Files.write(input, Arrays.copyOf(Files.readAllBytes(input), (int) Files.size(input) - 5));
        forward("--in", "eth0=" + input, "--expect", "eth1=" + Captures.write(device, swapped(2)))
                .expect(1);
        Captures.write(
                device,
                List.of(new CapturedFrame(0, Arrays.copyOf(swapped(1).get(0).bytes(), 14), 50)));
        assertThat(forward("--in", "eth0=" + labelled(1), "--expect", "eth1=" + device)
                        .expect(1)
                        .err())
                .contains("snapped within the headers");
    }

    @Test
    void everyCaptureOfAFolderMustNameAPort() throws IOException {
        Path device = Files.createDirectory(folder.resolve("device"));
        Captures.write(device.resolve("eth1.pcapng"), swapped(3));
        Files.writeString(device.resolve("notes.txt"), "Taken on the bench");
        forward("--in", "eth0=" + labelled(3), "--expect", device).expect(0);
        for (String name : List.of("eth02.pcap", "eth2.dump", "eth1.pcap")) {
            Path stray = Captures.write(device.resolve(name), swapped(1));
            assertThat(forward("--in", "eth0=" + labelled(3), "--expect", device)
                            .expect(2)
                            .err())
                    .contains(name);
            Files.delete(stray);
        }
    }

    @Test
    void framesThatAreSentIntoADarkPortAreACountedLoss() throws IOException {
        Path slow = Files.writeString(folder.resolve("device.json"), "{\"switchover_base\": \"4ms\"}");
        Object[] run = {
            "--in", "eth0=" + labelled(200), "--events", CONFIG.resolveSibling("events.csv"), "--device", slow
        };
        JsonNode result = forward(run).expect(0).json();
        assertThat(result.get("dropped")).hasToString("{\"port_down\":4}");
        assertThat(result.get("sent")).hasToString("{\"eth0\":0,\"eth1\":100,\"eth2\":96}");
        Path device = Files.move(folder.resolve("out"), folder.resolve("device"));
        List<Object> compare = new ArrayList<>(List.of(run));
        compare.addAll(List.of("--expect", device));
        forward(compare.toArray()).expect(0);
        compare.addAll(List.of("--match", "flows"));
        forward(compare.toArray()).expect(0);
        compare.addAll(List.of("--max-outage", "3ms"));
        result = forward(compare.toArray())
                .expect(1)
                .keepsKeysOf("forward --match flows")
                .json();
        assertThat(result.get("lost").asInt()).isEqualTo(4);
        assertThat(result.get("worst_outage_ms").asDouble()).isEqualTo(4);
        assertThat(result.at("/differences/0/port").asText()).isEqualTo("eth1");
        assertThat(result.at("/differences/0/frames").asInt()).isEqualTo(1);
    }

    @Test
    void aLaterSectionsNanosecondsAreKept() throws IOException {
        String frame = "00000032 00000032" + IN + "8847 00012140" + PACKET.formatted(0) + "0000 00000054";
        Path input = Files.write(
                folder.resolve("in.pcapng"),
                hex(SECTION + ETHERNET + "00000006 00000054 00000000 00000000 00000007" + frame + SECTION
                        + "00000001 0000001c 0001 0000 00000000 0009 0001 09000000 0000001c"
                        + "00000006 00000054 00000000 00000000 00001f41" + frame));
        forward("--in", "eth0=" + input).expect(0);
        assertThat(Captures.read(folder.resolve("out/eth1.pcap")))
                .extracting(CapturedFrame::timeNs)
                .containsExactly(7000L, 8001L);
    }

    @Test
    void readsRawMplsInTheModifiedFormat() throws IOException {
        Path input = Files.write(
                folder.resolve("in.pcap"),
                hex("a1b2cd34 0002 0004 0000000000000000 0000ffff 000000db"
                        + "00000000 00000000 00000024 00000024 00000002 8847 0000 00012140" + PACKET.formatted(0)));
        forward("--in", "eth0=" + input, "--expect", "eth1=" + Captures.write(folder.resolve("device"), swapped(1)))
                .expect(0);
    }

    @Test
    void twoCustomerTagsBothLeaveAs8100() throws IOException {
        Path config = Files.writeString(folder.resolve("qinq.conf"), """
                ip link set eth0 up; ip link set eth1 address 02:00:00:00:00:11 up
                ip link add link eth1 name outer type vlan proto 802.1Q id 110
                ip link add link outer name inner type vlan proto 802.1Q id 200
                ip neigh add 10.9.0.2 lladdr 02:00:00:00:00:41 dev inner
                ip -f mpls route add 18 as 200 via inet 10.9.0.2 dev inner
                """);
        Path device = Captures.write(
                folder.resolve("device"), frames("020000000041 020000000011 8100 006e 8100 00c8 8847 000c813f", 1));
        Cli.run("forward", "--config", config, "--in=eth0=" + labelled(1), "--expect=eth1=" + device, "-o", folder)
                .expect(0);
    }

    @Test
    void warnsOfBothDirections() throws IOException {
        String block = "00000006 0000005c 00000000 00000000 00000000 00000032 00000032" + IN + "8847 00012140"
                + PACKET.formatted(0) + "0000 0002 0004 0000000%d 0000005c";
        Path input = folder.resolve("in.pcapng");
        Files.write(input, hex(SECTION + ETHERNET + block.formatted(2) + block.formatted(2)));
        assertThat(forward("--in", "eth0=" + input).expect(0).err()).isEmpty();
        Files.write(input, hex(SECTION + ETHERNET + block.formatted(1) + block.formatted(2)));
        assertThat(forward("--in", "eth0=" + input).expect(0).err())
                .contains("warning", "both directions", "1 of its 2 frames are marked outgoing");
    }

    @Test
    void namesTheOffloadThatSpoiltAFrame() {
        String packet = IN + "0800" + PACKET.formatted(0);
        Path input = Captures.write(
                folder.resolve("in.pcap"),
                Stream.of(packet.replace("45000020", "45000000"), packet.replace("7cc2", "0000"))
                        .map(text -> new CapturedFrame(0, hex(text)))
                        .toList());
        assertThat(forward("--in", "eth0=" + input).expect(0).err())
                .contains("segmentation offload", "checksum offload", "ethtool -K");
        assertThat(folder.resolve("out/verdicts.jsonl")).content().contains("\"cause\":\"segmentation_offload\"");
    }
}
