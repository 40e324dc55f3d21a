package dev.switchback.bench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.switchback.bench.failover.LabelSwitch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.HdrHistogram.EncodableHistogram;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramLogReader;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code bench OwnFailover}, each time for an instant. */
@Tag("slow")
class OwnFailoverTest {
    @TempDir
    Path folder;

    private BenchRun run(String words, int... labels) throws IOException {
        Path config = Files.writeString(folder.resolve("router.conf"), LabelSwitch.CONFIG);
        Path capture = Files.write(folder.resolve("in.pcap"), LabelSwitch.capture(labels));
        return BenchRun.run("-wi 0 -i 1 -r 20ms --json " + words, "-p", "config=" + config, "-p", "capture=" + capture);
    }

    @Test
    void everyFailureIsInTheResultsAndInTheLog() throws IOException {
        Path log = folder.resolve("times.hlog");
        Path saved = folder.resolve("saved.json");
        JsonNode results = run(
                        "OwnFailover -f 0 -p rate=20k -p workers=2 -p updatesPerSecond=100 --histogram-log " + log
                                + " -rff " + saved,
                        LabelSwitch.PROTECTED,
                        LabelSwitch.ELSEWHERE)
                .expect(0)
                .keepsKeysOf("bench OwnFailover")
                .json()
                .get("benchmarks");

        Map<String, Long> logged = new HashMap<>();
        try (HistogramLogReader reader = new HistogramLogReader(log.toFile())) {
            for (EncodableHistogram interval; (interval = reader.nextIntervalHistogram()) != null; ) {
                logged.merge(interval.getTag(), ((Histogram) interval).getTotalCount(), Long::sum);
            }
        }
        assertThat(logged).containsOnlyKeys("OwnFailover.firstRepaired", "OwnFailover.lastRepaired");
        assertThat(results)
                .allSatisfy(result -> assertThat(result.get("samples").asLong())
                        .isPositive()
                        .isEqualTo(logged.get(result.get("benchmark").asText())));
        assertThat(new ObjectMapper()
                        .readTree(saved.toFile())
                        .at("/0/secondaryMetrics/recorded_events/score")
                        .asLong())
                .isEqualTo(logged.get("OwnFailover.firstRepaired"));
    }

    @Test
    void quickEventsAreNotThinned() throws IOException {
        JsonNode result = BenchRun.run(
                        "Failover.oneThread -p repair=bypass -p entries=10 -f 0 -wi 1 -w 1s -i 1 -r 300ms --json -rff",
                        folder.resolve("saved.json"))
                .expect(0)
                .json();
        JsonNode saved =
                new ObjectMapper().readTree(folder.resolve("saved.json").toFile());
        assertThat(result.at("/benchmarks/0/samples").asLong())
                .isPositive()
                .isEqualTo(saved.at("/0/secondaryMetrics/recorded_events/score").asLong());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            -p rate=20k -p fail=eth1                       | 1 | 1 of the 2 frames are lost
            -p rate=20k -p fail=eth1 -p drops=skip         | 0 | lastRepaired:dead_port_frames
            -p rate=2G -p drops=skip                       | 1 | could not keep its offered rate of 2,000,000,000 frames
            -p rate=20k -p drops=skip -p updatesPerSecond=100000000 | 1 | route updates a second
            -p fail=eth2                                   | 2 | no frame of the capture depends on
            -p fail=eht1                                   | 2 | The nearest is 'eth1'
            -p drops=skip -p rate=fast                     | 2 | as in 2M
            -p drops=skip -p rate=10 -p failuresPerSecond=100 | 2 | too long to time
            -bm avgt                                       | 2 | leave out -bm
            """)
    void aRunThatCannotDoItsWorkSaysSo(String options, int status, String message) throws IOException {
        BenchRun run = run("OwnFailover.lastRepaired -f 1 " + options, LabelSwitch.PROTECTED, LabelSwitch.UNPROTECTED);
        assertThat(run.expect(status).err()).contains(message);
    }
}
