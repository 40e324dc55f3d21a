package dev.switchback.testbed.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.switchback.control.plan.PlanFile;
import dev.switchback.control.plan.ServicePrefixes;
import dev.switchback.planner.format.PrefixFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What designs cost, worked out by hand on a triangle and on a router with four equal paths. */
class DesignCostTest {
    private static final String TRIANGLE = "source,target,delay\nA,B,0.001\nA,C,0.001\nC,B,0.001\n";
    private static final String FAN = "source,target\nS,a\nS,b\nS,c\nS,d\na,T\nb,T\nc,T\nd,T\n";

    @TempDir
    Path folder;

    @Test
    void tablesAndBytesCountEveryPrefixThatThePlanHoldsOnce() throws IOException {
        Path device = write(
                "card.json",
                "{\"buckets\": 8, \"entry_bytes\": {\"ilm\": 16, \"fec\": 32, \"next_hops\": 20, \"groups\": 8, \"legs\": 4, \"buckets\": 2}}");
        Path plan = plan(TRIANGLE, "A,B", "ti-lfa", "--prefixes=1000");

        JsonNode a = Cli.run("verify", plan, "--device", device, "--json")
                .expect(0)
                .json()
                .get("tables")
                .get(0);

        // A has B's label, and routes to its own hosts, B's, and B's prefixes. The label and the routes each have a
        // group of two legs.
        assertThat(a.toString())
                .isEqualTo(
                        "{\"node\":\"A\",\"ilm\":1,\"fec\":1002,\"next_hops\":3,\"groups\":2,\"legs\":4,\"buckets\":16,\"bytes\":"
                                + (16 + 1002 * 32 + 3 * 20 + 2 * 8 + 4 * 4 + 16 * 2) + "}");
        assertThat(Files.readString(plan)).containsOnlyOnce("11.3.231.0/24").contains("\"version\": 2");
        assertThat(Cli.run("verify", plan, "--json").json().get("tables").get(0).has("bytes"))
                .isFalse();
        Path small = write("small.json", "{\"max_fec\": 1000}");
        assertThat(Cli.run("verify", plan, "--device", small).expect(1).err())
                .contains("A needs max_fec 1002, and has 1000, at the route to");
        Cli.run("emulate", plan, "--device", small).expect(2);
    }

    @Test
    void flatTablesComeBackPrefixByPrefixAndSharedGroupsAtOnce() throws IOException {
        Path plan = plan(TRIANGLE, "A,B", "facility", "--prefixes=400");
        Object[] cut = {"emulate", plan, "--fail=A:B/los", "--flows=100", "--probe-interval=100us", "--json", "--device"
        };

        JsonNode flat = run(cut, write("flat.json", "{\"switchover_per_entry\": \"250us\"}"));
        JsonNode shared = run(cut, write("shared.json", "{\"switchover_per_group\": \"250us\"}"));

        // A writes the LSP's label, 400 prefixes and the route to B's hosts. Flow n waits for the label and 4 n
        // prefixes.
        assertThat(flat.at("/writes/entries").asInt()).isEqualTo(402);
        assertThat(flat.get("worst_outage_ms").asDouble()).isCloseTo(402 * 0.25, within(0.21));
        for (int percent : List.of(50, 90, 99)) {
            assertThat(flat.at("/outage_percentiles_ms/" + percent).asDouble())
                    .isCloseTo((1 + 4 * percent) * 0.25, within(0.21));
        }
        assertThat(shared.get("writes").toString())
                .isEqualTo(
                        "{\"router\":\"A\",\"entries\":0,\"groups\":1,\"buckets\":0,\"dependent_entries\":402,\"time_ms\":0.25}");
        assertThat(shared.get("worst_outage_ms").asDouble()).isCloseTo(0.25, within(0.21));
        assertThat(flat.get("warnings").toString()).doesNotContain("--prefixes");
    }

