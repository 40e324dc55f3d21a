package dev.switchback.forwarding.table.internal;

import java.util.Arrays;
import org.agrona.UnsafeApi;

/** Packets and bytes for each entry of a table. Each worker writes an array of its own, and a reader sums them. */
public final class EntryCounters {
    private static final int BYTES = 8;
    private static final long ENTRY_BYTES = 16;

    private final long[] bases;

    /** Counters that are all 0, or else arbitrary until {@link #reset}. */
    public EntryCounters(Memory memory, int workers, int entries, boolean zeroed) {
        long size = entries * ENTRY_BYTES;
        bases = new long[workers];
        Arrays.setAll(bases, worker -> zeroed ? memory.allocateZeroed(size) : memory.allocate(size));
    }

    public long base(int worker) {
        return bases[worker];
    }

    public static void count(long base, int entry, int frameBytes) {
        long at = base + entry * ENTRY_BYTES;
        UnsafeApi.putLong(at, UnsafeApi.getLong(at) + 1);
        UnsafeApi.putLong(at + BYTES, UnsafeApi.getLong(at + BYTES) + frameBytes);
    }

    /** Reads a counter, to bring it into the cache. */
    public static long touch(long base, int entry) {
        return UnsafeApi.getLong(base + entry * ENTRY_BYTES);
    }

    /** Zeroes an entry that no worker can reach. */
    void reset(int entry) {
        for (long base : bases) {
            UnsafeApi.putLong(base + entry * ENTRY_BYTES, 0);
            UnsafeApi.putLong(base + entry * ENTRY_BYTES + BYTES, 0);
        }
    }

    public long packets(int entry) {
        return sum(entry * ENTRY_BYTES);
    }

    public long bytes(int entry) {
        return sum(entry * ENTRY_BYTES + BYTES);
    }

    private long sum(long offset) {
        long sum = 0;
        for (long base : bases) {
            sum += UnsafeApi.getLongAcquire(null, base + offset);
        }
        return sum;
    }
}
