package dev.switchback.forwarding.internal.batch;

import dev.switchback.forwarding.internal.memory.Memory;
import dev.switchback.forwarding.internal.memory.Raw;

/**
 * An array of {@link FrameRecord}s' addresses, to which a loop can add a frame or not without a branch. The loop keeps
 * the array's end in a local variable, and stores it here when it is done.
 */
public final class FrameList {
    public static final int ITEM_BYTES = Long.BYTES;

    public final long start;
    public long end;

    public FrameList(Memory memory) {
        start = memory.allocate((Batch.CAPACITY + 1L) * ITEM_BYTES);
        end = start;
    }

    /** Adds a frame at an end if {@code count} is 1 and not if it is 0, and returns the new end. */
    public static long add(long end, long frame, long count) {
        Raw.put64(end, frame);
        return end + count * ITEM_BYTES;
    }

    public static long frameAt(long place) {
        return Raw.i64(place);
    }

    public void clear() {
        end = start;
    }
}
