package dev.switchback.testbed.report;

import static dev.switchback.testbed.report.Browser.DESK_PX;
import static dev.switchback.testbed.report.Browser.PHONE_PX;
import static dev.switchback.testbed.report.Pages.HEAVY;
import static dev.switchback.testbed.report.Pages.THIN_DETOUR;
import static dev.switchback.testbed.report.Pages.TRIANGLE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.switchback.control.plan.PlanFile;
import dev.switchback.testbed.emulation.Emulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reports as their readers meet them, all in one Chromium. */
@Tag("slow")
class ReportInBrowserTest {
    private static Browser browser;
    private Pages pages;

    @BeforeAll
    static void startTheBrowser(@TempDir Path profile) throws IOException {
        browser = new Browser(profile);
    }

    @AfterAll
    static void stopTheBrowser() {
        if (browser != null) {
            browser.close();
        }
    }

    @BeforeEach
    void useAFolder(@TempDir Path folder) {
        pages = new Pages(folder);
    }

    @AfterEach
    void noScriptFailed() {
        assertThat(browser.console()).isEmpty();
    }

    private void open(String command, Path file, String options) throws IOException {
        pages.write(command, file, options);
        browser.open(pages.page(), DESK_PX);
    }

    private static String tone() {
        return browser.run("return one('header').className").asText();
    }

    private static String focused() {
        return browser.text(":focus");
    }

    private static void slideTo(double timeMs) {
        browser.run(
                "one('.slider input').value = " + timeMs + "; one('.slider input').dispatchEvent(new Event('input'))");
    }

    /** A grid of routers with long names, whose links have 1 ms. */
    private static String grid(int across, int down) {
        return IntStream.range(0, across * down)
                .boxed()
                .flatMap(at -> IntStream.of(at % across + 1 < across ? at + 1 : -1, at + across)
                        .filter(next -> next >= 0 && next < across * down)
                        .mapToObj(next -> town(at) + "," + town(next) + ",1\n"))
                .collect(Collectors.joining("", "source,target,delay\n", ""));
    }

    private static String town(int number) {
        return (number == 137 ? "Zürich" : "Saarbrucken") + "-core" + number;
    }

