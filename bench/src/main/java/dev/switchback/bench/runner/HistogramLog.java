package dev.switchback.bench.runner;

import dev.switchback.control.internal.io.AtomicFiles;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramLogWriter;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.results.RunResult;

/** Writes recorded events as HdrHistogram's interval log: a line for each measured iteration, in nanoseconds. */
final class HistogramLog {
    private HistogramLog() {}

    /** Returns whether any result had events. If none had, nothing is written. */
    static boolean write(Collection<RunResult> results, Path file) {
        List<Histogram> intervals = new ArrayList<>();
        for (RunResult result : results) {
            result.getBenchmarkResults().stream()
                    .flatMap(fork -> fork.getIterationResults().stream())
                    .flatMap(iteration -> iteration.getRawPrimaryResults().stream())
                    .filter(EventTimes.class::isInstance)
                    .map(times -> ((EventTimes) times).timesNs)
                    .forEach(interval -> {
                        interval.setTag(tag(result.getParams(), results));
                        intervals.add(interval);
                    });
        }
        if (intervals.isEmpty()) {
            return false;
        }
        intervals.sort(Comparator.comparingLong(Histogram::getStartTimeStamp));
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        HistogramLogWriter log = new HistogramLogWriter(new PrintStream(text, true, StandardCharsets.UTF_8));
        long startMs = intervals.get(0).getStartTimeStamp();
        log.outputLogFormatVersion();
        log.outputComment("Values are in nanoseconds.");
        log.outputStartTime(startMs);
        log.setBaseTime(startMs);
        log.outputLegend();
        intervals.forEach(log::outputIntervalHistogram);
        AtomicFiles.write(file, text.toString(StandardCharsets.UTF_8));
        return true;
    }

    /** The class and the method, and those parameters in which the benchmark's results differ. A tag has no comma or space. */
    private static String tag(BenchmarkParams own, Collection<RunResult> all) {
        String varied = own.getParamsKeys().stream()
                .filter(key -> all.stream()
                        .map(RunResult::getParams)
                        .anyMatch(other -> other.getBenchmark().equals(own.getBenchmark())
                                && !Objects.equals(other.getParam(key), own.getParam(key))))
                .map(key -> "/" + key + "=" + own.getParam(key))
                .collect(Collectors.joining());
        return (own.getBenchmark().replaceFirst(".*\\.(?=\\w+\\.\\w+$)", "") + varied).replaceAll("[,\\s]", "_");
    }
}
