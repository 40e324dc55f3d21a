package dev.switchback.bench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.switchback.testbed.report.Browser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The gate on planted distributions, missing benchmarks and budgets. */
class TailGateTest {
    /** Of 10,000 events, the 9,900th takes 900 ns, the 9,990th 4,000 ns, and the slowest 70,000 ns. */
    private static final String USUAL = "[[[500, 6000], [600, 3000], [900, 900], [4000, 90], [70000, 10]]]";

    /** The slowest 40% take a thousand times as long. */
    private static final String SLOW_TAIL = "[[[500, 6000], [6e5, 3000], [9e5, 900], [4e6, 90], [7e7, 10]]]";

    @TempDir
    Path folder;

    private static String result(String benchmark, String params, String mode, String data) {
        return """
                {"benchmark": "a.%s", "mode": "%s", "params": {%s}, "jvmArgs": ["-Dswitchback.cpu=Chip"],
                 "primaryMetric": {"score": 10, "scoreUnit": "ns/op", %s},
                 "secondaryMetrics": {"gc.alloc.rate.norm": {"score": 0}, "recorded_events": {"score": 1}}}
                """.formatted(benchmark, mode, params, data);
    }

    private static String sampled(String benchmark, String... forks) {
        return result(benchmark, "", "sample", "\"rawDataHistogram\": [" + String.join(",", forks) + "]");
    }

    private static String failover(String fork) {
        return sampled("Failover.oneThread", fork, fork, fork);
    }

    private static String throughput(int size, int burst, String forks) {
        String params = "\"size\": \"%d\", \"burst\": \"%d\"".formatted(size, burst);
        return result("Throughput.forward", params, "avgt", "\"rawData\": " + forks);
    }

    private BenchRun compare(String base, String next, String options) throws IOException {
        Path before = Files.writeString(folder.resolve("base.json"), "[" + base + "]");
        Path after = Files.writeString(folder.resolve("new.json"), "[" + next + "]");
        return BenchRun.run(("compare " + options).strip(), before, after);
    }

