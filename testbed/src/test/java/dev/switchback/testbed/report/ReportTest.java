package dev.switchback.testbed.report;

import static dev.switchback.testbed.report.Pages.HEAVY;
import static dev.switchback.testbed.report.Pages.THIN_DETOUR;
import static dev.switchback.testbed.report.Pages.TRIANGLE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.switchback.control.plan.PlanFile;
import dev.switchback.testbed.cli.Cli;
import dev.switchback.testbed.emulation.Emulation;
import dev.switchback.testbed.sweep.Sweep;
import dev.switchback.testbed.sweep.SweepResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a report's file holds. {@link ReportInBrowserTest} looks at what is drawn from it. */
class ReportTest {
    private Pages pages;

    @BeforeEach
    void useAFolder(@TempDir Path folder) {
        pages = new Pages(folder);
    }

    @Test
    void aCutThatIsolatesHasNoOutageIsNotOnTargetAndRanksAboveTheIntactNetwork() throws IOException {
        pages.write("sweep", pages.plan(TRIANGLE), "").expect(0);
        JsonNode sweep = pages.data().get("sweep");

        assertThat(sweep.at("/rows/0/scenario").asText()).isEqualTo("C:D");
        assertThat(sweep.at("/rows/0/outageMs").isNull()).isTrue();
        assertThat(sweep.at("/rows/4/scenario").asText()).isEqualTo("intact");
        assertThat(sweep.get("onTarget").asInt()).isEqualTo(4);
        assertThat(sweep.get("links")).map(JsonNode::asText).containsExactly("good", "good", "good", "cutOff");
        assertThat(pages.data().at("/runs/0/summary/worstOutageMs")).isEqualTo(sweep.get("worstOutageMs"));
    }

    @Test
    void theVerdictIsTheCommandsAndTheReplayRepeatsItWithoutThisMachinesPaths() throws IOException {
        Path plan = pages.plan(TRIANGLE);
        Path device = pages.file("slow.json", "{\"switchover_base\": \"4ms\"}");
        JsonNode printed = pages.write("sweep", plan, "--max-outage 20ms --strict --device A=" + device)
                .expect(1)
                .json();
        JsonNode data = pages.data();

        assertThat(data.at("/sweep/verdict/reasons")).isEqualTo(printed.get("reasons"));
        assertThat(data.get("replay").asText())
                .startsWith("switchback emulate plan.json ")
                .contains(" --max-outage=20ms", " --strict", " --device=A=slow.json");
        assertThat(Files.readString(pages.page())).doesNotContain(pages.folder().toString());
        JsonNode again = pages.replay(data.get("replay").asText() + " "
                        + data.at("/sweep/rows/0/arguments").asText())
                .expect(1)
                .json();
        assertThat(again.get("worst_outage_ms")).isEqualTo(printed.get("worst_outage_ms"));
    }

    @Test
    void filesOfOneNameAreToldApartInAReplay() throws IOException {
        Path device = Files.createDirectory(pages.folder().resolve("vendor")).resolve("plan.json");
        pages.write("emulate", pages.plan(TRIANGLE), "--device=" + Files.writeString(device, "{}"))
                .expect(0);
        assertThat(pages.data().get("replay").asText()).endsWith("/plan.json --device=vendor/plan.json");
    }

    @Test
    void aRunAndItsSweepAgreeOnTheCapacityThatALinkNeeds() throws IOException {
        Path plan = pages.plan(THIN_DETOUR, "--demands", pages.file("demands.csv", HEAVY));
        pages.write("sweep", plan, "").expect(0);
        JsonNode sweep = pages.data().get("sweep");
        pages.write("emulate", plan, "--fail A:B").expect(0);

        // A>C is the third link's forward direction.
        assertThat(sweep.at("/loads/4/worst").asDouble()).isEqualTo(3);
        assertThat(pages.data().at("/runs/0/loads/4/worst").asDouble()).isEqualTo(3);
        assertThat(sweep.at("/rows/0/fate").asText()).isEqualTo("overloaded");
    }

    @Test
    void unrecoveredFlowsRankByTheTrafficThatTheyLose() throws IOException {
        String demands = "source,target,rate\nA,C,1M\nA,D,30M\nC,A,2M\nD,A,400M\n";
        Path plan = pages.plan(TRIANGLE, "--demands", pages.file("demands.csv", demands));
        // The run ends before BFD can notice the cut.
        pages.write("emulate", plan, "--fail A:C@200ms --duration 215ms").expect(0);

        assertThat(pages.data().at("/runs/0/flows"))
                .map(flow -> flow.get("source") + ">" + flow.get("target") + " "
                        + flow.get("state").asText())
                .containsExactly("3>0 unrecovered", "0>3 unrecovered", "2>0 unrecovered", "0>2 unrecovered");
    }

