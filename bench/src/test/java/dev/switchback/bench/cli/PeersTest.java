package dev.switchback.bench.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.switchback.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class PeersTest {
    @TempDir
    Path folder;

    /** Each row fails unless the peer's answers are ours, so this holds the engine against DPDK and the C floor too. */
    @Test
    void thePeersAgreeWithUsAndFillThePage() throws IOException {
        Needs.program("gcc");
        Needs.that(Files.exists(Path.of("/usr/include/dpdk")), "libdpdk-dev");
        Path table = Files.writeString(
                folder.resolve("table.txt"),
                "10.0.0.0/8\n10.1.0.0/16\n10.1.2.128/25\n10.1.2.129/32\n2001:db8::/32\n2001:db8:1::/48\n2001:db8:1::8/126\n");
        BenchRun run = BenchRun.run(
                "peers swap-1k/c-floor push-full push-full-by-leg lookup4 lookup6 failover-large edit-large --quick --pairs 1 --json --prefixes",
                table);
        JsonNode rows = run.expect(0).keepsKeysOf("bench peers").json().get("rows");
        assertThat(rows.findValuesAsText("peer"))
                .as(run.err())
                .containsExactly(
                        "c-floor", "c-floor", "c-floor", "rte_fib", "rte_fib6", "failover-small", "edit-small");
        for (JsonNode row : rows) {
            assertThat(row.get("ratio").asDouble())
                    .isPositive()
                    .isEqualTo(
                            row.get("ours_ns").asDouble() / row.get("peer_ns").asDouble());
        }

        Files.writeString(folder.resolve("peers.json"), run.out());
        Path page = Files.writeString(
                folder.resolve("page.md"),
                "Top\n<!-- peers -->\nstale\n<!-- end -->\n<!-- memory -->\nkept\n<!-- end -->\n");
        BenchRun.run("page", folder, page).expect(0);
        assertThat(page)
                .content()
                .startsWith("Top\n")
                .contains("| lookup6 ", "kept", "Measured on ", System.getProperty("java.version"))
                .doesNotContain("stale");
        assertThat(folder.resolve("peers.tsv")).content().contains("lookup6 against rte_fib6");
    }

    @Test
    void theMixIsRacedAgainstTheCLoopAndAgainstItself() throws IOException {
        Needs.program("gcc");
        BenchRun run = BenchRun.run("peers mix mix-repaired mix-small-bursts --quick --pairs 1 --json");
        assertThat(run.expect(0).json().get("rows").findValuesAsText("peer"))
                .as(run.err())
                .containsExactly("c-floor", "mix", "mix");
    }

    @Test
    void aCheckoutIsRacedAsABaselineAndFillsThePage() throws IOException {
        Needs.program("taskset");
        BenchRun run = BenchRun.run("peers crc32 --quick --pairs 1 --json --baseline", Needs.checkout());
        assertThat(run.expect(0).json().get("rows").findValuesAsText("peer")).containsExactly("baseline");

        Files.writeString(folder.resolve("baseline.json"), run.out());
        Path page = Files.writeString(folder.resolve("page.md"), "<!-- baseline -->\n<!-- end -->\n");
        BenchRun.run("page", folder, page).expect(0);
        assertThat(page).content().contains("Times as fast", "| crc32 ");
    }

    @Test
    void openVSwitchAndNs3CarryAllThatTheyAreGiven() throws IOException {
        Needs.root();
        Needs.that(Files.exists(Path.of("/usr/lib/openvswitch-switch-dpdk")), "openvswitch-switch-dpdk");
        Needs.that(Files.exists(Path.of("/usr/include/ns3")), "libns3-dev");
        BenchRun run = BenchRun.run("peers ovs-dpdk ns-3 --quick --pairs 1 --json");
        assertThat(run.expect(0).json().get("rows").findValuesAsText("peer"))
                .as(run.err())
                .containsExactly("ovs-dpdk", "ns-3");
    }

    @Test
    void bothRoutersForwardAndFailOverOnVeths() throws IOException {
        Needs.root();
        Needs.program("ovs-vswitchd");
        JsonNode race = BenchRun.run("veth --cuts 1 --interval-ms 100 --json")
                .expect(0)
                .keepsKeysOf("bench veth")
                .json();

        assertThat(race.findValues("packets_per_second")).hasSize(2).allMatch(rate -> rate.asDouble() > 0);
        // At 100 ms x 3, no silent cut is found in less than two intervals.
        assertThat(race.at("/emulated/least_ms").asDouble()).isGreaterThanOrEqualTo(200);
    }
}
