package dev.switchback.bench.suite;

import dev.switchback.bench.workload.FlowOrder;
import dev.switchback.bench.workload.FrameSource;
import dev.switchback.bench.workload.WorkerDriver;
import dev.switchback.forwarding.Router;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.TearDown;

/** A suite that times one worker's packets, and beside that the making of fresh frames. Its set-up calls {@link #drive}. */
@SuppressWarnings("NullAway.Init")
public abstract class SingleWorkerSuite extends Suite {
    private Router router;
    private WorkerDriver driver;

    /** Names the router, and the frames of which it must forward every one. */
    void drive(Router driven, FrameSource source) {
        router = driven;
        driver = new WorkerDriver(driven, 0, source);
    }

    @Benchmark
    @OperationsPerInvocation(FlowOrder.BURST)
    public void forward() {
        driver.forward();
    }

    @Benchmark
    @OperationsPerInvocation(FlowOrder.BURST)
    public void reset() {
        driver.reset();
    }

    @TearDown(Level.Iteration)
    public void check() {
        WorkerDriver.checkForwarded(router, driver.offered());
    }
}
