package dev.switchback.testbed.emulation;

import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Frames in flight toward one router, first in and first out.
 *
 * <pre>
 *   0  time of arrival &lt;&lt; 16 | length      8  tag      16  the frame, padded to 8 bytes
 * </pre>
 */
final class DelayLine {
    private static final int TAG = 8;
    private static final int FRAME = 16;
    private static final int LENGTH_BITS = 16;

    /** What a frame of this length takes, for estimates. */
    static int recordBytes(int length) {
        return FRAME + (length + 7 & ~7);
    }

    final EmulatedWire wire;

    /** Its place in the receiver's agenda. */
    final int slot;

    private final FramePool pool;
    private FramePool.Chunk head;
    private FramePool.Chunk tail;
    private int read;

    DelayLine(EmulatedWire wire, int slot, FramePool pool) {
        this.wire = wire;
        this.slot = slot;
        this.pool = pool;
        head = pool.take();
        tail = head;
    }

    /** Adds a frame that arrives no sooner than the one before. Returns whether the lane was empty. */
    boolean add(long arrivalNs, long tag, DirectBuffer frame, int offset, int length) {
        boolean wasEmpty = tail.used == 0;
        int size = recordBytes(length);
        if (tail.used + size > FramePool.CHUNK_BYTES) {
            tail.next = pool.take();
            tail = tail.next;
        }
        UnsafeBuffer bytes = tail.bytes;
        int at = tail.used;
        bytes.putLong(at, arrivalNs << LENGTH_BITS | length);
        bytes.putLong(at + TAG, tag);
        bytes.putBytes(at + FRAME, frame, offset, length);
        tail.used = at + size;
        return wasEmpty;
    }

    long tag() {
        return head.bytes.getLong(read + TAG);
    }

    DirectBuffer buffer() {
        return head.bytes;
    }

    int offset() {
        return read + FRAME;
    }

    int length() {
        return (int) head.bytes.getLong(read) & (1 << LENGTH_BITS) - 1;
    }

    /** Drops the first frame, which has this length, and returns when the next arrives. */
    long remove(int length) {
        read += recordBytes(length);
        if (read == head.used) {
            read = 0;
            FramePool.Chunk next = head.next;
            if (next == null) {
                head.used = 0;
                return EventSchedule.NEVER;
            }
            pool.give(head);
            head = next;
        }
        return head.bytes.getLong(read) >>> LENGTH_BITS;
    }
}
