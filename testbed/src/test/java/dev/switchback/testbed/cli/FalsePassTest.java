package dev.switchback.testbed.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.switchback.planner.verdict.Judge;
import dev.switchback.testbed.sweep.SweepResult;
import dev.switchback.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Document;

/** Results that once passed, or would, although the network does not do what was asked. */
class FalsePassTest {
    private static final Path INPUTS = Needs.checkout().resolve("testbed/src/test/resources/false-passes");

    @TempDir
    Path folder;

    @Test
    void anOverloadIsNamedByTheDirectionThatCarriesIt() {
        Path plan = plan("overload", "facility");

        Cli text = Cli.run("verify", plan, "--strict").expect(0);
        JsonNode found = failing("verify", plan, "--max-utilization=90%");

        assertThat(text.out().lines().reduce((first, last) -> last).orElseThrow())
                .contains("A>C", "3000%")
                .doesNotContain("Passed");
        assertThat(found.get("busiest_link").asText()).isEqualTo("A>C");
        assertThat(found.get("goodput_fraction").asDouble()).isCloseTo(10 / 300.0, within(1e-9));
        assertThat(Cli.run("verify", plan, "--max-utilization=90").expect(2).err())
                .contains("9000%");
    }

    @Test
    void theFarEndOfALongLinkFailsTheTargetAndTheReplayRepeatsIt() throws IOException {
        Path plan = plan("far-end", "ti-lfa", "--protect=node");

        JsonNode dead = failing("emulate", plan, "--fail=node=P2", "--trials=3", "--max-outage=50ms");
        JsonNode swept = failing("sweep", plan, "--max-outage=45ms", "-o", folder.resolve("sweep"));
        JsonNode cut = failing("emulate", plan, "--fail=P2:P1", "--max-outage=50ms", "--every-probe");
        JsonNode replayed = failing(HostileNames.words(cut.get("replay").asText(), folder).stream()
                .skip(1)
                .toArray());

        // P1:P2 is 15 ms long, and BFD takes 30 ms.
        for (JsonNode json : List.of(dead, swept, cut)) {
            assertThat(json.get("worst_outage_ms").asDouble()).isBetween(60.0, 62.0);
            assertThat(json.at("/outage_parts/router").asText()).isEqualTo("P1");
            assertThat(json.at("/outage_parts/propagation_ms").asDouble()).isEqualTo(30);
        }
        assertThat(dead.get("trials")).hasSize(3);
        assertThat(cut.get("replay").asText()).contains("P2:P1/at=0@");
        assertThat(replayed.get("digest")).isEqualTo(cut.get("digest"));
        Cli.run("emulate", plan, "--fail=P1:P2", "--max-outage=50ms", "--no-worst-case")
                .expect(0);
    }

    @Test
    void queuesThatNeverDrainAreNoRecovery() {
        Path plan = plan("overload", "facility");

        assertThat(failing("emulate", plan, "--fail=A:B", "--traffic=1/10000", "--max-outage=50ms")
                        .get("reasons")
                        .toString())
                .contains("A>C");
        assertThat(failing("emulate", plan, "--fail=A:B@10ms", "--repair=A:B@90ms", "--max-utilization=1")
                        .get("worst_utilization")
                        .asDouble())
                .isEqualTo(30);
    }

    @Test
    void aSweepSaysWhatCapacityEachLinkNeedsAndWhichScenarioFails() throws Exception {
        Path junit = folder.resolve("junit.xml");
        Path plan = plan("overload", "facility");
        Cli.run("sweep", plan, "-o", folder.resolve("all"), "--shard=1/2").expect(0);

        JsonNode found = failing("sweep", plan, "-o", folder.resolve("all"), "--max-utilization=90%", "--junit", junit);

        assertThat(found.get("worst_utilization_scenario").asText()).isEqualTo("A:B");
        assertThat(Files.readAllLines(folder.resolve("all/link-loads.csv")))
                .hasSize(1 + 6)
                .contains(
                        "A>B,0.75,0.75,intact,300000000000,400000000000,A:B",
                        "A>C,0,30,A:B,300000000000,10000000000,A:C");
        Document xml = DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(junit.toFile());
        assertThat(xml.getElementsByTagName("testcase").getLength()).isEqualTo(4);
        assertThat(xml.getElementsByTagName("failure").getLength()).isEqualTo(1);
        assertThat(xml.getElementsByTagName("failure")
                        .item(0)
                        .getParentNode()
                        .getAttributes()
                        .getNamedItem("name")
                        .getNodeValue())
                .isEqualTo("A:B");
        assertThat(Cli.run("verify", plan, "--junit", plan).expect(2).err()).contains("would be replaced");
    }

    @Test
    void trafficForADeadRouterThatLoopsFailsAStrictCheck() {
        Path plan = plan("dead-edge", "ti-lfa", "--protect=node", "--failures=nodes");

        // 20G circles between P1 and P2 for 62 of its 63 hops, and P1 sends 10G of its own.
        assertThat(failing("verify", plan, "--strict").get("worst_utilization").asDouble())
                .isCloseTo((31 * 20 + 10) / 100.0, within(0.1001));
        assertThat(failing("emulate", plan, "--fail=node=PE2", "--strict")
                        .get("stranded_loops")
                        .asInt())
                .isEqualTo(1);
        Cli.run("verify", plan).expect(0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"silent", "los"})
    void aBlackHoleThatNoFlowMeetsFailsASweep(String manner) {
        Path plan = plan("few-flows", "lfa");

        assertThat(failing("sweep", plan, "-o", folder.resolve("all"), "--manner", manner, "--max-outage=1s")
                        .get("reasons")
                        .toString())
                .contains("n1:n0", "black hole");
    }

