package dev.switchback.forwarding.internal.burst;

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
public final class Descriptor {
    public static final int MAX_OFFSET = (1 << 28) - 1;

    private static final int OFFSET_SHIFT = 36;
    private static final int LENGTH_SHIFT = 18;
    private static final int VERDICT_SHIFT = 16;
    private static final int MAX_DETAIL = 0xFFFF;

    private Descriptor() {}

    public static long of(long offset, long length) {
        return offset << OFFSET_SHIFT | length << LENGTH_SHIFT;
    }

    public static long offset(long descriptor) {
        return descriptor >>> OFFSET_SHIFT;
    }

    public static int length(long descriptor) {
        return (int) (descriptor >>> LENGTH_SHIFT & (1 << (OFFSET_SHIFT - LENGTH_SHIFT)) - 1);
    }

    /** The ordinal of the verdict. */
    public static int verdict(long descriptor) {
        return (int) descriptor >>> VERDICT_SHIFT & 3;
    }

    public static int detail(long descriptor) {
        return (int) descriptor & MAX_DETAIL;
    }

    public static long forwarded(long place, long port) {
        return place | port;
    }

    public static long punted(long place, int headerOffset) {
        return place | 1 << VERDICT_SHIFT | headerOffset;
    }

    public static long dropped(long place, DropReason reason) {
        return place | 2 << VERDICT_SHIFT | reason.ordinal();
    }
}
