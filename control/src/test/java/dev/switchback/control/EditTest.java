package dev.switchback.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.Port;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import dev.switchback.control.plan.TableEdit;
import dev.switchback.forwarding.RouterConfig;
import dev.switchback.forwarding.packet.IpAddress;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EditTest {
    private static final int ANY = RouterTables.ANY_CLASS;
    private static final int FLOWS = 1800;

    private final Lab lab = new Lab();

    @AfterEach
    void close() {
        lab.close();
    }

    /** The model is plain lists, given whole to a new router. One leg to a tier leaves the hash out of it. */
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
    void aSeriesOfEditsEndsWhereAFreshInstallStarts(long seed) {
        Random random = new Random(seed);
        Draft model = ports(3);
        Lab.Box edited = add(model.build());
        edited.loop.setCarrier(1, false, 0);
        for (int step = 0; step < 30; step++) {
            RouterTables before = model.build();
            IntStream.rangeClosed(0, random.nextInt(4)).forEach(change -> change(model, random));
            edited.loop.apply(TableEdit.between(before, model.build()).orElseThrow(), 0);

            assertThat(edited.loop.tables())
                    .usingRecursiveComparison()
                    .ignoringCollectionOrderInFields("ilm", "fec")
                    .isEqualTo(model.build());
            try (Lab other = new Lab()) {
                Lab.Box fresh =
                        other.add(model.build(), ControlSettings.builder().start(Start.MANUAL));
                fresh.loop.setCarrier(1, false, 0);
                for (int[] labels : new int[][] {{}, {100}, {101}, {102}, {103}}) {
                    assertThat(List.of(edited.route(0, labels), Frames.labels(edited.lastForwarded())))
                            .isEqualTo(List.of(fresh.route(0, labels), Frames.labels(fresh.lastForwarded())));
                }
            }
            if (step % 10 == 9) {
                assertThat(edited.loop.prepare(model.build()).changedEntries()).isZero();
                edited.loop.install(model.build(), 0);
            }
        }
    }

    @Test
    void anEditThatIsRefusedAtAnyStageChangesNothing() {
        Draft tables = ports(3).protect(1, 2);
        tables.signal("bfd", new Signal.LinkBfd(3, "192.0.2.2"));
        tables.label(4001, new Leg(true, List.of(20, 21), 1));
        tables.fec.add(new FecEntry(ANY, "10.9.0.0/16", new Leg(false, List.of(4001, 500), Leg.LOOK_UP_AGAIN)));
        RouterTables good = tables.build();
        Device device = new Device("small", Device.IDEAL.timing(), new Device.Limits(3, 0, 0, 2, 0, 0, 0));
        Lab.Box router = lab.add(
                good,
                ControlSettings.builder()
                        .start(Start.MANUAL)
                        .device(device)
                        .engine(RouterConfig.builder().prefixes(8).build()));
        Map<String, Consumer<TableEdit.Builder>> refusals = Map.of(
                "label 101: there is no next hop 9", edit -> edit.setLabel(new IlmEntry(101, Draft.swap(20, 9))),
                "next free position is 1", edit -> edit.setGroup(2, even(1)),
                "max_legs is 2", edit -> edit.setGroup(0, even(1, 2, 3)),
                "need 4 labels", edit -> edit.setLabel(new IlmEntry(4001, new Leg(true, List.of(20, 21, 22), 1))),
                "labels of 900001", edit -> edit.setLabel(new IlmEntry(900_000, Draft.swap(20, 1))),
                "a BFD session runs", edit -> edit.setNextHop(3, good.nextHops().get(2)),
                "leads back to itself", edit -> edit.setGroup(0, over(0)),
                "refuses the tables",
                        edit -> IntStream.range(0, 100).forEach(i -> edit.setRoute(route("10.1." + i + ".0/24", 4))));

        refusals.forEach((cause, bad) -> {
            TableEdit.Builder edit = TableEdit.builder()
                    .removeLabel(100)
                    .setNextHop(4, good.nextHops().get(1));
            bad.accept(edit);
            if (!cause.startsWith("refuses")) {
                edit.setRoute(route("203.0.113.0/24", 2));
            }
            assertThatThrownBy(() -> router.loop.apply(edit.build(), 0))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining(cause);
            assertThat(router.loop.tables()).isSameAs(good);
            assertThat(List.of(router.route(0, 100), router.route(0))).containsExactly(1, -1);
        });
        router.loop.apply(TableEdit.builder().setGroup(0, even(2)).build(), 0);
        assertThat(router.route(0, 100)).isEqualTo(2);
    }

    @Test
    void aRouteIsFoundUnderAnySpelling() {
        Draft tables = ports(1);
        tables.fec.addAll(List.of(route("2001:DB8:0::/32", 1), route("203.0.113.7", 1)));
        ControlLoop loop = add(tables.build()).loop;

        loop.apply(
                TableEdit.builder()
                        .removeRoute(ANY, "2001:db8::/32")
                        .removeRoute(3, "203.0.113.7/32")
                        .setRoute(route("203.0.113.7/32", 0))
                        .build(),
                0);

        assertThat(loop.tables().fec()).containsExactly(route("203.0.113.7/32", 0));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void keptFlowsMoveOnlyAsTheyMustAndSurviveARestart(boolean wholeTables) {
        Draft tables = ports(10);
        tables.label(100, tables.group(even(1, 2, 3, 4, 5, 6, 7, 8).members()));
        Lab.Box router = add(tables.build());
        Consumer<Group> replace = group -> {
            tables.groups.set(0, group);
            if (wholeTables) {
                router.loop.install(router.loop.keepingFlows(tables.build()), 0);
            } else {
                router.loop.apply(
                        router.loop.keepingFlows(
                                TableEdit.builder().setGroup(0, group).build()),
                        0);
            }
        };
        List<Integer> eight = portsOfFlows(router);
        replace.accept(even(1, 2, 3, 4, 5, 6, 7, 8));
        assertThat(router.loop.tables().groups().get(0).kept()).isNull();

        replace.accept(even(9, 1, 2, 3, 4, 5, 6, 7, 8));
        List<Integer> nine = portsOfFlows(router);
        // A ninth of 1,800 is 200, with a standard deviation of 13.
        assertThat(IntStream.range(0, FLOWS)
                        .filter(flow -> !nine.get(flow).equals(eight.get(flow)))
                        .mapToObj(nine::get))
                .containsOnly(9)
                .hasSizeBetween(150, 250);

        router.loop.setCarrier(4, false, 0);
        List<Integer> repaired = portsOfFlows(router);
        replace.accept(even(9, 1, 2, 3, 5, 6, 7, 8));
        assertThat(portsOfFlows(router)).isEqualTo(repaired).doesNotContain(4);

        router.loop.apply(
                TableEdit.builder()
                        .setLabel(new IlmEntry(99, new Action.UseGroup(0)))
                        .removeLabel(100)
                        .build(),
                0);
        router.loop.apply(
                TableEdit.builder()
                        .setLabel(new IlmEntry(100, new Action.UseGroup(0)))
                        .build(),
                0);
        router.restart(ControlSettings.builder().start(Start.MANUAL).build());
        assertThat(portsOfFlows(router)).isEqualTo(repaired);
    }

    @Test
    void keptFlowsStayThoughTheirGroupsFirstLabelGoesAndANextHopChanges() {
        Draft tables = ports(3);
        Action group = tables.group(even(1, 2, 3).members());
        Lab.Box router = add(tables.label(99, group).label(100, group).build());
        List<Integer> before = portsOfFlows(router);
        tables.ilm.remove(0);
        tables.ports.set(1, new Port("eth1", "02:00:00:00:00:99", 1600, List.of(), 0));

        router.loop.install(router.loop.keepingFlows(tables.build()), 0);

        assertThat(portsOfFlows(router)).isEqualTo(before);
    }

    /** Work in proportion to the tables would allocate in proportion too, and bytes can be counted without a clock. */
    @Test
    void oneChangeAllocatesNoMoreAmongManyThanAmongFew() {
        long[] few = bytesForOneChange(10);
        long[] many = bytesForOneChange(5000);

        for (int way = 0; way < few.length; way++) {
            assertThat(many[way]).as("way %d", way).isLessThan(few[way] + 4000);
        }
    }

    private long[] bytesForOneChange(int size) {
        Draft tables = ports(2);
        for (int i = 0; i < size; i++) {
            int signal = tables.signal("path" + i, new Signal.PathBfd(1, List.of(16 + i), "192.0.2.9", i + 1, i + 1));
            tables.hops.add(new NextHop(1, "10.2." + i / 250 + "." + i % 250, null, List.of(), signal, List.of()));
            tables.label(16 + i, tables.group(even(tables.hops.size() - 1, 2).members()));
            tables.fec.add(route("10." + (8 + i / 250) + "." + i % 250 + ".0/24", 1));
        }
        ControlLoop loop = lab.add(tables.build(), ControlSettings.builder().start(Start.UP)).loop;
        long[] least = new long[4];
        Arrays.fill(least, Long.MAX_VALUE);
        ObjIntConsumer<Runnable> count = (work, way) -> least[way] = Math.min(least[way], allocatedBy(work));
        for (int round = 0; round < 3; round++) {
            tables.fec.add(route("10.3." + round + ".0/24", 2));
            tables.signal("more" + round, new Signal.Carrier(1));
            TableUpdate update = loop.prepare(tables.build());
            count.accept(() -> loop.install(update, 0), 0);
            TableEdit oneEntry =
                    TableEdit.builder().setRoute(route("10.4.0.0/24", 2)).build();
            count.accept(() -> loop.apply(oneEntry, 0), 1);
            TableEdit oneGroup = TableEdit.builder().setGroup(0, even(1, 2)).build();
            count.accept(() -> loop.apply(oneGroup, 0), 2);
            count.accept(() -> loop.setNeighbour(1, IpAddress.parse("10.2.0.1"), 0x0200_0000_0009L), 3);
        }
        return least;
    }

    private static long allocatedBy(Runnable work) {
        var threads = (com.sun.management.ThreadMXBean) java.lang.management.ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        work.run();
        return threads.getCurrentThreadAllocatedBytes() - before;
    }

    private static void change(Draft model, Random random) {
        Supplier<Leg> leg = () -> new Leg(
                false,
                List.of(200 + random.nextInt(2)),
                1 + random.nextInt(model.hops.size() - 1),
                random.nextInt(3) == 0 ? List.of(random.nextInt(3)) : List.of(),
                0,
                false);
        int group = model.groups.isEmpty() ? RouterTables.NONE : random.nextInt(model.groups.size());
        Action action = group < 0 || random.nextBoolean() ? leg.get() : new Action.UseGroup(group);
        switch (random.nextInt(4)) {
            case 0 -> {
                int label = 100 + random.nextInt(4);
                if (!model.ilm.removeIf(entry -> entry.label() == label) || random.nextBoolean()) {
                    model.label(label, action);
                }
            }
            case 1 -> {
                String prefix =
                        List.of("203.0.113.0/24", "203.0.0.0/16", "0.0.0.0/0").get(random.nextInt(3));
                if (!model.fec.removeIf(entry -> entry.prefix().equals(prefix)) || random.nextBoolean()) {
                    model.fec.add(new FecEntry(random.nextInt(2) - 1, prefix, action));
                }
            }
            case 2 ->
                put(
                        model.groups,
                        0,
                        random,
                        new Group(List.of(new Group.Member(leg.get(), 1, 0), new Group.Member(leg.get(), 1, 1))));
            default -> {
                int port = 1 + random.nextInt(3);
                List<NextHop.Bypass> bypasses =
                        group < 0 || random.nextBoolean() ? List.of() : List.of(new NextHop.Bypass(ANY, group));
                put(model.hops, 1, random, new NextHop(port, null, "02:00:00:00:00:02", List.of(), port - 1, bypasses));
            }
        }
    }

    private static <T> void put(List<T> list, int from, Random random, T item) {
        int position = from + random.nextInt(Math.min(list.size() + 1, 5) - from);
        if (position == list.size()) {
            list.add(item);
        } else {
            list.set(position, item);
        }
    }

    /** Next hop p follows the light of port p, which is the signal at p - 1. */
    static Draft ports(int count) {
        Draft tables = new Draft(0);
        for (int port = 1; port <= count; port++) {
            tables.port(port - 1, "192.0.2.1", tables.signal("light" + port, new Signal.Carrier(port)));
        }
        return tables;
    }

    static Group even(int... hops) {
        return new Group(IntStream.of(hops)
                .mapToObj(hop -> new Group.Member(new Leg(false, List.of(), hop), 1, 0))
                .toList());
    }

    static Group over(int... groups) {
        return new Group(IntStream.of(groups)
                .mapToObj(group -> new Group.Member(new Leg(false, List.of(), 0).viaGroup(group), 1, 0))
                .toList());
    }

    static List<Integer> portsOfFlows(Lab.Box router) {
        return IntStream.range(0, FLOWS)
                .mapToObj(flow -> router.route(flow, 100))
                .toList();
    }

    private static FecEntry route(String prefix, int hop) {
        return new FecEntry(ANY, prefix, new Leg(false, List.of(), hop));
    }

    private Lab.Box add(RouterTables tables) {
        return lab.add(tables, ControlSettings.builder().start(Start.MANUAL));
    }
}
