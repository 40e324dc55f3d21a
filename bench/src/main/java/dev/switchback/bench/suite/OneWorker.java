package dev.switchback.bench.suite;

import dev.switchback.bench.workload.Feed;
import dev.switchback.bench.workload.Flows;
import dev.switchback.bench.workload.Pump;
import dev.switchback.forwarding.Router;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.TearDown;

/** A suite that times one worker's packets, and beside that the making of fresh frames. Its set-up calls {@link #drive}. */
@SuppressWarnings("NullAway.Init")
public abstract class OneWorker extends Suite {
    private Router router;
    private Pump pump;

    /** Names the router, and the frames of which it must forward every one. */
    void drive(Router driven, Feed feed) {
        router = driven;
        pump = new Pump(driven, 0, feed);
    }

    @Benchmark
    @OperationsPerInvocation(Flows.BURST)
    public void forward() {
        pump.forward();
    }

    @Benchmark
    @OperationsPerInvocation(Flows.BURST)
    public void reset() {
        pump.reset();
    }

    @TearDown(Level.Iteration)
    public void check() {
        Pump.checkForwarded(router, pump.offered());
    }
}
