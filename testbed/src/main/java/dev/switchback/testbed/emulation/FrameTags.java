package dev.switchback.testbed.emulation;

/**
 * A 64-bit tag that travels beside each frame, for the emulator's own accounting. Routers never see it.
 *
 * <pre>
 *   control packet   1 | the time it was sent
 *   probe            0 | a hash of the arcs it has crossed | one bit for each snapshot that it is part of
 * </pre>
 */
final class FrameTags {
    private static final int MARK_BITS = 3;
    private static final long HASH_MULTIPLIER = 0x9E3779B97F4A7C15L;

    private FrameTags() {}

    static long control(long sentNs) {
        return Long.MIN_VALUE | sentNs;
    }

    static boolean isControl(long tag) {
        return tag < 0;
    }

    static long sentNs(long controlTag) {
        return controlTag & Long.MAX_VALUE;
    }

    /** A probe's tag once it has crossed an arc. */
    static long crossed(long tag, int arc) {
        return ((((route(tag) + arc + 1) * HASH_MULTIPLIER) << MARK_BITS) & Long.MAX_VALUE) | marks(tag);
    }

    static long route(long tag) {
        return tag >>> MARK_BITS;
    }

    static int marks(long tag) {
        return (int) tag & (1 << MARK_BITS) - 1;
    }
}
