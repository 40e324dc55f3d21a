package dev.switchback.bench.report;

import dev.switchback.bench.compare.BenchmarkChange;
import dev.switchback.bench.compare.RunComparison;
import dev.switchback.bench.compare.Measurement;
import dev.switchback.bench.peers.RaceResult;
import dev.switchback.bench.workload.MemoryUse;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tables that the commands print. */
public final class ResultTables {
    private ResultTables() {}

    /** The races, a row each. */
    public static Grid races(List<RaceResult> rows) {
        Grid grid = new Grid("Workload", "Peer", "Ours", "Peer's", "Ratio", "Quartiles", "Target", "Met", "Memory");
        for (RaceResult row : rows) {
            grid.add(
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
                : FigureFormat.mib(ours) + " against " + FigureFormat.mib(peers) + "; target " + FigureFormat.mib(target);
    }

    /** The memory of each kind of thing. */
    public static Grid memory(List<MemoryUse> rows) {
        Grid grid = new Grid("Kind", "Count", "Off the heap, each", "On the heap, each", "In all");
        for (MemoryUse row : rows) {
            grid.add(
                    row.kind(),
                    FigureFormat.count(row.count()),
                    FigureFormat.count(Math.round((double) row.offHeapBytes() / row.count())) + " B",
                    FigureFormat.count(Math.round((double) row.heapBytes() / row.count())) + " B",
                    FigureFormat.mib(row.offHeapBytes() + row.heapBytes()));
        }
        return grid;
    }

    /** A comparison, a row for each benchmark. */
    public static Grid changes(RunComparison comparison) {
        Grid grid = new Grid("Verdict", "Base", "New", "New / base", "95% interval", "Benchmark");
        for (BenchmarkChange change : comparison.benchmarks()) {
            Double low = change.low();
            Double high = change.high();
            grid.add(
                    change.verdict()
                            + (change.newAllocation()
                                    ? ", allocates " + FigureFormat.bytes(change.newBytes()) + " instead of "
                                            + FigureFormat.bytes(change.baseBytes())
                                    : ""),
                    FigureFormat.time(change.baseNs()),
                    FigureFormat.time(change.newNs()),
                    FigureFormat.number(change.ratio()),
                    low == null || high == null || high.isInfinite()
                            ? ""
                            : FigureFormat.number(low) + " to " + FigureFormat.number(high),
                    change.benchmark());
        }
        return grid;
    }

    /** JMH's results: the means, with the cost of resetting frames beside each that has one, and the distributions. */
    public static String suites(List<Measurement> results) {
        Grid means = new Grid("Time", "Of which reset", "Per second", "Allocated", "Benchmark");
        Grid spreads = new Grid("Median", "99th", "99.99th", "Maximum", "Samples", "Benchmark");
        Set<Measurement> resets = new HashSet<>();
        results.forEach(result -> resetOf(result, results).ifPresent(resets::add));
        for (Measurement result : results) {
            if (result.samples() > 0) {
                spreads.add(
                        Stream.concat(spread(result), Stream.of(result.name())).toArray(String[]::new));
            } else if (!resets.contains(result)) {
                means.add(Stream.concat(mean(result, results), Stream.of(result.name()))
                        .toArray(String[]::new));
            }
        }
        return Stream.of(means, spreads)
                .filter(grid -> !grid.isEmpty())
                .map(Grid::toString)
                .collect(Collectors.joining("\n\n"));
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
