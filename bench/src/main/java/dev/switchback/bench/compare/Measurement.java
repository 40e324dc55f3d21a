package dev.switchback.bench.compare;

import dev.switchback.control.internal.text.Units;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One benchmark's result with one set of parameters.
 *
 * @param benchmark the class and the method, without the package
 * @param mode JMH's short name of the mode
 * @param forkNs for each fork, the time of an operation: the mean, or in sampling mode the median
 * @param errorNs half the width of JMH's own 99.9% interval around the mean, if it gave one
 * @param forks in sampling mode, each fork's times; otherwise empty
 * @param everyEvent whether those hold every event, rather than JMH's samples
 * @param load the {@link LoadFigure}s that it has, by their keys
 * @param bytesPerOperation what an operation allocates, if the gc profiler ran
 */
public record Measurement(
        String benchmark,
        String mode,
        int threads,
        SortedMap<String, String> params,
        List<Double> forkNs,
        @Nullable Double errorNs,
        List<Distribution> forks,
        boolean everyEvent,
        Map<String, Double> load,
        @Nullable Double bytesPerOperation,
        BenchPlatform platform) {

    /** The keys of {@link #percentilesNs}, as JMH writes them. */
    public static final List<String> PERCENTILES = List.of("50.0", "99.0", "99.9", "99.99", "100.0");

    /** What tells this result from the others in its file. */
    public String name() {
        return benchmark
                + params.entrySet().stream()
                        .filter(param -> !param.getValue().isEmpty())
                        .map(param -> " " + param)
                        .collect(Collectors.joining())
                + (threads == 1 ? "" : " threads=" + threads)
                + (mode.equals("avgt") ? "" : " (" + mode + ")");
    }

    /** The operations of all threads in a second. In throughput mode, JMH has added the threads up already. */
    public double perSecond() {
        return 1e9 / meanNs() * (mode.equals("thrpt") ? 1 : threads);
    }

    /** In sampling mode, how many operations were timed. */
    public long samples() {
        return forks.stream().mapToLong(Distribution::samples).sum();
    }

    /** Why its figures should be doubted, if they should. */
    public Optional<String> warning() {
        double delayed = load.getOrDefault(LoadFigure.DELAYED_FRACTION.key(), 0.0);
        return delayed > LoadFigure.MAX_DELAYED_FRACTION
                ? Optional.of(
                        "In " + benchmark + ", " + Units.showPercent(delayed) + " of the failures had to wait for"
                                + " the one before, and their times include that. Give a lower failuresPerSecond, or use an idle machine.")
                : Optional.empty();
    }

    /** A percentile of all the forks' samples together, or null if there are too few to tell it. */
    public @Nullable Double percentileNs(double percentile) {
        Distribution all = Distribution.pooled(forks);
        return forks.isEmpty() || !all.resolves(percentile) ? null : all.at(percentile);
    }

    /** Those of the {@link #PERCENTILES} that there are enough samples to tell. */
    public Map<String, Double> percentilesNs() {
        Map<String, Double> known = new LinkedHashMap<>();
        PERCENTILES.forEach(key -> known.computeIfAbsent(key, unused -> percentileNs(Double.parseDouble(key))));
        return known;
    }

    /** A percentile of each fork, or nothing if some fork has too few samples to tell it. */
    List<Double> forkNs(double percentile) {
        return forks.stream().allMatch(fork -> fork.resolves(percentile))
                ? forks.stream().map(fork -> fork.at(percentile)).toList()
                : List.of();
    }

    /** JMH keeps a sample in whole nanoseconds. */
    double resolutionNs() {
        return forks.isEmpty() ? 0 : 1;
    }

    /** The mean over the forks. */
    public double meanNs() {
        return forkNs.stream().mapToDouble(Double::doubleValue).average().orElseThrow();
    }
}
