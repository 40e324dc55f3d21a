package dev.switchback.forwarding.internal.table;

import dev.switchback.forwarding.internal.compiled.TargetWord;
import dev.switchback.forwarding.internal.memory.Memory;
import dev.switchback.forwarding.internal.memory.Raw;

/**
 * One worker's copy of a flat table of {@link TargetWord}s, with its counters. Indexes are not checked.
 *
 * <pre>
 * entry:  0      8                 tally:  63     62     30 29        28       0
 *         | word | tally |                 | full |  bytes  | carried | packets |
 * total:  | packets | bytes |
 * </pre>
 *
 * A packet touches only the entry, so that four fit in a cache line. Each 8 GiB the worker carries the tally into the
 * total, whose memory is untouched and arbitrary until then. No counted frame is under 18 bytes, so the bytes fill first.
 */
public final class WorkerEntries {
    private static final long ENTRY_BYTES = 16;
    private static final int TALLY = 8;
    private static final int PACKETS = 0;
    private static final int BYTES = 8;
    private static final int BYTES_SHIFT = 30;
    private static final long CARRIED = 1 << 29;

    private final long base;
    private final long toTotal;

    /** Its first {@code emptyEntries} are empty, and the rest arbitrary until {@link #reset}. */
    WorkerEntries(Memory memory, int size, int emptyEntries) {
        toTotal = size * ENTRY_BYTES;
        base = memory.allocate(2 * toTotal);
        Raw.fill(base, emptyEntries * ENTRY_BYTES, 0);
    }

    public long base() {
        return base;
    }

    public static long entry(long base, int index) {
        return base + Integer.toUnsignedLong(index) * ENTRY_BYTES;
    }

    /** A plain load, for a reader that follows the word only by address or through a {@link Registry}. */
    public static long wordPlain(long entry) {
        return Raw.i64(entry);
    }

    /** For the bank's worker alone. */
    public void count(long entry, int frameBytes) {
        long tally = Raw.i64(entry + TALLY) + ((long) frameBytes << BYTES_SHIFT) + 1;
        Raw.put64(entry + TALLY, tally);
        if (tally < 0) {
            carry(entry, tally);
        }
    }

    /** The tally stays full until the total has it, which tells a reader to wait. */
    private void carry(long entry, long tally) {
        for (int field = PACKETS; field <= BYTES; field += Long.BYTES) {
            long total = entry + toTotal + field;
            Raw.put64Release(total, sum(Raw.i64(total), tally, field));
        }
        Raw.put64Release(entry + TALLY, CARRIED);
    }

    private static long sum(long total, long tally, int field) {
        return ((tally & CARRIED) == 0 ? 0 : total) + (field == BYTES ? tally >>> BYTES_SHIFT : tally & CARRIED - 1);
    }

    long packets(int index) {
        return read(entry(base, index), PACKETS);
    }

    long bytes(int index) {
        return read(entry(base, index), BYTES);
    }

    private long read(long entry, int field) {
        while (true) {
            long total = Raw.i64Acquire(entry + toTotal + field);
            long tally = Raw.i64Acquire(entry + TALLY);
            if (tally >= 0 && total == Raw.i64Acquire(entry + toTotal + field)) {
                return sum(total, tally, field);
            }
            Thread.onSpinWait();
        }
    }

    /** Gives an entry that no worker can reach a word and empty counters. */
    void reset(int index, long word) {
        Raw.put64(entry(base, index), word);
        Raw.put64(entry(base, index) + TALLY, 0);
    }
}
