package dev.switchback.testbed.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.switchback.control.plan.PlanFile;
import dev.switchback.testbed.emulation.Emulation;
import dev.switchback.testbed.report.Report;
import dev.switchback.testbed.sweep.ScenarioResult;
import dev.switchback.testbed.sweep.Sweep;
import dev.switchback.testbed.sweep.SweepResult;
import dev.switchback.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The row that release 1.0.0 stored in a sweep folder can still be run again, and reported. */
class StoredSweepTest {
    private static final Path FIXTURE = Needs.checkout().resolve("testbed/src/test/resources/sweep-version-1");

    @TempDir
    Path scratch;

    private Path folder;
    private Path plan;
    private Path page;

    @BeforeEach
    void copyTheFixture() throws IOException {
        folder = scratch.resolve("sweep");
        plan = folder.resolve("plan.json.gz");
        page = scratch.resolve("report.html");
        try (Stream<Path> files = Files.walk(FIXTURE)) {
            for (Path file : files.toList()) {
                Files.copy(file, folder.resolve(FIXTURE.relativize(file).toString()));
            }
        }
    }

    @Test
    void theStoredArgumentsRunAgainToTheSameOutcome() {
        ScenarioResult stored = SweepResult.read(folder).rows().get(0);
        JsonNode again = Cli.run(Stream.concat(Stream.of("emulate", plan, "--json"), stored.arguments().stream())
                        .toArray())
                .expect(0)
                .json();

        assertThat(stored.summary().worstOutageMs()).isEqualTo(30.0);
        assertThat(again.get("flows").asInt()).isEqualTo(4);
        assertThat(again.get("affected_flows").asInt()).isEqualTo(4);
        assertThat(again.get("unrecovered_demands").asInt()).isZero();
        assertThat(again.get("worst_added_delay_ms").asDouble()).isEqualTo(4.0, within(0.001));
        // The digest may differ between versions, and so may the BFD phase, by up to one interval of 10 ms.
        assertThat(again.get("worst_outage_ms").asDouble()).isEqualTo(30.0, within(10.0));
    }

    @Test
    void theStoredRowIsReportedAsItIs() throws IOException {
        Report.of(Sweep.of(Emulation.of(PlanFile.read(plan))), SweepResult.read(folder))
                .write(page);

        assertThat(Files.readString(page)).contains("\"A:B\"");
        assertThat(folder.resolve("rows/000001.json")).hasSameBinaryContentAs(FIXTURE.resolve("rows/000001.json"));
    }

    @Test
    void theCommandFinishesTheFolderAndReportsIt() throws IOException {
        JsonNode result = Cli.run("sweep", plan, "-o", folder, "--report", page, "--json")
                .expect(0)
                .json();

        assertThat(result.get("done").asInt()).isEqualTo(4);
        assertThat(result.get("worst_scenario").asText()).isEqualTo("A:B");
        assertThat(Files.readString(page)).contains("\"A:B\"");
    }
}
