package dev.switchback.forwarding.internal.burst;

import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.internal.Require;
import dev.switchback.forwarding.internal.memory.Memory;
import dev.switchback.forwarding.internal.memory.Raw;
import org.agrona.DirectBuffer;

/**
 * Where frames lie in a {@link Burst}: one slot after another, each with room in front for 32 labels and two tags. Even
 * an empty frame's slot reaches a cache line past its start.
 */
public final class Slots {
    public static final int MAX_FRAME_BYTES = 131_072;

    /** Past the last slot, for a header that is read before the frame's length rules it out. */
    public static final int TAIL_BYTES = 256;

    private static final int LINE_BYTES = Memory.LINE_BYTES;
    /** It leaves a frame 16 bytes into a cache line, so that its headers and a push need only that line. */
    public static final int HEADROOM_BYTES = 2 * LINE_BYTES + 16;
    /** A copy touches the whole frame, which spans the fewest lines if it starts one. */
    private static final int ALIGNED_HEADROOM_BYTES = 3 * LINE_BYTES;

    private Slots() {}

    /** An odd number of cache lines, so that equal frames spread over all the cache's sets. */
    public static long bytes(long frameBytes) {
        return (ALIGNED_HEADROOM_BYTES + frameBytes + LINE_BYTES & -LINE_BYTES) | LINE_BYTES;
    }

    /** The check fails only if threads race on the burst, which must not take a frame outside its memory. */
    public static long place(long slot, int frameBytes, int burstBytes) {
        Require.range("the burst's size in bytes", slot + bytes(frameBytes), 0, burstBytes);
        return Descriptor.of(slot + HEADROOM_BYTES, frameBytes);
    }

    /** Copies frames to slots that have room for the longest allowed, and returns where the next slot starts. */
    public static long fill(
            BurstFrames burst, int index, long firstSlot, DirectBuffer source, int[] starts, int first, int count) {
        long[] frames = burst.inputs;
        long base = burst.address;
        long longest = burst.maxFrameBytes;
        byte[] array = source.byteArray();
        long from = source.addressOffset();
        long limit = source.capacity();
        long slot = firstSlot;
        long start = Require.range("a frame's start", starts[first], 0, limit);
        for (int k = 0; k < count; k++) {
            long end = starts[first + k + 1];
            long length = end - start;
            if ((length | longest - length | limit - end) < 0) {
                Require.range("a frame's end", end, start, limit);
                Require.range("the frame's length", length, 0, longest);
            }
            long offset = slot + ALIGNED_HEADROOM_BYTES;
            frames[index + k] = Descriptor.of(offset, length);
            Raw.copyIn(array, from + start, base + offset, (int) length);
            slot += bytes(length);
            start = end;
        }
        return slot;
    }
}
