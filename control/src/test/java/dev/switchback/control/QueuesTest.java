package dev.switchback.control;

import static dev.switchback.control.Lab.MS;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.switchback.control.bfd.BfdKey;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import dev.switchback.forwarding.Burst;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class QueuesTest {
    private static final byte[] FOR_HOST = Frames.udp("10.0.0.2", "10.0.0.1", 64, 1024, 22, new byte[18]);

    @Test
    void floodsOfPuntsAndOfBfdOnOtherPortsDoNotTakeASessionDown() {
        try (ScriptedPeer peer = new ScriptedPeer(Draft.parallel(0, 2), ControlSettings.builder()).bringUp()) {
            byte[] noise = Frames.udp("192.0.2.2", "192.0.2.1", 255, 50_000, 3784, new byte[24]);
            for (int round = 0; round < 5; round++) {
                peer.lab.run(20);
                for (int i = 0; i < 2000; i++) {
                    peer.router.offer(1, FOR_HOST);
                    peer.router.offer(0, noise);
                    peer.router.offer(2, noise);
                }
                peer.say(PeerPacket.UP, 0);
            }
            peer.lab.run(1);

            assertThat(peer.status().falls()).isZero();
            assertThat(peer.router.counter("control_queue_full") + peer.router.counter("bfd_malformed"))
                    .isEqualTo(10_000);
            assertThat(peer.router.counter("control_queue_full")).isPositive();
            assertThat(peer.router.counter("host_queue_full") + peer.router.punted.size())
                    .isEqualTo(10_000);
            assertThat(peer.router.punted.get(0)).isEqualTo(FOR_HOST);
        }
    }

    @Test
    void aLoopThatWasPausedReadsItsQueueBeforeItsTimers() {
        try (ScriptedPeer peer = new ScriptedPeer(ControlSettings.builder()).bringUp()) {
            peer.lab.nowNs += 500 * MS;

            peer.say(PeerPacket.UP, 0);

            assertThat(peer.status().falls()).isZero();
        }
    }

    @Test
    void framesAndTasksFromSeveralThreadsAreAllAccountedFor() {
        try (ScriptedPeer peer = new ScriptedPeer(ControlSettings.builder()).bringUp()) {
            ControlLoop loop = peer.router.loop;
            byte[] up = Frames.udp("192.0.2.2", "192.0.2.1", 255, 50_000, 3784, peer.packet(PeerPacket.UP, 0));
            int[] tasks = {0};
            Runnable worker = () -> {
                Burst burst = new Burst(1);
                burst.add(1, up);
                IntStream.range(0, 20_000).forEach(i -> {
                    loop.offer(burst, 0);
                    loop.submit(nowNs -> tasks[0]++);
                });
            };
            long before = peer.status().received();
            CompletableFuture<Void> both =
                    CompletableFuture.allOf(CompletableFuture.runAsync(worker), CompletableFuture.runAsync(worker));
            while (!both.isDone() || loop.nextDeadlineNs() <= peer.lab.nowNs) {
                loop.poll(peer.lab.nowNs);
            }

            assertThat(peer.status().received() - before + peer.router.counter("control_queue_full"))
                    .isEqualTo(40_000);
            assertThat(tasks[0]).isEqualTo(40_000);
        }
    }

    @Test
    void thousandsOfSessionsRunWithNoAllocation() {
        Draft tables = new Draft(0).label(100, new Leg(true, List.of(), Leg.LOOK_UP_AGAIN));
        tables.port(0, "192.0.2.1", RouterTables.NONE);
        // The port is looped back, so sessions pair off within the router.
        for (int end = 2; end < 4002; end++) {
            tables.signal("lsp" + end, new Signal.PathBfd(1, List.of(100), tables.address, end, end ^ 1));
        }
        Burst burst = new Burst(1);
        ControlLoop[] loop = new ControlLoop[1];
        ControlHost loopback = (port, frame, offset, length) -> {
            burst.clear();
            burst.add(port, frame, offset, length);
            loop[0].engine().worker(0).forward(burst, 0);
            loop[0].offer(burst, 0);
        };
        ControlSettings settings = ControlSettings.builder()
                .start(Start.UP)
                .bfdKey("lsp2", key())
                .bfdKey("lsp3", key())
                .build();
        try (ControlLoop router = new ControlLoop(tables.build(), settings, loopback, 0)) {
            loop[0] = router;
            runUntil(router, 100 * MS);
            ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
            long received = router.counters().get("bfd_received");
            long bytes = threads.getCurrentThreadAllocatedBytes();
            runUntil(router, 300 * MS);
            bytes = threads.getCurrentThreadAllocatedBytes() - bytes;

            assertThat(router.counters().get("bfd_received") - received).isGreaterThan(80_000);
            assertThat(bytes).isLessThan(8000);
            assertThat(router.sessionsDown()).isZero();
        }
    }

    private static BfdKey key() {
        return new BfdKey(1, new byte[] {1}, true);
    }

    private static void runUntil(ControlLoop loop, long endNs) {
        for (long nowNs = loop.nextDeadlineNs(); nowNs < endNs; nowNs = loop.nextDeadlineNs()) {
            loop.poll(nowNs);
        }
    }
}
