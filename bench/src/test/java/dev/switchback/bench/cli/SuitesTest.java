package dev.switchback.bench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.switchback.bench.workload.Operation;
import dev.switchback.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class SuitesTest {
    @TempDir
    Path folder;

    @Test
    void everySuiteRunsForAnInstant() throws IOException {
        JsonNode results = BenchRun.instant("-p size=1000 -p flows=1000 -p entries=1000 -p sessions=100")
                .expect(0)
                .keepsKeysOf("bench")
                .json();
        List<String> listed = new ArrayList<>();
        BenchRun.run("-l --json -e Own")
                .json()
                .get("benchmarks")
                .fieldNames()
                .forEachRemaining(name -> listed.add(name.replace("dev.switchback.bench.suite.", "")));
        assertThat(new TreeSet<>(results.findValuesAsText("benchmark")))
                .isNotEmpty()
                .containsExactlyElementsOf(listed);
    }

    @Test
    void workersShareARouterAtAnyBurstAndFrameMix() throws IOException {
        JsonNode results = BenchRun.instant("Throughput.forward -t 2 -p flows=500 -p burst=1,100 -p frames=imix")
                .expect(0)
                .json();
        assertThat(results.findValuesAsText("threads"))
                .hasSize(2 * Operation.values().length)
                .containsOnly("2");
    }

    @Test
    void churnFailsIfItsWriterCannotKeepUp() {
        assertThat(BenchRun.run("Churn.forward -f 1 -wi 0 -i 1 -r 1s -p size=100 -p updatesPerSecond=100000000")
                        .expect(1)
                        .err())
                .contains("could not keep up");
    }

    @Test
    void aBadParameterIsToldFromAFork() {
        assertThat(BenchRun.run("Throughput.forward -f 1 -p operation=swop")
                        .expect(2)
                        .err())
                .contains("pop-aggregate");
    }

    @Test
    void aWorkloadThatIsDroppedFails() throws IOException {
        Path config =
                Files.writeString(folder.resolve("router.conf"), "ip link set eth0 address 02:00:00:00:00:10 up\n");
        BenchRun run = BenchRun.instant(
                "OwnWorkload.forward -p",
                "config=" + config,
                "-p",
                "capture=" + Needs.data("captures/mpls-vpn-transport-vpn-labels.pcap"));
        assertThat(run.expect(1).err()).contains("Of 10 frames", "forwards 0");
    }

    @Test
    void aPrefixHasAFootprint() throws IOException {
        Path table = Files.writeString(folder.resolve("table.txt"), "10.0.0.0/8\n2001:db8::/32\n");
        JsonNode weighed = BenchRun.run("memory --json --prefixes", table)
                .expect(0)
                .keepsKeysOf("bench memory")
                .json();
        assertThat(weighed.findValues("off_heap_bytes")).isNotEmpty().allMatch(bytes -> bytes.asLong() > 0);
    }
}
