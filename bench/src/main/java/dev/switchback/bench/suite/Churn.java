package dev.switchback.bench.suite;

import dev.switchback.bench.workload.Choices;
import dev.switchback.bench.workload.Feed;
import dev.switchback.bench.workload.FlowSet;
import dev.switchback.bench.workload.Flows;
import dev.switchback.bench.workload.Frames;
import dev.switchback.bench.workload.Net;
import dev.switchback.bench.workload.Operation;
import dev.switchback.bench.workload.PrefixTable;
import dev.switchback.bench.workload.Rig;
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
 * what is withdrawn, so no frame may be lost. The gc profiler counts the writer's garbage too.
 */
public class Churn extends OneWorker {
    private static final long TICK_NS = 1_000_000;
    /** The writer may fall behind by a tenth of the run, and by a pause of the machine. */
    private static final long LONGEST_PAUSE_NS = 300_000_000;

    @Param("100000")
    public int size;

    @Param("10000")
    public int updatesPerSecond;

    private Rig rig;

    private CompletableFuture<Boolean> keptUp;
    private volatile boolean stopped;

    @Setup
    public void start(BenchmarkParams run) {
        refuseThreads(run);
        Choices.within("updatesPerSecond", updatesPerSecond, 1, 100_000_000);
        PrefixTable table = PrefixTable.synthetic(false, Choices.within("size", size, 1, Rig.MOST_LABELS), SEED);
        rig = new Rig(Rig.sizedFor(0, size).build());
        Workload workload = RouteWorkload.multipath(rig, table);
        IntFunction<Target> exits = rig.exits();
        rig.router().tables().setRoute(Net.ALL4.prefix(), exits.apply(0));
        SplittableRandom random = new SplittableRandom(SEED);
        drive(rig.router(), Feed.of(FlowSet.draw(workload, SEED).frames(), Flows.BURST));
        List<Prefix> order = Flows.draw(
                size, size, random, entry -> table.prefixes().get(entry).prefix());
        keptUp = CompletableFuture.supplyAsync(() -> write(order, exits));
    }

    /** Keeps to the rate until it is stopped, and says whether it could. */
    private boolean write(List<Prefix> order, IntFunction<Target> exits) {
        long startNs = System.nanoTime();
        long behindNs = 0;
        for (long update = 0; !stopped; update++) {
            long dueNs = startNs + (long) (update * 1e9 / updatesPerSecond);
            while ((behindNs = System.nanoTime() - dueNs) < 0) {
                rig.router().poll(System.nanoTime());
                LockSupport.parkNanos(TICK_NS);
            }
            Prefix prefix = order.get((int) (update / 2 % size));
            if (update % 2 == 0) {
                rig.router().tables().removeRoute(prefix);
            } else {
                rig.router().tables().setRoute(prefix, exits.apply((int) (update / 2 % Rig.EXITS)));
            }
        }
        return behindNs < (System.nanoTime() - startNs) / 10 + LONGEST_PAUSE_NS;
    }

    @TearDown
    public void stop() {
        stopped = true;
        if (!keptUp.join()) {
            throw new WorkNotDone("The writer could not keep up " + updatesPerSecond + " updates a second.");
        }
        rig.close();
    }
}
