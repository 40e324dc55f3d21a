package dev.switchback.planner.verify;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The worst of some {@link ScenarioCheck}s. The counts are of scenarios, each once. Immutable.
 *
 * @param worstUtilization the highest load of any direction of a link, as a fraction of its capacity
 * @param busiestLink that direction, as in {@code A>B}; null if no link has any load
 * @param worstUtilizationScenario the first scenario that causes it; null if there is no check
 * @param worstMatrix the traffic matrix that causes it; null for the plan's own demands
 * @param goodputFraction the worst scenario's share of the traffic with a path that arrives, each link passing at most
 *     its capacity
 * @param uncarriedDemands the most demands in one scenario that have a path, and that the scheme does not carry
 * @param loops scenarios in which traffic that has a path loops
 * @param blackholes scenarios in which the tables drop such traffic
 * @param strandedLoops scenarios in which traffic for a dead or cut-off destination loops
 */
public record WalkSummary(
        double worstUtilization,
        @Nullable String busiestLink,
        @Nullable String worstUtilizationScenario,
        @Nullable String worstMatrix,
        double goodputFraction,
        int uncarriedDemands,
        int loops,
        int blackholes,
        int strandedLoops) {
    /** Sums up some checks. Of none, the loads and counts are 0 and the goodput is 1. */
    public static WalkSummary of(List<ScenarioCheck> checks) {
        Optional<ScenarioCheck> worst = checks.stream()
                .max(Comparator.comparingDouble(check -> check.busiest().utilization()));
        ScenarioCheck.Load load = worst.map(ScenarioCheck::busiest).orElse(new ScenarioCheck.Load(null, 0, null));
        return new WalkSummary(
                load.utilization(),
                load.link(),
                worst.map(ScenarioCheck::scenario).orElse(null),
                load.matrix(),
                checks.stream()
                        .mapToDouble(ScenarioCheck::goodputFraction)
                        .min()
                        .orElse(1),
                checks.stream().mapToInt(ScenarioCheck::uncarriedDemands).max().orElse(0),
                count(checks, Verification.Fault.LOOP),
                count(checks, Verification.Fault.BLACK_HOLE),
                count(checks, Verification.Fault.STRANDED_LOOP));
    }

    private static int count(List<ScenarioCheck> checks, String kind) {
        return (int) checks.stream()
                .filter(check -> check.has(kind))
                .map(ScenarioCheck::scenario)
                .distinct()
                .count();
    }
}
