package dev.switchback.testbed.sweep;

import dev.switchback.testbed.emulation.EmulationRunner;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ObjIntConsumer;

/** Runs numbered tasks on threads of its own, which inherit the caller's class loader and are gone when it returns. */
final class ParallelTasks {
    private ParallelTasks() {}

    /** Each thread has one runner for all its tasks. The first task that throws stops the others, and its exception is the caller's. */
    @SuppressWarnings("FutureReturnValueIgnored") // The completion service hands them back.
    static void run(int[] tasks, int threads, ObjIntConsumer<EmulationRunner> action) {
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        try {
            ExecutorCompletionService<Boolean> finished = new ExecutorCompletionService<>(pool);
            AtomicInteger next = new AtomicInteger();
            for (int thread = 0; thread < threads; thread++) {
                finished.submit(() -> {
                    try (EmulationRunner runner = new EmulationRunner()) {
                        for (int i = next.getAndIncrement(); i < tasks.length; i = next.getAndIncrement()) {
                            action.accept(runner, tasks[i]);
                        }
                    }
                    return true;
                });
            }
            for (int thread = 0; thread < threads; thread++) {
                finished.take().get();
            }
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException thrown ? thrown : new IllegalStateException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the sweep was interrupted");
        } finally {
            stop(pool);
        }
    }

    private static void stop(ExecutorService pool) {
        pool.shutdownNow();
        try {
            pool.awaitTermination(1, TimeUnit.MINUTES);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
