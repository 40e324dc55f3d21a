package dev.switchback.testbed.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.switchback.control.plan.InputException;
import dev.switchback.testbed.internal.meter.ResultCsv;
import dev.switchback.testbed.internal.text.Shell;
import dev.switchback.testing.Needs;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Replays its seeds; with JAZZER_FUZZ=1 it looks for new ones. */
class SweepFolderFuzzTest {
    private static final Path VERSION_1 = Needs.checkout().resolve("testbed/src/test/resources/sweep-version-1");
    private static final String ROW = "rows/000001.json";

    @TempDir
    static Path folder;

    static Stream<byte[]> seeds() throws IOException {
        String row = Files.readString(VERSION_1.resolve(ROW));
        return Stream.of(
                        Files.readString(VERSION_1.resolve(ResultCsv.MANIFEST)),
                        row,
                        row.replaceFirst("(\"link_cut\" : )\\d+", "$1null"),
                        row.replaceFirst("(\"worst_outage_ms\" : )[\\d.]+", "$11e999"),
                        "",
                        "null")
                .map(text -> text.getBytes(StandardCharsets.UTF_8));
    }

    @EnabledIfEnvironmentVariable(named = "JAZZER_FUZZ", matches = "1")
    @MethodSource("seeds")
    @FuzzTest(maxDuration = "25s")
    void fuzz(byte[] bytes) throws IOException {
        anyBytesGiveRowsThatMergeOrAMessage(bytes);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void anyBytesGiveRowsThatMergeOrAMessage(byte[] bytes) throws IOException {
        Files.createDirectories(folder.resolve("rows"));
        Files.writeString(folder.resolve("rows/000001.csv"), "");
        for (String replaced : List.of(ResultCsv.MANIFEST, ROW)) {
            for (String name : List.of(ResultCsv.MANIFEST, ROW)) {
                Files.write(
                        folder.resolve(name),
                        name.equals(replaced) ? bytes : Files.readAllBytes(VERSION_1.resolve(name)));
            }
            try {
                SweepFolder.open(folder)
                        .row(1)
                        .ifPresent(row -> assertThat(ResultCsv.scenario(
                                        row.scenario(), row.summary(), row.digest(), Shell.line(row.arguments())))
                                .endsWith("\n"));
            } catch (InputException refused) {
                assertThat(refused).hasMessageContaining(folder.toString());
            }
        }
    }
}
