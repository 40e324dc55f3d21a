package dev.switchback.control.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.control.internal.plan.HardwareNeeds;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NestedPlanTest {
    @TempDir
    Path folder;

    @Test
    void readsEveryKeyOfVersionTwoAndWritesItBack() throws IOException {
        Plan plan = read(Fixtures.nestedPlanText());
        RouterTables tables = plan.router("PE");

        assertThat(tables.ilm()).containsExactly(new IlmEntry(100, nested(true, 1)));
        assertThat(tables.fec().get(0).action()).isEqualTo(nested(false, 0, 500));
        assertThat(tables.groups().get(0).members().get(0).leg()).isEqualTo(nested(false, 1, 16002));
        assertThat(tables.groups().get(1).minLiveLegs()).isEqualTo(2);
        assertThat(tables.groups().get(1).kept()).isEqualTo(new Group.KeptFlows(-7, List.of(2, 0, 1, 1, 0, 2)));
        assertThat(written(plan)).contains("\"version\": 2");
        assertThat(read(written(plan))).isEqualTo(plan);
        assertThat(written(Fixtures.plan(folder))).contains("\"version\": 1");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"via": "m1"}        | {"via_group": "core"}             | 25: the group leads back to itself by 'via_group'. Give
            "via_group": "lag"}, | "via_group": "core"},             | 25: the group leads back to itself
            "via_group": "lag"}, | "via_group": "lga"},              | 25: no group is named 'lga'. The nearest is 'lag'
            {"via": "m1"}        | {"via": "m1", "via_group": "lag"} | 27: a leg has both 'via' and 'via_group'. Keep one
            "min_live_legs": 2   | "min_live_legs": 4                | 26: min_live_legs is 4. Give one from 1 to 3
            "min_live_legs": 2   | "min_live_legs": 0                | 26: min_live_legs is 0
            [2, 0, 1, 1, 0, 2]   | [3, 0, 1, 1, 0, 2]                | 26: there is no leg 3
            {"via": "m3"}        | {"via": "m3", "tier": 1}          | 26: bucket 0 starts with leg 2
            {"name": "core",     | {"name": "core", "kept": {"salt": -7}, | 25: a group has the same salt as one that it nests
            """)
    void aFaultIsToldByItsLine(String good, String bad, String message) {
        assertThatThrownBy(() -> read(Fixtures.nestedPlanText().replace(good, bad)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("plan.json:" + message);
    }

    @Test
    void threeLevelsAreAllowedAndNoMore() {
        chain(3, false, false).validate();
        assertThatThrownBy(chain(4, false, false)::validate)
                .hasMessageContaining("groups[0]: groups nest 4 deep from this one, more than the limit of 3");
        assertThatThrownBy(chain(100_000, false, false)::validate).hasMessageContaining("nest over 64 deep");
    }

    @Test
    void noLegUnderABypassPops() {
        chain(3, false, true).validate();
        assertThatThrownBy(chain(3, true, true)::validate).hasMessageContaining("a leg of the bypass pops");
    }

    @Test
    void pushesAddUpOverSecondLookups() throws IOException {
        String text = new String(
                getClass().getResourceAsStream("/second-lookup.json").readAllBytes(), StandardCharsets.UTF_8);
        RouterTables tables = read(text).router("PE");
        Device device = new Device("three", Device.IDEAL.timing(), new Device.Limits(3, 0, 0, 0, 0, 0, 0));

        // The route pushes 4001 over 500, and 4001 is swapped for three labels.
        assertThat(HardwareNeeds.beyond(device, tables))
                .containsExactly("max_push is 3, but the tables need 4 labels in one push");
        // An explicit null on top is popped by the lookup, and a label with no entry ends the way.
        assertThat(maxPush(text.replace("[4001,500]", "[0,4001,500]"))).isEqualTo(4);
        assertThat(maxPush(text.replace("[4001,500]", "[4002,500]"))).isEqualTo(3);
        // 4002 is popped, and the lookup goes on with the router's own 4001 beneath it.
        assertThat(maxPush(text.replace("[4001,500]", "[4002,4001,501,500]")
                        .replace("\"ilm\":[", "\"ilm\":[{\"label\":4002,\"pop\":true},")))
                .isEqualTo(5);
        // A bypass of next hop c pushes its group's most, which is two, over the four.
        assertThat(maxPush(text.replace("\"port\":\"c\",", "\"port\":\"c\",\"bypasses\":[{\"group\":\"by\"}],")
                        .replace(
                                "\"groups\":[",
                                "\"groups\":[{\"name\":\"by\",\"legs\":[{\"push\":[20,21],\"via\":\"m1\"}]},")))
                .isEqualTo(6);
        // A label that is swapped for itself for ever adds nothing.
        assertThat(maxPush(text.replace("\"group\":\"toPE2\"", "\"pop\":true,\"push\":[4001]")))
                .isEqualTo(2);
    }

    @Test
    void pushesAddUpOverNestedGroupsAndTheirBypasses() throws IOException {
        String text = Fixtures.nestedPlanText();

        assertThat(maxPush(text)).isEqualTo(2);
        assertThat(maxPush(text.replace("{\"via\": \"m2\"}", "{\"push\": [20], \"entropy\": true, \"via\": \"m2\"}")))
                .isEqualTo(5);
        assertThat(maxPush(text.replace("{\"via\": \"m2\"}", "{\"pop\": true, \"push\": [20], \"via\": \"m2\"}")))
                .isEqualTo(2);
        assertThat(maxPush(text.replace(
                        "\"signal\": \"m1\"", "\"signal\": \"m1\", \"bypasses\": [{\"group\": \"core\"}]")))
                .isEqualTo(3);
    }

    private int maxPush(String text) throws IOException {
        return HardwareNeeds.limits(read(text).router("PE")).maxPush();
    }

    /** Each group leads to the next, and the last to the only next hop. */
    private static RouterTables chain(int depth, boolean lastPops, boolean bypass) {
        List<Group> groups = IntStream.rangeClosed(1, depth)
                .mapToObj(next -> next < depth ? nested(false, next) : new Leg(lastPops, List.of(), 0))
                .map(leg -> new Group(List.of(new Group.Member(leg, 1, 0))))
                .toList();
        List<NextHop.Bypass> bypasses = bypass ? List.of(new NextHop.Bypass(RouterTables.ANY_CLASS, 0)) : List.of();
        return new RouterTables(
                "192.0.2.1",
                List.of(new Port("eth0", "02:00:00:00:00:01", 1500, List.of(), RouterTables.NONE)),
                List.of(),
                List.of(new NextHop(0, null, "02:00:00:00:00:02", List.of(), RouterTables.NONE, bypasses)),
                groups,
                List.of(),
                List.of(),
                0);
    }

    private static Leg nested(boolean pop, int group, Integer... push) {
        return new Leg(pop, List.of(push), Leg.VIA_GROUP, List.of(), 0, false, group);
    }

    private Plan read(String text) throws IOException {
        return PlanFile.read(Files.writeString(folder.resolve("plan.json"), text));
    }

    private String written(Plan plan) throws IOException {
        PlanFile.write(plan, folder.resolve("out.json"));
        return Files.readString(folder.resolve("out.json"));
    }
}
