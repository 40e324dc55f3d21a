package dev.switchback.bench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.switchback.bench.compare.GateSettings;
import dev.switchback.bench.compare.ResultFile;
import dev.switchback.bench.compare.RunComparison;
import dev.switchback.bench.compare.RunComparison.SavedRun;
import dev.switchback.bench.report.ResultTables;
import dev.switchback.control.internal.text.TextTable;
import dev.switchback.control.plan.InputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Replays its seeds; with JAZZER_FUZZ=1 it looks for new ones. */
class ResultFileFuzzTest {
    @TempDir
    static Path folder;

    static Stream<byte[]> seeds() {
        String sampled = "[[[[10, 5], [11, 1]]], [[[10, 5]]]], \"scorePercentiles\": {\"50.0\": 10, \"100.0\": 11}";
        return Stream.of(
                        CompareTest.RESULT.replace("FORKS", "[[9.9], [10]]").replace("\"NaN\"", "0.5"),
                        CompareTest.RESULT.replace("FORKS", "[[9.9], [10]]").replace("0.00003", "1e999"),
                        CompareTest.RESULT.replace("FORKS", "[[1e308], [1.1e308], [1e-300]]"),
                        CompareTest.RESULT.replace("FORKS", sampled).replace("rawData", "rawDataHistogram"))
                .map(text -> text.getBytes(StandardCharsets.UTF_8));
    }

    @EnabledIfEnvironmentVariable(named = "JAZZER_FUZZ", matches = "1")
    @MethodSource("seeds")
    @FuzzTest(maxDuration = "25s")
    void fuzz(byte[] bytes) throws IOException {
        anyBytesEqualThemselvesOrGiveAMessage(bytes);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void anyBytesEqualThemselvesOrGiveAMessage(byte[] bytes) throws IOException {
        Path file = Files.write(folder.resolve("results.json"), bytes);
        try {
            RunComparison comparison =
                    RunComparison.of(SavedRun.read(file), SavedRun.read(file), GateSettings.of(0.05));
            assertThat(comparison.passed()).isTrue();
            assertThat(ResultTables.changes(comparison)
                            + ResultTables.suites(ResultFile.read(file), TextTable::toString))
                    .isNotBlank();
        } catch (InputException refused) {
            assertThat(refused).hasMessageContaining("results.json");
        }
    }
}
