package dev.switchback.router.internal.capture;

import static dev.switchback.router.internal.capture.Captures.hex;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.control.internal.io.FileNames;
import dev.switchback.control.plan.InputException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CaptureReaderTest {
    /** Big-endian, nanoseconds; one frame of 60 bytes snapped to 15, at 2.000000005 s. */
    static final String BIG_PCAP = """
            a1b23c4d 0002 0004 00000000 00000000 0000000f 00000001
            00000002 00000005 0000000f 0000003c 020000000001 020000000002 0800 45
            """;

    /**
     * A big-endian section with an Ethernet interface, a PPP one that ticks in 1/8 s from 10 s, an unknown block and a
     * PPP frame; then a little-endian section with a raw IP interface and a simple packet block.
     */
    static final String TWO_SECTIONS = """
            0a0d0d0a 0000001c 1a2b3c4d 0001 0000 ffffffffffffffff 0000001c
            00000001 00000014 0001 0000 00000000 00000014
            00000001 0000002c 0009 0000 00000000 0009 0001 83000000 000e 0008 000000000000000a 00000000 0000002c
            00000bad 00000010 01020304 00000010
            00000006 00000028 00000001 00000000 00000004 00000008 00000008 ff030281 00064140 00000028
            0a0d0d0a 1c000000 4d3c2b1a 0100 0000 ffffffffffffffff 1c000000
            01000000 14000000 6500 0000 00000000 14000000
            03000000 14000000 02000000 60010000 14000000
            """;

    @TempDir
    Path folder;

    private Path file(byte[] bytes) throws IOException {
        return Files.write(folder.resolve("capture"), bytes);
    }

    @Test
    void readsBigEndianNanosecondsAndSnappedFrames() throws IOException {
        CapturedFrame frame = Captures.read(file(hex(BIG_PCAP))).get(0);
        assertThat(frame.timeNs()).isEqualTo(2_000_000_005);
        assertThat(frame.wireLength()).isEqualTo(60);
        assertThat(hex(frame)).isEqualTo("020000000001020000000002080045");
    }

    @Test
    void readsGzippedSectionsOfEitherOrderWithTheirOwnInterfaces() throws IOException {
        Path file = folder.resolve("packed");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
            out.write(hex(TWO_SECTIONS));
        }
        List<CapturedFrame> frames = Captures.read(file);
        assertThat(frames.stream().map(Captures::hex))
                .containsExactly("0".repeat(24) + "884700064140", "0".repeat(24) + "86dd6001");
        assertThat(frames.get(0).timeNs()).isEqualTo(10_500_000_000L);
    }

    @Test
    void keepsTheFramesBeforeEveryPossibleCut() throws IOException {
        List<CapturedFrame> three = Collections.nCopies(3, new CapturedFrame(1000, new byte[20]));
        byte[] whole = Files.readAllBytes(Captures.write(folder.resolve("whole"), three));
        for (int length = 24; length <= whole.length; length++) {
            int kept = (length - 24) / 36;
            try (CaptureReader reader = CaptureReader.open(file(Arrays.copyOf(whole, length)))) {
                assertThat(Stream.generate(reader::next).takeWhile(Objects::nonNull))
                        .hasSize(kept);
                if (length == 24 + 36 * kept) {
                    assertThat(reader.damage()).isEmpty();
                } else {
                    assertThat(reader.damage().orElseThrow())
                            .contains("truncated", "byte " + (24 + 36 * kept), "after " + kept);
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "'', is empty",
        "68656c6c6f0a, is not a pcap",
        "d4c3b2a10200, cut short",
        "a1b2c3d4 0002 0004 0000000000000000 0000ffff 0000007f, link type 127",
        "a1b2c3d4 0003 0000 0000000000000000 0000ffff 00000001, version 3"
    })
    void refusesWhatIsNoCapture(String bytes, String cause) throws IOException {
        Path file = file(hex(bytes));
        assertThatThrownBy(() -> CaptureReader.open(file))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(file.toString())
                .hasMessageContaining(cause);
    }

    @Test
    void aWriterThatIsNotCommittedLeavesWhatWasThere() throws IOException {
        Path file = file(hex("01"));
        try (PcapWriter writer = new PcapWriter(file, true)) {
            writer.write(new CapturedFrame(0, new byte[60]));
        }
        assertThat(folder.toFile().list()).containsExactly("capture");
        assertThat(file).hasBinaryContent(hex("01"));
    }

    @ParameterizedTest
    @CsvSource({"eth0.100,eth0.100", "../a,%2E.%2Fa", "to Z\u00fcrich,to%20Z%C3%BCrich", "50%,50%25", "-rf,%2Drf"})
    void portNamesAreSafeAsFileNames(String port, String name) {
        assertThat(FileNames.safe(port)).isEqualTo(name);
    }
}
