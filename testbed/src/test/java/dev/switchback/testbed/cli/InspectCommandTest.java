package dev.switchback.testbed.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.switchback.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InspectCommandTest {
    private static final Path EXAMPLE = Needs.checkout().resolve("examples/spreadsheet");
    private static final Path LINKS = EXAMPLE.resolve("links.csv");

    @Test
    void theExampleHasItsFigures() {
        JsonNode json = Cli.run(
                        "inspect",
                        LINKS,
                        "--demands",
                        EXAMPLE.resolve("demands.csv"),
                        "--risks",
                        EXAMPLE.resolve("risks.csv"),
                        "--json",
                        "--links")
                .expect(0)
                .json();
        assertThat(Stream.of("nodes", "links", "demands", "low_connectivity_links", "risks")
                        .map(key -> json.get(key).asInt()))
                .containsExactly(8, 13, 50, 2, 3);
        assertThat(json.get("total_demand_bps").asDouble()).isEqualTo(146e9);
        assertThat(json.get("connected").asBoolean()).isTrue();
        assertThat(json.get("assumptions")).isEmpty();
        assertThat(json.at("/link_list/2/forward/capacity_bps").asDouble()).isEqualTo(40e9);
    }

    @Test
    void textListsTheAssumptionsAndTheLinks() {
        assertThat(Cli.run("inspect", LINKS, "--seed", 7, "--links").expect(0).out())
                .contains("gravity model with seed 7")
                .containsPattern("ham-col +Hamburg +Cologne +40 Gbit/s +2.3 +25");
    }

    @Test
    void warningsStayOutOfTheJson(@TempDir Path folder) throws IOException {
        Cli run = Cli.run("inspect", Files.writeString(folder.resolve("n.csv"), "from,to\nA,B\nB,B\n"), "--json")
                .expect(0);
        assertThat(run.json().get("links").asInt()).isEqualTo(1);
        assertThat(run.err()).contains("n.csv:3: dropped a self-loop");
    }

    @Test
    void aPercentageWithoutItsSignIsWarnedOf() {
        assertThat(Cli.run("inspect", LINKS, "--load", "60").expect(0).err()).contains("a load of 60 is 6000%");
        assertThat(Cli.run("inspect", LINKS, "--load", "100%").expect(0).err()).isEmpty();
    }

    @Test
    void badInputExitsTwoWithOneLine() {
        assertThat(Cli.run("inspect", EXAMPLE.resolve("risks.csv")).expect(2).err())
                .hasLineCount(1)
                .contains("has no column");
        assertThat(Cli.run("inspect", LINKS, "--load", "0").expect(2).err()).contains("the load is 0");
    }
}
