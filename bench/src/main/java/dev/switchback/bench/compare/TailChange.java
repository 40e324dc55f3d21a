package dev.switchback.bench.compare;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How one percentile of a benchmark moved between two runs. Each fork's own percentile is one sample.
 *
 * @param baseNs the geometric mean over the forks, so that the ratio is that of the two times
 * @param gated whether its verdict counts. If not, it is only shown
 */
public record TailChange(
        double percentile,
        double baseNs,
        double newNs,
        double ratio,
        @Nullable Double low,
        @Nullable Double high,
        String verdict,
        boolean gated) {

    /** Empty if some fork of either run has too few samples for the percentile. */
    static Optional<TailChange> of(
            Measurement base, Measurement next, double percentile, double tolerance, boolean gated) {
        List<Double> before = base.forkNs(percentile);
        List<Double> after = next.forkNs(percentile);
        if (before.isEmpty() || after.isEmpty()) {
            return Optional.empty();
        }
        TimeRatio change = TimeRatio.of(before, after, base.resolutionNs());
        return Optional.of(new TailChange(
                percentile,
                geometricMean(before),
                geometricMean(after),
                change.ratio(),
                change.low(),
                change.high(),
                change.verdict(tolerance),
                gated));
    }

    private static double geometricMean(List<Double> values) {
        return Math.exp(values.stream().mapToDouble(Math::log).average().orElseThrow());
    }
}
