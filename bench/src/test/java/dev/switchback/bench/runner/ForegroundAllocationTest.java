package dev.switchback.bench.runner;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.IterationResultMetaData;

class ForegroundAllocationTest {
    @Test
    void countsTheWorkerButNotTheBackgroundThread() throws ExecutionException, InterruptedException {
        ExecutorService worker = Executors.newSingleThreadExecutor();
        ExecutorService background = Executors.newSingleThreadExecutor();
        try {
            ForegroundAllocation profiler = new ForegroundAllocation();
            background.submit(ForegroundAllocation::excludeThisThread).get();
            profiler.beforeIteration(null, null);
            worker.submit(() -> new byte[8_000_000]).get();
            background.submit(() -> new byte[32_000_000]).get();
            IterationResult millionOperations =
                    new IterationResult(null, null, new IterationResultMetaData(1_000_000, 1_000_000));

            assertThat(profiler.afterIteration(null, null, millionOperations)
                            .get(0)
                            .getScore())
                    .isBetween(8.0, 16.0);
        } finally {
            worker.shutdown();
            background.shutdown();
        }
    }
}
