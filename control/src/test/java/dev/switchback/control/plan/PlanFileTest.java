package dev.switchback.control.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import dev.switchback.control.internal.plan.HardwareNeeds;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlanFileTest {
    @TempDir
    Path folder;

    @Test
    void readsEveryKeyOfVersionOne() throws IOException {
        Plan plan = Fixtures.plan(folder);
        RouterTables bern = plan.routers().get(0);

        assertThat(plan.network().arc(3)).isEqualTo(new Link.Direction(1e9, 2, 5));
        assertThat(plan.network().risks())
                .containsExactly(new Risk("bridge", 0.01, List.of(new Risk.Member(0, 1), new Risk.Member(1, 0.5))));
        assertThat(plan.demands()).containsExactly(new Demand(0, 1, 1e6, 5), new Demand(1, 0, 2.5));
        assertThat(plan.scenarios().get(2)).isEqualTo(new Scenario("Bern", 0.25, List.of(0, 1), List.of(0)));
        assertThat(bern.noticeHops()).isEqualTo(RouterTables.UNLIMITED_HOPS);
        assertThat(bern.signals())
                .containsExactly(
                        new Signal("bfd-eth1", new Signal.LinkBfd(1, "100.64.0.1"), 0, 5_000_000_000L),
                        new Signal("light", new Signal.Carrier(2), 3_300_000, 0),
                        new Signal("lsp", new Signal.PathBfd(1, List.of(100), "172.16.0.2", 1, 2)),
                        new Signal("south", new Signal.Notice(1)));
        assertThat(bern.nextHops().get(1).bypasses())
                .containsExactly(new NextHop.Bypass(RouterTables.ANY_CLASS, 1), new NextHop.Bypass(5, 1));
        assertThat(bern.groups().get(0))
                .isEqualTo(new Group(
                        List.of(
                                new Group.Member(new Leg(false, List.of(100), 1, List.of(2), 0, true), 0.75, 0),
                                new Group.Member(new Leg(false, List.of(101), 2), 0, 1)),
                        List.of(new Group.Case(List.of(2, 3), List.of(new Group.Share(1, 1)))),
                        true,
                        16,
                        "standard"));
        assertThat(bern.ilm())
                .containsExactly(
                        new IlmEntry(102, new Leg(true, List.of(), Leg.LOOK_UP_AGAIN)),
                        new IlmEntry(103, new Action.UseGroup(2)));
    }

    @Test
    void writesAnEntryToALineAndLeavesDefaultsOut() throws IOException {
        PlanFile.write(Fixtures.plan(folder), folder.resolve("out.json"));

        assertThat(Files.readString(folder.resolve("out.json"))).isEqualTo(Fixtures.planText());
    }

    @Test
    void gzipsByNameWithTheSameBytesEachTime() throws IOException {
        Plan plan = Fixtures.plan(folder);
        PlanFile.write(plan, folder.resolve("a.json.gz"));
        PlanFile.write(PlanFile.read(folder.resolve("a.json.gz")), folder.resolve("b.json.gz"));

        assertThat(Files.readAllBytes(folder.resolve("a.json.gz"))).startsWith(0x1f, 0x8b);
        assertThat(folder.resolve("b.json.gz")).hasSameBinaryContentAs(folder.resolve("a.json.gz"));
        assertThat(PlanFile.read(folder.resolve("b.json.gz"))).isEqualTo(plan);
    }

    @Test
    void takesKeysInAnyOrder() throws IOException {
        assertThat(read(sorted(Fixtures.planText()))).isEqualTo(Fixtures.plan(folder));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void takesAByteOrderMarkAndWindowsLineEnds(String charset) throws IOException {
        byte[] saved = ("\ufeff" + Fixtures.planText().replace("\n", "\r\n")).getBytes(charset);

        assertThat(PlanFile.read(Files.write(folder.resolve("saved.json"), saved)))
                .isEqualTo(Fixtures.plan(folder));
    }

    @Test
    void fillsInWhatAPersonLeavesOut() throws IOException {
        Plan plan = read("""
                {"format": "switchback-plan", "version": 1,
                 "nodes": [{"name": "A"}, {"name": "B"}],
                 "links": [{"id": 7, "source": "A", "target": "B", "capacity": "2.5G", "delay": "500us"}],
                 "scenarios": [{"name": "intact", "weight": 0.5}, {"name": "cut", "links": [7]}, {"name": "again", "links": ["7"]}],
                 "routers": [{"node": "B", "address": "192.0.2.2", "ports": []},
                   {"node": "A", "address": "192.0.2.1", "fec": [{"prefix": "0.0.0.0/0", "via": "peer"}],
                    "next_hops": [{"name": "peer", "port": "p"}], "ports": [{"name": "p", "mac": "02:00:00:00:00:01"}]}]}
                """);

        assertThat(plan.network().arc(1)).isEqualTo(new Link.Direction(2.5e9, 0.5, 1));
        assertThat(plan.scenarios()).extracting(Scenario::weight).containsExactly(0.5, 0.25, 0.25);
        assertThat(plan.routers().get(0).fec())
                .containsExactly(new FecEntry(RouterTables.ANY_CLASS, "0.0.0.0/0", new Leg(false, List.of(), 0)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            "version": 1,                 | "version": 3,                  | format version 3, but this Switchback reads version 2. Use a newer
            "switchback-plan"             | "other"                        | is not a plan
            "tier": 1                     | "teir": 1                      | the key 'teir' is not known here. The nearest is 'tier'
            "tier": 1                     | "tier": 1, "tier": 2           | the key 'tier' appears twice
            "tier": 1                     | "tier": 1.5                    | 'tier' is '1.5', not a whole number
            "tier": 1                     | "tier": 1,                     | is not valid JSON
            "weight": 0.75                | "weight": -1                   | a weight is -1.0
            "weight": 0.75                | "weight": 1e999                | a weight is Infinity
            "weight": 0.75                | "weight": "heavy"              | 'weight' is the text 'heavy', not a number
            {"1": 1}                      | {"2": 1}                       | there is no leg 2
            "via": "eth2#2"               | "via": "eth2#3"                | no next hop is named 'eth2#3'. The nearest is 'eth2#2'
            "signals": ["lsp"]            | "signals": ["lps"]             | no signal is named 'lps'
            "label": 103                  | "label": 102                   | the incoming label '102' appears twice
            "label": 103                  | "label": 3                     | the incoming label is 3. Give one from 16 to 1048575
            "label": 103,                 | "label": 103, "pop": true,     | both 'group' and 'pop'
            "label": 102, "pop": true     | "label": 102                   | a leg does nothing
            [101], "via": "eth2#2"        | [1048576], "via": "eth2#2"     | a pushed label is 1048576
            "10.0.1.0/24"                 | "ten"                          | 'ten' is not a prefix
            "02:00:00:00:00:02"           | "02:00"                        | '02:00' is not a MAC address
            "hold_off": "3.3ms"           | "hold_off": "soon"             | 'soon' is not a time
            "carrier": "eth2",            | "carrier": "eth2", "notice": 1, | a signal has 2 sources
            "name": "g1"                  | "name": "g0"                   | a second group is named 'g0'
            "discriminator": 1,           | "discriminator": 9,            | has no other end for the session 'lsp'
            "rate": 2.5                   | "rate": -2.5                   | the rate is -2.5
            "target": "Bern"              | "target": "Berne"              | no node is named 'Berne'. The nearest is 'Bern'
            {"demand": 1,                 | {"demand": 2,                  | there is no demand 2
            """)
    void aFaultIsToldByFileLineAndCause(String good, String bad, String cause) {
        String text = Fixtures.planText();
        long line = text.substring(0, text.indexOf(good) + 1).lines().count();

        assertThatThrownBy(() -> read(text.replace(good, bad)))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith(folder.resolve("plan.json") + ":" + line + ": ")
                .hasMessageContaining(cause);
    }

    @Test
    void anOverDeepPushIsRefusedAndAnEntropyLabelCountsTwo() throws IOException {
        String thirty = Fixtures.planText()
                .replace("[100], \"via\": \"eth1\", \"sig", "[" + "20,".repeat(29) + "20], \"via\": \"eth1\", \"sig");

        assertThat(HardwareNeeds.stackDepth(read(thirty).routers().get(0))).isEqualTo(32);
        assertThatThrownBy(() -> read(thirty.replace("[20,", "[20,20,")))
                .hasMessageContaining("33 labels are pushed, more than the limit of 32");
    }

    @Test
    void aNewerVersionIsNamedEvenAfterKeysThatWeDoNotKnow() throws IOException {
        String newer = sorted(Fixtures.planText().replace("\"version\": 1,", "\"version\": 7, \"areas\": [],"));

        assertThatThrownBy(() -> read(newer)).hasMessageContaining("format version 7");
    }

    @Test
    void filesThatAreNoPlansAreRefused() {
        String text = Fixtures.planText();

        assertThatThrownBy(() -> read("")).hasMessageContaining("is empty");
        assertThatThrownBy(() -> read("[]")).hasMessageContaining("the file is a list, not an object");
        assertThatThrownBy(() -> read("{\"directed\": false, \"nodes\": []}")).hasMessageContaining("is not a plan");
        assertThatThrownBy(() -> read(text.substring(0, 2000))).hasMessageContaining("ends in the middle");
        assertThatThrownBy(() -> read(text + text)).hasMessageContaining("text follows the closing brace");
        assertThatThrownBy(() -> read(text.replace("[1, 2]", "[".repeat(100_000))))
                .hasMessageContaining("nests deeper than the limit of 32");
        assertThatThrownBy(() -> PlanFile.read(folder.resolve("absent"))).hasMessageContaining("no such file");
    }

    @Test
    void aListOverTheLimitIsRefused() {
        String text = Fixtures.planText().replace("[1, 2]", "[" + "0,".repeat(4_000_000) + "0]");

        assertThatThrownBy(() -> read(text)).hasMessageContaining("more entries than the limit of 4000000");
    }

    @Test
    void aFileOverTheLimitIsRefusedUnread() throws IOException {
        try (RandomAccessFile sparse =
                new RandomAccessFile(folder.resolve("huge").toFile(), "rw")) {
            sparse.setLength((1L << 30) + 1);
        }

        assertThatThrownBy(() -> PlanFile.read(folder.resolve("huge"))).hasMessageContaining("limit of 1024 MiB");
    }

    @Test
    void aBadPlanBuiltInCodeIsToldByItsPlaceAndOverwritesNothing() throws IOException {
        Plan good = Fixtures.plan(folder);
        RouterTables last = good.routers().get(1);
        List<IlmEntry> ilm = List.of(last.ilm().get(0), new IlmEntry(200, new Action.UseGroup(4)));
        RouterTables broken = new RouterTables(
                last.address(), last.ports(), last.signals(), last.nextHops(), List.of(), ilm, List.of(), 0);
        Plan bad = new Plan(
                good.origin(),
                good.network(),
                good.demands(),
                good.scenarios(),
                List.of(),
                List.of(),
                List.of(good.routers().get(0), broken));

        assertThatThrownBy(broken::validate)
                .hasMessage("router '172.16.0.2', ilm[1]: there is no group 4. Define one.");
        assertThatThrownBy(() -> PlanFile.write(bad, folder.resolve("fixture.json")))
                .hasMessageStartingWith("router 'Zürich', ilm[1]");
        assertThat(PlanFile.read(folder.resolve("fixture.json"))).isEqualTo(good);
    }

    private Plan read(String text) throws IOException {
        return PlanFile.read(Files.writeString(folder.resolve("plan.json"), text));
    }

    private static String sorted(String text) throws IOException {
        ObjectMapper mapper = new ObjectMapper().enable(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS);
        return mapper.writeValueAsString(mapper.readValue(text, Map.class));
    }
}
