package dev.switchback.control;

import static dev.switchback.control.Lab.MS;
import static dev.switchback.control.plan.RouterTables.UNLIMITED_HOPS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.control.bfd.BfdKey;
import dev.switchback.control.bfd.BfdTimers;
import dev.switchback.control.plan.Device;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NoticesTest {
    private static ControlSettings.Builder running() {
        return ControlSettings.builder().start(Start.UP);
    }

    @Test
    void aNoticeTakesEachLinksDelayAndEachRoutersAndComesFromBothEnds() {
        Device slow = new Device("slow", new Device.Timing(0, 0, 0, 0, 2 * MS, 0), Device.IDEAL.limits());
        try (Mesh mesh = new Mesh(UNLIMITED_HOPS, running().device(slow), Mesh.line(6))) {
            mesh.lab.run(50);
            assertThat(mesh.lab.boxes).allMatch(box -> box.counter("notices_sent") == 0);
            mesh.set(2, false);
            mesh.lab.run(100);

            assertThat(mesh.node(0).times("link2", SignalEvent.SWITCHED))
                    .containsExactly(fell(mesh.node(2), "bfd2") + 6 * MS);
            assertThat(mesh.node(4).times("link2", SignalEvent.SWITCHED))
                    .containsExactly(fell(mesh.node(3), "bfd1") + 3 * MS);
            assertThat(mesh.node(0).loop.linksDown().stream()).containsExactly(2);
            assertThat(mesh.node(0).linkChanges).isEqualTo(1);
            assertThat(mesh.lab.boxes).allMatch(box -> box.loop.settled() && box.counter("notices_retransmitted") == 0);
        }
    }

    @ParameterizedTest
    @CsvSource({"0, 3, 4", "1, 2, 5", "2, 1, 6"})
    void aNoticeGoesNoFurtherThanItsHops(int hops, int first, int last) {
        try (Mesh mesh = new Mesh(hops, running(), Mesh.line(8))) {
            mesh.lab.run(50);
            mesh.set(3, false);
            mesh.lab.run(100);
            assertThat(mesh.whoAvoids(3))
                    .isEqualTo(IntStream.rangeClosed(first, last).boxed().toList());
            assertThat(mesh.node(first - 1).counter("notices_received")).isZero();

            mesh.set(3, true);
            mesh.lab.run(1100);
            assertThat(mesh.whoAvoids(3)).isEmpty();
        }
    }

    @Test
    void aLostNoticeIsSentAgainEverMoreSlowlyUntilItIsAcknowledged() {
        try (Mesh mesh = new Mesh(UNLIMITED_HOPS, running(), Mesh.line(3))) {
            mesh.lab.run(50);
            mesh.lab.loses = frame -> frame.kind() == FrameKind.NOTICE;
            mesh.set(1, false);
            mesh.lab.run(120);
            assertThat(mesh.node(1).loop.settled()).isFalse();
            mesh.lab.loses = frame -> false;
            mesh.lab.run(3000);

            assertThat(mesh.node(1).sent.stream()
                            .filter(sent -> sent.kind() == FrameKind.NOTICE)
                            .map(sent -> (sent.atNs() - fell(mesh.node(1), "bfd2")) / MS))
                    .containsExactly(0L, 20L, 60L, 140L);
            assertThat(mesh.whoAvoids(1)).containsExactly(0, 1, 2);
        }
    }

    @Test
    void aOneWayCutTakesTheLinkDownEverywhere() {
        try (Mesh mesh = new Mesh(UNLIMITED_HOPS, running(), Mesh.line(4))) {
            mesh.lab.run(50);
            mesh.lab.setOneWay(mesh.ends.get(1)[0], false);
            mesh.lab.run(5000);

            assertThat(mesh.whoAvoids(1)).containsExactly(0, 1, 2, 3);
            assertThat(mesh.lab.boxes).allMatch(box -> box.loop.settled() && box.linkChanges == 1);
        }
    }

    @Test
    void aHealedPartitionLearnsWhatItMissed() {
        try (Mesh mesh = new Mesh(UNLIMITED_HOPS, running(), Mesh.line(6))) {
            for (int link : new int[] {4, 1, 3}) {
                mesh.lab.run(100);
                mesh.set(link, false);
            }
            mesh.lab.run(100);
            assertThat(mesh.node(0).loop.linksDown().stream()).containsExactly(1, 4);
            mesh.set(4, true);
            mesh.set(1, true);
            mesh.lab.run(1100);
            assertThat(mesh.whoAvoids(3)).containsExactly(0, 1, 2, 3, 4, 5);

            mesh.set(3, true);
            mesh.lab.run(1100);
            assertThat(mesh.lab.boxes).allMatch(box -> box.loop.linksDown().isEmpty());
        }
    }

    @Test
    void aRestartedRouterOutbidsItsEarlierLife() {
        try (Mesh mesh = new Mesh(UNLIMITED_HOPS, running(), Mesh.ring(4))) {
            for (int flap = 0; flap < 7; flap++) {
                mesh.lab.run(1100);
                mesh.set(0, flap % 2 == 1);
            }
            mesh.lab.run(100);
            mesh.node(0).restart(ControlSettings.builder().build());
            mesh.set(0, true);
            mesh.lab.run(2100);
            assertThat(mesh.whoAvoids(0)).isEmpty();

            mesh.set(0, false);
            mesh.lab.run(100);
            assertThat(mesh.whoAvoids(0)).containsExactly(0, 1, 2, 3);
        }
    }

    @Test
    void onlyThePeerOnALinkIsBelievedAndOnlyWithTheLinksKey() {
        byte[] notice = ByteBuffer.allocate(24)
                .putInt(0x01000001)
                .putInt(9)
                .putInt(5)
                .putLong(1)
                .putInt(0xffff0100)
                .array();
        try (Mesh mesh =
                new Mesh(UNLIMITED_HOPS, running().bfdKey("bfd1", new BfdKey(1, new byte[] {1}, true)), Mesh.line(2))) {
            Lab.Box router = mesh.node(0);
            router.receive(0, Frames.udp("100.64.0.1", "100.64.0.0", 255, 1021, 1021, notice));
            router.receive(1, Frames.udp("100.64.0.1", "100.64.0.0", 254, 1021, 1021, notice));
            router.receive(1, Frames.udp("100.64.0.7", "100.64.0.0", 255, 1021, 1021, notice));
            router.receive(1, Frames.udp("100.64.0.1", "100.64.0.0", 255, 1021, 1021, Arrays.copyOf(notice, 23)));
            router.receive(1, Frames.udp("100.64.0.1", "100.64.0.0", 255, 1021, 1021, notice));
            router.receive(
                    1,
                    Frames.udp(
                            "100.64.0.1",
                            "100.64.0.0",
                            255,
                            1021,
                            1021,
                            ByteBuffer.wrap(Arrays.copyOf(notice, 40))
                                    .put(1, (byte) 2)
                                    .array()));
            assertThat(router.loop.linksDown().stream()).isEmpty();
            assertThat(router.loop.counters())
                    .containsAllEntriesOf(Map.of(
                            "wrong_port",
                            1L,
                            "wrong_ttl",
                            1L,
                            "notices_wrong_peer",
                            1L,
                            "notices_malformed",
                            1L,
                            "notices_bad_authentication",
                            2L));

            mesh.node(1).loop.force("bfd1", false, 0);
            mesh.lab.run(5);
            assertThat(router.loop.linksDown().stream()).containsExactly(0);
            router.loop.setBfdKey("bfd1", null);
            router.receive(1, Frames.udp("100.64.0.1", "100.64.0.0", 255, 1021, 1021, notice));
            assertThat(router.loop.linksDown().stream()).containsExactly(0, 9);
        }
    }

    /** The model: in a connected network, no live link is thought down, and a dead one is by all within range of an end. */
    @Property(tries = 40, seed = "1", shrinking = ShrinkingMode.OFF)
    void afterAnyCutsRestartsAndLossesEveryRouterInRangeKnowsTheTruth(@ForAll long seed) {
        Random random = new Random(seed);
        int nodes = 7;
        int hops = new int[] {1, 2, UNLIMITED_HOPS}[random.nextInt(3)];
        ControlSettings.Builder settings = running().bfd(BfdTimers.of(100 * MS, 3));
        try (Mesh mesh = new Mesh(hops, settings, Mesh.ring(nodes))) {
            mesh.lab.loses = frame -> frame.kind() == FrameKind.NOTICE && random.nextInt(4) == 0;
            for (int step = 0; step < 40; step++) {
                mesh.lab.run(random.nextInt(700));
                switch (random.nextInt(5)) {
                    case 0 ->
                        mesh.node(random.nextInt(nodes))
                                .restart(settings.start(Start.COLD)
                                        .seed(random.nextLong())
                                        .build());
                    case 1 -> mesh.lab.setOneWay(mesh.ends.get(random.nextInt(nodes))[random.nextInt(2)], false);
                    default -> mesh.set(random.nextInt(nodes), random.nextInt(4) > 0);
                }
            }
            int dead = random.nextInt(nodes);
            IntStream.range(0, nodes).forEach(link -> mesh.set(link, link != dead));
            mesh.lab.run(20_000);

            for (int node = 0; node < nodes; node++) {
                int distance = Math.min(Math.floorMod(dead - node, nodes), Math.floorMod(node - dead - 1, nodes));
                assertThat(mesh.node(node).loop.linksDown().stream()).isSubsetOf(dead);
                assertThat(distance > hops || mesh.whoAvoids(dead).contains(node))
                        .isTrue();
                assertThat(mesh.node(node).loop.settled()).isTrue();
            }
        }
    }

    private static long fell(Lab.Box router, String signal) {
        return router.times(signal, SignalEvent.DETECTED).get(0);
    }
}
