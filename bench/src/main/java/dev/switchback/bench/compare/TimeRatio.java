package dev.switchback.bench.compare;

import java.util.List;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.jspecify.annotations.Nullable;

/**
 * A new time over an old one. The iterations of a fork share one compilation and one heap layout, so only forks count as
 * samples. The interval is Welch's, on the logarithms of their times.
 *
 * @param low the lower end of the ratio's 95% interval, or null if either run has a single fork
 */
record TimeRatio(
        double ratio, @Nullable Double low, @Nullable Double high) {
    static final String SAME = "same";
    static final String FASTER = "faster";
    static final String SLOWER = "slower";
    static final String INCONCLUSIVE = "inconclusive";

    private static final double UPPER_QUANTILE = 0.975;

    /** @param resolutionNs the step in which the times were recorded. Forks that agree say no more than that */
    static TimeRatio of(List<Double> baseNs, List<Double> newNs, double resolutionNs) {
        SummaryStatistics before = logarithms(baseNs);
        SummaryStatistics after = logarithms(newNs);
        double ratio = Math.exp(after.getMean() - before.getMean());
        if (before.getN() < 2 || after.getN() < 2) {
            return new TimeRatio(ratio, null, null);
        }
        double coarseness = 1 + resolutionNs / Math.exp(Math.min(before.getMean(), after.getMean()));
        double spread = Math.max(coarseness, Math.exp(halfWidth(before, after)));
        return new TimeRatio(ratio, ratio / spread, ratio * spread);
    }

    /** How the interval lies, if a change of the given fraction counts as none. */
    String verdict(double tolerance) {
        double limit = 1 + tolerance;
        if (low == null || high == null) {
            return INCONCLUSIVE;
        }
        if (low > limit) {
            return SLOWER;
        }
        if (high < 1 / limit) {
            return FASTER;
        }
        return low >= 1 / limit && high <= limit ? SAME : INCONCLUSIVE;
    }

    private static SummaryStatistics logarithms(List<Double> timesNs) {
        SummaryStatistics statistics = new SummaryStatistics();
        timesNs.forEach(ns -> statistics.addValue(Math.log(ns)));
        return statistics;
    }

    private static double halfWidth(SummaryStatistics before, SummaryStatistics after) {
        double a = before.getVariance() / before.getN();
        double b = after.getVariance() / after.getN();
        if (a + b == 0) {
            return 0;
        }
        double freedom = (a + b) * (a + b) / (a * a / (before.getN() - 1) + b * b / (after.getN() - 1));
        return new TDistribution(freedom).inverseCumulativeProbability(UPPER_QUANTILE) * Math.sqrt(a + b);
    }
}
