package dev.switchback.planner.verify;

import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Scenario;
import dev.switchback.planner.graph.internal.Capacities;
import dev.switchback.planner.graph.internal.Loads;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A list of scenarios, walked under one matrix of traffic or as the worst of several.
 *
 * @param partitioned the places of the scenarios that leave a demand with no path
 * @param hashDepths for each router, the deepest stack under which it had to hash
 */
record WalkedScenarios(
        List<ScenarioCheck> checks,
        BitSet partitioned,
        double intactUtilization,
        double objective,
        double installedObjective,
        int deepest,
        int[] hashDepths) {
    static final Scenario INTACT = new Scenario("intact", 1, List.of(), List.of());

    private record One(
            ScenarioCheck check, boolean partitioned, double penalty, double installedPenalty, int deepest) {}

    /** Walks on the common fork-join pool, and calls {@code progress} after each scenario. */
    static WalkedScenarios of(
            Network network, FlowModel flows, ScenarioChecker checker, List<Scenario> scenarios, Runnable progress) {
        AtomicIntegerArray hashDepths = new AtomicIntegerArray(network.nodes().size());
        List<One> all = scenarios.parallelStream()
                .map(scenario -> {
                    ScenarioOutcome outcome = flows.congestedOutcome(scenario, new BitSet(), new BitSet());
                    for (int node = 0; node < hashDepths.length(); node++) {
                        hashDepths.accumulateAndGet(node, outcome.hashDepths[node], Math::max);
                    }
                    progress.run();
                    return new One(
                            checker.check(scenario, outcome),
                            outcome.partitioned,
                            scenario.weight() * Loads.penalty(network, outcome.loadsBps),
                            scenario.weight() * Loads.penalty(network, outcome.installedBps),
                            outcome.deepest);
                })
                .toList();
        BitSet partitioned = new BitSet();
        IntStream.range(0, all.size()).filter(i -> all.get(i).partitioned()).forEach(partitioned::set);
        return new WalkedScenarios(
                all.stream().map(One::check).toList(),
                partitioned,
                Loads.peak(
                        network,
                        Capacities.neededBps(
                                network, List.of(), flows.outcome(INTACT).offeredBps())),
                all.stream().mapToDouble(One::penalty).sum(),
                all.stream().mapToDouble(One::installedPenalty).sum(),
                all.stream().mapToInt(One::deepest).max().orElse(0),
                IntStream.range(0, hashDepths.length()).map(hashDepths::get).toArray());
    }

    /** The worse of each figure, so that a fault under either matrix counts. The objectives are the busier matrix's. */
    WalkedScenarios worse(WalkedScenarios other) {
        WalkedScenarios busier = other.peak() > peak() ? other : this;
        BitSet either = (BitSet) partitioned.clone();
        either.or(other.partitioned);
        return new WalkedScenarios(
                IntStream.range(0, checks.size())
                        .mapToObj(i -> worse(checks.get(i), other.checks.get(i)))
                        .toList(),
                either,
                Math.max(intactUtilization, other.intactUtilization),
                busier.objective,
                busier.installedObjective,
                Math.max(deepest, other.deepest),
                IntStream.range(0, hashDepths.length)
                        .map(i -> Math.max(hashDepths[i], other.hashDepths[i]))
                        .toArray());
    }

    private double peak() {
        return checks.stream()
                .mapToDouble(check -> check.busiest().utilization())
                .max()
                .orElse(0);
    }

    private static ScenarioCheck worse(ScenarioCheck a, ScenarioCheck b) {
        Map<List<Object>, Verification.Fault> faults = new LinkedHashMap<>();
        Stream.concat(a.faults().stream(), b.faults().stream())
                .forEach(fault -> faults.merge(
                        List.of(fault.kind(), fault.declared()),
                        fault,
                        BinaryOperator.maxBy(Comparator.comparingInt(Verification.Fault::demands))));
        BinaryOperator<ScenarioCheck.Load> higher =
                BinaryOperator.maxBy(Comparator.comparingDouble(ScenarioCheck.Load::utilization));
        return new ScenarioCheck(
                a.scenario(),
                higher.apply(a.busiest(), b.busiest()),
                a.busiestByBuckets() == null || b.busiestByBuckets() == null
                        ? null
                        : higher.apply(a.busiestByBuckets(), b.busiestByBuckets()),
                Math.min(a.deliveredFraction(), b.deliveredFraction()),
                Math.min(a.goodputFraction(), b.goodputFraction()),
                Math.max(a.uncarriedDemands(), b.uncarriedDemands()),
                List.copyOf(faults.values()),
                null);
    }
}
