package dev.switchback.testbed.report;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/**
 * How often each length of outage occurred, among the flows or scenarios that recovered.
 *
 * @param fates how all of them ended
 */
record OutageData(List<Double> lengthsMs, List<Long> counts, Map<Ending, Long> fates) {
    /** Lengths are rounded up to 10 µs, which bounds the size and never moves one under a target. Zeros are left out. */
    static OutageData of(DoubleStream outagesMs, Map<Ending, Long> fates) {
        Map<Double, Long> tally = outagesMs
                .filter(length -> length > 0)
                .mapToObj(length -> Math.ceil(length * 100 - 1e-6) / 100)
                .collect(Collectors.groupingBy(length -> length, TreeMap::new, Collectors.counting()));
        return new OutageData(List.copyOf(tally.keySet()), List.copyOf(tally.values()), new TreeMap<>(fates));
    }
}
