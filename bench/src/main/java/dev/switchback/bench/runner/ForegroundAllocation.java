package dev.switchback.bench.runner;

import com.sun.management.ThreadMXBean;
import dev.switchback.bench.compare.ResultFile;
import java.lang.management.ManagementFactory;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.AggregationPolicy;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.ScalarResult;

/**
 * Counts the bytes that an operation allocates, leaving out the threads that a suite runs only as background load. JMH's
 * gc profiler counts those too. This profiler reports nothing for a suite that has no such thread.
 */
public final class ForegroundAllocation implements InternalProfiler {
    private static final Set<Long> BACKGROUND_THREADS = ConcurrentHashMap.newKeySet();

    private Map<Long, Long> bytesBefore = Map.of();

    /** Leaves out all that the calling thread allocates. */
    public static void excludeThisThread() {
        BACKGROUND_THREADS.add(Thread.currentThread().getId());
    }

    @Override
    public String getDescription() {
        return "Allocation without a suite's background threads";
    }

    @Override
    public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {
        bytesBefore = bytesByThread();
    }

    @Override
    public List<ScalarResult> afterIteration(
            BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
        if (BACKGROUND_THREADS.isEmpty()) {
            return List.of();
        }
        long bytes = bytesByThread().entrySet().stream()
                .filter(thread -> !BACKGROUND_THREADS.contains(thread.getKey()))
                .mapToLong(thread -> Math.max(0, thread.getValue() - bytesBefore.getOrDefault(thread.getKey(), 0L)))
                .sum();
        double perOperation = (double) bytes / result.getMetadata().getAllOps();
        return List.of(new ScalarResult(ResultFile.FOREGROUND_ALLOCATION, perOperation, "B/op", AggregationPolicy.AVG));
    }

    /** Leaves out the calling thread, which is JMH's own. */
    private static Map<Long, Long> bytesByThread() {
        ThreadMXBean threads = ManagementFactory.getPlatformMXBean(ThreadMXBean.class);
        Map<Long, Long> bytes = new HashMap<>();
        for (long id : threads.getAllThreadIds()) {
            bytes.put(id, threads.getThreadAllocatedBytes(id));
        }
        bytes.remove(Thread.currentThread().getId());
        return bytes;
    }
}
