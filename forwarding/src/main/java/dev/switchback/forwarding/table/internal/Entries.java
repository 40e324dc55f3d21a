package dev.switchback.forwarding.table.internal;

import java.util.Arrays;
import org.agrona.UnsafeApi;

/**
 * A flat table of {@link Word}s with their counters, indexed by label or by route. Indexes are not checked.
 *
 * <pre>
 * 0                8                16        24
 * | word of bank 0 | word of bank 1 | packets | bytes |
 * </pre>
 *
 * Each worker has its own replica, so a packet costs one cache miss and no line is written by two workers. An instance
 * is a view of one bank: a transaction edits a {@link #draft} in the other, and the counters serve both.
 */
public final class Entries {
    private static final int OTHER_BANK = 8;
    private static final int PACKETS = 16;
    private static final int BYTES = 24;
    private static final long ENTRY_BYTES = 32;

    private final Epochs epochs;
    private final long[] replicas;
    private final int bank;
    /** When workers were last told to leave the other bank. */
    private long otherBankStamp = -1;

    /** A table whose first {@code emptyEntries} are empty, and the rest arbitrary until {@link #reset}. */
    public Entries(Memory memory, Epochs epochs, int workers, int size, int emptyEntries) {
        this(epochs, new long[workers], 0);
        Arrays.setAll(replicas, worker -> memory.allocate(size * ENTRY_BYTES));
        for (long replica : replicas) {
            UnsafeApi.setMemory(replica, emptyEntries * ENTRY_BYTES, (byte) 0);
        }
    }

    private Entries(Epochs epochs, long[] replicas, int bank) {
        this.epochs = epochs;
        this.replicas = replicas;
        this.bank = bank;
    }

    /** Copies the first words to the other bank, once the bursts that began in that bank have ended. */
    public Entries draft(int usedEntries) {
        while (!epochs.hasPassed(otherBankStamp)) {
            Thread.onSpinWait();
        }
        for (long replica : replicas) {
            for (long entry = replica; entry < entry(replica, usedEntries); entry += ENTRY_BYTES) {
                UnsafeApi.putLong(entry + (bank ^ OTHER_BANK), wordPlain(entry, bank));
            }
        }
        return new Entries(epochs, replicas, bank ^ OTHER_BANK);
    }

    /** Says that this draft has just replaced its original. */
    public void published() {
        otherBankStamp = epochs.advance();
    }

    /** A worker's replica, which is the same in every draft. */
    public long replica(int worker) {
        return replicas[worker];
    }

    public int bank() {
        return bank;
    }

    public static long entry(long replica, int index) {
        return replica + index * ENTRY_BYTES;
    }

    /** For the fast paths, which follow the word only by address. */
    public static long wordPlain(long entry, long bank) {
        return UnsafeApi.getLong(entry + bank);
    }

    public long wordAcquire(long entry) {
        return UnsafeApi.getLongAcquire(null, entry + bank);
    }

    public static void count(long entry, int frameBytes) {
        UnsafeApi.putLong(entry + PACKETS, UnsafeApi.getLong(entry + PACKETS) + 1);
        UnsafeApi.putLong(entry + BYTES, UnsafeApi.getLong(entry + BYTES) + frameBytes);
    }

    /** For the writer. */
    public long get(int index) {
        return wordPlain(entry(replicas[0], index), bank);
    }

    /** Publishes a word, and returns the one that it replaces. */
    public long setRelease(int index, long word) {
        long old = get(index);
        for (long replica : replicas) {
            UnsafeApi.putLongRelease(null, entry(replica, index) + bank, word);
        }
        return old;
    }

    /** Empties an entry that no worker can reach. */
    void reset(int index) {
        for (long replica : replicas) {
            UnsafeApi.setMemory(entry(replica, index), ENTRY_BYTES, (byte) 0);
        }
    }

    public long packets(int index) {
        return sum(index, PACKETS);
    }

    public long bytes(int index) {
        return sum(index, BYTES);
    }

    private long sum(int index, int field) {
        long sum = 0;
        for (long replica : replicas) {
            sum += UnsafeApi.getLongAcquire(null, entry(replica, index) + field);
        }
        return sum;
    }
}
