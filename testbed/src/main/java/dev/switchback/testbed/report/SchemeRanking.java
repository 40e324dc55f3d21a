package dev.switchback.testbed.report;

import dev.switchback.planner.verify.Verification;
import dev.switchback.planner.verify.WalkSummary;
import dev.switchback.testbed.compare.SchemeResult;
import dev.switchback.testbed.sweep.SweepResult;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Orders the schemes of a comparison: by their standing before the judge, and then by what matters most in that standing.
 * Differences that the measurement cannot tell count for nothing.
 */
final class SchemeRanking {
    /** From the best to the worst. */
    enum Standing {
        CLEAN,
        OVERLOADED,
        FAILS,
        LOSES,
        UNFINISHED;

        List<Criterion> criteria() {
            return switch (this) {
                case CLEAN, FAILS -> List.of(Criterion.OUTAGE, Criterion.LOAD, Criterion.DISTURBED, Criterion.LABELS);
                case OVERLOADED -> List.of(Criterion.LOAD, Criterion.OUTAGE, Criterion.DISTURBED, Criterion.LABELS);
                case LOSES, UNFINISHED -> List.of(Criterion.LOSS, Criterion.OUTAGE, Criterion.LABELS);
            };
        }
    }

    enum Criterion {
        OUTAGE,
        LOAD,
        LOSS,
        DISTURBED,
        LABELS
    }

    /** A scheme that ran. {@code resolutionMs} is the time between its probes. */
    record Entrant(
            SchemeResult result, Verification verification, SweepData sweep, Standing standing, double resolutionMs) {
        static Entrant of(SchemeResult result, Verification verification, SweepResult rows, SweepData sweep) {
            double resolutionMs =
                    rows.worst().map(row -> row.summary().resolutionMs()).orElse(0.0);
            return new Entrant(result, verification, sweep, standingOf(sweep), resolutionMs);
        }

        private static Standing standingOf(SweepData sweep) {
            if (sweep.done() < sweep.scenarios()) {
                return Standing.UNFINISHED;
            }
            if (!sweep.verdict().passed()) {
                return sweep.outages().fates().containsKey(Ending.LOST) ? Standing.LOSES : Standing.FAILS;
            }
            return peak(sweep) > 1 ? Standing.OVERLOADED : Standing.CLEAN;
        }
    }

    private final List<Entrant> entrants;
    private final List<Entrant> bestFirst;

    SchemeRanking(List<Entrant> entrants) {
        this.entrants = entrants;
        bestFirst = entrants.stream()
                .sorted(Comparator.comparing(Entrant::standing)
                        .thenComparing((a, b) -> {
                            Criterion deciding = deciding(a, b);
                            return deciding == null ? 0 : Double.compare(cost(a, deciding), cost(b, deciding));
                        })
                        .thenComparingDouble(entrant -> entrant.sweep.worstOutageMs()))
                .toList();
    }

    List<Entrant> bestFirst() {
        return bestFirst;
    }

    /** What ranks the scheme at a place before the next, if they have the same standing and differ. */
    @Nullable
    Criterion aheadBy(int place) {
        return place + 1 < bestFirst.size() && bestFirst.get(place).standing == bestFirst.get(place + 1).standing
                ? deciding(bestFirst.get(place), bestFirst.get(place + 1))
                : null;
    }

    private @Nullable Criterion deciding(Entrant a, Entrant b) {
        return a.standing.criteria().stream()
                .filter(criterion -> cost(a, criterion) != cost(b, criterion))
                .findFirst()
                .orElse(null);
    }

    private double cost(Entrant entrant, Criterion criterion) {
        return switch (criterion) {
            case OUTAGE -> outageMs(entrant);
            case LOAD -> Math.rint(1000 * peak(entrant.sweep));
            case LOSS -> Math.rint(-1000 * entrant.verification.deliveredFraction());
            case DISTURBED -> (double) entrant.sweep.cost().disturbedFlows();
            case LABELS -> entrant.verification.maxStackDepth();
        };
    }

    /** An outage within two probe intervals of the shortest in its standing is as good as that. */
    private double outageMs(Entrant entrant) {
        double shortestMs = entrants.stream()
                .filter(other -> other.standing == entrant.standing)
                .mapToDouble(other -> other.sweep.worstOutageMs())
                .min()
                .orElseThrow();
        double ownMs = entrant.sweep.worstOutageMs();
        return ownMs <= shortestMs + 2 * entrant.resolutionMs ? shortestMs : ownMs;
    }

    private static double peak(SweepData sweep) {
        WalkSummary walk = sweep.verdict().walk();
        return walk == null ? 0 : walk.worstUtilization();
    }
}
