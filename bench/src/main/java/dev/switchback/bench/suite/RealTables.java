package dev.switchback.bench.suite;

import dev.switchback.bench.workload.AbileneNetwork;
import dev.switchback.bench.workload.WorkNotDone;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.Devices;
import dev.switchback.control.plan.Plan;
import dev.switchback.planner.Planner;
import dev.switchback.planner.format.NetworkFiles;
import dev.switchback.planner.format.PrefixFiles;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.verify.Verification;
import dev.switchback.planner.verify.Verifier;
import dev.switchback.testbed.emulation.Emulation;
import dev.switchback.testbed.emulation.Result;
import dev.switchback.testbed.emulation.Settings;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Warmup;

/** The time to plan a network with service prefixes, and to emulate the cut of its busiest link on flat tables. */
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.SECONDS)
@Warmup(iterations = 0)
@Measurement(iterations = 1)
public class RealTables extends Suite {
    private static final long PER_ENTRY_NS = 10_000;
    private static final Device FLAT =
            new Device("flat", new Device.Timing(0, 0, 0, PER_ENTRY_NS, 0, 0), Device.IDEAL.limits());

    /** A network file; Abilene if empty. */
    @Param("")
    public String network;

    @Param("ti-lfa")
    public String scheme;

    @Param("10000")
    public int prefixes;

    @Benchmark
    public Result planAndCut() {
        Problem problem = file(network)
                .map(NetworkFiles::of)
                .orElseGet(AbileneNetwork::files)
                .read()
                .problem("links");
        Plan plan = PrefixFiles.spread(Planner.plan(scheme, problem), PrefixFiles.generate(prefixes));
        Result result = Emulation.of(plan)
                .settings(Settings.builder()
                        .devices(new Devices(FLAT, Map.of()))
                        .worstCase(true)
                        .build())
                .fail(busiestProtectedLink(plan))
                .run();
        long entries = result.cost().writes().entries();
        if (result.summary().unrecoveredDemands() > 0
                || entries < prefixes / plan.routers().size()
                || result.summary().worstOutageMs() < entries * PER_ENTRY_NS / 1e6 / 2) {
            throw new WorkNotDone("The cut rewrote " + entries + " entries, with this result: " + result.summary());
        }
        return result;
    }

    /** The link with the most traffic, among those whose cut loses none for good. */
    private static String busiestProtectedLink(Plan plan) {
        Verifier verifier = Verifier.of(plan);
        double[] loadsBps = verifier.loadsBps(plan.scenarios().get(0));
        return plan.scenarios().stream()
                .filter(cut -> cut.links().size() == 1)
                .filter(cut -> {
                    Verification found = verifier.scenarios(List.of(cut)).verify();
                    return found.partitioned() == 0 && found.deliveredFraction() == 1;
                })
                .map(cut -> cut.links().get(0))
                .max(Comparator.comparingDouble(link -> loadsBps[2 * link] + loadsBps[2 * link + 1]))
                .map(plan.network()::linkName)
                .orElseThrow(() -> new WorkNotDone("No link of this network is protected."));
    }
}
