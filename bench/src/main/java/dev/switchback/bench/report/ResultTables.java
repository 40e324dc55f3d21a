package dev.switchback.bench.report;

import dev.switchback.bench.compare.BenchmarkChange;
import dev.switchback.bench.compare.FigureFormat;
import dev.switchback.bench.compare.LoadFigure;
import dev.switchback.bench.compare.Measurement;
import dev.switchback.bench.compare.Percentiles;
import dev.switchback.bench.compare.RunComparison;
import dev.switchback.bench.compare.TailChange;
import dev.switchback.bench.compare.TimeBudget;
import dev.switchback.bench.peers.RaceResult;
import dev.switchback.bench.workload.MemoryUse;
import dev.switchback.control.internal.text.TextTable;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tables that the commands print. */
public final class ResultTables {
    private ResultTables() {}

    /** The races, a row each. */
    public static TextTable races(List<RaceResult> rows) {
        TextTable grid = new TextTable()
                .row("Workload", "Peer", "Ours", "Peer's", "Ratio", "Quartiles", "Target", "Met", "Memory");
        for (RaceResult row : rows) {
            grid.row(
                    row.workload(),
                    row.peer(),
                    FigureFormat.time(row.oursNs()),
                    FigureFormat.time(row.peerNs()),
                    FigureFormat.ratio(row.ratio()),
                    FigureFormat.ratio(row.ratioLow()) + " to " + FigureFormat.ratio(row.ratioHigh()),
                    FigureFormat.ratio(row.target()),
                    row.met() ? "yes" : "no",
                    memory(row.oursBytes(), row.peerBytes(), row.targetBytes()));
        }
        return grid;
    }

    private static String memory(@Nullable Long ours, @Nullable Long peers, @Nullable Long target) {
        return ours == null || peers == null || target == null
                ? ""
                : FigureFormat.mib(ours) + " against " + FigureFormat.mib(peers) + "; target "
                        + FigureFormat.mib(target);
    }

    /** The memory of each kind of thing. */
    public static TextTable memory(List<MemoryUse> rows) {
        TextTable grid = new TextTable().row("Kind", "Count", "Off the heap, each", "On the heap, each", "In all");
        for (MemoryUse row : rows) {
            grid.row(
                    row.kind(),
                    FigureFormat.count(row.count()),
                    FigureFormat.count(Math.round((double) row.offHeapBytes() / row.count())) + " B",
                    FigureFormat.count(Math.round((double) row.heapBytes() / row.count())) + " B",
                    FigureFormat.mib(row.offHeapBytes() + row.heapBytes()));
        }
        return grid;
    }

    /** A comparison: a row for each benchmark, and beneath it one for each of its tails. */
    public static TextTable changes(RunComparison comparison) {
        TextTable grid = new TextTable().row("Verdict", "Base", "New", "New / base", "95% interval", "Benchmark");
        for (BenchmarkChange change : comparison.benchmarks()) {
            grid.row(
                    change.timeVerdict()
                            + (change.newAllocation()
                                    ? ", allocates " + FigureFormat.bytes(change.newBytes()) + " instead of "
                                            + FigureFormat.bytes(change.baseBytes())
                                    : ""),
                    FigureFormat.time(change.baseNs()),
                    FigureFormat.time(change.newNs()),
                    FigureFormat.number(change.ratio()),
                    interval(change.low(), change.high()),
                    change.benchmark());
            for (TailChange tail : change.tails()) {
                grid.row(
                        tail.verdict() + (tail.gated() ? "" : " (not gated)"),
                        FigureFormat.time(tail.baseNs()),
                        FigureFormat.time(tail.newNs()),
                        FigureFormat.number(tail.ratio()),
                        interval(tail.low(), tail.high()),
                        "- its " + Percentiles.name(tail.percentile()));
            }
        }
        return grid;
    }

