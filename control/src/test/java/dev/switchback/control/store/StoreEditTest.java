package dev.switchback.control.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.Fixtures;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.PlanFile;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.TableEdit;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoreEditTest {
    private static final Leg LEG = new Leg(true, List.of(300), 0);

    @TempDir
    Path folder;

    @Test
    void theTypesOfTagsSurviveAnEditAndASave() throws IOException {
        NextHop tagged = new NextHop(
                0, null, "02:00:00:00:00:41", List.of(110, 200), RouterTables.NONE, List.of(), List.of(0x9100, 0x88a8));
        RouterTables first = Fixtures.plan(folder).routers().get(0);
        Path path = folder.resolve("store");
        try (TableStore store = TableStore.open(path)) {
            store.save(first);
            store.apply(TableEdit.builder()
                    .setNextHop(first.nextHops().size(), tagged)
                    .build());
        }
        RouterTables edited = TableStore.read(path).orElseThrow();
        assertThat(edited.nextHops()).endsWith(tagged);
        try (TableStore store = TableStore.open(path)) {
            store.save(edited);
        }
        assertThat(path.resolve("manifest")).content().startsWith("switchback-store 2 ");
        assertThat(TableStore.read(path)).contains(edited);
    }

    @Test
    void everyKindOfEditSurvivesAReopeningAndLeavesTheMapAlone() throws IOException {
        RouterTables first = Fixtures.plan(folder).routers().get(0);
        RouterTables nested = nested(first);
        Path path = folder.resolve("store");
        try (TableStore store = TableStore.open(path)) {
            store.save(first);
            assertThat(path.resolve("manifest")).content().startsWith("switchback-store 1 ");
            byte[] map = Files.readAllBytes(path.resolve("tables-1.map"));

            store.apply(TableEdit.between(first, nested).orElseThrow());

            assertThat(path.resolve("tables-1.map")).hasBinaryContent(map);
            assertThat(path.resolve("manifest")).content().startsWith("switchback-store 2 ");
        }
        assertThat(TableStore.read(path)).contains(nested);
        try (TableStore store = TableStore.open(path)) {
            store.apply(label(4000));
            assertThat(store.load().orElseThrow().ilm()).endsWith(new IlmEntry(4000, LEG));
            store.save(nested);
            assertThat(path.resolve("manifest")).content().startsWith("switchback-store 2 ");
            assertThat(store.load()).contains(nested);
            store.save(first);
            assertThat(path.resolve("manifest")).content().startsWith("switchback-store 1 ");
        }
        assertThat(path.toFile().list()).containsExactlyInAnyOrder("lock", "manifest", "tables-3.map");
    }

    /** The fixture holds plan-v2.json's router, and then one edit. */
    @Test
    void opensAStoreOfVersionTwo() throws IOException {
        Files.write(folder.resolve("manifest"), Fixtures.bytes("store-v2/manifest"));
        Files.write(folder.resolve("edits-1.log"), Fixtures.bytes("store-v2/edits-1.log.bin"));
        Files.copy(
                new GZIPInputStream(new ByteArrayInputStream(Fixtures.bytes("store-v2/tables-1.map.gz"))),
                folder.resolve("tables-1.map"));

        RouterTables planned = PlanFile.read(Files.writeString(folder.resolve("plan.json"), Fixtures.nestedPlanText()))
                .router("PE");
        assertThat(TableStore.read(folder)).contains(nested(planned));
    }

    @Test
    void aWriterThatDiesWithinAnEditLeavesTheTablesBeforeIt() throws IOException {
        Path log = folder.resolve("edits-1.log");
        Optional<RouterTables> before;
        byte[] manifest;
        try (TableStore store = TableStore.open(folder)) {
            store.save(Writer.tables(1));
            store.apply(label(4000));
            before = store.load();
            manifest = Files.readAllBytes(folder.resolve("manifest"));
            store.apply(label(4001));
        }
        byte[] whole = Files.readAllBytes(log);
        Files.write(folder.resolve("manifest"), manifest);

        for (int length : new int[] {whole.length, whole.length - 1, whole.length / 2 + 2}) {
            Files.write(log, Arrays.copyOf(whole, length));
            assertThat(TableStore.read(folder)).isEqualTo(before);
        }
        try (TableStore store = TableStore.open(folder)) {
            store.apply(label(4002));
            assertThat(store.load().orElseThrow().ilm()).endsWith(new IlmEntry(4000, LEG), new IlmEntry(4002, LEG));
        }
    }

    @Test
    void aBadEditStaysOutAndAnyDamageToTheLogIsNamed() throws IOException {
        Path log = folder.resolve("edits-1.log");
        try (TableStore store = TableStore.open(folder)) {
            assertThatThrownBy(() -> store.apply(label(4000))).hasMessageContaining("holds no tables to edit");
            store.save(Writer.tables(1));
            assertThatThrownBy(() -> store.apply(label(3))).isInstanceOf(InputException.class);
            assertThat(store.load()).contains(Writer.tables(1));
            store.apply(label(4000));
        }
        byte[] whole = Files.readAllBytes(log);
        for (int at = 0; at < whole.length; at++) {
            byte[] flipped = whole.clone();
            flipped[at] ^= (byte) 0x81;
            for (byte[] damaged : List.of(flipped, Arrays.copyOf(whole, at))) {
                Files.write(log, damaged);
                assertThatThrownBy(() -> TableStore.read(folder)).hasMessageStartingWith(log + ": is damaged");
            }
        }
        Files.delete(log);
        assertThatThrownBy(() -> TableStore.read(folder)).hasMessageStartingWith(log + ": ");
    }

    @Test
    void aLongLogIsFoldedIntoANewMap() {
        TableEdit.Builder large = TableEdit.builder();
        IntStream.range(10_000, 40_000).forEach(label -> large.setLabel(new IlmEntry(label, LEG)));
        try (TableStore store = TableStore.open(folder)) {
            store.save(Writer.tables(1));
            store.apply(large.build());
            store.apply(label(4000));

            assertThat(folder.toFile().list()).containsExactlyInAnyOrder("lock", "manifest", "tables-2.map");
            assertThat(store.load().orElseThrow().ilm())
                    .hasSize(Writer.tables(1).ilm().size() + 30_001);
        }
    }

    private static TableEdit label(int label) {
        return TableEdit.builder().setLabel(new IlmEntry(label, LEG)).build();
    }

    /** The tables with a next hop and two groups more, and other entries. Every component has a value. */
    static RouterTables nested(RouterTables tables) {
        int inner = tables.groups().size();
        List<NextHop> hops = new ArrayList<>(tables.nextHops());
        hops.add(new NextHop(
                1, "2001:db8::1", "02:00:00:00:00:09", List.of(5, 6), 0, List.of(new NextHop.Bypass(3, inner))));
        Leg rich = new Leg(false, List.of(20, 21), 0, List.of(1), 1e6, true);
        List<Group> groups = new ArrayList<>(tables.groups());
        groups.add(new Group(
                List.of(new Group.Member(rich, 2.5, 0), new Group.Member(rich, 1, 0), new Group.Member(rich, 1, 1)),
                List.of(new Group.Case(List.of(0), List.of(new Group.Share(1, 0.5)))),
                true,
                2,
                "sticky",
                2,
                new Group.KeptFlows(9, List.of(1, 0))));
        groups.add(new Group(List.of(new Group.Member(rich.viaGroup(inner), 1, 0))));
        return new RouterTables(
                tables.address(),
                tables.ports(),
                tables.signals(),
                hops,
                groups,
                List.of(new IlmEntry(777, rich.viaGroup(inner + 1))),
                List.of(new FecEntry(5, "2001:db8:7::/48", new Action.UseGroup(inner + 1))),
                tables.noticeHops());
    }
}
