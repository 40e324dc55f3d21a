package dev.switchback.bench.compare;

import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.jspecify.annotations.Nullable;

/**
 * How one benchmark moved between two runs.
 *
 * <p>The iterations of a fork share one compilation and one heap layout, so only forks count as samples. The
 * interval is Welch's, on the logarithms of their times.
 *
 * @param ratio the new time over the old
 * @param low the lower end of the ratio's 95% interval, or null if either run has a single fork
 * @param verdict {@code same}, {@code faster}, {@code slower} or {@code inconclusive}
 */
public record BenchmarkChange(
        String benchmark,
        double baseNs,
        double newNs,
        double ratio,
        @Nullable Double low,
        @Nullable Double high,
        String verdict,
        @Nullable Double baseBytes,
        @Nullable Double newBytes,
        boolean newAllocation) {

    private static final double UPPER_QUANTILE = 0.975;

    /** The smallest object once in 2,048 operations: less than one for each burst. */
    private static final double MIN_BYTES = 16.0 / 2048;

    /** JMH's own garbage, which is shared among fewer operations when they are slow. */
    private static final double HARNESS_BYTES_PER_NS = 1e-4;

    /** What already allocates does so unevenly, as escape analysis differs from fork to fork. */
    private static final double ALLOCATION_GROWTH = 0.25;

    static BenchmarkChange of(Measurement base, Measurement next, double tolerance) {
        SummaryStatistics before = logarithms(base);
        SummaryStatistics after = logarithms(next);
        double ratio = Math.exp(after.getMean() - before.getMean());
        boolean hasInterval = before.getN() > 1 && after.getN() > 1;
        double spread = hasInterval ? Math.exp(halfWidth(before, after)) : Double.POSITIVE_INFINITY;
        return new BenchmarkChange(
                base.name(),
                base.meanNs(),
                next.meanNs(),
                ratio,
                hasInterval ? ratio / spread : null,
                hasInterval ? ratio * spread : null,
                verdict(ratio / spread, ratio * spread, 1 + tolerance),
                base.bytesPerOperation(),
                next.bytesPerOperation(),
                allocatesMore(base, next));
    }

    /** Whether this change fails the gate. */
    public boolean regressed() {
        return newAllocation || verdict.equals("slower");
    }

    private static String verdict(double low, double high, double limit) {
        if (low > limit) {
            return "slower";
        }
        if (high < 1 / limit) {
            return "faster";
        }
        return low >= 1 / limit && high <= limit ? "same" : "inconclusive";
    }

    private static SummaryStatistics logarithms(Measurement measurement) {
        SummaryStatistics statistics = new SummaryStatistics();
        measurement.forkNs().forEach(ns -> statistics.addValue(Math.log(ns)));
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

    private static boolean allocatesMore(Measurement base, Measurement next) {
        Double before = base.bytesPerOperation();
        Double after = next.bytesPerOperation();
        // A sampled benchmark's figure is mostly the sampler's garbage, and that of preparing each sample.
        if (before == null || after == null || next.samples() > 0) {
            return false;
        }
        double noise = next.meanNs() * HARNESS_BYTES_PER_NS;
        return after - before > Math.max(Math.max(MIN_BYTES, noise), before * ALLOCATION_GROWTH);
    }
}