    private static String interval(@Nullable Double low, @Nullable Double high) {
        return low == null || high == null || high.isInfinite()
                ? ""
                : FigureFormat.number(low) + " to " + FigureFormat.number(high);
    }

    /** The budgets, a row for each benchmark that one names. */
    public static TextTable budgets(RunComparison comparison) {
        TextTable grid = new TextTable().row("Met", "Time", "Budget", "Benchmark");
        for (TimeBudget.Check check : comparison.budgets()) {
            Double ns = check.ns();
            grid.row(
                    check.met() ? "yes" : "no",
                    ns == null ? "unknown" : FigureFormat.time(ns),
                    check.budget(),
                    check.benchmark() == null ? "none" : check.benchmark());
        }
        return grid;
    }

    /** JMH's results: the means, with the cost of resetting frames beside each that has one, and the distributions. */
    public static String suites(List<Measurement> results, Function<TextTable, String> format) {
        TextTable means = new TextTable().row("Time", "Of which reset", "Per second", "Allocated", "Benchmark");
        TextTable spreads =
                new TextTable().row("Median", "99th", "99.9th", "99.99th", "Maximum", "Samples", "Benchmark");
        TextTable loads = new TextTable()
                .row("To the dead port", "At most", "Frames a second", "Updates a second", "Longest wait", "Benchmark");
        Set<Measurement> resets = new HashSet<>();
        results.forEach(result -> resetOf(result, results).ifPresent(resets::add));
        for (Measurement result : results) {
            if (result.load().size() == LoadFigure.values().length) {
                loads.row(load(result));
            }
            if (result.samples() > 0) {
                spreads.row(
                        Stream.concat(spread(result), Stream.of(result.name())).toArray());
            } else if (!resets.contains(result)) {
                means.row(Stream.concat(mean(result, results), Stream.of(result.name()))
                        .toArray());
            }
        }
        return Stream.of(means, spreads, loads)
                .filter(grid -> grid.size() > 1)
                .map(format)
                .collect(Collectors.joining("\n\n"));
    }

    private static Object[] load(Measurement result) {
        ToDoubleFunction<LoadFigure> value = figure -> result.load().getOrDefault(figure.key(), 0.0);
        return new Object[] {
            FigureFormat.number(value.applyAsDouble(LoadFigure.DEAD_PORT_FRAMES)) + " frames",
            FigureFormat.count(Math.round(value.applyAsDouble(LoadFigure.MOST_DEAD_PORT_FRAMES))),
            FigureFormat.count(Math.round(value.applyAsDouble(LoadFigure.FRAMES_PER_SECOND))),
            FigureFormat.count(Math.round(value.applyAsDouble(LoadFigure.UPDATES_PER_SECOND))),
            FigureFormat.time(value.applyAsDouble(LoadFigure.LONGEST_WAIT_NS)),
            result.name()
        };
    }

    static Stream<String> mean(Measurement result, List<Measurement> results) {
        return Stream.of(
                FigureFormat.time(result.meanNs()),
                resetOf(result, results)
                        .map(reset -> FigureFormat.time(reset.meanNs()))
                        .orElse(""),
                perSecond(result),
                FigureFormat.bytes(result.bytesPerOperation()));
    }

    static String perSecond(Measurement result) {
        double rate = result.perSecond();
        return rate >= 1e6 ? FigureFormat.number(rate / 1e6) + " million" : FigureFormat.number(rate);
    }

    static Stream<String> spread(Measurement result) {
        Stream<String> times = Measurement.PERCENTILES.stream()
                .map(result.percentilesNs()::get)
                .map(ns -> ns == null ? "too few" : FigureFormat.time(ns));
        return Stream.concat(times, Stream.of(FigureFormat.count(result.samples())));
    }

    private static Optional<Measurement> resetOf(Measurement result, List<Measurement> results) {
        String name = result.name().replaceFirst("\\.forward\\b", ".reset");
        return results.stream()
                .filter(other -> !other.equals(result) && other.name().equals(name))
                .findFirst();
    }
}
