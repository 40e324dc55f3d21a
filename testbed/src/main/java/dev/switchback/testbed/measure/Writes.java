package dev.switchback.testbed.measure;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * What one router's hardware writes for one failover, or for one repair. Immutable.
 *
 * @param router its name, or null if no router wrote anything
 * @param entries the ILM and FEC entries; 0 unless the device has flat tables
 * @param groups the groups, and the bypasses that are brought into or out of use
 * @param buckets the buckets of those groups that get another leg
 * @param dependentEntries the entries that depend on what changed, which flat tables would have to write
 * @param timeMs how long the device takes for those writes, without its base time
 */
public record Writes(
        @Nullable String router, long entries, long groups, long buckets, long dependentEntries, double timeMs) {
    /** No write at all. */
    public static final Writes NONE = new Writes(null, 0, 0, 0, 0, 0);

    /** By their time, then by their number, and then by the dependent entries. */
    public static final Comparator<Writes> BUSYNESS = Comparator.comparingDouble(Writes::timeMs)
            .thenComparingLong(writes -> writes.entries + writes.groups + writes.buckets)
            .thenComparingLong(Writes::dependentEntries);
}