    @Test
    void aSlowTailIsShownUngatedAndFailsOnceItIsGated() throws IOException {
        assertThat(compare(failover(USUAL), failover(SLOW_TAIL), "").expect(0).out())
                .contains("slower (not gated)", "900 µs", "1000 times as long")
                .doesNotContainIgnoringCase("pass");

        JsonNode gated = compare(
                        failover(USUAL), failover(SLOW_TAIL), "--json --percentile 99,99.9 --budget Failover:50=1us")
                .expect(1)
                .keepsKeysOf("bench compare --percentile")
                .json();
        assertThat(gated.get("passed").asBoolean()).isFalse();
        assertThat(gated.get("reasons")).hasSize(2);
        assertThat(gated.at("/benchmarks/0/verdict").asText()).isEqualTo("slower");
        assertThat(gated.at("/benchmarks/0/time_verdict").asText()).isEqualTo("same");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            500   | 1000   | --percentile 99                          | 1
            900   | 1800   | --percentile 99                          | 1
            900   | 1800   | --percentile 99 --tail-tolerance 150%    | 0
            4000  | 40000  | --percentile 99 --strict                 | 0
            4000  | 40000  | --percentile 99.9                        | 1
            70000 | 700000 | --percentile 99,99.9 --strict            | 0
            70000 | 700000 | --percentile max                         | 1
            """)
    void eachPercentileSeesItsOwnPartOfTheTail(int fromNs, int toNs, String options, int status) throws IOException {
        compare(failover(USUAL), failover(USUAL.replace("[" + fromNs + ",", "[" + toNs + ",")), options)
                .expect(status);
    }

    @Test
    void whatIsMissingOrInconclusiveIsNoPassAndFailsWhenStrict() throws IOException {
        String steady = "[[9.9], [10], [10.1]]";
        String four = IntStream.rangeClosed(1, 4)
                .mapToObj(size -> throughput(size, 1, steady))
                .collect(Collectors.joining(","));
        assertThat(compare(four, four, "--strict").expect(0).out()).endsWith("Passed." + System.lineSeparator());

        for (String next : new String[] {throughput(1, 1, steady), four.replace("[10.1]", "[101]")}) {
            assertThat(compare(four, next, "").expect(0).out()).doesNotContainIgnoringCase("pass");
            compare(four, next, "--strict").expect(1);
        }
    }

    @Test
    void aPercentileThatCannotBeCheckedFails() throws IOException {
        assertThat(compare(failover(USUAL), failover(USUAL), "--percentile 99.999")
                        .expect(1)
                        .out())
                .contains("too few samples");
        String mean = throughput(1, 1, "[[10], [10]]");
        assertThat(compare(mean, mean, "--percentile 99").expect(1).out()).contains("gives a distribution");
    }

    @Test
    void timesOfAFewWholeNanosecondsAreNeverTheSame() throws IOException {
        String coarse = failover("[[[4, 1000]]]");
        JsonNode change = compare(coarse, coarse, "--json").expect(0).json().at("/benchmarks/0");
        assertThat(change.get("verdict").asText()).isEqualTo("inconclusive");
        assertThat(change.get("high").asDouble()).isEqualTo(1.25);
    }

    @ParameterizedTest
    @CsvSource({
        "Failover=500ns, 0",
        "Failover=499.5ns, 1",
        "Failover:99=0.9us, 0",
        "Failover:99.9=3.9us, 1",
        "Failover.oneThread:max=70us, 0",
        "Failover:99.999=1s, 1",
        "Failovr:99=1s, 1",
        "Throughput=10.1ns, 0",
        "Throughput:99=1s, 1",
        "OwnFailover:99=5us, 1"
    })
    void aBudgetHoldsEveryBenchmarkOfItsSuiteAndNoOther(String budget, int status) throws IOException {
        String run = String.join(
                ",",
                failover(USUAL),
                sampled("OwnFailover.lastRepaired", SLOW_TAIL, SLOW_TAIL),
                throughput(1, 1, "[[9.9], [10.1]]"));
        compare(run, run, "--budget " + budget).expect(status);
    }

    @ParameterizedTest
    @ValueSource(strings = {"--budget Failover=5", "--budget 5us", "--percentile 0.99", "--percentile 101"})
    void anAmbiguousLimitIsRefused(String options) throws IOException {
        compare(failover(USUAL), failover(USUAL), options).expect(2);
    }

    @Test
    void calibrationCountsWhatAGateCatchesOverEveryPair() throws IOException {
        Path run = Files.writeString(folder.resolve("run.json"), "[" + failover(USUAL) + "]");
        JsonNode rows = BenchRun.run("calibrate --json --percentile 99", run, run, run)
                .expect(0)
                .keepsKeysOf("bench calibrate")
                .json()
                .get("slowdowns");

        // Equal runs raise no alarm, and the 99th percentile sees every slowdown but those of the slowest 0.2%.
        assertThat(rows).map(row -> row.get("failed").asInt()).containsExactly(0, 6, 6, 6, 6, 6, 0, 0);
        assertThat(rows).map(row -> row.get("undecided").asInt()).containsExactly(0, 0, 0, 0, 0, 0, 6, 6);
    }

    @Test
    void burstsCannotBeSampled() {
        assertThat(BenchRun.run("Throughput.forward -bm sample").expect(2).err())
                .contains("whole nanoseconds");
    }

    @Test
    @Tag("slow")
    void thePagesDrawThroughputAndLatencyAndReadOnAPhone() throws IOException {
        String means = Stream.of(1000, 1_000_000)
                .flatMap(size -> Stream.of(4, 256).map(burst -> throughput(size, burst, "[[9.9], [10], [10.1]]")))
                .collect(Collectors.joining(","));
        Path page = folder.resolve("page.html");
        compare(means + "," + failover(USUAL), means + "," + failover(SLOW_TAIL), "--percentile 99 --report " + page)
                .expect(1);
        try (Browser browser = new Browser(folder)) {
            browser.open(page, Browser.PHONE_PX);
            assertThat(browser.text("h1")).startsWith("The 99th percentile of Failover.oneThread is slower");
            assertThat(browser.run("return all('.chart:has(path)').map((chart) => chart.ariaLabel)"))
                    .map(JsonNode::asText)
                    .containsExactly(
                            "Throughput against table size", "Throughput against burst size", "Latency by percentile");
            assertThat(browser.illegible()).isEmpty();

            BenchRun.instant("Failover.oneThread -p entries=100 --report", page).expect(0);
            browser.open(page, Browser.DESK_PX);
            assertThat(browser.text("main")).contains("From every event", "Failover.oneThread repair=bypass");
            assertThat(browser.illegible()).isEmpty();
        }
    }
}
