package dev.switchback.router.internal.capture;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Whole captures in memory, for tests. */
public final class Captures {
    private Captures() {}

    public static List<CapturedFrame> read(Path file) {
        try (CaptureReader reader = CaptureReader.open(file)) {
            return Stream.generate(reader::next).takeWhile(Objects::nonNull).toList();
        }
    }

    public static Path write(Path file, List<CapturedFrame> frames) {
        try (PcapWriter writer = new PcapWriter(file, false)) {
            frames.forEach(writer::write);
            writer.commit();
        }
        return file;
    }

    /** Bytes from hexadecimal, in which white space means nothing. */
    public static byte[] hex(String text) {
        return java.util.HexFormat.of().parseHex(text.replaceAll("\\s", ""));
    }

    public static String hex(CapturedFrame frame) {
        return java.util.HexFormat.of().formatHex(frame.bytes());
    }
}
