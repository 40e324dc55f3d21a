package dev.switchback.bench.suite;

import dev.switchback.bench.workload.AbileneNetwork;
import dev.switchback.bench.workload.WorkNotDone;
import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.Plan;
import dev.switchback.planner.Planner;
import dev.switchback.planner.format.NetworkFiles;
import dev.switchback.testbed.emulation.Emulation;
import dev.switchback.testbed.emulation.Settings;
import dev.switchback.testbed.sweep.Sweep;
import dev.switchback.testbed.sweep.SweepResult;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;

/** The time to sweep every single cut of a network on one thread, with every demand and the worst case on. */
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 6, time = 500, timeUnit = TimeUnit.MILLISECONDS)
public class Sweeping extends Suite {
    /** A network file; Abilene if empty. */
    @Param("")
    public String network;

    @Param("")
    public String demands;

    @Param("facility")
    public String scheme;

    /** As {@code --probe-interval}. */
    @Param("1ms")
    public String probeInterval;

    /** As {@code --duration}; until the network has settled if empty. */
    @Param("")
    public String duration;

    @Param("false")
    public boolean everyProbe;

    private Plan plan;
    private Settings settings;

    @Setup
    public void read() {
        NetworkFiles files = file(network).map(NetworkFiles::of).orElseGet(AbileneNetwork::files);
        plan = Planner.plan(
                scheme, files.demands(file(demands).orElse(null)).read().problem("links"));
        Settings.Builder builder =
                Settings.builder().probeIntervalNs(Units.timeNs(probeInterval)).everyProbe(everyProbe);
        settings = (duration.isEmpty() ? builder : builder.durationNs(Units.timeNs(duration))).build();
    }

    @Benchmark
    public SweepResult sweep() {
        SweepResult result =
                Sweep.of(Emulation.of(plan).settings(settings)).jobs(1).run();
        if (!result.complete() || result.worstOutageMs() == 0) {
            throw new WorkNotDone("The sweep measured no outage.");
        }
        return result;
    }
}
