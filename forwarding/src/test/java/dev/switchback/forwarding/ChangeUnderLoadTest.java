package dev.switchback.forwarding;

import static dev.switchback.forwarding.Frames.frame;
import static dev.switchback.forwarding.Frames.ipv4;
import static dev.switchback.forwarding.Frames.label;
import static dev.switchback.forwarding.Frames.labels;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.forwarding.group.Split;
import dev.switchback.forwarding.packet.IpAddress;
import dev.switchback.forwarding.packet.Prefix;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Workers forward while the writer changes everything. */
class ChangeUnderLoadTest {
    private static final int WORKERS = 2;
    private static final int BURSTS = 15_000;
    private static final Prefix TARGET = Prefix.parse("203.0.113.0/24");
    private static final List<byte[]> FRAMES = List.of(
            frame(ipv4(64), label(100, 64)), frame(ipv4(64), label(101, 64)), frame(ipv4(64)), frame(Frames.ipv6(64)));

    /** One more worker than is used, which must not hold anything up. */
    @AutoClose
    private final Rig rig = new Rig(
            config -> config.workers(WORKERS + 1).labels(128).prefixes(64).nextHops(12));

    @AutoClose("shutdownNow")
    private final ExecutorService threads = Executors.newFixedThreadPool(WORKERS);

    /** Every label of generation g, on whichever leg, is {@code 1000 + 2 * g} plus the port that it leaves by. */
    private void install(int generation) {
        List<Leg> legs = IntStream.range(0, 2)
                .mapToObj(
                        port -> Leg.swap(1000 + 2 * (generation % 1000) + port).via(rig.hop(port)))
                .toList();
        Group weighted = new Group(
                generation,
                legs,
                Split.builder(1, 1)
                        .addCase(new int[] {9}, new int[] {1}, new double[] {1})
                        .build());
        rig.tables.atomically(() -> {
            rig.tables.setLabel(100, weighted);
            rig.tables.setLabel(
                    101, new Group(1, legs, Split.builder(1, 1).tiers(0, 1).build()));
            rig.routeTargets(weighted);
        });
    }

    private void forward(int worker, int bursts) {
        Burst burst = new Burst(FRAMES.size());
        for (int round = 0; round < bursts; round++) {
            burst.clear();
            FRAMES.forEach(frame -> burst.add(0, frame));
            rig.router.worker(worker).forward(burst, 0);
            int generation = labels(burst.toBytes(0)).get(0).value() & ~1;
            for (int i = 0; i < burst.size(); i++) {
                assertThat(burst.outPort(i)).isNotNegative();
                assertThat(labels(burst.toBytes(i)).get(0).value()).isEqualTo(generation + burst.outPort(i));
            }
        }
    }

    @Test
    void noPacketIsLostOrSeesHalfAChangeAndCountersAreExact() throws InterruptedException, ExecutionException {
        install(0);
        List<? extends Future<?>> workers = IntStream.range(0, WORKERS)
                .mapToObj(worker -> threads.submit(() -> forward(worker, BURSTS)))
                .toList();
        for (int round = 1; round < 100 || !workers.stream().allMatch(Future::isDone); round++) {
            install(round);
            for (int signal : new int[] {0, 9, 1, 0, 1}) {
                rig.down(signal);
                rig.up(signal);
            }
            Prefix neighbour = new Prefix(IpAddress.ipv4(0xCB007180 + round % 100), 32);
            NextHop passing = rig.router.addNextHop(3, round, Router.NO_SIGNAL);
            rig.tables.setRoute(neighbour, Leg.keep().via(passing));
            rig.tables.removeRoute(neighbour);
            rig.router.removeNextHop(passing);
        }
        for (Future<?> worker : workers) {
            worker.get();
        }

        long each = (long) WORKERS * BURSTS;
        assertThat(rig.router.counters().forwarded()).isEqualTo(each * FRAMES.size());
        assertThat(rig.tables.labelTraffic(100)).isEqualTo(new Traffic(each, each * 64));
        assertThat(rig.tables.routeTraffic(TARGET, Tables.ANY_CLASS)).isEqualTo(new Traffic(each, each * 60));
        rig.tables.clear();
        rig.router.poll(0);
        try (Router empty = new Router(rig.router.config())) {
            empty.tables().clear();
            assertThat(rig.router.offHeapBytes()).isEqualTo(empty.offHeapBytes());
        }
    }

    @Test
    void closingUnderLoadStopsWorkersWithAnException() {
        install(0);
        Future<?> worker = threads.submit(() -> forward(0, Integer.MAX_VALUE));
        while (rig.router.counters().received() == 0 && !worker.isDone()) {
            Thread.onSpinWait();
        }
        rig.close();

        assertThatThrownBy(worker::get).hasRootCauseMessage("the router is closed");
    }
}
