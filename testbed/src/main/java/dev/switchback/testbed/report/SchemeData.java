package dev.switchback.testbed.report;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.switchback.control.plan.Network;
import dev.switchback.planner.internal.Fallbacks;
import dev.switchback.planner.verdict.Judge;
import dev.switchback.planner.verify.TableUse;
import dev.switchback.planner.verify.Verification;
import dev.switchback.testbed.compare.SchemeResult;
import dev.switchback.testbed.sweep.LinkLoad;
import dev.switchback.testbed.sweep.SweepResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the page shows of one scheme in a comparison. One that was skipped has only its name and the reason.
 *
 * @param aheadBy what ranks it before the next scheme of the same standing, or null if nothing does
 */
record SchemeData(
        String name,
        @Nullable String skipped,
        @Nullable String replay,
        double planSeconds,
        boolean comparable,
        SchemeRanking.@Nullable Standing standing,
        SchemeRanking.@Nullable Criterion aheadBy,
        @JsonUnwrapped @Nullable Verified verified,
        @Nullable SweepData sweep) {
    record Verified(
            double intactUtilization,
            double objective,
            double deliveredFraction,
            int loops,
            int blackholes,
            int limitViolations,
            int maxStackDepth,
            @Nullable TableUse largestTables,
            @Nullable Object fallbacks) {
        static Verified of(Verification found, SchemeResult result) {
            return new Verified(
                    VerdictData.withoutNoise(found.intactUtilization()),
                    found.objective(),
                    found.deliveredFraction(),
                    found.loops(),
                    found.blackholes(),
                    found.limitViolations().size(),
                    found.maxStackDepth(),
                    found.tables().isEmpty() ? null : TableUse.largest(found.tables()),
                    result.figures().get(Fallbacks.FIGURE));
        }
    }

    /** The schemes that ran, the best first, and then those that were skipped. */
    static List<SchemeData> ranked(
            Network network, List<SchemeResult> results, Judge judge, Map<String, String> replays) {
        List<SchemeRanking.Entrant> entrants = new ArrayList<>();
        List<SchemeData> skipped = new ArrayList<>();
        for (SchemeResult result : results) {
            Verification verification = result.verification();
            SweepResult sweep = result.sweep();
            if (verification == null || sweep == null) {
                skipped.add(new SchemeData(result.name(), result.skipped(), null, 0, false, null, null, null, null));
            } else {
                List<LinkLoad> loads = Objects.requireNonNullElse(result.linkLoads(), List.of());
                entrants.add(SchemeRanking.Entrant.of(
                        result, verification, sweep, SweepData.of(network, sweep, loads, judge, result)));
            }
        }
        SchemeRanking ranking = new SchemeRanking(entrants);
        List<SchemeData> all = new ArrayList<>();
        for (SchemeRanking.Entrant entrant : ranking.bestFirst()) {
            SchemeResult result = entrant.result();
            all.add(new SchemeData(
                    result.name(),
                    null,
                    replays.get(result.name()),
                    result.planSeconds(),
                    result.comparable(),
                    entrant.standing(),
                    ranking.aheadBy(all.size()),
                    Verified.of(entrant.verification(), result),
                    entrant.sweep()));
        }
        all.addAll(skipped);
        return all;
    }
}
