package dev.switchback.bench.runner;

import dev.switchback.bench.compare.LoadFigure;
import dev.switchback.bench.compare.ResultFile;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.AggregationPolicy;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.ScalarResult;

/**
 * Puts the time of every event that a suite records in the place of JMH's samples. JMH skips invocations and thins its
 * counts once they exceed 20 a millisecond, which biases a tail and loses the maximum. Everything that JMH prints and
 * writes then comes from all of the events. It does nothing for a suite that records none.
 *
 * <p>A fork runs one benchmark at a time, and only its one thread records.
 */
public final class EventRecorder implements InternalProfiler {
    private static final int DIGITS = 3;
    private static final Histogram TIMES_NS = new Histogram(TimeUnit.HOURS.toNanos(1), DIGITS);
    private static final List<ScalarResult> FIGURES = new ArrayList<>();

    private static volatile boolean active;

    /** Whether an iteration is being recorded. Under JMH's own launcher, none is. */
    public static boolean isActive() {
        return active;
    }

    /** Records one event, without allocating. */
    public static void record(long timeNs) {
        TIMES_NS.recordValue(timeNs);
    }

    /** Adds a figure to this iteration's results. */
    public static void note(LoadFigure figure, double value) {
        FIGURES.add(new ScalarResult(
                figure.key(),
                value,
                figure.unit(),
                figure.isMaximum() ? AggregationPolicy.MAX : AggregationPolicy.AVG));
    }

    @Override
    public String getDescription() {
        return "The time of every event, in place of JMH's samples";
    }

    @Override
    public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {
        TIMES_NS.reset();
        TIMES_NS.setStartTimeStamp(System.currentTimeMillis());
        FIGURES.clear();
        active = true;
    }

    @Override
    public List<ScalarResult> afterIteration(
            BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
        active = false;
        boolean failed = result == null || result.getRawPrimaryResults().isEmpty();
        if (failed || TIMES_NS.getTotalCount() == 0 || benchmark.getMode() != Mode.SampleTime) {
            return List.of();
        }
        TIMES_NS.setEndTimeStamp(System.currentTimeMillis());
        replacePrimary(
                result, new EventTimes(result.getPrimaryResult().getLabel(), TIMES_NS.copy(), benchmark.getTimeUnit()));
        List<ScalarResult> figures = new ArrayList<>(FIGURES);
        figures.add(new ScalarResult(
                ResultFile.RECORDED_EVENTS, (double) TIMES_NS.getTotalCount(), "events", AggregationPolicy.SUM));
        return figures;
    }

    /** JMH lets a profiler add results, but has no method that replaces one. */
    private static void replacePrimary(IterationResult result, EventTimes times) {
        try {
            Field primary = IterationResult.class.getDeclaredField("primaryResults");
            primary.setAccessible(true);
            primary.set(result, List.of(times));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("this version of JMH is not 1.37", e);
        }
    }
}
