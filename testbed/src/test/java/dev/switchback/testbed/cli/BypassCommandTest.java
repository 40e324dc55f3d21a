package dev.switchback.testbed.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two networks, from the first request to packets that leave one through the other and come back. */
class BypassCommandTest {
    @TempDir
    Path folder;

    @Test
    void aPartitionedNetworkBorrowsItsNeighboursLsp() throws Exception {
        Path ours = Files.writeString(
                folder.resolve("ours.csv"), "source,target\nSeattle,Denver\nDenver,Dallas\nDallas,Miami\n");
        Path theirs =
                Files.writeString(folder.resolve("theirs.csv"), "source,target\nSeattle,Chicago\nChicago,Miami\n");
        Path offers = folder.resolve("offers.csv");
        Path chosen = folder.resolve("chosen.csv");
        Path plan = folder.resolve("plan.json");
        signal(ours, theirs, offers, chosen);
        Cli.run("plan", ours, "--scheme", "rein", "--offers", chosen, "--neighbor-network", theirs, "-o", plan)
                .expect(0);

        JsonNode hops = Cli.run("trace", plan, "Denver", "Dallas", "--fail", "Denver:Dallas", "--json")
                .expect(0)
                .json()
                .get("hops");
        JsonNode run = Cli.run("emulate", plan, "--fail", "Denver:Dallas@50ms", "--max-outage", "50ms", "--json")
                .expect(0)
                .json();

        assertThat(Files.readString(offers)).doesNotContain("Chicago");
        assertThat(hops.findValuesAsText("node"))
                .containsExactly(
                        "Denver", "Seattle", "north/Seattle", "north/Chicago", "north/Miami", "Miami", "Dallas");
        assertThat(run.get("unrecovered_demands").asInt()).isZero();
        assertThat(run.get("worst_outage_ms").asDouble()).isBetween(20.0, 50.0);
        assertThat(run.get("dropped").size())
                .as("only the cut loses packets: %s", run.get("dropped"))
                .isEqualTo(1);
    }

    private void signal(Path ours, Path theirs, Path offers, Path chosen) throws Exception {
        Process server = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        Main.class.getName(),
                        "bypass",
                        "offer",
                        theirs.toString(),
                        "--name",
                        "north",
                        "--listen",
                        "0",
                        "--ledger",
                        folder.resolve("ledger.json").toString())
                .redirectError(folder.resolve("server.log").toFile())
                .start();
        try (BufferedReader out =
                new BufferedReader(new InputStreamReader(server.getInputStream(), StandardCharsets.UTF_8))) {
            String port = out.readLine().replace("Listening on port ", "");
            Cli.run("bypass", "request", ours, "--server", port, "--capacity", "1G", "-o", offers, "--json")
                    .expect(0)
                    .keepsKeysOf("bypass request");
            Cli.run("bypass", "select", ours, "--offers", offers, "--connectivity", 2, "-o", chosen)
                    .expect(0);
            Cli.run("bypass", "commit", chosen, "--server", port, "--json")
                    .expect(0)
                    .keepsKeysOf("bypass commit");
            assertThat(Cli.run("bypass", "commit", chosen, "--server", port)
                            .expect(2)
                            .err())
                    .contains("already committed");
        } finally {
            server.destroy();
            server.waitFor();
        }
    }
}
