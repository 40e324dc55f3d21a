package dev.switchback.bench.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CompareTest {
    static final String RESULT = """
            [{"benchmark": "a.b.Suite.forward", "mode": "avgt", "threads": 1, "params": {"size": "1000"},
              "vmName": "VM", "jdkVersion": "17.0.1", "vmVersion": "17.0.1+1",
              "jvmArgs": ["-Xmx1g", "-Dswitchback.launcher=/one/switchback", "-Dswitchback.cpu=Chip"],
              "primaryMetric": {"score": 10, "scoreError": "NaN", "scoreUnit": "ns/op", "rawData": FORKS},
              "secondaryMetrics": {"gc.alloc.rate.norm": {"score": 0.00003}}}]
            """;
    private static final String STEADY = "[[9.9], [10], [10.1]]";

    @TempDir
    Path folder;

    private BenchRun compare(String base, String next, Object... options) throws IOException {
        Path before = Files.writeString(folder.resolve("base.json"), base);
        Path after = Files.writeString(folder.resolve("new.json"), next);
        return BenchRun.run(
                "compare --json",
                Stream.concat(Stream.of(before, after), Stream.of(options)).toArray());
    }

    private BenchRun compare(UnaryOperator<String> edit) throws IOException {
        return compare(forks(STEADY), edit.apply(forks(STEADY)));
    }

    private static String forks(String rawData) {
        return RESULT.replace("FORKS", rawData);
    }

    private static String verdict(BenchRun run) throws IOException {
        return run.json().at("/benchmarks/0/verdict").asText();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [[9.9], [10], [10.1]]          | same         | 0
            [[10.1], [10.2], [10.3]]       | same         | 0
            [[11.9], [12], [12.1]]         | slower       | 1
            [[7.9], [8], [8.1]]            | faster       | 0
            [[10.4], [10.5], [10.6]]       | inconclusive | 0
            [[8], [13], [18]]              | inconclusive | 0
            [[20, 20, 20, 20, 20, 20, 20]] | inconclusive | 0
            """)
    void judgesByTheIntervalAcrossForks(String next, String verdict, int status) throws IOException {
        assertThat(verdict(compare(forks(STEADY), forks(next)).expect(status))).isEqualTo(verdict);
    }

    @Test
    void theIntervalIsWelchs() throws IOException {
        // Both sides' logarithms have deviation ln 1.1, so 4 degrees of freedom: exp(2.776 * 0.09531 * sqrt(2/3)) =
        // 1.2412.
        JsonNode change = compare(forks("[[100], [110], [121]]"), forks("[[200], [220], [242]]"))
                .json()
                .at("/benchmarks/0");
        assertThat(change.get("low").asDouble()).isCloseTo(2 / 1.2412, within(0.001));
        assertThat(change.get("high").asDouble()).isCloseTo(2 * 1.2412, within(0.001));
    }

    @Test
    void aWiderToleranceLetsASlowdownPass() throws IOException {
        assertThat(verdict(compare(forks(STEADY), forks("[[11.9], [12], [12.1]]"), "--tolerance", "30%")
                        .expect(0)))
                .isEqualTo("same");
    }

    @Test
    void lessThroughputIsSlower() throws IOException {
        String base = forks(STEADY).replace("ns/op", "ops/us").replace("avgt", "thrpt");
        assertThat(verdict(compare(base, base.replace(STEADY, "[[7.9], [8], [8.1]]"))
                        .expect(1)))
                .isEqualTo("slower");
    }

    @Test
    void unitsAreConverted() throws IOException {
        assertThat(verdict(compare(
                        text -> text.replace("ns/op", "us/op").replace(STEADY, "[[0.0099], [0.01], [0.0101]]"))))
                .isEqualTo("same");
    }

    @Test
    void oneSmallObjectInEachBurstIsNewAllocation() throws IOException {
        assertThat(compare(text -> text.replace("0.00003", "0.0625"))
                        .expect(1)
                        .json()
                        .at("/benchmarks/0/new_allocation")
                        .asBoolean())
                .isTrue();
        compare(text -> text.replace("0.00003", "0.0003")).expect(0);
    }

    @Test
    void aBackgroundThreadsGarbageIsNotCounted() throws IOException {
        String base = forks(STEADY).replace("0.00003}", "0.10}, \"foreground.alloc.norm\": {\"score\": 0.00004}");

        compare(base, base.replace("0.10", "0.90")).expect(0);
        compare(base, base.replace("0.00004", "0.0625")).expect(1);
    }

    @ParameterizedTest
    @CsvSource({
        "17.0.1,21.0.2,JDK",
        "=Chip,=Other,CPU",
        "-Xmx1g,-Xmx2g,-Xmx2g",
        "Suite,Other,share no benchmark",
        "ns/op,furlongs,furlongs"
    })
    void refusesWhatCannotBeCompared(String from, String to, String message) throws IOException {
        assertThat(compare(text -> text.replace(from, to)).expect(2).err()).contains(message);
    }

    @Test
    void twoCheckoutsAreOnePlatform() throws IOException {
        compare(text -> text.replace("/one/", "/two/")).expect(0).keepsKeysOf("bench compare");
    }

    @Test
    void saysWhatItCouldNotCheck() throws IOException {
        assertThat(compare(text -> text.replace("switchback.cpu", "switchback.launcher")
                                .replace("gc.alloc", "other"))
                        .expect(0)
                        .err())
                .contains("does not name its CPU", "gc profiler");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "[]", "{}", "[1]", "[{\"benchmark\": \"x\"", "Benchmark,Mode"})
    void namesADamagedFile(String text) throws IOException {
        BenchRun run = compare(forks(STEADY), text).expect(2);
        assertThat(run.err()).contains("new.json", "-rf json");
        assertThat(run.out()).isEmpty();
    }

    @Test
    void refusesAFileThatWouldFillTheHeap() throws IOException {
        assertThat(compare(forks(STEADY), "[" + "0,".repeat(4_000_000) + "0]")
                        .expect(2)
                        .err())
                .contains("new.json", "more than 4000000 values");
    }
}
