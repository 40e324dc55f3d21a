package dev.switchback.bench.compare;

import java.util.List;
import java.util.Map;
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
 * @param percentilesNs in sampling mode, the time by percentile, for those that there are enough samples to tell
 * @param samples in sampling mode, how many operations were timed
 * @param bytesPerOperation what an operation allocates, if the gc profiler ran
 */
public record Measurement(
        String benchmark,
        String mode,
        int threads,
        SortedMap<String, String> params,
        List<Double> forkNs,
        @Nullable Double errorNs,
        Map<String, Double> percentilesNs,
        long samples,
        @Nullable Double bytesPerOperation,
        BenchPlatform platform) {

    /** The keys of {@link #percentilesNs}, as JMH writes them. */
    public static final List<String> PERCENTILES = List.of("50.0", "99.0", "99.99", "100.0");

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

    /** The mean over the forks. */
    public double meanNs() {
        return forkNs.stream().mapToDouble(Double::doubleValue).average().orElseThrow();
    }
}
