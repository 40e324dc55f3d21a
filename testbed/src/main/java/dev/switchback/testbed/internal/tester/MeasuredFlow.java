package dev.switchback.testbed.internal.tester;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * What became of one flow's packets.
 *
 * @param outageMs the longest time from the sending of the last packet before a gap to that of the first after it
 * @param outageStartMs when that began, from the first packet of any flow; null if it lost nothing that it came back from
 * @param recovered whether its last packet arrived
 * @param outAtStart whether its first packet was lost, so that an outage may have begun before it
 * @param intervalMs the mean time between its packets; 0 if it has only one
 * @param longestPauseMs the longest time between two of them, in which an outage could hide
 * @param addedDelayMs how much longer its slowest packet took than its fastest
 */
public record MeasuredFlow(
        String flow,
        long sent,
        long delivered,
        long reordered,
        long duplicated,
        double outageMs,
        @Nullable Double outageStartMs,
        boolean recovered,
        boolean outAtStart,
        double intervalMs,
        double longestPauseMs,
        double addedDelayMs) {
    static final Comparator<MeasuredFlow> WORST_FIRST = Comparator.comparing(MeasuredFlow::recovered)
            .thenComparing(MeasuredFlow::outageMs, Comparator.reverseOrder());
}
