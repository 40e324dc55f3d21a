package dev.switchback.planner.verify;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.Scenario;
import dev.switchback.control.plan.Unprotected;
import dev.switchback.planner.graph.internal.Loads;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** Holds a scenario's flows against what the plan promised for it. Safe to share between threads. */
final class ScenarioJudge {
    private final Plan plan;
    private final boolean strict;

    /** For each planned set of dead links, the demands that the plan declares unprotected. */
    private final Map<List<Integer>, Set<Integer>> declared = new HashMap<>();

    /** All that is kept of a scenario. */
    record Verdict(
            Scenario scenario,
            double deliveredFraction,
            double utilization,
            double penalty,
            double installedPenalty,
            boolean partitioned,
            int deepest,
            List<Verification.Fault> faults) {
        boolean has(String kind) {
            return faults.stream().anyMatch(fault -> fault.kind().equals(kind));
        }
    }

    ScenarioJudge(Plan plan, boolean strict) {
        this.plan = plan;
        this.strict = strict;
        declared.put(List.of(), new HashSet<>());
        plan.scenarios().forEach(scenario -> declared.put(scenario.links(), new HashSet<>()));
        for (Unprotected entry : plan.unprotected()) {
            Objects.requireNonNull(
                            declared.get(plan.scenarios().get(entry.scenario()).links()))
                    .addAll(entry.demands());
        }
    }

    Verdict judge(Scenario scenario, ScenarioOutcome outcome) {
        boolean planned = declared.containsKey(scenario.links());
        Set<Integer> excused = declared.getOrDefault(scenario.links(), Set.of());
        Map<Boolean, List<Integer>> losses =
                outcome.losses.keySet().stream().collect(Collectors.partitioningBy(excused::contains));
        List<Verification.Fault> faults = new ArrayList<>();
        if (!outcome.loops.isEmpty()) {
            faults.add(fault(
                    "loop", strict || planned, false, scenario, List.copyOf(outcome.loops.keySet()), outcome.loops));
        }
        losses.forEach((isDeclared, demands) -> {
            if (!demands.isEmpty()) {
                faults.add(fault(
                        "blackhole",
                        strict || (planned && !isDeclared),
                        isDeclared,
                        scenario,
                        demands,
                        outcome.losses));
            }
        });
        Network network = plan.network();
        return new Verdict(
                scenario,
                outcome.deliveredFraction(),
                Loads.peak(network, outcome.loadsBps),
                Loads.penalty(network, outcome.loadsBps),
                Loads.penalty(network, outcome.installedBps),
                outcome.partitioned,
                outcome.deepest,
                faults);
    }

    private Verification.Fault fault(
            String kind,
            boolean fatal,
            boolean isDeclared,
            Scenario scenario,
            List<Integer> demands,
            Map<Integer, Walk.Ending> endings) {
        Network network = plan.network();
        Demand first = plan.demands().get(demands.get(0));
        Walk.Ending ending = Objects.requireNonNull(endings.get(demands.get(0)));
        return new Verification.Fault(
                kind,
                fatal,
                isDeclared,
                scenario.name(),
                network.nodeName(first.source()) + " > " + network.nodeName(first.target()),
                demands.size(),
                network.nodeName(ending.step().node) + " " + ending.cause(),
                ending.step().trace(network));
    }
}
