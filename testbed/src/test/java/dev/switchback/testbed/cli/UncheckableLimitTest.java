package dev.switchback.testbed.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A {@code --max-outage} that nothing was measured against must not pass. */
class UncheckableLimitTest {
    @TempDir
    Path folder;

    private Path ring;

    @BeforeEach
    void writeTheNetwork() throws IOException {
        ring = Files.writeString(folder.resolve("ring.csv"), "source,target,capacity\nA,B,1G\nB,C,1G\nC,A,1G\n");
    }

    @Test
    void aSchemeThatWasSkippedFailsIt() throws IOException {
        Path device = Files.writeString(folder.resolve("device.json"), "{\"max_ilm\": 1}");

        Cli.run("compare", ring, "--schemes=facility", "--device", device).expect(0);
        assertThat(Cli.run("compare", ring, "--schemes=facility", "--device", device, "--max-outage=1s")
                        .expect(1)
                        .err())
                .contains("could not be checked", "facility was skipped");
    }

    @Test
    void aPlanThatCarriesNothingFailsIt() throws IOException {
        Path demands = Files.writeString(folder.resolve("demands.csv"), "source,target,rate\nA,B,100G\n");
        Path plan = folder.resolve("plan.json");
        Cli.run("plan", ring, "--demands", demands, "--scheme=disjoint-spf", "-o", plan)
                .expect(0);

        assertThat(Cli.run("emulate", plan, "--fail=A:B", "--max-outage=1s")
                        .expect(1)
                        .err())
                .contains("no demand was sent");
        Cli.run("sweep", plan, "-o", folder.resolve("sweep"), "--max-outage=1s").expect(1);
    }

    @Test
    void aShardWithNoScenarioFailsIt() {
        Path plan = folder.resolve("plan.json");
        Cli.run("plan", ring, "--scheme=facility", "-o", plan).expect(0);

        Cli.run("sweep", plan, "-o", folder.resolve("none"), "--shard=8/9", "--max-outage=1s")
                .expect(1);
        Cli.run("sweep", plan, "-o", folder.resolve("one"), "--shard=1/9", "--max-outage=1s")
                .expect(0);
    }
}
