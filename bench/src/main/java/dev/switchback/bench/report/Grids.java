package dev.switchback.bench.report;

import dev.switchback.bench.compare.Change;
import dev.switchback.bench.compare.Comparison;
import dev.switchback.bench.compare.Measurement;
import dev.switchback.bench.peers.Row;
import dev.switchback.bench.workload.Footprint;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tables that the commands print. */
public final class Grids {
    private Grids() {}

    /** The races, a row each. */
    public static Grid races(List<Row> rows) {
        Grid grid = new Grid("Workload", "Peer", "Ours", "Peer's", "Ratio", "Quartiles", "Target", "Met", "Memory");
        for (Row row : rows) {
            grid.add(
                    row.workload(),
                    row.peer(),
                    Shown.time(row.oursNs()),
                    Shown.time(row.peerNs()),
                    Shown.ratio(row.ratio()),
                    Shown.ratio(row.ratioLow()) + " to " + Shown.ratio(row.ratioHigh()),
                    Shown.ratio(row.target()),
                    row.met() ? "yes" : "no",
                    memory(row.oursBytes(), row.peerBytes(), row.targetBytes()));
        }
        return grid;
    }

    private static String memory(@Nullable Long ours, @Nullable Long peers, @Nullable Long target) {
        return ours == null || peers == null || target == null
                ? ""
                : Shown.mib(ours) + " against " + Shown.mib(peers) + "; target " + Shown.mib(target);
    }

    /** The memory of each kind of thing. */
    public static Grid memory(List<Footprint> rows) {
        Grid grid = new Grid("Kind", "Count", "Off the heap, each", "On the heap, each", "In all");
        for (Footprint row : rows) {
            grid.add(
                    row.kind(),
                    Shown.count(row.count()),
                    Shown.count(Math.round((double) row.offHeapBytes() / row.count())) + " B",
                    Shown.count(Math.round((double) row.heapBytes() / row.count())) + " B",
                    Shown.mib(row.offHeapBytes() + row.heapBytes()));
        }
        return grid;
    }

    /** A comparison, a row for each benchmark. */
    public static Grid changes(Comparison comparison) {
        Grid grid = new Grid("Verdict", "Base", "New", "New / base", "95% interval", "Benchmark");
        for (Change change : comparison.benchmarks()) {
            Double low = change.low();
            Double high = change.high();
            grid.add(
                    change.verdict()
                            + (change.newAllocation()
                                    ? ", allocates " + Shown.bytes(change.newBytes()) + " instead of "
                                            + Shown.bytes(change.baseBytes())
                                    : ""),
                    Shown.time(change.baseNs()),
                    Shown.time(change.newNs()),
                    Shown.number(change.ratio()),
                    low == null || high == null || high.isInfinite()
                            ? ""
                            : Shown.number(low) + " to " + Shown.number(high),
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
                Shown.time(result.meanNs()),
                resetOf(result, results)
                        .map(reset -> Shown.time(reset.meanNs()))
                        .orElse(""),
                perSecond(result),
                Shown.bytes(result.bytesPerOperation()));
    }

    static String perSecond(Measurement result) {
        double rate = result.perSecond();
        return rate >= 1e6 ? Shown.number(rate / 1e6) + " million" : Shown.number(rate);
    }

    static Stream<String> spread(Measurement result) {
        Stream<String> times = Measurement.PERCENTILES.stream()
                .map(result.percentilesNs()::get)
                .map(ns -> ns == null ? "too few" : Shown.time(ns));
        return Stream.concat(times, Stream.of(Shown.count(result.samples())));
    }

    private static Optional<Measurement> resetOf(Measurement result, List<Measurement> results) {
        String name = result.name().replaceFirst("\\.forward\\b", ".reset");
        return results.stream()
                .filter(other -> !other.equals(result) && other.name().equals(name))
                .findFirst();
    }
}
