package dev.switchback.testbed.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.switchback.control.plan.PlanFile;
import dev.switchback.testbed.cli.Cli;
import dev.switchback.testbed.emulation.Emulation;
import dev.switchback.testbed.sweep.Sweep;
import dev.switchback.testbed.sweep.SweepResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reports as their readers meet them. The network is a triangle of 1 ms links, with a spur from C to D. */
class ReportTest {
    private static final String TRIANGLE = "source,target,delay\nA,B,1\nB,C,1\nA,C,1\nC,D,1\n";

    @TempDir
    Path folder;

    private Path page() {
        return folder.resolve("report.html");
    }

    private Path plan(String network) throws IOException {
        Path plan = folder.resolve("plan.json");
        Cli.run("plan", Files.writeString(folder.resolve("net.csv"), network), "--scheme", "facility", "-o", plan)
                .expect(0);
        return plan;
    }

    private JsonNode data() throws IOException {
        Matcher data = Pattern.compile("application/json\">(.*?)</script>").matcher(Files.readString(page()));
        assertThat(data.find()).isTrue();
        return new ObjectMapper().readTree(data.group(1));
    }

    /** Runs a replay command whose words need no quotes, with plans kept in the test's folder. */
    private JsonNode replay(String line) {
        JsonNode last = null;
        for (String command : line.replace(
                        "facility.plan.json", folder.resolve("again.json").toString())
                .split(" && ")) {
            last = Cli.run(Arrays.stream((command + " --json").split(" "))
                            .skip(1)
                            .toArray())
                    .expect(0)
                    .json();
        }
        return last;
    }

    @Test
    @Tag("slow")
    void anEmulationLeadsWithItsOutageAndDrawsTheCutAndBothPaths() throws Exception {
        JsonNode json = Cli.run("emulate", plan(TRIANGLE), "--fail", "A:B@200ms", "--json", "--report", page())
                .expect(0)
                .json();
        Browser browser = Browser.open(page());
        assertThat(browser.headline())
                .isEqualTo(
                        "Traffic recovered in " + json.get("worst_outage_ms").asInt() + " ms, within the 50 ms target");
        assertThat(browser.charts())
                .containsExactly(
                        "Traffic delivered over time", "Outages of flows against the target", "Utilization (%)");
        assertThat(browser.all("class=\"(link[^\"]*)\"")).containsExactlyInAnyOrder("link", "link", "link", "link cut");
        assertThat(browser.all("<g class=\"(path[^\"]*)\"")).containsExactly("path", "path active");
        assertThat(browser.dom())
                .contains("Unrecovered demands</span><b>0</b>", ">50 ms target</text>", "class=\"stack\"");
        assertThat(replay(browser.all("class=\"command\"><code>(.*?)</code>").get(0))
                        .get("digest"))
                .isEqualTo(json.get("digest"));
    }

    @Test
    @Tag("slow")
    void theSliderGoesThroughTheCutAndTheRepair() throws Exception {
        Cli.run("emulate", plan(TRIANGLE), "--fail", "A:B@200ms", "--repair", "A:B@400ms", "--report", page())
                .expect(0);
        // BFD at 10 ms x 3 cannot notice before 220 ms, and has by 235.
        Browser browser = Browser.drive(page(), """
                const input = document.querySelector("input");
                const seen = [190, 210, 300, 1e9].map((time) => {
                  input.value = time;
                  input.dispatchEvent(new Event("input"));
                  const shown = document.querySelector(".hops.active h3")?.firstChild.data ?? "out";
                  return `${document.querySelectorAll(".cross").length} ${shown}`;
                });
                document.querySelector("h1").textContent = seen.join(", ");
                """);
        assertThat(browser.headline()).isEqualTo("0 Before, 1 out, 1 While failed, 0 After");
    }

    @Test
    @Tag("slow")
    void theSliderStartsBeforeTheFirstLostProbeWasSent() throws Exception {
        // D's probes take 60 ms to reach C, so those sent from 139 ms on run into the cut.
        Cli.run("emulate", plan(TRIANGLE.replace("C,D,1", "C,D,60")), "--fail", "A:C@200ms", "--report", page())
                .expect(0);
        String start =
                Browser.open(page()).all("type=\"range\" min=\"([^\"]*)\"").get(0);
        assertThat(Double.parseDouble(start)).isBetween(50.0, 139.0);
    }

    @Test
    @Tag("slow")
    void demandsThatNeverComeBackTakeTheHeadline() throws Exception {
        // The four demands between A and C or D cross the cut, and the run ends before BFD can notice it.
        Cli.run("emulate", plan(TRIANGLE), "--fail", "A:C@200ms", "--duration", "210ms", "--report", page())
                .expect(0);
        Browser browser = Browser.open(page());
        assertThat(browser.headline()).isEqualTo("4 demands did not recover");
        assertThat(browser.dom()).contains("<header class=\"bad\">");
    }

    @Test
    @Tag("slow")
    void aSampleIsOwnedUpToBesideTheAnswer() throws Exception {
        Cli.run("emulate", plan(TRIANGLE), "--fail", "node=D", "--sample", "5", "--report", page())
                .expect(0);
        assertThat(Browser.open(page()).all("class=\"warning\">(.*?)</p>"))
                .singleElement()
                .asString()
                .contains("5 of the plan's 12");
    }

