package dev.switchback.bench.compare;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How one benchmark moved between two runs.
 *
 * @param ratio the new time over the old
 * @param low the lower end of the ratio's 95% interval, or null if either run has a single fork
 * @param verdict {@code same}, {@code faster}, {@code slower} or {@code inconclusive}: that of the time, unless a gated
 *     percentile's is worse
 * @param timeVerdict that of the mean or the median alone
 * @param tails the percentiles that are gated or usually watched, as far as every fork has the samples for them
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
        boolean newAllocation,
        String timeVerdict,
        List<TailChange> tails) {

    private static final List<Double> WATCHED_PERCENTILES = List.of(99.0, 99.9);

    /** The smallest object once in 2,048 operations: less than one for each burst. */
    private static final double MIN_BYTES = 16.0 / 2048;

    /** JMH's own garbage, which is shared among fewer operations when they are slow. */
    private static final double HARNESS_BYTES_PER_NS = 1e-4;

    /** What already allocates does so unevenly, as escape analysis differs from fork to fork. */
    private static final double ALLOCATION_GROWTH = 0.25;

    static BenchmarkChange of(Measurement base, Measurement next, GateSettings gate) {
        TimeRatio time = TimeRatio.of(base.forkNs(), next.forkNs(), base.resolutionNs());
        List<TailChange> tails = Stream.concat(gate.percentiles().stream(), WATCHED_PERCENTILES.stream())
                .distinct()
                .sorted()
                .flatMap(
                        percentile -> TailChange.of(
                                base,
                                next,
                                percentile,
                                gate.tailTolerance(),
                                gate.percentiles().contains(percentile))
                                .stream())
                .toList();
        String timeVerdict = time.verdict(gate.tolerance());
        List<String> gated = Stream.concat(
                        Stream.of(timeVerdict),
                        tails.stream().filter(TailChange::gated).map(TailChange::verdict))
                .toList();
        return new BenchmarkChange(
                base.name(),
                base.meanNs(),
                next.meanNs(),
                time.ratio(),
                time.low(),
                time.high(),
                Stream.of(TimeRatio.SLOWER, TimeRatio.INCONCLUSIVE)
                        .filter(gated::contains)
                        .findFirst()
                        .orElse(timeVerdict),
                base.bytesPerOperation(),
                next.bytesPerOperation(),
                allocatesMore(base, next),
                timeVerdict,
                tails);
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
