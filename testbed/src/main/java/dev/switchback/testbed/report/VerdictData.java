package dev.switchback.testbed.report;

import dev.switchback.planner.verdict.Evidence;
import dev.switchback.planner.verdict.Finding;
import dev.switchback.planner.verdict.Judge;
import dev.switchback.planner.verdict.Judgement;
import dev.switchback.planner.verify.ScenarioCheck;
import dev.switchback.planner.verify.WalkSummary;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the judge says of a result.
 *
 * @param cause the finding behind the first reason, or null on a pass
 * @param walk null if the tables were not walked
 */
record VerdictData(
        boolean passed,
        List<String> reasons,
        List<String> warnings,
        @Nullable Finding cause,
        @Nullable WalkSummary walk) {
    private static final Comparator<Finding> TOLD_FIRST =
            Comparator.comparing(Finding::kind).thenComparing(Finding::value, Comparator.reverseOrder());

    static VerdictData of(Judge judge, Evidence result, List<ScenarioCheck> checks) {
        List<Finding> findings = result.findings();
        Judgement judgement = judge.judge(() -> findings);
        return new VerdictData(
                judgement.passed(),
                judgement.reasons(),
                judgement.warnings(),
                judge.failures(() -> findings).stream().min(TOLD_FIRST).orElse(null),
                checks.isEmpty() ? null : withoutNoise(WalkSummary.of(checks)));
    }

    private static WalkSummary withoutNoise(WalkSummary walk) {
        return new WalkSummary(
                withoutNoise(walk.worstUtilization()),
                walk.busiestLink(),
                walk.worstUtilizationScenario(),
                walk.worstMatrix(),
                withoutNoise(walk.goodputFraction()),
                walk.uncarriedDemands(),
                walk.loops(),
                walk.blackholes(),
                walk.strandedLoops());
    }

    /** A solver's shares add up to a little over or under the whole, which must neither colour a figure nor rank it. */
    static double withoutNoise(double fraction) {
        return Math.round(fraction * 1e6) / 1e6;
    }
}