    @Test
    void noFlowIsShownWithALongerOutageThanTheWorst() throws IOException {
        // At this scale, each flow of the smaller demand sends a frame every 205 ms.
        Path demands = pages.file("demands.csv", "source,target,rate\nA,B,2G\nB,A,10M\n");
        Path plan = pages.plan(TRIANGLE, "--demands", demands);
        pages.write("emulate", plan, "--fail A:B@500ms --bfd 100ms:3 --traffic 1/1000 --duration 2s");
        JsonNode run = pages.data().at("/runs/0");

        assertThat(run.get("flows")).hasSize(2);
        assertThat(run.get("flows").findValues("outageMs"))
                .allMatch(
                        ms -> ms.asDouble() <= run.at("/summary/worstOutageMs").asDouble());
    }

    @Test
    void aComparisonPrefersWhatPassesAndCountsEachScenarioOnce() throws IOException {
        // On a ring of five, some destinations have no loop-free alternate. ECMP waits for the network to converge.
        Path ring = pages.file("ring.csv", "source,target,delay\nA,B,1\nB,C,1\nC,D,1\nD,E,1\nE,A,1\n");
        pages.write("compare", ring, "--schemes lfa,ecmp,facility --flows 1 --load 0.1")
                .expect(0);
        JsonNode schemes = pages.data().get("schemes");

        assertThat(schemes)
                .map(scheme -> scheme.get("name").asText() + " "
                        + scheme.get("standing").asText())
                .containsExactly("facility CLEAN", "ecmp FAILS", "lfa LOSES");
        assertThat(schemes)
                .map(scheme -> StreamSupport.stream(
                                scheme.at("/sweep/outages/fates").spliterator(), false)
                        .mapToInt(JsonNode::asInt)
                        .sum())
                .containsOnly(6);
        assertThat(schemes.at("/2/sweep/outages/counts")).isEmpty();
        assertThat(schemes.at("/2/comparable").asBoolean()).isFalse();
        String line = schemes.at("/0/replay").asText() + " "
                + schemes.at("/0/sweep/rows/0/arguments").asText();
        assertThat(pages.replay(line).expect(0).json().get("worst_outage_ms"))
                .isEqualTo(schemes.at("/0/sweep/worstOutageMs"));
    }

    @Test
    void anotherSweepsResultIsRefused() throws IOException {
        Emulation base = Emulation.of(PlanFile.read(pages.plan(TRIANGLE)));
        SweepResult result = Sweep.of(base).run();
        assertThatThrownBy(() -> Report.of(Sweep.of(base).manner("los"), result))
                .hasMessageContaining("did not come from this sweep");
    }

    @Test
    void theSameRunGivesTheSameBytesWithTheLicence() throws IOException {
        Emulation emulation = Emulation.of(PlanFile.read(pages.plan(TRIANGLE))).fail("A:B");
        Report.of(emulation.run()).write(pages.page());
        String first = Files.readString(pages.page());
        Report.of(emulation.run()).write(pages.page());
        assertThat(first.equals(Files.readString(pages.page()))).isTrue();
        assertThat(first.substring(0, first.indexOf("<script")))
                .contains("default-src 'none'", "Apache ECharts", "Version 2.0, January 2004", "2017, Baidu Inc.");
    }

    @Test
    void aReportDoesNotReplaceAPlanOrAFolder() throws IOException {
        Path plan = pages.plan(TRIANGLE);
        assertThat(Cli.run("emulate", plan, "--report", plan).expect(2).err()).contains("ends in .html");
        assertThat(Cli.run("emulate", plan, "--report", pages.folder())
                        .expect(2)
                        .err())
                .contains("not a regular file");
        assertThat(PlanFile.read(plan).network().nodes()).hasSize(4);
    }

    @Test
    void theDemoIsReplayedWithoutAPlanFile() throws IOException {
        Cli.run("demo", "--scheme", "facility", "--flows", "1", "--bfd", "20ms:3", "--report", pages.page())
                .expect(0);
        assertThat(pages.data().get("replay").asText())
                .isEqualTo("switchback demo --scheme=facility --flows=1 --bfd=20ms:3");
        assertThat(pages.data().at("/network/geographic").asBoolean()).isTrue();
    }
}