    @ParameterizedTest
    @CsvSource({
        "ti-lfa, standard, switchover_per_entry",
        "ti-lfa, modulo, switchover_per_bucket",
        "ecmp, resilient, switchover_per_bucket",
        "facility, standard, switchover_per_entry",
        "ti-lfa, standard, switchover_per_group"
    })
    void trainsAndSingleProbesAgreeWhileADeviceWrites(String scheme, String policy, String key) throws IOException {
        Path plan = plan(FAN, "S,T", scheme, "--prefixes=40");
        Path device = write("card.json", "{\"buckets\": 24, \"" + key + "\": \"700us\"}");
        Object[] run = {
            "emulate",
            plan,
            "--fail=S:a/los@20ms",
            "--fail=S:b/los@25ms",
            "--repair=S:a@400ms",
            "--flows=24",
            "--device",
            device,
            "--policy",
            policy,
            "--json"
        };

        JsonNode trains = run(run);

        assertThat(trains.get("affected_flows").asInt()).isPositive();
        assertThat(trains.get("unrecovered_demands").asInt()).isZero();
        assertThat(run(run, "--every-probe").get("digest")).isEqualTo(trains.get("digest"));
    }

    @Test
    void theWorstCaseWaitsForTheLastPrefixOnEveryLeg() throws IOException {
        Path plan = plan(FAN, "S,T", "ti-lfa", "--prefixes=200");
        Path device = write("flat.json", "{\"switchover_per_entry\": \"1ms\"}");

        for (String neighbour : List.of("a", "b", "c", "d")) {
            JsonNode cut = Cli.run(
                            "emulate",
                            plan,
                            "--fail=S:" + neighbour + "/los",
                            "--flows=16",
                            "--device",
                            device,
                            "--max-outage=201ms",
                            "--json")
                    .expect(1)
                    .json();

            // A cut at the far end adds twice the link's 1 ms, and the probes up to two more.
            int entries = cut.at("/writes/entries").asInt();
            assertThat(entries).isGreaterThan(201);
            assertThat(cut.at("/outage_percentiles_ms/50").asDouble())
                    .isLessThanOrEqualTo(cut.get("worst_outage_ms").asDouble());
            assertThat(cut.get("worst_outage_ms").asDouble()).isBetween(entries + 2.0, entries + 4.0);
        }
    }

    @Test
    void aWorstCaseHasTheCurveOfWritesInOrder() throws IOException {
        Path device = write("flat.json", "{\"switchover_per_entry\": \"1ms\"}");

        JsonNode all = run(new Object[] {
            "sweep",
            plan(TRIANGLE, "A,B", "facility", "--prefixes=200"),
            "--manner=los",
            "--flows=10",
            "--device",
            device,
            "-o",
            folder.resolve("all"),
            "--json"
        });

        assertThat(all.get("worst_outage_ms").asDouble()).isCloseTo(202, within(2.0));
        assertThat(all.at("/outage_percentiles_ms/50").asDouble()).isCloseTo(101, within(2.0));
    }

    @Test
    void variantsSetPoliciesSideBySide() throws IOException {
        write("card.json", "{\"buckets\": 12, \"switchover_per_bucket\": \"2ms\"}");
        Path variants = write(
                "variants.csv",
                "Name;Scheme;Device;Policy;BFD\nkeep;lfa;card.json;resilient;\ndeal again;lfa;card.json;modulo;\nquick;lfa;;;1ms:3\n");

        JsonNode rows = run(new Object[] {
                    "compare",
                    write("fan.csv", FAN),
                    "--demands",
                    demands("S,T"),
                    "--failures",
                    write("cut.csv", "scenario,target\ncut,S:a\n"),
                    "--variants",
                    variants,
                    "--flows=120",
                    "--json"
                })
                .get("schemes");

        // S has two groups for T, of twelve buckets each. Three are the dead leg's, and modulo changes six more.
        assertThat(rows.findValuesAsText("variant")).containsExactly("keep", "deal again", "quick");
        assertThat(rows.get(0).at("/writes/buckets").asInt()).isEqualTo(2 * 3);
        assertThat(rows.get(1).at("/writes/buckets").asInt()).isEqualTo(2 * 9);
        assertThat(rows.get(0).get("disturbed_flows").asInt()).isZero();
        assertThat(rows.get(1).get("disturbed_flows").asInt()).isBetween(45, 75);
        assertThat(rows.get(1).get("worst_outage_ms").asDouble())
                .isGreaterThan(rows.get(0).get("worst_outage_ms").asDouble() + 10);
        assertThat(rows.get(2).get("worst_outage_ms").asDouble()).isLessThan(8);
    }

