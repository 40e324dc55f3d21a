package dev.switchback.forwarding.table.internal;

import org.agrona.BitUtil;
import org.agrona.UnsafeApi;
import org.agrona.collections.LongHashSet;

/**
 * Owns a router's off-heap blocks, each aligned to a cache line. For the writer only.
 *
 * <pre>
 * | padding | the allocator's address | size | the block ... |
 * </pre>
 */
public final class Memory {
    private static final int LINE_BYTES = 64;
    private static final int RAW_ADDRESS = -16;
    private static final int SIZE = -8;

    private final LongHashSet blocks = new LongHashSet();
    private long bytes;

    /** A block with arbitrary contents. Pages that are never written cost no physical memory. */
    public long allocate(long size) {
        long raw = UnsafeApi.allocateMemory(size + LINE_BYTES - RAW_ADDRESS);
        long block = BitUtil.align(raw - RAW_ADDRESS, LINE_BYTES);
        UnsafeApi.putLong(block + RAW_ADDRESS, raw);
        UnsafeApi.putLong(block + SIZE, size);
        blocks.add(block);
        bytes += size;
        return block;
    }

    public long allocateZeroed(long size) {
        long block = allocate(size);
        UnsafeApi.setMemory(block, size, (byte) 0);
        return block;
    }

    /** A new block of {@code size} bytes that starts with {@code usedBytes} of another. */
    public long copy(long block, long usedBytes, long size) {
        long copy = allocate(size);
        UnsafeApi.copyMemory(block, copy, usedBytes);
        return copy;
    }

    public void free(long block) {
        if (!blocks.remove(block)) {
            throw new IllegalStateException("block " + block + " is not allocated");
        }
        release(block);
    }

    public void freeAll() {
        blocks.forEachLong(this::release);
        blocks.clear();
    }

    private void release(long block) {
        bytes -= UnsafeApi.getLong(block + SIZE);
        UnsafeApi.freeMemory(UnsafeApi.getLong(block + RAW_ADDRESS));
    }

    public long bytes() {
        return bytes;
    }
}
