package dev.switchback.bench.compare;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** How many operations took each time, in nanoseconds. It holds at least one. */
public record Distribution(SortedMap<Double, Long> countsByNs) {
    /** Keeps a view of the counts, which the caller must not change. */
    public Distribution {
        countsByNs = Collections.unmodifiableSortedMap(countsByNs);
    }

    /** The operations of several forks together. */
    public static Distribution pooled(List<Distribution> forks) {
        SortedMap<Double, Long> counts = new TreeMap<>();
        forks.forEach(fork -> fork.countsByNs.forEach((ns, count) -> counts.merge(ns, count, Long::sum)));
        return new Distribution(counts);
    }

    /** How many operations were timed. */
    public long samples() {
        return countsByNs.values().stream().mapToLong(Long::longValue).sum();
    }

    /** The least time within which this percentage of the operations finished. */
    public double at(double percentile) {
        long left = rank(percentile);
        for (Map.Entry<Double, Long> bin : countsByNs.entrySet()) {
            left -= bin.getValue();
            if (left <= 0) {
                return bin.getKey();
            }
        }
        return countsByNs.lastKey();
    }

    /** Whether there are enough samples to tell a percentile. One with no sample above it is only the maximum. */
    public boolean resolves(double percentile) {
        return percentile == 100 || percentile <= 50 || rank(percentile) < samples();
    }

    private long rank(double percentile) {
        return BigDecimal.valueOf(percentile)
                .movePointLeft(2)
                .multiply(BigDecimal.valueOf(samples()))
                .setScale(0, RoundingMode.CEILING)
                .longValue();
    }
}
