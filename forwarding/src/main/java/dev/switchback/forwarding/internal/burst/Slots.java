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

    private static final long SHORT_SLOT_BYTES = bytes(Raw.SHORT_BYTES);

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
        byte[] array = source.byteArray();
        long from = source.addressOffset();
        int limit = source.capacity();
        boolean quick = array == null && burst.maxFrameBytes >= Raw.SHORT_BYTES;
        long slot = firstSlot;
        int k = 0;
        while (k < count) {
            int start = Require.range("a frame's start", starts[first + k], 0, limit);
            int length = Require.range("a frame's end", starts[first + k + 1], start, limit) - start;
            int readable = Math.min(count - k, (limit - start) / Raw.SHORT_BYTES);
            long offset = slot + ALIGNED_HEADROOM_BYTES;
            int copied = quick && isShort(length)
                    ? fillShort(burst, index + k, offset, from + start, starts, first + k, readable)
                    : 0;
            if (copied == 0) {
                Require.range("the frame's length", length, 0, burst.maxFrameBytes);
                burst.inputs[index + k] = Descriptor.of(offset, length);
                Raw.copyIn(array, from + start, burst.address + offset, length);
            }
            slot += copied == 0 ? bytes(length) : copied * SHORT_SLOT_BYTES;
            k += Math.max(1, copied);
        }
        return slot;
    }

    private static boolean isShort(int length) {
        return length >= 0 && length <= Raw.SHORT_BYTES;
    }

    /** Copies frames for as long as they are short, and returns how many. The source has room for all to be so. */
    private static int fillShort(
            BurstFrames burst, int index, long offset, long source, int[] starts, int first, int count) {
        long[] inputs = burst.inputs;
        long from = source;
        long to = burst.address + offset;
        long place = Descriptor.of(offset, 0);
        int k = 0;
        for (; k < count; k++) {
            int length = starts[first + k + 1] - starts[first + k];
            if (!isShort(length)) {
                break;
            }
            inputs[index + k] = place + Descriptor.of(0, length);
            Raw.copyShort(from, to);
            from += length;
            to += SHORT_SLOT_BYTES;
            place += Descriptor.of(SHORT_SLOT_BYTES, 0);
        }
        return k;
    }
}
