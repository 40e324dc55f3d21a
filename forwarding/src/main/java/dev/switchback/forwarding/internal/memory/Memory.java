package dev.switchback.forwarding.internal.memory;

import org.agrona.BitUtil;
import org.agrona.UnsafeApi;

/**
 * Owns a router's off-heap blocks, each aligned to a cache line and linked to the others. For the editor only.
 *
 * <pre>
 * | padding | newer block | older block | the allocator's address | size | the block ... |
 * </pre>
 */
public final class Memory {
    public static final int LINE_BYTES = 64;

    /** Compiled words have room for addresses of this many bits. */
    private static final int ADDRESS_BITS = 48;

    private static final int NEWER = -32;
    private static final int OLDER = -24;
    private static final int RAW_ADDRESS = -16;
    private static final int SIZE = -8;

    private long newest;
    private long bytes;

    /** A block with arbitrary contents. Pages that are never written cost no physical memory. */
    public long allocate(long size) {
        long raw = UnsafeApi.allocateMemory(size + LINE_BYTES - NEWER);
        long block = BitUtil.align(raw - NEWER, LINE_BYTES);
        if ((block + size) >>> ADDRESS_BITS != 0) {
            UnsafeApi.freeMemory(raw);
            throw new IllegalStateException("this platform's addresses have more than " + ADDRESS_BITS + " bits");
        }
        UnsafeApi.putLong(block + RAW_ADDRESS, raw);
        UnsafeApi.putLong(block + SIZE, size);
        link(newest, block);
        link(block, 0);
        bytes += size;
        if (Raw.CHECKED) {
            Bounds.allow(block, size);
        }
        return block;
    }

    public long allocateZeroed(long size) {
        long block = allocate(size);
        Raw.fill(block, size, 0);
        return block;
    }

    /** A new block that holds the first {@code size} bytes of another. */
    public long copy(long block, long size) {
        long copy = allocate(size);
        Raw.copy(block, copy, size);
        return copy;
    }

    public void free(long block) {
        if (Raw.CHECKED) {
            Bounds.check(block, 1);
            Bounds.forbid(block, UnsafeApi.getLong(block + SIZE));
        }
        link(UnsafeApi.getLong(block + OLDER), UnsafeApi.getLong(block + NEWER));
        bytes -= UnsafeApi.getLong(block + SIZE);
        UnsafeApi.freeMemory(UnsafeApi.getLong(block + RAW_ADDRESS));
    }

    /** Makes two blocks neighbours in the list. Either may be 0, for its end. */
    private void link(long older, long newer) {
        if (older != 0) {
            UnsafeApi.putLong(older + NEWER, newer);
        }
        if (newer != 0) {
            UnsafeApi.putLong(newer + OLDER, older);
        } else {
            newest = older;
        }
    }

    public void freeAll() {
        while (newest != 0) {
            free(newest);
        }
    }

    public long bytes() {
        return bytes;
    }
}
