package dev.switchback.forwarding.packet.internal;

import dev.switchback.forwarding.internal.memory.Raw;

/**
 * A label stack entry (RFC 3032).
 *
 * <pre>
 * 31         12 11  9  8  7    0
 * |   label    |  TC | S |  TTL |
 * </pre>
 */
public final class Mpls {
    public static final int BYTES = 4;
    public static final int BOTTOM = 0x100;
    public static final int LABEL_FIELD = 0xFFFF_F000;
    public static final int LABEL_SPACE = 1 << 20;
    public static final int CLASSES = 8;
    public static final int MAX_TTL = 255;

    public static final int IPV4_NULL = 0;
    public static final int ROUTER_ALERT = 1;
    public static final int IPV6_NULL = 2;
    public static final int IMPLICIT_NULL = 3;
    public static final int ENTROPY_INDICATOR = 7;
    public static final int EXTENSION = 15;
    public static final int FIRST_UNRESERVED = 16;

    private static final long BOTTOM_OF_EITHER = Wire.twiceInMemory(BOTTOM);

    private Mpls() {}

    public static int entry(int label, int trafficClass, boolean bottom, int ttl) {
        return label << 12 | trafficClass << 9 | (bottom ? BOTTOM : 0) | ttl;
    }

    public static int label(int entry) {
        return entry >>> 12;
    }

    public static int trafficClass(int entry) {
        return entry >>> 9 & 7;
    }

    public static boolean isBottom(int entry) {
        return (entry & BOTTOM) != 0;
    }

    public static int ttl(int entry) {
        return entry & 0xFF;
    }

    public static int withTtl(int entry, int ttl) {
        return (entry & ~0xFF) | ttl;
    }

    /** All but the label of the entry that replaces one whose TTL is above 0. */
    public static int bitsAfterHop(int entry) {
        return (entry & ~LABEL_FIELD) - 1;
    }

    /** Whether one of the four entries at {@code top} is the bottom. */
    public static boolean endsWithinFour(long top) {
        return ((Raw.i64(top) | Raw.i64(top + Long.BYTES)) & BOTTOM_OF_EITHER) != 0;
    }

    /** The address past the bottom of the stack that starts at {@code top}, or 0 if the frame ends first. */
    public static long payload(long top, long end) {
        for (long at = top; at + BYTES <= end; at += BYTES) {
            if (isBottom(Wire.i32(at))) {
                return at + BYTES;
            }
        }
        return 0;
    }
}
