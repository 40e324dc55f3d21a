package dev.switchback.testbed.report;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.failure.Target;
import dev.switchback.planner.verdict.Finding;
import dev.switchback.planner.verdict.Finding.Kind;
import dev.switchback.planner.verdict.Judge;
import dev.switchback.planner.verify.WalkSummary;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.internal.text.Shell;
import dev.switchback.testbed.measure.OutageParts;
import dev.switchback.testbed.measure.Summary;
import dev.switchback.testbed.sweep.ScenarioResult;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the page shows of one scenario of a sweep.
 *
 * @param reasons why the judge fails it
 * @param outageMs null if no flow came back from an outage, as when the cut isolates all that it hits
 * @param links those that fail in their own right, and not with a router
 * @param loops whether any traffic loops in it, stranded or not
 */
record ScenarioData(
        int index,
        String scenario,
        Ending fate,
        List<String> reasons,
        @Nullable Double outageMs,
        @Nullable OutageParts parts,
        int unrecoveredDemands,
        int partitionedDemands,
        @Nullable Double detectionMs,
        int affectedFlows,
        @Nullable String worstFlow,
        @Nullable Double utilization,
        @Nullable String busiestLink,
        double goodputFraction,
        boolean loops,
        List<Integer> links,
        List<Integer> nodes,
        String arguments) {
    static final Comparator<ScenarioData> WORST_FIRST = Comparator.comparing(ScenarioData::fate)
            .thenComparing(ScenarioData::unrecoveredDemands, Comparator.reverseOrder())
            .thenComparing(ScenarioData::overload, Comparator.reverseOrder())
            .thenComparing(ScenarioData::outageMs, Comparator.nullsLast(Comparator.reverseOrder()))
            .thenComparing(ScenarioData::partitionedDemands, Comparator.reverseOrder())
            .thenComparing(ScenarioData::affectedFlows, Comparator.reverseOrder())
            .thenComparing(row -> row.links.isEmpty() && row.nodes.isEmpty());

    private static final Set<Kind> LOSSES =
            Set.of(Kind.UNDECLARED_LOSS, Kind.UNCARRIED, Kind.UNRECOVERED, Kind.TABLE_LOSS, Kind.CONGESTION);
    private static final Set<Kind> DELAYS = Set.of(Kind.OUTAGE, Kind.REVERSION);

    static ScenarioData of(Network network, ScenarioResult row, Judge judge) {
        Summary summary = row.summary();
        WalkSummary walk = WalkSummary.of(row.checks());
        double utilization = VerdictData.withoutNoise(walk.worstUtilization());
        List<Target> targets = row.faults(network).stream()
                .filter(fault -> !fault.repair())
                .map(Fault::target)
                .toList();
        return new ScenarioData(
                row.index(),
                row.scenario(),
                fateOf(judge.failures(row).stream().map(Finding::kind).toList(), summary, utilization),
                judge.judge(row).reasons(),
                summary.worstOutageMs() > 0 ? summary.worstOutageMs() : null,
                row.outageParts(),
                summary.unrecoveredDemands(),
                summary.partitionedDemands(),
                summary.firstDetectionMs(),
                summary.affectedFlows(),
                row.worstFlow(),
                row.checks().isEmpty() ? null : utilization,
                walk.busiestLink(),
                VerdictData.withoutNoise(walk.goodputFraction()),
                walk.loops() + walk.strandedLoops() > 0,
                targets.stream()
                        .filter(target -> target.nodes().isEmpty())
                        .flatMap(target -> target.links().stream())
                        .toList(),
                targets.stream().flatMap(target -> target.nodes().stream()).toList(),
                Shell.line(row.arguments()));
    }

    private static Ending fateOf(List<Kind> failures, Summary summary, double utilization) {
        if (!Collections.disjoint(failures, LOSSES)) {
            return Ending.LOST;
        }
        if (!failures.isEmpty()) {
            return Collections.disjoint(failures, DELAYS) ? Ending.FAILED : Ending.LATE;
        }
        if (utilization > 1) {
            return Ending.OVERLOADED;
        }
        if (summary.partitionedDemands() > 0 || (summary.worstOutageMs() == 0 && summary.lost() > 0)) {
            return Ending.CUT_OFF;
        }
        return summary.worstOutageMs() > 0 ? Ending.GOOD : Ending.UNHARMED;
    }

    /** The load, where it is what is wrong with the scenario. */
    private double overload() {
        return utilization != null && (fate == Ending.OVERLOADED || fate == Ending.FAILED) ? utilization : 0;
    }
}
