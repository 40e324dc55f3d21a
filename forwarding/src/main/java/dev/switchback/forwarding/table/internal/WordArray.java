package dev.switchback.forwarding.table.internal;

import org.agrona.UnsafeApi;

/** A flat array of {@link Word}s, indexed by label or by route. Indexes are not checked. */
public final class WordArray {
    private final Memory memory;
    private final long base;
    private final int size;

    private WordArray(Memory memory, long base, int size) {
        this.memory = memory;
        this.base = base;
        this.size = size;
    }

    /** An array of {@link Word#NONE}. */
    public static WordArray empty(Memory memory, int size) {
        return new WordArray(memory, memory.allocateZeroed((long) size * Long.BYTES), size);
    }

    public WordArray copy() {
        long bytes = (long) size * Long.BYTES;
        return new WordArray(memory, memory.copy(base, bytes, bytes), size);
    }

    public void free() {
        memory.free(base);
    }

    public long base() {
        return base;
    }

    /** For the fast path, which follows the word only by address. */
    public static long getPlain(long base, int index) {
        return UnsafeApi.getLong(base + (long) index * Long.BYTES);
    }

    public long getAcquire(int index) {
        return UnsafeApi.getLongAcquire(null, base + (long) index * Long.BYTES);
    }

    /** Publishes a word, and returns the one that it replaces. */
    public long setRelease(int index, long word) {
        long old = getPlain(base, index);
        UnsafeApi.putLongRelease(null, base + (long) index * Long.BYTES, word);
        return old;
    }
}
