package dev.switchback.bench.suite;

import dev.switchback.bench.workload.BenchRouter;
import dev.switchback.bench.workload.FlowOrder;
import dev.switchback.bench.workload.FlowSet;
import dev.switchback.bench.workload.FrameSource;
import dev.switchback.bench.workload.Operation;
import dev.switchback.bench.workload.ParameterValues;
import dev.switchback.bench.workload.UdpFrames;
import dev.switchback.bench.workload.WorkerDriver;
import dev.switchback.bench.workload.Workload;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.ThreadParams;

/** The time of one packet through one router. Each of JMH's threads ({@code -t}) is a worker with traffic of its own. */
public class Throughput extends Suite {
    @Param({
        "mix",
        "mix-repaired",
        "mix-swap",
        "mix-swap-three",
        "mix-swap-group",
        "mix-swap-vlan",
        "mix-push-group",
        "mix-push-two",
        "mix-push-vlan",
        "mix-push-ipv6",
        "nested",
        "rate-limited",
        "crc16",
        "crc32",
        "device-hash",
        "swap",
        "push",
        "multipath",
        "renormalized",
        "pop-unlabelled",
        "pop-aggregate",
        "pop-penultimate",
        "entropy-push",
        "entropy-swap",
        "ipv6",
        "bypass"
    })
    public String operation;

    /** The labels or prefixes of each kind in the tables. */
    @Param("1000")
    public int size;

    /** The different frames, or 0 for enough to reach every entry. */
    @Param("0")
    public int flows;

    @Param("256")
    public int burst;

    /** A length in bytes, or {@code imix}. The frames of the mix and its kinds are up to 16 bytes longer. */
    @Param("64")
    public String frames;

    @Param("fast")
    public String hash;

    /** A packet program, which may send frames on any leg but must forward them all; none if empty. */
    @Param("")
    public String program;

    private final List<WorkerDriver> drivers = new CopyOnWriteArrayList<>();
    private BenchRouter bench;
    private Workload workload;

    /** One worker. */
    @State(Scope.Thread)
    public static class WorkerState {
        WorkerDriver driver;

        @Setup
        public void start(Throughput suite, ThreadParams thread) {
            driver = suite.driver(thread.getThreadIndex());
        }
    }

    @Setup
    public void install(BenchmarkParams run) {
        Operation chosen = Operation.named(operation);
        ParameterValues.within("flows", flows, 0, 4 * BenchRouter.MAX_LABELS);
        bench = new BenchRouter(chosen.config(size, PluginLookup.hash(hash))
                .workers(run.getThreads())
                .program(PluginLookup.program(program))
                .build());
        workload = chosen.install(bench, size, SEED);
    }

    private WorkerDriver driver(int worker) {
        int count = flows == 0 ? FlowOrder.covering(workload.entries()) : flows;
        FlowSet set = FlowSet.draw(workload, count, UdpFrames.lengths(frames), SEED + worker);
        WorkerDriver driver = program.isEmpty()
                ? set.checkedDriver(bench.router(), worker, burst)
                : new WorkerDriver(bench.router(), worker, FrameSource.of(set.frames(), burst));
        drivers.add(driver);
        return driver;
    }

    @Benchmark
    @OperationsPerInvocation(FlowOrder.BURST)
    public void forward(WorkerState state) {
        state.driver.forward();
    }

    @Benchmark
    @OperationsPerInvocation(FlowOrder.BURST)
    @Warmup(iterations = 2, time = 100, timeUnit = TimeUnit.MILLISECONDS)
    @Measurement(iterations = 2, time = 100, timeUnit = TimeUnit.MILLISECONDS)
    public void reset(WorkerState state) {
        state.driver.reset();
    }

    @TearDown(Level.Iteration)
    public void check() {
        long offered = drivers.stream().mapToLong(WorkerDriver::offered).sum();
        if (program.isEmpty()) {
            WorkerDriver.checkPipelined(bench.router(), offered);
        } else {
            WorkerDriver.checkForwarded(bench.router(), offered);
        }
    }

    @TearDown
    public void close() {
        bench.close();
    }
}
