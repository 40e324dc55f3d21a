package dev.switchback.bench.suite;

import dev.switchback.bench.workload.AbileneNetwork;
import dev.switchback.bench.workload.WorkNotDone;
import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.Plan;
import dev.switchback.planner.Planner;
import dev.switchback.planner.format.NetworkFiles;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.verify.Verification;
import dev.switchback.planner.verify.Verifier;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;

/** The time to plan a network with a scheme, and to verify that plan. */
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 6, time = 500, timeUnit = TimeUnit.MILLISECONDS)
public class Planning extends Suite {
    /** A network file; Abilene if empty. */
    @Param("")
    public String network;

    @Param("")
    public String demands;

    /** As {@code --load}. */
    @Param("")
    public String load;

    @Param("state-independent")
    public String scheme;

    /** As {@code --failures}, with semicolons for its commas. */
    @Param("links")
    public String failures;

    private Problem problem;
    private Plan plan;

    @Setup
    public void read() {
        NetworkFiles files = file(network)
                .map(NetworkFiles::of)
                .orElseGet(AbileneNetwork::files)
                .demands(file(demands).orElse(null));
        problem =
                (load.isEmpty() ? files : files.load(Units.ratio(load))).read().problem(failures.replace(';', ','));
        plan = plan();
        check();
    }

    @Benchmark
    public Plan plan() {
        return Planner.plan(scheme, problem);
    }

    @Benchmark
    public Verification verify() {
        return Verifier.of(plan).verify();
    }

    private void check() {
        if (!verify().passed()) {
            throw new WorkNotDone("The plan of " + scheme + " does not pass 'switchback verify'.");
        }
    }
}
