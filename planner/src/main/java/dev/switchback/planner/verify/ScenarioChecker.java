package dev.switchback.planner.verify;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Devices;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.Scenario;
import dev.switchback.control.plan.Unprotected;
import dev.switchback.planner.graph.internal.Capacities;
import dev.switchback.planner.internal.ArcNames;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a scenario's flows into its check, and marks the faults that break the plan's promises. Safe for any thread. */
final class ScenarioChecker {
    private final Plan plan;
    private final boolean limitsBuckets;
    private final @Nullable String matrix;

    /** For each set of dead links in which delivery is promised, the demands that the plan declares unprotected. */
    private final Map<List<Integer>, Set<Integer>> declared = new HashMap<>();

    private final boolean holdsToPromises;

    /** Without {@code holdsToPromises}, no fault is fatal by itself. */
    ScenarioChecker(Plan plan, Devices devices, @Nullable String matrix, boolean holdsToPromises) {
        this.plan = plan;
        this.matrix = matrix;
        this.holdsToPromises = holdsToPromises;
        limitsBuckets = IntStream.range(0, plan.routers().size())
                .anyMatch(node -> devices.of(node).limits().buckets() > 0
                        || devices.of(node).hash() != null);
        declared.put(List.of(), new HashSet<>());
        plan.scenarios().forEach(scenario -> declared.put(scenario.links(), new HashSet<>()));
        for (Unprotected entry : plan.unprotected()) {
            Objects.requireNonNull(
                            declared.get(plan.scenarios().get(entry.scenario()).links()))
                    .addAll(entry.demands());
        }
    }

    ScenarioCheck check(Scenario scenario, ScenarioOutcome outcome) {
        boolean promised = holdsToPromises && declared.containsKey(scenario.links());
        Set<Integer> excused = declared.getOrDefault(scenario.links(), Set.of());
        Map<Integer, Walk.Ending> undeclaredLosses = new TreeMap<>(outcome.losses);
        undeclaredLosses.keySet().removeIf(excused::contains);
        Map<Integer, Walk.Ending> declaredLosses = new TreeMap<>(outcome.losses);
        declaredLosses.keySet().retainAll(excused);
        return new ScenarioCheck(
                scenario.name(),
                busiest(scenario, outcome.offeredBps()),
                limitsBuckets ? busiest(scenario, outcome.installedOfferedBps()) : null,
                outcome.deliveredFraction(),
                outcome.goodputFraction(),
                outcome.uncarried,
                Stream.of(
                                fault(Verification.Fault.LOOP, promised, false, scenario, outcome.loops),
                                fault(Verification.Fault.BLACK_HOLE, promised, false, scenario, undeclaredLosses),
                                fault(Verification.Fault.BLACK_HOLE, false, true, scenario, declaredLosses),
                                fault(Verification.Fault.STRANDED_LOOP, false, false, scenario, outcome.strandedLoops))
                        .flatMap(Optional::stream)
                        .toList(),
                null);
    }

    private ScenarioCheck.Load busiest(Scenario scenario, double[] loadsBps) {
        Network network = plan.network();
        double[] capacitiesBps = Capacities.leftBps(network, scenario.members(), loadsBps);
        int busiest = -1;
        double peak = 0;
        for (int arc = 0; arc < loadsBps.length; arc++) {
            double utilization = loadsBps[arc] / capacitiesBps[arc];
            if (utilization > peak) {
                busiest = arc;
                peak = utilization;
            }
        }
        return new ScenarioCheck.Load(busiest < 0 ? null : ArcNames.of(network, busiest), peak, matrix);
    }

    private Optional<Verification.Fault> fault(
            String kind, boolean fatal, boolean isDeclared, Scenario scenario, Map<Integer, Walk.Ending> endings) {
        Network network = plan.network();
        return endings.entrySet().stream().findFirst().map(first -> {
            Demand demand = plan.demands().get(first.getKey());
            Walk.Ending ending = first.getValue();
            return new Verification.Fault(
                    kind,
                    fatal,
                    isDeclared,
                    scenario.name(),
                    network.nodeName(demand.source()) + " > " + network.nodeName(demand.target()),
                    endings.size(),
                    network.nodeName(ending.step().node) + " " + ending.cause(),
                    ending.step().trace(network));
        });
    }
}