    @ParameterizedTest
    @CsvSource({
        "'b,nope,,,,', nope",
        "'b,lfa,none.json,,,', none.json",
        "'b,lfa,,nope,,', nope",
        "'b,lfa,,,0ms:3,', 0",
        "'b,ecmp,,,,node', protect",
        "'b,lfa,,,,all', all",
        "'a,lfa,,,,', second",
        "',lfa,,,,', name"
    })
    void aFaultyVariantIsRefusedByItsLine(String row, String cause) throws IOException {
        Path variants = write("variants.csv", "name,scheme,device,policy,bfd,protect\na,lfa,,,,\n" + row + "\n");

        assertThat(Cli.run("compare", write("net.csv", TRIANGLE), "--variants", variants)
                        .expect(2)
                        .err())
                .contains("variants.csv:3", cause);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\"entry_bytes\": {\"lfib\": 4}",
                "\"entry_bytes\": {\"ilm\": -4}",
                "\"entry_bytes\": 4",
                "\"max_fec\": 0",
                "\"switchover_per_bucket\": \"soon\""
            })
    void aFaultyDeviceIsRefusedByItsLine(String member) throws IOException {
        Path device = write("card.json", "{\n" + member + "\n}");

        assertThat(Cli.run("verify", plan(TRIANGLE, "A,B", "lfa"), "--device", device)
                        .expect(2)
                        .err())
                .contains("card.json:2");
    }

    @Test
    void prefixesComeFromAFileAsItIsAndToyTablesAreWarnedOf() throws IOException {
        Path table = write(
                "table.txt",
                "; a dump\r\nprefix,origin\r\n8.0.0.0/8\t3356\r\n8.8.8.0/24,15169\r\n\r\n2001:db8::/32 1\r\n8.8.8.0/24\r\n10.0.0.0/8\r\n9.9.9.9/32\r\n");
        Path flat = write("flat.json", "{\"switchover_per_entry\": \"1ms\"}");
        Path plan = plan(TRIANGLE, "A,B,1M\nA,C", "facility", "--prefixes=" + table);

        assertThat(PlanFile.read(plan).services().stream().map(ServicePrefixes::prefixes))
                .containsExactly(List.of("8.0.0.0/8", "2001:db8::/32"), List.of("8.8.8.0/24", "9.9.9.9/32"));
        Cli.run("sweep", plan, "-o", folder.resolve("all"), "--device", flat, "--flows=9", "--max-outage=50ms")
                .expect(0);
        assertThat(Cli.run("emulate", plan(TRIANGLE, "A,B", "facility"), "--device", flat)
                        .expect(0)
                        .err())
                .contains("Plan with --prefixes");
        assertThatThrownBy(() -> PrefixFiles.read(write("bad.txt", "8.0.0.0/8\n8.8.8.8/24\n")))
                .hasMessageContaining("bad.txt:2");
    }

    private Path plan(String links, String ends, String scheme, String... options) throws IOException {
        Path plan = folder.resolve("plan.json");
        Object[] words = {"plan", write("net.csv", links), "--demands", demands(ends), "--scheme", scheme, "-o", plan};
        Cli.run(Stream.concat(Stream.of(words), Stream.of(options)).toArray()).expect(0);
        return plan;
    }

    private Path demands(String ends) throws IOException {
        return write("demands.csv", "source,target,rate\n" + ends + ",1M\n");
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private static JsonNode run(Object[] words, Object... more) {
        return Cli.run(Stream.concat(Stream.of(words), Stream.of(more)).toArray())
                .expect(0)
                .json();
    }
}