    @Test
    void probesThatAreRarerThanTheTargetCannotPass() throws IOException {
        Path plan = plan("triangle", "facility");
        Path trickle = Files.writeString(folder.resolve("trickle.csv"), "source,target,rate\nA,B,1G\nB,A,1M\n");
        Path mixed = folder.resolve("mixed.json");
        Cli.run("plan", INPUTS.resolve("triangle.csv"), "--demands", trickle, "--scheme=facility", "-o", mixed)
                .expect(0);

        assertThat(failing("emulate", plan, "--fail=A:B@100ms", "--traffic=1/1000000", "--max-outage=10ms")
                        .get("reasons")
                        .toString())
                .contains("could not be checked");
        assertThat(failing("emulate", mixed, "--fail=A:B@100ms", "--traffic=1/1000", "--max-outage=100ms")
                        .get("reasons")
                        .toString())
                .contains("could not be checked");
    }

    @Test
    void packetsThatPassARouterTwiceAndArriveAreNoLoop() {
        JsonNode found = Cli.run(
                        "verify",
                        plan("rein-loop", "rein"),
                        "--failures",
                        INPUTS.resolve("rein-loop-cuts.csv"),
                        "--strict",
                        "--json")
                .expect(0)
                .json();

        assertThat(found.get("delivered_fraction").asDouble()).isEqualTo(1);
    }

    @Test
    void rejectedDemandsFailTheTargetAndMarkTheComparison() throws IOException {
        Path ring = Files.writeString(folder.resolve("ring.csv"), "source,target,capacity\nA,B,1G\nB,C,1G\nC,A,1G\n");
        Path demands = Files.writeString(folder.resolve("demands.csv"), "source,target,rate\nA,B,3G\nB,C,100M\n");
        Path plan = folder.resolve("plan.json");
        Cli.run("plan", ring, "--demands", demands, "--scheme=disjoint-spf", "-o", plan)
                .expect(0);

        assertThat(failing("sweep", plan, "-o", folder.resolve("all"), "--max-outage=1s")
                        .get("uncarried_demands")
                        .asInt())
                .isEqualTo(1);
        assertThat(failing("emulate", plan, "--max-outage=1s")
                        .get("uncarried_demands")
                        .asInt())
                .isEqualTo(1);
        JsonNode schemes = failing(
                        "compare", ring, "--demands", demands, "--schemes=facility,disjoint-spf", "--max-outage=1s")
                .get("schemes");
        assertThat(schemes.findValuesAsText("comparable")).containsExactly("true", "false");
        assertThat(schemes.findValuesAsText("passed")).containsExactly("true", "false");
        assertThat(schemes.get(1).get("lost_fraction").asDouble()).isCloseTo(3 / 3.1, within(1e-9));
        assertThat(Cli.run("compare", ring, "--demands", demands, "--schemes=facility,disjoint-spf")
                        .expect(0)
                        .out())
                .contains("* Not comparable", "disjoint-spf: Only 1 of the plan's 2 demands");
    }

    @Test
    void aSeriesIsJudgedByItsWorstMatrix() throws IOException {
        Path series = Files.writeString(
                folder.resolve("day.csv"), "time,source,target,rate\n03:00,A,B,1G\n12:00,A,B,9.5G\n18:00,B,A,2G\n");

        JsonNode found = failing("verify", plan("triangle", "facility"), "--demands", series, "--max-utilization=90%");

        assertThat(found.get("worst_matrix").asText()).isEqualTo("12:00");
        assertThat(found.get("worst_utilization").asDouble()).isEqualTo(0.95);
    }

    @Test
    void aShardOrASamplePassesOnWhatItRanAndSaysSo() {
        Path plan = plan("triangle", "facility");

        assertThat(Cli.run("sweep", plan, "-o", folder.resolve("half"), "--shard=0/2", "--max-outage=1s")
                        .expect(0)
                        .out())
                .contains("only those are judged");
        assertThat(Cli.run("emulate", plan, "--fail=A:B", "--sample=1", "--max-outage=1s")
                        .expect(0)
                        .out())
                .contains("judged on a sample of 1");
        assertThat(Judge.LENIENT
                        .withMaxOutageMs(1000)
                        .judge(SweepResult.read(folder.resolve("half")))
                        .passed())
                .isFalse();
    }

    @Test
    void theDeviceThatLosesToALaterOneIsNamed() throws IOException {
        Path slow = Files.writeString(folder.resolve("slow.json"), "{\"switchover_base\": \"1s\"}");
        Path fast = Files.writeString(folder.resolve("fast.json"), "{}");

        assertThat(Cli.run("emulate", plan("triangle", "facility"), "--device", slow, "--device", fast)
                        .expect(0)
                        .err())
                .contains("fast.json is used and", "slow.json is not");
    }

    private Path plan(String network, String scheme, String... options) {
        Path plan = folder.resolve(network + ".json");
        Object[] words = {
            "plan",
            INPUTS.resolve(network + ".csv"),
            "--demands",
            INPUTS.resolve(network + "-demands.csv"),
            "--scheme",
            scheme,
            "-o",
            plan
        };
        Cli.run(Stream.concat(Stream.of(words), Stream.of(options)).toArray()).expect(0);
        return plan;
    }

    private static JsonNode failing(Object... words) {
        JsonNode json = Cli.run(
                        Stream.concat(Stream.of(words), Stream.of("--json")).toArray())
                .expect(1)
                .json();
        assertThat(json.get("passed").asBoolean()).isFalse();
        assertThat(json.get("reasons")).isNotEmpty();
        return json;
    }
}
