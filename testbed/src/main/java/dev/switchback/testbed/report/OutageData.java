package dev.switchback.testbed.report;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/**
 * How often each length of outage occurred, among flows or scenarios.
 *
 * @param unrecovered how many of them had traffic that never came back although it had a path
 */
record OutageData(List<Double> lengthsMs, List<Long> counts, long unrecovered) {
    /** Lengths are rounded up to 10 µs, which bounds the size and never moves one under a target. Zeros are left out. */
    static OutageData of(DoubleStream outagesMs, long unrecovered) {
        Map<Double, Long> tally = outagesMs
                .filter(length -> length > 0)
                .mapToObj(length -> Math.ceil(length * 100 - 1e-6) / 100)
                .collect(Collectors.groupingBy(length -> length, TreeMap::new, Collectors.counting()));
        return new OutageData(List.copyOf(tally.keySet()), List.copyOf(tally.values()), unrecovered);
    }
}
