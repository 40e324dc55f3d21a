package dev.switchback.testbed.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.switchback.control.internal.csv.Column;
import dev.switchback.control.internal.csv.Table;
import dev.switchback.control.internal.csv.TableRow;
import dev.switchback.control.plan.PlanFile;
import dev.switchback.testbed.emulation.Plans;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EmulateCommandTest {
    @TempDir
    Path folder;

    private Path plan;

    @BeforeEach
    void writePlan() {
        plan = folder.resolve("plan.json");
        PlanFile.write(Plans.kite(), plan);
    }

    @Test
    void jsonHasTheContractsKeysAndEventsFromAFileGiveTheSameRun() throws IOException {
        JsonNode json = Cli.run(
                        "emulate", plan, "--fail", "A:B@200ms", "--repair", "A:B@600ms", "--bfd", "3.3ms:3", "--json")
                .expect(0)
                .json();
        Path events = Files.writeString(
                folder.resolve("events.csv"), "time,action,target\n0.6s,repair,B:A\n200,fail,link=1\n");

        assertThat(json.get("sent").asLong())
                .isEqualTo(json.get("delivered").asLong()
                        + json.at("/dropped/link_cut").asLong());
        assertThat(json.get("first_detection_ms").asDouble()).isBetween(1 + 6.6, 1 + 9.9);
        assertThat(json.get("worst_outage_ms").asDouble()).isBetween(2 + 6.6, 2 + 9.9 + 2);
        assertThat(json.get("worst_reversion_ms").toString()).isEqualTo("0.0");
        assertThat(json.get("reordered").asInt()).isPositive();
        assertThat(json.get("unrecovered_demands").toString()).isEqualTo("0");
        assertThat(json.get("timeline").findValuesAsText("event"))
                .contains("fault", "detected", "switched", "repair", "reverted");
        assertThat(json.at("/assumptions/0").asText()).startsWith("Device: ideal");
        assertThat(Cli.run("emulate", plan, "--events", events, "--bfd", "3.3ms:3", "--json")
                        .json()
                        .get("digest"))
                .isEqualTo(json.get("digest"));
    }

    @Test
    void intactNetworkHasNoDetectionAndNoReversion() {
        JsonNode json = Cli.run(
                        "emulate", plan, "--duration", "100ms", "--flows", 3, "--probe-interval", "2ms", "--json")
                .expect(0)
                .json();

        assertThat(json.get("delivered").asInt()).isEqualTo(2 * 3 * 50);
        assertThat(json.get("first_detection_ms").isNull()
                        && json.get("worst_reversion_ms").isNull())
                .isTrue();
    }

    @Test
    void maxOutageSetsTheExitStatus() {
        Cli.run("emulate", plan, "--fail", "A:B", "--max-outage", "35ms").expect(0);
        Cli.run("emulate", plan, "--fail", "A:B", "--max-outage", "20ms").expect(1);
        Cli.run("emulate", plan, "--fail", "A:B@50ms", "--duration", "60ms", "--max-outage", "1s")
                .expect(1);
        Cli.run("sweep", plan, "--max-outage", "20ms", "-o", folder.resolve("all"))
                .expect(1);
    }

    @ParameterizedTest
    @CsvSource({
        "--fail=A:T@1ms, no link joins",
        "--repair=A:B@1ms, nothing broken",
        "--repair=A:B, has no time",
        "--bfd=10ms:0, multiplier",
        "--flows=0, flows",
        "--probe-interval=0, probe interval",
        "--traffic=0, send nothing",
        "--traffic=1e-12, more than 10 s",
        "--trials=0, trials",
        "--hash=md5, md5",
        "--policy=mine, mine",
        "--capture=A, -o DIR",
        "--events=missing.csv, no such file"
    })
    void badInputGetsALineOrTwo(String option, String message) {
        assertThat(Cli.run("emulate", plan, option).expect(2).err())
                .contains(message)
                .hasLineCount(option.startsWith("--bfd") ? 2 : 1);
    }

    @Test
    void longRunIsAnnouncedBeforeItStarts() throws IOException {
        // The capture cannot be written, which ends the run as soon as it starts.
        Path results = Files.createDirectories(folder.resolve("blocked"));
        Files.writeString(results.resolve("capture"), "");
        Cli refused = Cli.run("emulate", plan, "--flows", 1000, "--duration", "1h", "--capture", "A", "-o", results)
                .expect(2);

        assertThat(refused.err()).startsWith("warning: this may take").contains("--sample");
    }

    @Test
    void namesStayTextAndEveryRowReplays() throws IOException {
        Path results = folder.resolve("results");
        Path device = Files.writeString(folder.resolve("slow.json"), "{\"switchover_base\": \"4ms\"}");
        Cli.run(
                        "sweep",
                        HostileNames.plan(folder),
                        "--seed",
                        7,
                        "--non-revertive",
                        "--trials",
                        2,
                        "--device",
                        HostileNames.COMMAND + "=" + device,
                        "-o",
                        results)
                .expect(0);
        Column digest = Column.required("digest");
        Column replay = Column.required("replay");

        for (TableRow row : Table.read(results.resolve("scenarios.csv"), digest, replay)) {
            List<String> words = HostileNames.words(row.text(replay), folder);
            Object[] arguments =
                    Stream.concat(words.stream().skip(1), Stream.of("--json")).toArray();
            assertThat(Cli.run(arguments).expect(0).json().get("digest").asText())
                    .isEqualTo(row.text(digest));
        }
        assertThat(folder.resolve("pwned")).doesNotExist();
        assertThat(Files.readAllLines(results.resolve("scenarios.csv")))
                .hasSize(5)
                .anyMatch(line -> line.startsWith("\"'--help:"));
        assertThat(Files.readString(results.resolve("flows.csv")))
                .contains(",'=1+1,")
                .doesNotContain(",=", ",\"=", ",--");
        assertThat(Cli.run("emulate", plan, "-o", results).expect(2).err()).contains("holds a sweep");
    }

    @Test
    void traceShowsTheBypassLabelOnTop() {
        JsonNode intact =
                Cli.run("trace", plan, "S", "T", "--json").expect(0).json().get("hops");
        JsonNode cut = Cli.run("trace", plan, "S", "T", "--fail", "A:B", "--json")
                .expect(0)
                .json()
                .get("hops");

        assertThat(intact.findValuesAsText("node")).containsExactly("S", "A", "B", "T");
        assertThat(cut.findValuesAsText("node")).containsExactly("S", "A", "C", "B", "T");
        assertThat(cut.findValuesAsText("action")).containsExactly("push", "push", "swap", "pop", "deliver");
        assertThat(cut.at("/1/labels_out/1")).isEqualTo(intact.at("/1/labels_out/0"));
        assertThat(cut.at("/4/time_ms").asDouble()).isEqualTo(5 + 3 + 3 + 4);
        assertThat(Cli.run("trace", plan, "S", "T", "--fail", "B:T").expect(0).out())
                .contains("Lost: no_live_leg");
    }

    @Test
    void traceSaysWhenThePlanHasNoSuchDemand() {
        assertThat(Cli.run("trace", plan, "T", "C").expect(0).err()).contains("no demand from T to C");
        assertThat(Cli.run("trace", plan, "S", "T", "--fail", "B:T").expect(0).err())
                .isEmpty();
    }

    @Test
    void demoShowsAFailoverAndLeavesAPlanThatRepeatsIt() {
        Path saved = folder.resolve("demo");
        String shown = Cli.run("demo", "-o", saved).expect(0).out();
        String fault = shown.replaceFirst("(?s).*and failed (\\S+)\\.\n.*", "$1");
        JsonNode again = Cli.run(
                        "emulate", saved.resolve("plan.json"), "--fail", fault + "@200ms", "--bfd=3.3ms:3", "--json")
                .expect(0)
                .json();

        assertThat(shown)
                .contains(
                        "detected",
                        "before",
                        "after",
                        "shifts of traffic",
                        again.get("digest").asText());
        assertThat(again.get("worst_outage_ms").asDouble()).isBetween(2 * 3.3, 50.0);
        assertThat(again.get("unrecovered_demands").asInt()).isZero();
        assertThat(saved.resolve("scenarios.csv")).content().contains("--bfd=3.3ms:3");
    }

    @Test
    void compareJoinsVerifyAndSweepAndSaysWhyItSkips() throws IOException {
        Path network = Files.writeString(folder.resolve("ring.csv"), "source,target\nA,B\nB,C\nC,D\nD,E\nE,A\n");
        Path shallow = Files.writeString(folder.resolve("shallow.json"), "{\"max_push\": 1}");
        JsonNode rows = Cli.run(
                        "compare",
                        network,
                        "--schemes=ecmp,one-to-one,rbpc-edge-bypass",
                        "--convergence=70ms",
                        "--flows=1",
                        "--device",
                        shallow,
                        "--json")
                .expect(0)
                .json()
                .get("schemes");

        assertThat(rows.findValuesAsText("scheme")).containsExactly("ecmp", "one-to-one", "rbpc-edge-bypass");
        assertThat(rows.at("/0/worst_outage_ms").asDouble()).isBetween(70.0 + 20, 70.0 + 40);
        assertThat(rows.at("/1/worst_outage_ms").asDouble()).isBetween(21.0, 33.0);
        assertThat(rows.get(1).fieldNames())
                .toIterable()
                .contains("loops", "objective", "done", "digest")
                .doesNotContain("skipped");
        assertThat(rows.at("/2/fallbacks/gaps").asInt()).isPositive();
        Path tiny = Files.writeString(folder.resolve("tiny.json"), "{\"max_ilm\": 1}");
        assertThat(Cli.run("compare", network, "--schemes=lfa", "--device", tiny, "--json")
                        .expect(0)
                        .json()
                        .at("/schemes/0/skipped")
                        .asText())
                .contains("max_ilm");
        assertThat(Cli.run("compare", network, "--schemes=lfa", "--convergence=70ms")
                        .expect(2)
                        .err())
                .contains("--convergence");
    }
}
