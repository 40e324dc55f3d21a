package dev.switchback.bench.suite;

import dev.switchback.bench.workload.Choices;
import dev.switchback.bench.workload.Feed;
import dev.switchback.bench.workload.FlowSet;
import dev.switchback.bench.workload.Flows;
import dev.switchback.bench.workload.Frames;
import dev.switchback.bench.workload.Operation;
import dev.switchback.bench.workload.Pump;
import dev.switchback.bench.workload.Rig;
import dev.switchback.bench.workload.Workload;
import java.util.List;
import java.util.SplittableRandom;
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
        "rate-limited",
        "crc16",
        "crc32",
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

    private final List<Pump> pumps = new CopyOnWriteArrayList<>();
    private Rig rig;
    private Workload workload;

    /** One worker. */
    @State(Scope.Thread)
    public static class Lane {
        Pump pump;

        @Setup
        public void start(Throughput suite, ThreadParams thread) {
            pump = suite.pump(thread.getThreadIndex());
        }
    }

    @Setup
    public void install(BenchmarkParams run) {
        Operation chosen = Operation.named(operation);
        Choices.within("flows", flows, 0, 4 * Rig.MOST_LABELS);
        rig = new Rig(chosen.config(size, Plugged.hash(hash)).workers(run.getThreads()).build());
        workload = chosen.install(rig, size, SEED);
    }

    private Pump pump(int worker) {
        int count = flows == 0 ? Flows.covering(workload.entries()) : flows;
        Pump pump = FlowSet.draw(workload, count, Frames.lengths(frames), SEED + worker)
                .checkedPump(rig.router(), worker, burst);
        pumps.add(pump);
        return pump;
    }

    @Benchmark
    @OperationsPerInvocation(Flows.BURST)
    public void forward(Lane lane) {
        lane.pump.forward();
    }

    @Benchmark
    @OperationsPerInvocation(Flows.BURST)
    @Warmup(iterations = 2, time = 100, timeUnit = TimeUnit.MILLISECONDS)
    @Measurement(iterations = 2, time = 100, timeUnit = TimeUnit.MILLISECONDS)
    public void reset(Lane lane) {
        lane.pump.reset();
    }

    @TearDown(Level.Iteration)
    public void check() {
        Pump.checkForwarded(
                rig.router(), pumps.stream().mapToLong(Pump::offered).sum());
    }

    @TearDown
    public void close() {
        rig.close();
    }
}