    @Test
    void aRunLeadsWithItsOutageAndSaysWhereTheTimeWent() throws IOException {
        JsonNode json =
                pages.write("emulate", pages.plan(TRIANGLE), "--fail A:B@200ms").json();
        browser.open(pages.page(), DESK_PX);

        assertThat(browser.text("h1"))
                .isEqualTo(
                        "Traffic recovered in " + json.get("worst_outage_ms").asInt() + " ms, within the 50 ms target");
        assertThat(tone()).isEqualTo("good");
        assertThat(browser.text("header .lead")).startsWith("Link A – B fails at 200 ms.");
        assertThat(browser.text("header")).contains("Passed in this run", "not the worst case");
        assertThat(browser.texts(".link.cut")).containsExactly("A – B");
        assertThat(browser.text(".hops.active")).contains("New path", "C");
        assertThat(browser.texts(".parts li b")).anyMatch(part -> part.startsWith("Detection: "));
        assertThat(pages.replay(browser.text(".command code")).json().get("digest"))
                .isEqualTo(json.get("digest"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            emulate | --fail node=D@200ms                   | late | 6 demands went down with their router
            emulate | --fail C:D@200ms                      | late | 6 demands lost every path
            emulate | --fail A:C@200ms --duration 215ms     | bad  | 4 demands did not recover
            emulate | --fail A:B --max-outage 5ms           | bad  | over the 5 ms target
            emulate | --fail A:B --sample 5                 | late | within the 50 ms target
            sweep   | --flows 1                             | late | but 1 of them cuts traffic off
            sweep   | --max-outage 5ms                      | bad  | 3 of 5 scenarios fail. Traffic is out for
            sweep   | --failures nodes --max-utilization 1% | bad  | over the limit of 1%
            """)
    void theHeadlineTellsTheWorstInACustomersWords(String command, String options, String tone, String headline)
            throws IOException {
        open(command, pages.plan(TRIANGLE), options);

        assertThat(browser.text("h1")).contains(headline);
        assertThat(tone()).isEqualTo(tone);
        browser.run("all('.command').forEach((command) => command.remove())");
        assertThat(browser.text("main"))
                .doesNotContainPattern("node=| --[a-z]|[a-z]_[a-z]|[A-D][:>][A-D]|null|undefined|NaN");
    }

    @Test
    void anOverloadIsInTheAnswerWithTheCapacityThatWouldMendIt() throws IOException {
        Path demands = pages.file("demands.csv", HEAVY);
        open("sweep", pages.plan(THIN_DETOUR, "--demands", demands), "");

        assertThat(browser.text("h1")).endsWith("but A → C is overloaded, at 300%");
        assertThat(tone()).isEqualTo("late");
        assertThat(browser.text("main")).contains("Links that need capacity", "A → C has 1 Gbit/s, and needs 3 Gbit/s");
        assertThat(browser.text("header")).contains("Passed, with warnings").doesNotContain("not the worst case");
        assertThat(browser.text(".tag")).startsWith("Worst: ");

        open("compare", pages.folder().resolve("net.csv"), "--schemes ecmp,facility --demands " + demands);
        assertThat(browser.text("h1")).startsWith("Choose facility, and add capacity");
        assertThat(tone()).isEqualTo("late");
        browser.focus(".row").press("Enter");
        assertThat(browser.text("tr.detail")).contains("A → C (300%)");
    }

    @Test
    void theMapFollowsEveryChangeOfPathAndTheKeyboardStepsThroughThem() throws IOException {
        open("emulate", pages.plan(TRIANGLE), "--fail A:B@200ms --repair A:B@400ms");
        double revertedMs = browser.run("return report.runs[0].timeline.findLast((e) => e.event == 'reverted').timeMs")
                .asDouble();

        // BFD at 10 ms x 3 cannot notice before 220 ms, and has by 235.
        List<String> seen = new ArrayList<>();
        for (double timeMs : List.of(190.0, 210.0, 300.0, revertedMs + 1)) {
            slideTo(timeMs);
            seen.add(browser.texts(".cross").size() + " "
                    + browser.text(".hops.active h3").split("\n", -1)[0]);
        }
        assertThat(seen).containsExactly("0 Usual path", "1 Lost", "1 New path", "0 Usual path");

        slideTo(0);
        browser.focus(".slider input");
        List<String> told = new ArrayList<>();
        for (int press = 0; press < 16; press++) {
            told.add(browser.press("ArrowRight").text(".clock"));
        }
        assertThat(String.join("\n", told))
                .containsSubsequence(
                        "Link A – B fails", "moves its traffic off", "is repaired", "moves its traffic back");
    }

    @Test
    void playLingersOnTheOutage() throws IOException {
        open("emulate", pages.plan(TRIANGLE), "--fail A:B@200ms --duration 5s");
        slideTo(201);
        double reachedMs = browser.run("""
                        one(".play").click();
                        const started = performance.now();
                        await new Promise((done) => setTimeout(done, 300));
                        one(".play").click();
                        return (one(".slider input").valueAsNumber - 201) * 1000 / (performance.now() - started);
                        """).asDouble();
        // An outage of 20 to 35 ms takes four seconds, so a second of playing covers at most 9 ms.
        assertThat(reachedMs).isGreaterThan(0).isLessThan(10);
    }

    @Test
    void anUnrecoveredFlowKeepsItsWarningAndARowChoosesItsFlow() throws IOException {
        open("emulate", pages.plan(TRIANGLE), "--fail A:C@200ms --duration 215ms");
        slideTo(1e9);
        assertThat(browser.text(".clock")).contains("is lost (never recovered)");

        String second = browser.focus("section tr.opens:nth-child(2) .row").text(":focus");
        browser.press(" ");
        assertThat(browser.text("option:checked")).startsWith(second);
    }

    @Test
    void theKeyboardKeepsItsPlaceInATable() throws IOException {
        open("sweep", pages.plan(grid(4, 3)), "--flows 1 --sample 20");
        String row = browser.focus("tr.opens:nth-child(4) .row").text(":focus");

        browser.press(" ");
        assertThat(browser.texts("tr.detail")).hasSize(2);
        assertThat(focused()).isEqualTo(row);
        browser.press("Enter");
        assertThat(browser.texts("tr.detail")).hasSize(1);

        // The grid's 17 links and the intact network, ten at first.
        browser.focus(".table > .more").press("Enter");
        assertThat(browser.texts("tr.opens:has([aria-expanded]) .row"))
                .hasSize(18)
                .element(10)
                .isEqualTo(focused());
    }

    @Test
    void aRouterIsFoundByNameOnALargeMapWithoutAMouse() throws IOException {
        Path demands = pages.file("demands.csv", "source,target,rate\n%s,%s,1G\n".formatted(town(137), town(139)));
        Path plan = pages.plan(grid(20, 10), "--demands", demands, "--failures", "none");
        open("emulate", plan, "--fail " + town(137) + ":" + town(138));
        String shown = "return all('.name').map((name) => name.textContent).join() + one('.node').getAttribute('cx')";

        browser.focus(".search input").type("zurich").press("Enter");
        assertThat(browser.text(".inspector")).contains("Router " + town(137), town(139), "Its 4 links");
        assertThat(browser.texts(".name")).contains(town(137), town(117));

        browser.focus(".inspector .table:last-child .row").press("Enter");
        assertThat(browser.text(".inspector")).startsWith("Link ").contains("10 Gbit/s");
        JsonNode before = browser.run(shown);
        browser.focus(".surface").press("ArrowLeft");
        assertThat(browser.run(shown)).isNotEqualTo(before);

        browser.press("Escape", "0", "+", "+", "+", "+", "+", "+");
        assertThat(browser.texts(".name")).as("zooming keeps a router in view").isNotEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "emulate, --fail node=Saarbrucken-core5@100ms --repair node=Saarbrucken-core5@200ms --flows 1",
        "sweep,   --flows 1 --sample 20 --failures links:2",
        "compare, '--flows 1 --sample 20 --schemes ecmp,lfa,facility --load 0.9'"
    })
    void everyPageReadsOnAPhoneAndPrintsWholeOnA4(String command, String options) throws IOException {
        Path plan = pages.plan(grid(4, command.equals("sweep") ? 2 : 3));
        pages.write(command, command.equals("compare") ? pages.folder().resolve("net.csv") : plan, options);

        browser.open(pages.page(), PHONE_PX);
        browser.run("all('.row[aria-expanded=false]').slice(0, 2).forEach((row) => row.click())");
        assertThat(browser.illegible()).isEmpty();
        String place = "return one('.node').getAttribute('cx')";
        double x = browser.run(place).asDouble();
        browser.swipe(".surface", 60, 60);
        assertThat(browser.run(place).asDouble() - x).isCloseTo(60, within(1.0));

        browser.open(pages.page(), DESK_PX);
        assertThat(browser.illegible()).isEmpty();
        List<String> onScreen = browser.texts(
                "h1, h2, .tile b, td:not([colspan]):not(:has(.flag)), .bars b, .hops li span:first-child");
        PrintedPages printed = PrintedPages.of(browser.print());
        assertThat(printed.widthMm()).isCloseTo(210, within(0.5));
        assertThat(printed.rightmostMm()).as("the margin is 12 mm").isLessThan(198.5);
        assertThat(onScreen)
                .allSatisfy(text -> assertThat(squeezed(printed.text())).contains(squeezed(text)));
        assertThat(printed.text()).doesNotContain("Show more", "Copy", "Play");
        assertThat(printed.texts())
                .filteredOn(page -> page.contains("Outage (ms)"))
                .as("a chart stays on one page: its axis is with its target, or with the curve's caption")
                .anyMatch(page -> page.contains("50 ms target"))
                .allMatch(page -> page.contains("50 ms target") || page.contains("the share that is back"));
        if (command.equals("sweep")) {
            assertThat(printed.text()).as("the last row").containsPattern("No failure – 0");
            assertThat(printed.texts())
                    .filteredOn(page -> page.matches(".* \\+ link .* ms 0 .*"))
                    .hasSizeGreaterThan(1)
                    .allMatch(page -> page.contains("Worst flow"));
        }
        assertThat(browser.texts(".table > .more"))
                .as("the screen is as it was")
                .anyMatch(text -> text.startsWith("Show more"));
    }

    private static String squeezed(String text) {
        return text.replaceAll("\\s", "");
    }

    @Test
    void hostileNamesStayText() throws IOException {
        List<String> names = List.of("</script><!--", "<img src=x onerror=console.log(1)>", "{{script}} {b} $1 & é [(");
        Path plan = pages.plan("source,target\n%1$s,%2$s\n%2$s,%3$s\n%3$s,%1$s\n".formatted(names.toArray()));
        pages.write("sweep", plan, "").expect(0);
        // Without the policy, so that it is not what keeps them harmless.
        Files.writeString(pages.page(), Files.readString(pages.page()).replaceFirst("<meta http-equiv[^>]*>", ""));
        browser.open(pages.page(), DESK_PX).focus(".search input").type("<img").press("Enter");
        browser.run("all('.chart').forEach((box) => echarts.getInstanceByDom(box)"
                + ".dispatchAction({ type: 'showTip', seriesIndex: 0, dataIndex: 0 }))");

        assertThat(browser.text("main")).contains(names);
        assertThat(browser.texts("img")).isEmpty();
    }

    @Test
    void thePolicyRefusesForeignScriptsAndFiles() throws IOException {
        Report.of(Emulation.of(PlanFile.read(pages.plan(TRIANGLE))).run()).write(pages.page());
        String added = "<script>document.title = 'ran'</script><img src=local.png>";
        browser.load(Files.writeString(pages.page(), Files.readString(pages.page()) + added), DESK_PX);

        assertThat(browser.text("h1")).isEqualTo("The intact network lost no packet");
        assertThat(browser.run("return document.title").asText()).isEqualTo("Failover report");
        assertThat(browser.console()).hasSize(2).allMatch(line -> line.contains("Content Security Policy"));
        browser.console().clear();
    }
}
