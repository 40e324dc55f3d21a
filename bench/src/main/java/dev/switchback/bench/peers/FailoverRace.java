package dev.switchback.bench.peers;

import dev.switchback.bench.workload.BenchRouter;
import dev.switchback.bench.workload.FlowOrder;
import dev.switchback.bench.workload.FrameSource;
import dev.switchback.bench.workload.PrefixBits;
import dev.switchback.bench.workload.PrefixTable;
import dev.switchback.bench.workload.UdpFrames;
import dev.switchback.bench.workload.WorkNotDone;
import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.Group;
import dev.switchback.forwarding.Leg;
import dev.switchback.forwarding.Router;
import dev.switchback.forwarding.Worker;
import dev.switchback.forwarding.group.Split;
import dev.switchback.forwarding.packet.Verdict;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * One failover in a large router against the same in a small one: a signal falls, and a burst leaves on its backups.
 * In the large router the burst's labels lead to as many different groups. Restoring the signal is not timed.
 */
final class FailoverRace implements RaceSide {
    private static final int SMALL_LABELS = 1_000;
    private static final int LARGE_GROUPS = 10_000;
    private static final int PRIMARY = 0;
    private static final int BACKUP = 1;

    private final Router router;
    private final Worker worker;
    private final FrameSource source;
    private long nowNs;

    private FailoverRace(BenchRouter bench, List<byte[]> frames) {
        router = bench.router();
        worker = router.worker(0);
        source = FrameSource.of(frames, FlowOrder.BURST);
    }

    static ForkResult run(RaceContext context) {
        PrefixTable table = context.settings().table(false);
        try (BenchRouter large = new BenchRouter(BenchRouter.sizedFor(BenchRouter.MAX_LABELS, table.size())
                        .build());
                BenchRouter small =
                        new BenchRouter(BenchRouter.sizedFor(SMALL_LABELS, 0).build())) {
            List<Group> groups = IntStream.range(0, LARGE_GROUPS)
                    .mapToObj(salt -> group(large, salt))
                    .toList();
            large.setLabels(BenchRouter.MAX_LABELS, entry -> groups.get(entry % LARGE_GROUPS));
            large.setRoutes(table, entry -> groups.get(entry % LARGE_GROUPS));
            Group only = group(small, 0);
            small.setLabels(SMALL_LABELS, entry -> only);
            SplittableRandom random = new SplittableRandom(context.settings().seed());
            List<byte[]> frames = FlowOrder.draw(
                    FlowOrder.BURST,
                    SMALL_LABELS,
                    random,
                    entry -> UdpFrames.udp(
                            UdpFrames.MIN_BYTES,
                            PrefixBits.ALL4.randomHost(random),
                            random,
                            BenchRouter.inLabel(entry)));
            RaceSide ours = context.ours(new FailoverRace(large, frames));
            return new ForkResult(context.race(ours, context.ours(new FailoverRace(small, frames))), null);
        }
    }

    private static Group group(BenchRouter bench, int salt) {
        return new Group(
                salt,
                List.of(
                        Leg.swap(BenchRouter.legLabel(salt, PRIMARY)).via(bench.hop(PRIMARY)),
                        Leg.swap(BenchRouter.legLabel(salt, BACKUP)).via(bench.hop(BACKUP))),
                Split.builder(1, 1).tiers(0, 1).build());
    }

    @Override
    public double slice(long durationNs) {
        long endNs = System.nanoTime() + durationNs;
        long timedNs = 0;
        int failovers = 0;
        do {
            timedNs += failOver();
            failovers++;
        } while (System.nanoTime() < endNs);
        return (double) timedNs / failovers;
    }

    private long failOver() {
        router.setSignal(PRIMARY, true, ++nowNs);
        router.poll(nowNs);
        Burst burst = source.next();
        worker.forward(burst, nowNs);
        expect(burst, PRIMARY);
        burst = source.next();
        long start = System.nanoTime();
        router.setSignal(PRIMARY, false, nowNs);
        worker.forward(burst, nowNs);
        long tookNs = System.nanoTime() - start;
        expect(burst, BACKUP);
        return tookNs;
    }

    private static void expect(Burst burst, int port) {
        for (int i = 0; i < FlowOrder.BURST; i++) {
            if (burst.verdict(i) != Verdict.FORWARDED || burst.outPort(i) != port) {
                throw new WorkNotDone("A frame did not leave on the " + (port == PRIMARY ? "primary." : "backup."));
            }
        }
    }
}
