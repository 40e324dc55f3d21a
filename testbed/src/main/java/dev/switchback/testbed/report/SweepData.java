package dev.switchback.testbed.report;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.verdict.Evidence;
import dev.switchback.planner.verdict.Judge;
import dev.switchback.testbed.internal.meter.Summaries;
import dev.switchback.testbed.sweep.LinkLoad;
import dev.switchback.testbed.sweep.SweepResult;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the page shows of a sweep. The figures are over every scenario that is done, though only the worst are listed.
 *
 * @param onTarget scenarios that pass, and neither overload a link nor cut traffic off
 * @param failing scenarios that the judge fails
 * @param partitioned scenarios that leave a demand with no path
 * @param routerFailures scenarios in which a router fails
 * @param links for each link that fails in some scenario, the worst fate of those
 * @param nodes the same for each router
 */
record SweepData(
        int scenarios,
        int done,
        VerdictData verdict,
        long onTarget,
        long failing,
        long partitioned,
        long routerFailures,
        double worstOutageMs,
        long unrecoveredDemands,
        @Nullable Double worstReversionMs,
        OutageData outages,
        CostData cost,
        List<ScenarioData> rows,
        Map<Integer, Ending> links,
        Map<Integer, Ending> nodes,
        List<LoadData> loads,
        List<String> assumptions,
        List<String> warnings,
        @Nullable String digest) {
    private static final int MAX_ROWS = 2000;

    /** @param judged the result as the judge is to see it */
    static SweepData of(Network network, SweepResult result, List<LinkLoad> loads, Judge judge, Evidence judged) {
        List<ScenarioData> rows = worstFirst(network, result, judge);
        Map<Ending, Long> fates =
                rows.stream().collect(Collectors.groupingBy(ScenarioData::fate, Collectors.counting()));
        Stream<ScenarioData> longest =
                rows.stream().filter(row -> Objects.equals(row.outageMs(), result.worstOutageMs()));
        return new SweepData(
                result.scenarios(),
                result.done(),
                VerdictData.of(judge, judged, result.checks()),
                fates.getOrDefault(Ending.GOOD, 0L) + fates.getOrDefault(Ending.UNHARMED, 0L),
                rows.stream().filter(row -> !row.reasons().isEmpty()).count(),
                result.partitionedScenarios(),
                rows.stream().filter(row -> !row.nodes().isEmpty()).count(),
                result.worstOutageMs(),
                result.unrecoveredDemands(),
                Summaries.highest(
                        result.rows().stream().map(row -> row.summary().worstReversionMs())),
                OutageData.of(
                        rows.stream()
                                .filter(row -> row.fate() != Ending.LOST)
                                .mapToDouble(row -> Objects.requireNonNullElse(row.outageMs(), 0.0)),
                        fates),
                CostData.of(result.cost()),
                Stream.concat(rows.stream().limit(MAX_ROWS), longest.limit(1))
                        .distinct()
                        .toList(),
                worstFates(rows, ScenarioData::links),
                worstFates(rows, ScenarioData::nodes),
                LoadData.of(loads),
                result.assumptions(),
                // The judge tells of missing scenarios itself.
                result.warnings().stream().skip(result.complete() ? 0 : 1).toList(),
                result.digest().orElse(null));
    }

    static List<ScenarioData> worstFirst(Network network, SweepResult result, Judge judge) {
        return result.rows().stream()
                .map(row -> ScenarioData.of(network, row, judge))
                .sorted(ScenarioData.WORST_FIRST)
                .toList();
    }

    private static Map<Integer, Ending> worstFates(
            List<ScenarioData> worstFirst, Function<ScenarioData, List<Integer>> failed) {
        Map<Integer, Ending> fates = new TreeMap<>();
        worstFirst.forEach(row -> failed.apply(row).forEach(each -> fates.putIfAbsent(each, row.fate())));
        return fates;
    }
}
