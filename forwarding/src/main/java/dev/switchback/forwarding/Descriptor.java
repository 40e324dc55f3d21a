package dev.switchback.forwarding;

import dev.switchback.forwarding.packet.DropReason;

/**
 * Where a frame lies in its burst and what became of it, in 64 bits. No frame starts at offset 0.
 *
 * <pre>
 * 63       36 35      18 17       16 15                                     0
 * |  offset  |  length  |  verdict  | output port, punt offset or drop reason |
 * </pre>
 *
 * A frame as it was added has 0 in the last two fields.
 */
final class Descriptor {
    /** The result of a frame that the fast path left alone. */
    static final long PENDING = 0;

    static final int MAX_OFFSET = (1 << 28) - 1;

    private static final int OFFSET_SHIFT = 36;
    private static final int LENGTH_SHIFT = 18;
    private static final int VERDICT_SHIFT = 16;
    private static final int MAX_DETAIL = 0xFFFF;

    private Descriptor() {}

    static long of(long offset, long length) {
        return offset << OFFSET_SHIFT | length << LENGTH_SHIFT;
    }

    /** Only the offset and the length. */
    static long place(long descriptor) {
        return descriptor & -1L << LENGTH_SHIFT;
    }

    /** With so many bytes put in front of the frame. */
    static long grown(long descriptor, int bytes) {
        return descriptor + (of(0, bytes) - of(bytes, 0));
    }

    static long offset(long descriptor) {
        return descriptor >>> OFFSET_SHIFT;
    }

    static int length(long descriptor) {
        return (int) (descriptor >>> LENGTH_SHIFT) & (1 << (OFFSET_SHIFT - LENGTH_SHIFT)) - 1;
    }

    /** The ordinal of the verdict. */
    static int verdict(long descriptor) {
        return (int) descriptor >>> VERDICT_SHIFT & 3;
    }

    static int detail(long descriptor) {
        return (int) descriptor & MAX_DETAIL;
    }

    static long forwarded(long place, long port) {
        return place | port;
    }

    static long punted(long place, int headerOffset) {
        return place | 1 << VERDICT_SHIFT | headerOffset;
    }

    static long dropped(long place, DropReason reason) {
        return place | 2 << VERDICT_SHIFT | reason.ordinal();
    }
}
