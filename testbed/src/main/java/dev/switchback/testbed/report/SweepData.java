package dev.switchback.testbed.report;

import dev.switchback.control.plan.Network;
import dev.switchback.testbed.internal.meter.Summaries;
import dev.switchback.testbed.internal.text.Shell;
import dev.switchback.testbed.measure.Summary;
import dev.switchback.testbed.sweep.ScenarioResult;
import dev.switchback.testbed.sweep.SweepResult;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the page shows of a sweep. The figures are over every scenario that is done, though only the worst are listed.
 *
 * @param onTarget scenarios in which every demand with a path recovered within the target
 * @param partitioned scenarios that leave a demand with no path
 * @param links for each link that some scenario cuts, the worst that does
 */
record SweepData(
        int scenarios,
        int done,
        long onTarget,
        long partitioned,
        double worstOutageMs,
        long unrecoveredDemands,
        @Nullable Double worstReversionMs,
        OutageData outages,
        List<Row> rows,
        Map<Integer, Cut> links,
        List<String> assumptions,
        List<String> warnings,
        @Nullable String digest) {
    private static final int MAX_ROWS = 2000;

    record Row(
            String scenario,
            double outageMs,
            int unrecoveredDemands,
            int partitionedDemands,
            @Nullable Double detectionMs,
            int affectedFlows,
            @Nullable String worstFlow,
            String arguments) {
        static Row of(ScenarioResult row) {
            Summary summary = row.summary();
            return new Row(
                    row.scenario(),
                    summary.worstOutageMs(),
                    summary.unrecoveredDemands(),
                    summary.partitionedDemands(),
                    summary.firstDetectionMs(),
                    summary.affectedFlows(),
                    row.worstFlow(),
                    Shell.line(row.arguments()));
        }
    }

    record Cut(String scenario, double outageMs, int unrecoveredDemands, boolean partitions) {}

    static SweepData of(Network network, SweepResult result, double targetMs) {
        List<Summary> summaries =
                result.rows().stream().map(ScenarioResult::summary).toList();
        return new SweepData(
                result.scenarios(),
                result.done(),
                summaries.stream()
                        .filter(summary -> summary.recoversWithin(targetMs))
                        .count(),
                result.partitionedScenarios(),
                result.worstOutageMs(),
                result.unrecoveredDemands(),
                Summaries.highest(summaries.stream().map(Summary::worstReversionMs)),
                OutageData.of(
                        summaries.stream().mapToDouble(Summary::worstOutageMs),
                        summaries.stream()
                                .filter(summary -> summary.unrecoveredDemands() > 0)
                                .count()),
                worstFirst(result).limit(MAX_ROWS).map(Row::of).toList(),
                cuts(network, result),
                result.assumptions(),
                result.warnings(),
                result.digest().orElse(null));
    }

    static Stream<ScenarioResult> worstFirst(SweepResult result) {
        return result.rows().stream()
                .sorted(Comparator.comparing(ScenarioResult::summary, Summary.SEVERITY.reversed()));
    }

    private static Map<Integer, Cut> cuts(Network network, SweepResult result) {
        Map<Integer, Cut> cuts = new TreeMap<>();
        for (ScenarioResult row : worstFirst(result).toList()) {
            Summary summary = row.summary();
            Cut cut = new Cut(
                    row.scenario(),
                    summary.worstOutageMs(),
                    summary.unrecoveredDemands(),
                    summary.partitionedDemands() > 0);
            row.faults(network).stream()
                    .filter(fault -> !fault.repair())
                    .flatMap(fault -> fault.target().links().stream())
                    .forEach(link -> cuts.putIfAbsent(link, cut));
        }
        return cuts;
    }
}
