package dev.switchback.testbed.sweep;

import dev.switchback.planner.verdict.Evidence;
import dev.switchback.planner.verdict.Finding;
import dev.switchback.planner.verdict.Judge;
import dev.switchback.planner.verify.ScenarioCheck;
import dev.switchback.testbed.internal.text.Digests;
import dev.switchback.testbed.measure.FailoverCost;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The scenarios of a sweep that are done. Immutable.
 *
 * @param scenarios how many there are in all
 * @param rows in the order of the scenarios
 */
public record SweepResult(int scenarios, List<ScenarioResult> rows, List<String> assumptions) implements Evidence {
    private static final int WARNINGS_SHOWN = 5;

    public SweepResult {
        rows = List.copyOf(rows);
        assumptions = List.copyOf(assumptions);
    }

    /**
     * Reads what a sweep has left in its folder, finished or not.
     *
     * @throws dev.switchback.control.plan.InputException if it is no sweep's folder, or one of a newer version
     */
    public static SweepResult read(Path folder) {
        return SweepFolder.open(folder).result();
    }

    /** How many scenarios are done. */
    public int done() {
        return rows.size();
    }

    /** Whether every scenario is done. */
    public boolean complete() {
        return done() == scenarios;
    }

    /** The first row with the longest outage, or empty if no scenario is done. */
    public Optional<ScenarioResult> worst() {
        return rows.stream().max(Comparator.comparingDouble(row -> row.summary().worstOutageMs()));
    }

    /** The longest outage of any flow that recovered; read it together with {@link #unrecoveredDemands}. */
    public double worstOutageMs() {
        return worst().map(row -> row.summary().worstOutageMs()).orElse(0.0);
    }

    /** The demands that have a path and did not recover, added up over the scenarios. */
    public long unrecoveredDemands() {
        return rows.stream()
                .mapToLong(row -> row.summary().unrecoveredDemands())
                .sum();
    }

    /** The probes that came to a router twice with the same labels, added up over the scenarios. */
    public long microloopPackets() {
        return rows.stream().mapToLong(row -> row.summary().microloopPackets()).sum();
    }

    /** How many scenarios leave a demand with no path. No protection can repair that, so it counts toward no outage. */
    public long partitionedScenarios() {
        return rows.stream()
                .filter(row -> row.summary().partitionedDemands() > 0)
                .count();
    }

    /** Whether the {@link Judge} finds that, in the scenarios that are done, every demand with a path recovered within this time. */
    public boolean recoversWithin(double outageMs) {
        return outageMs >= 0
                && Judge.LENIENT.withMaxOutageMs(outageMs).judge(soFar()).passed();
    }

    /** The cost over the scenarios that are done: the busiest writes of any, and the flows of all. */
    public FailoverCost cost() {
        return FailoverCost.ofAll(
                rows.stream().flatMap(row -> Stream.ofNullable(row.cost())).toList());
    }

    /** The walks of the tables, of every row in turn. */
    public List<ScenarioCheck> checks() {
        return rows.stream().flatMap(row -> row.checks().stream()).toList();
    }

    /** The rows' findings. Unless the sweep is complete, no target can be met; {@link #soFar} judges a part. */
    @Override
    public List<Finding> findings() {
        return findings(
                Finding.of(Finding.Kind.NOT_RUN, "only " + done() + " of " + scenarios + " scenarios are done"));
    }

    /** Returns the scenarios that are done, to be judged as a shard is. The verdict warns that others are missing. */
    public Evidence soFar() {
        return rows.isEmpty()
                ? this
                : () -> findings(Finding.of(
                        Finding.Kind.CAVEAT,
                        "Only " + done() + " of " + scenarios + " scenarios are done, and only those are judged."));
    }

    private List<Finding> findings(Finding ifIncomplete) {
        return Stream.concat(
                        rows.stream().flatMap(row -> row.findings().stream()),
                        complete() ? Stream.empty() : Stream.of(ifIncomplete))
                .toList();
    }

    /** Reasons to doubt the figures: that scenarios are missing, and the first few of the rows' own. */
    public List<String> warnings() {
        Stream<String> missing = complete()
                ? Stream.empty()
                : Stream.of(
                        "Only " + done() + " of " + scenarios + " scenarios are done, so the worst may be missing.");
        Map<String, List<String>> scenariosByWarning = new LinkedHashMap<>();
        rows.forEach(row -> row.warnings()
                .forEach(warning -> scenariosByWarning
                        .computeIfAbsent(warning, unused -> new ArrayList<>())
                        .add(row.scenario())));
        Stream<String> own = scenariosByWarning.entrySet().stream()
                .map(each -> each.getValue().get(0)
                        + (each.getValue().size() > 1
                                ? " and " + (each.getValue().size() - 1) + " more"
                                : "") + ": " + each.getKey());

        return Stream.concat(missing, own.limit(WARNINGS_SHOWN)).toList();
    }

    /** A hash of the rows' digests, however the work was shared out; empty until the sweep is complete. */
    public Optional<String> digest() {
        return complete()
                ? Optional.of(
                        Digests.of(rows.stream().map(ScenarioResult::digest).toList()))
                : Optional.empty();
    }
}
