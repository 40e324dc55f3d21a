package dev.switchback.planner.format;

import dev.switchback.testing.Needs;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The small files, one of each format, that are both fixtures and the fuzzer's seeds; and the fuzzer's findings. */
final class Samples {
    private static final Path FOLDER =
            Needs.checkout().resolve("planner/src/test/resources/dev/switchback/planner/format/ReadersFuzzTestInputs");

    private Samples() {}

    static String text(String name) {
        return new String(bytes(FOLDER.resolve(name)), StandardCharsets.UTF_8);
    }

    static List<byte[]> all() throws IOException {
        try (Stream<Path> files = Files.walk(FOLDER)) {
            return files.filter(Files::isRegularFile)
                    .sorted()
                    .map(Samples::bytes)
                    .toList();
        }
    }

    private static byte[] bytes(Path file) {
        try {
            return Files.readAllBytes(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
