package dev.switchback.control;

import static dev.switchback.control.Lab.MS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.Fixtures;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.Port;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.RouterConfig;
import dev.switchback.forwarding.packet.Verdict;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InstallTest {
    private final Lab lab = new Lab();

    @AfterEach
    void close() {
        lab.close();
    }

    @Test
    void everyKindOfEntryInAPlanInstalls(@TempDir Path folder) throws IOException {
        Lab.Box router = lab.add(
                Fixtures.plan(folder).routers().get(0),
                ControlSettings.builder().start(Start.MANUAL));
        byte[] classFive = Frames.udp("10.0.0.2", "10.0.1.2", 64, 1024, 9, new byte[18]);
        ByteBuffer.wrap(classFive).put(15, (byte) 0xa0).putShort(24, (short) 0).putShort(24, (short)
                ~Frames.sum(classFive, 14, 20));

        assertThat(router.offer(0, classFive)).isEqualTo(1);
        assertThat(Frames.labels(router.lastForwarded())).hasSize(3).startsWith(100, 7);
        router.loop.force("bfd-eth1", false, 0);
        assertThat(router.offer(0, classFive)).isEqualTo(2);
        assertThat(Frames.labels(router.lastForwarded())).startsWith(101, 100);
        assertThat(router.route(0, 103)).isEqualTo(-1);
    }

    @Test
    void aPortThatGoesOrIsRefusedTakesItsAddressesWithIt() {
        Draft few = new Draft(0);
        few.fec.add(new FecEntry(RouterTables.ANY_CLASS, "0.0.0.0/0", new Leg(false, List.of(), 0)));
        RouterTables onePort = few.build();
        few.port(RouterTables.NONE, "198.51.100.1/24", RouterTables.NONE);
        Lab.Box router = lab.add(few.build(), ControlSettings.builder());
        Supplier<List<Integer>> outPorts = () -> Stream.of("198.51.100.1", "198.51.100.255")
                .map(target -> router.offer(0, Frames.udp("10.0.0.2", target, 64, 1024, 9, new byte[18])))
                .toList();
        assertThat(outPorts.get()).containsOnly(-1);

        router.loop.install(onePort, 0);
        assertThat(outPorts.get()).containsOnly(0);

        few.label(100, new Leg(true, Collections.nCopies(17, 200), 1));
        assertThatThrownBy(() -> router.loop.install(few.build(), 0)).isInstanceOf(InputException.class);
        assertThat(outPorts.get()).containsOnly(0);
    }

    @Test
    void unchangedSessionsSignalsAndFlowsStayThoughEveryPositionShifts() {
        Draft before = Draft.parallel(0, 3);
        before.label(100, before.group(even(1, 2, 3)));
        Lab.Box router = lab.add(before.build(), ControlSettings.builder().start(Start.UP));
        lab.add(Draft.parallel(1, 3).build(), ControlSettings.builder().start(Start.UP));
        IntStream.of(1, 2, 3).forEach(port -> lab.wire(new Lab.End(0, port), new Lab.End(1, port)));
        lab.run(50);
        lab.set(new Lab.End(0, 3), false);
        lab.run(50);
        List<Integer> ports = routes(router, 100);
        List<BfdStatus> sessions = router.loop.sessions();

        Draft after = new Draft(0);
        after.signal("first", new Signal.Carrier(0));
        IntStream.range(0, 3).forEach(link -> after.bfdPort(link, "192.0.2.1/24", "192.0.2.2"));
        after.label(99, after.group(even(2, 1))).label(100, after.group(even(1, 2, 3)));
        TableUpdate update = router.loop.prepare(after.build());
        router.loop.install(update, lab.nowNs);

        assertThat(update.changedEntries()).isEqualTo(1);
        assertThat(router.loop.sessions()).isEqualTo(sessions);
        assertThat(routes(router, 100)).isEqualTo(ports).containsOnly(1, 2);
        lab.set(new Lab.End(0, 2), false);
        lab.run(50);
        assertThat(routes(router, 100)).containsOnly(1);
    }

    @Test
    void aNewSessionsPathCarriesTrafficAtOnceAndARemovedOneSaysGoodbye() {
        Lab.Box router = lab.add(
                SignalsTest.lights().protect(1, 2).build(),
                ControlSettings.builder().graceNs(300 * MS));

        router.loop.install(Draft.parallel(0, 2).protect(1, 2).build(), 0);
        assertThat(router.route(0, 100)).isEqualTo(1);
        lab.run(300);
        assertThat(router.route(0, 100)).isEqualTo(-1);

        router.sent.clear();
        router.loop.install(SignalsTest.lights().protect(1, 2).build(), lab.nowNs);
        lab.run(5000);
        assertThat(router.sent)
                .map(sent -> PeerPacket.in(sent).state())
                .hasSizeBetween(2 * 4, 2 * 6)
                .containsOnly(PeerPacket.ADMIN_DOWN);
        assertThat(router.route(0, 100)).isEqualTo(1);
    }

    @Test
    void tablesThatAreRefusedAtAnyStageLeaveTheOldOnesWhole() {
        RouterTables good = SignalsTest.lights().protect(1, 2).build();
        Device small = new Device("small", Device.IDEAL.timing(), new Device.Limits(0, 0, 0, 2, 0, 0, 0));
        Lab.Box router = lab.add(
                good,
                ControlSettings.builder()
                        .device(small)
                        .engine(RouterConfig.builder().prefixes(8).build()));
        Draft tooManyRoutes = Draft.parallel(0, 3).protect(2, 1);
        IntStream.range(0, 100)
                .forEach(i -> tooManyRoutes.fec.add(
                        new FecEntry(RouterTables.ANY_CLASS, "10.1." + i + ".0/24", new Leg(false, List.of(), 3))));
        Draft noSuchPolicy = SignalsTest.lights();
        noSuchPolicy.groups.add(new Group(even(2), List.of(), false, 256, "absent"));
        Map<String, Draft> refusals = Map.of(
                "there is no next hop 9", SignalsTest.lights().protect(2, 9),
                "max_legs is 2", SignalsTest.lights().protect(2, 1, 0),
                "maxStackDepth of 17", SignalsTest.lights().label(100, new Leg(true, Collections.nCopies(17, 200), 2)),
                "labels of 900001", SignalsTest.lights().protect(2, 1).label(900_000, Draft.swap(200, 1)),
                "is named 'absent'", noSuchPolicy,
                "refuses the tables", tooManyRoutes);

        refusals.forEach((cause, bad) -> {
            assertThatThrownBy(() -> router.loop.install(bad.build(), 0))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining(cause);
            assertThat(router.loop.tables()).isSameAs(good);
            assertThat(router.route(0, 100)).isEqualTo(1);
            assertThat(router.loop.sessions()).isEmpty();
        });
        router.loop.install(SignalsTest.lights().protect(2, 1).build(), 0);
        assertThat(router.route(0, 100)).isEqualTo(2);
    }

    @Test
    void anUpdatePreparedAgainstOlderTablesIsComparedAgainAndAPortsNewAddressReachesTheWire() {
        Lab.Box router = lab.add(SignalsTest.lights().protect(1, 2).build(), ControlSettings.builder());
        Draft renumbered = SignalsTest.lights().protect(1, 2);
        renumbered.ports.set(1, new Port("eth1", "02:00:00:00:00:99", 1600, List.of(), 1));
        TableUpdate stale = router.loop.prepare(renumbered.build());
        router.loop.install(SignalsTest.lights().label(101, Draft.swap(200, 2)).build(), 0);

        router.loop.install(stale, 0);

        assertThat(router.route(0, 101)).isEqualTo(-1);
        assertThat(router.route(0, 100)).isEqualTo(1);
        assertThat(router.lastForwarded()[11]).isEqualTo((byte) 0x99);
    }

    @Test
    void aRateLimitIsScaled() {
        Draft tables = SignalsTest.lights().label(100, new Leg(true, List.of(200), 1, List.of(), 512e6, false));
        Lab.Box router = lab.add(tables.build(), ControlSettings.builder().rateLimitScale(0.001));
        IntStream.range(0, 1000).forEach(flow -> router.route(flow, 100));
        lab.run(50);

        // 512 kbit/s for 50 ms is 50 frames of 64 bytes.
        assertThat(IntStream.range(0, 1000)
                        .filter(flow -> router.route(flow, 100) == 1)
                        .count())
                .isBetween(49L, 50L);
    }

    @Test
    void aWorkerLosesNoPacketAndSeesNoMixtureWhileTablesAreSwapped() {
        ControlLoop loop = lab.add(generation(0), ControlSettings.builder()).loop;
        CompletableFuture<Void> swapping = CompletableFuture.runAsync(
                () -> IntStream.range(1, 300).forEach(number -> loop.install(generation(number), 0)));
        Burst burst = new Burst(32);
        do {
            burst.clear();
            IntStream.range(0, 32).forEach(i -> burst.add(0, Frames.data(i, 100 + i)));
            loop.engine().worker(0).forward(burst, 0);
            assertThat(IntStream.range(0, 32).mapToObj(burst::verdict)).containsOnly(Verdict.FORWARDED);
            assertThat(IntStream.range(0, 32)
                            .mapToObj(i -> Frames.labels(burst.toBytes(i)))
                            .distinct())
                    .hasSize(1);
        } while (!swapping.isDone());
        swapping.join();
    }

    /** The model is a router that was given only the last tables. One leg to a tier leaves the hash out of it. */
    @Property(tries = 40, seed = "1")
    void aSeriesOfDifferencesEndsWhereAFreshInstallStarts(@ForAll long seed) {
        Random random = new Random(seed);
        try (Lab both = new Lab()) {
            ControlSettings.Builder manual = ControlSettings.builder().start(Start.MANUAL);
            Lab.Box updated = both.add(randomTables(random), manual);
            updated.loop.setCarrier(1, false, 0);
            for (int step = 0; step < 6; step++) {
                updated.loop.install(randomTables(random), 0);
                Lab.Box fresh = both.add(updated.loop.tables(), manual);
                fresh.loop.setCarrier(1, false, 0);
                for (int[] labels : new int[][] {{}, {100}, {101}, {102}, {103}}) {
                    assertThat(List.of(updated.route(0, labels), Frames.labels(updated.lastForwarded())))
                            .isEqualTo(List.of(fresh.route(0, labels), Frames.labels(fresh.lastForwarded())));
                }
            }
        }
    }

    private static RouterTables randomTables(Random random) {
        Draft tables = new Draft(0);
        List<Integer> names = new ArrayList<>(List.of(0, 1, 2, 3, 4));
        Collections.shuffle(names, random);
        names.subList(0, 3).forEach(name -> tables.signal("s" + name, new Signal.Carrier(1 + random.nextInt(3))));
        IntStream.range(0, 3).forEach(link -> tables.port(link, "192.0.2.1", random.nextInt(4) - 1));
        Supplier<Leg> leg = () -> new Leg(
                false,
                List.of(200 + random.nextInt(2)),
                1 + random.nextInt(3),
                random.nextInt(3) == 0 ? List.of(random.nextInt(3)) : List.of(),
                0,
                false);
        for (int group = 0; group < 3; group++) {
            tables.group(List.of(new Group.Member(leg.get(), 1, 0), new Group.Member(leg.get(), 1, 1)));
        }
        Supplier<Action> action = () -> random.nextBoolean() ? leg.get() : new Action.UseGroup(random.nextInt(3));
        IntStream.range(1, 4).filter(hop -> random.nextBoolean()).forEach(hop -> tables.bypass(hop, random.nextInt(3)));
        IntStream.range(100, 104)
                .filter(label -> random.nextInt(4) > 0)
                .forEach(label -> tables.label(label, action.get()));
        Stream.of("203.0.113.0/24", "0.0.0.0/0")
                .filter(prefix -> random.nextBoolean())
                .forEach(prefix -> tables.fec.add(new FecEntry(random.nextInt(2) - 1, prefix, action.get())));
        return tables.build();
    }

    /** Every entry, group and next hop differs from those of the generation before. */
    private static RouterTables generation(int number) {
        Draft tables = new Draft(0);
        int hop = tables.port(0, "192.0.2.1", tables.signal("light" + number, new Signal.Carrier(1)));
        Leg leg = Draft.swap(1000 + number, hop);
        IntStream.range(100, 132)
                .forEach(label ->
                        tables.label(label, label % 2 == 0 ? leg : tables.group(List.of(new Group.Member(leg, 1, 0)))));
        return tables.build();
    }

    private static List<Group.Member> even(int... hops) {
        return IntStream.of(hops)
                .mapToObj(hop -> new Group.Member(Draft.swap(200, hop), 1, 0))
                .toList();
    }

    private static List<Integer> routes(Lab.Box router, int label) {
        return IntStream.range(0, 100)
                .map(flow -> router.route(flow, label))
                .boxed()
                .toList();
    }
}
