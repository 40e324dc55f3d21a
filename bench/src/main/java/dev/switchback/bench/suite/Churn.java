package dev.switchback.bench.suite;

import dev.switchback.bench.runner.ForegroundAllocation;
import dev.switchback.bench.workload.BenchRouter;
import dev.switchback.bench.workload.FlowOrder;
import dev.switchback.bench.workload.FlowSet;
import dev.switchback.bench.workload.FrameSource;
import dev.switchback.bench.workload.ParameterValues;
import dev.switchback.bench.workload.PrefixBits;
import dev.switchback.bench.workload.PrefixTable;
import dev.switchback.bench.workload.RouteWorkload;
import dev.switchback.bench.workload.WorkNotDone;
import dev.switchback.bench.workload.Workload;
import dev.switchback.forwarding.Target;
import dev.switchback.forwarding.packet.Prefix;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;

/**
 * The time of a multipath push while another thread withdraws and announces the routes in use. A default route takes
 * what is withdrawn, so no frame may be lost. The writer's allocation is not counted.
 */
public class Churn extends SingleWorkerSuite {
    private static final long TICK_NS = 1_000_000;
    /** The writer may fall behind by a tenth of the run, and by a pause of the machine. */
    private static final long MAX_PAUSE_NS = 300_000_000;

    @Param("100000")
    public int size;

    @Param("10000")
    public int updatesPerSecond;

    private BenchRouter bench;

    private CompletableFuture<Boolean> keptUp;
    private volatile boolean stopped;

    @Setup
    public void start(BenchmarkParams run) {
        refuseThreads(run);
        ParameterValues.within("updatesPerSecond", updatesPerSecond, 1, 100_000_000);
        PrefixTable table =
                PrefixTable.synthetic(false, ParameterValues.within("size", size, 1, BenchRouter.MAX_LABELS), SEED);
        bench = new BenchRouter(BenchRouter.sizedFor(0, size).build());
        Workload workload = RouteWorkload.multipath(bench, table);
        IntFunction<Target> sharedGroups = bench.sharedGroups();
        bench.router().tables().setRoute(PrefixBits.ALL4.prefix(), sharedGroups.apply(0));
        SplittableRandom random = new SplittableRandom(SEED);
        drive(bench.router(), FrameSource.of(FlowSet.draw(workload, SEED).frames(), FlowOrder.BURST));
        List<Prefix> order = FlowOrder.draw(
                size, size, random, entry -> table.prefixes().get(entry).prefix());
        keptUp = CompletableFuture.supplyAsync(
                () -> write(order, sharedGroups), task -> new Thread(task, "writer").start());
    }

    /** Keeps to the rate until it is stopped, and says whether it could. */
    private boolean write(List<Prefix> order, IntFunction<Target> sharedGroups) {
        ForegroundAllocation.excludeThisThread();
        long startNs = System.nanoTime();
        long behindNs = 0;
        for (long update = 0; !stopped; update++) {
            long dueNs = startNs + (long) (update * 1e9 / updatesPerSecond);
            while ((behindNs = System.nanoTime() - dueNs) < 0) {
                bench.router().poll(System.nanoTime());
                LockSupport.parkNanos(TICK_NS);
            }
            Prefix prefix = order.get((int) (update / 2 % size));
            if (update % 2 == 0) {
                bench.router().tables().removeRoute(prefix);
            } else {
                bench.router().tables().setRoute(prefix, sharedGroups.apply((int)
                        (update / 2 % BenchRouter.SHARED_GROUPS)));
            }
        }
        return behindNs < (System.nanoTime() - startNs) / 10 + MAX_PAUSE_NS;
    }

    @TearDown
    public void stop() {
        stopped = true;
        if (!keptUp.join()) {
            throw new WorkNotDone("The writer could not keep up " + updatesPerSecond + " updates a second.");
        }
        bench.close();
    }
}