    @Test
    @Tag("slow")
    void aSweepSortsItsScenarios() throws Exception {
        Cli.run("sweep", plan(TRIANGLE), "-o", folder.resolve("out"), "--max-outage", "5ms", "--report", page())
                .expect(1);
        Browser browser = Browser.drive(page(), """
                document.querySelector("th button").click();
                document.querySelector("select").selectedIndex = 4;
                document.querySelector("select").dispatchEvent(new Event("change"));
                """);
        assertThat(browser.headline())
                .startsWith("The worst outage in 5 scenarios is")
                .endsWith("over the 5 ms target");
        assertThat(browser.all("class=\"opens\"[^>]*><td[^>]*>(.*?)</td>"))
                .containsExactly("A:B", "A:C", "B:C", "C:D", "intact");
        assertThat(browser.charts()).hasSize(3);
    }

    @Test
    @Tag("slow")
    void hostileNamesStayText() throws Exception {
        List<String> names = List.of("</script><!--", "<img src=x onerror=console.log(1)>", "{{script}} {b} $1 & é");
        Path plan = plan("source,target\n%1$s,%2$s\n%2$s,%3$s\n%3$s,%1$s\n".formatted(names.toArray()));
        Cli.run("sweep", plan, "-o", folder.resolve("out"), "--report", page()).expect(0);
        assertThat(data().get("network").get("nodes").findValuesAsText("name")).isEqualTo(names);
        // Without the policy, so that it is not what keeps them harmless.
        Browser browser = Browser.drive(page(), """
                for (const box of document.querySelectorAll(".chart")) {
                  echarts.getInstanceByDom(box).dispatchAction({ type: "showTip", seriesIndex: 0, dataIndex: 0 });
                }
                """);
        assertThat(browser.dom())
                .contains(
                        "&lt;/script&gt;&lt;!--",
                        "&lt;img src=x onerror=console.log(1)&gt;",
                        "{{script}} {b} $1 &amp;");
        assertThat(browser.all("(<img)")).isEmpty();
        assertThat(browser.charts()).hasSize(3);
    }

    @Test
    @Tag("slow")
    void thePolicyRefusesForeignScriptsAndFiles() throws Exception {
        Report.of(Emulation.of(PlanFile.read(plan(TRIANGLE))).run()).write(page());
        Files.writeString(
                page(), Files.readString(page()) + "<script>document.title = 'ran'</script><img src=local.png>");
        Browser browser = Browser.load(page());
        assertThat(browser.headline()).isEqualTo("The intact network lost no packet");
        assertThat(browser.dom()).contains("<title>Failover report</title>");
        assertThat(browser.console()).hasSize(2).allMatch(line -> line.contains("Content Security Policy"));
    }

    @Test
    @Tag("slow")
    void aComparisonRanksTheSchemesAndReplaysARow() throws Exception {
        Path network = Files.writeString(folder.resolve("net.csv"), TRIANGLE);
        Cli.run("compare", network, "--schemes", "ecmp,facility", "--convergence", "100ms", "--report", page())
                .expect(0);
        Browser browser = Browser.open(page());
        assertThat(browser.headline()).isEqualTo("1 of 2 schemes meets the 50 ms target in every scenario");
        assertThat(browser.charts())
                .containsExactly("Worst outage (ms)", "Utilization (%)", "Outages of scenarios against the target");
        assertThat(browser.all("ms, (\\d+) unrecovered</text>")).containsExactly("0", "0");
        String line = browser.all("class=\"command\"><code>(.*?)</code>").get(0).replace("&amp;", "&");
        assertThat(replay(line).get("worst_outage_ms")).isEqualTo(data().at("/schemes/1/sweep/worstOutageMs"));
    }

    @Test
    void aSweepCountsItsScenariosAndMarksTheBridge() throws IOException {
        Cli.run("sweep", plan(TRIANGLE), "-o", folder.resolve("out"), "--report", page())
                .expect(0);
        JsonNode sweep = data().get("sweep");
        assertThat(sweep.get("onTarget").asInt()).isEqualTo(5);
        assertThat(sweep.get("links").findValuesAsText("partitions"))
                .containsExactly("false", "false", "false", "true");
        assertThat(data().at("/runs/0/scenario")).isEqualTo(sweep.at("/rows/0/scenario"));
    }

    @Test
    void anotherSweepsResultIsRefused() throws IOException {
        Emulation base = Emulation.of(PlanFile.read(plan(TRIANGLE)));
        SweepResult result = Sweep.of(base).run();
        assertThatThrownBy(() -> Report.of(Sweep.of(base).manner("los"), result))
                .hasMessageContaining("did not come from this sweep");
    }

    @Test
    void theSameRunGivesTheSameBytesWithTheLicence() throws IOException {
        Emulation emulation = Emulation.of(PlanFile.read(plan(TRIANGLE))).fail("A:B");
        Report.of(emulation.run()).write(page());
        String first = Files.readString(page());
        Report.of(emulation.run()).write(page());
        assertThat(first.equals(Files.readString(page()))).isTrue();
        assertThat(first.substring(0, first.indexOf("<script")))
                .contains("default-src 'none'", "Apache ECharts", "Version 2.0, January 2004", "2017, Baidu Inc.");
    }

    @Test
    void aReportDoesNotReplaceAPlanOrAFolder() throws IOException {
        Path plan = plan(TRIANGLE);
        assertThat(Cli.run("emulate", plan, "--report", plan).expect(2).err()).contains("ends in .html");
        assertThat(Cli.run("emulate", plan, "--report", folder).expect(2).err()).contains("not a regular file");
        assertThat(PlanFile.read(plan).network().nodes()).hasSize(4);
    }

    @Test
    void theDemoIsReplayedWithoutAPlanFile() throws IOException {
        Cli.run("demo", "--scheme", "facility", "--flows", "1", "--bfd", "20ms:3", "--report", page())
                .expect(0);
        assertThat(data().get("replay").asText()).isEqualTo("switchback demo --scheme=facility --flows=1 --bfd=20ms:3");
        assertThat(data().at("/network/geographic").asBoolean()).isTrue();
    }
}
