package dev.switchback.bench.compare;

import dev.switchback.bench.compare.RunComparison.SavedRun;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * What a gate makes of one planted slowdown, over every ordered pair of some runs of one build. The slowdown is planted in
 * the second run of each pair.
 *
 * @param slowestFraction the share of each fork's events that is slowed. A mean is slowed only if that is all of them
 * @param factor how many times as long they take; 1 plants nothing, so that each failure is a false alarm
 * @param undecided the pairs that neither fail nor read as a pass
 */
public record GateCalibration(double slowestFraction, double factor, int failed, int undecided, int passed) {
    private static final double[][] SLOWDOWNS = {
        {1, 1}, {1, 1.2}, {1, 2}, {0.4, 1000}, {0.02, 10}, {0.02, 1000}, {0.002, 10}, {0.002, 1000}
    };

    /** A row for nothing planted, and one for each of some slowdowns. */
    public static List<GateCalibration> of(List<SavedRun> runs, GateSettings gate) {
        boolean anyDistribution = runs.get(0).results().stream()
                .anyMatch(result -> !result.forks().isEmpty());
        List<GateCalibration> rows = new ArrayList<>();
        for (double[] slowdown : SLOWDOWNS) {
            if (slowdown[0] == 1 || anyDistribution) {
                rows.add(of(runs, gate, slowdown[0], slowdown[1]));
            }
        }
        return rows;
    }

    private static GateCalibration of(List<SavedRun> runs, GateSettings gate, double fraction, double factor) {
        int failed = 0;
        int undecided = 0;
        for (int second = 0; second < runs.size(); second++) {
            SavedRun planted = new SavedRun(
                    runs.get(second).file(),
                    runs.get(second).results().stream()
                            .map(result -> slowed(result, fraction, factor))
                            .toList());
            for (int first = 0; first < runs.size(); first++) {
                if (first != second) {
                    RunComparison comparison = RunComparison.of(runs.get(first), planted, gate);
                    failed += comparison.passed() ? 0 : 1;
                    undecided += comparison.passed() && !comparison.doubts().isEmpty() ? 1 : 0;
                }
            }
        }
        return new GateCalibration(
                fraction, factor, failed, undecided, runs.size() * (runs.size() - 1) - failed - undecided);
    }

    private static Measurement slowed(Measurement result, double fraction, double factor) {
        List<Distribution> forks = result.forks().stream()
                .map(fork -> slowed(fork, fraction, factor))
                .toList();
        List<Double> forkNs = forks.isEmpty()
                ? result.forkNs().stream()
                        .map(ns -> fraction == 1 ? ns * factor : ns)
                        .toList()
                : forks.stream().map(fork -> fork.at(50)).toList();
        return new Measurement(
                result.benchmark(),
                result.mode(),
                result.threads(),
                result.params(),
                forkNs,
                result.errorNs(),
                forks,
                result.everyEvent(),
                result.load(),
                result.bytesPerOperation(),
                result.platform());
    }

    private static Distribution slowed(Distribution fork, double fraction, double factor) {
        SortedMap<Double, Long> counts = new TreeMap<>();
        long spared = Math.round(fork.samples() * (1 - fraction));
        for (Map.Entry<Double, Long> bin : fork.countsByNs().entrySet()) {
            long kept = Math.min(spared, bin.getValue());
            spared -= kept;
            if (kept > 0) {
                counts.merge(bin.getKey(), kept, Long::sum);
            }
            if (kept < bin.getValue()) {
                counts.merge(bin.getKey() * factor, bin.getValue() - kept, Long::sum);
            }
        }
        return new Distribution(counts);
    }
}
