package dev.switchback.testbed.emulation;

/**
 * A 64-bit tag that travels beside each frame, for the emulator's own accounting. Routers never see it.
 *
 * <pre>
 *   control packet   1 | whether a {@link BfdPhaseShifter} repeated it | the time it was sent
 *   probe            0 | its route: a hash of the arcs it has crossed
 * </pre>
 */
final class FrameTags {
    static final long NEW_PROBE = 0;

    private static final long REPEATED = 1L << 62;

    private FrameTags() {}

    static long control(long sentNs) {
        return Long.MIN_VALUE | sentNs;
    }

    static long repeated(long sentNs) {
        return control(sentNs) | REPEATED;
    }

    static boolean isControl(long tag) {
        return tag < 0;
    }

    static boolean isRepeated(long controlTag) {
        return (controlTag & REPEATED) != 0;
    }

    static long sentNs(long controlTag) {
        return controlTag & REPEATED - 1;
    }

    /** A probe's route once it has crossed an arc. */
    static long crossed(long route, int arc) {
        return OutcomeHash.mix(route, arc) & Long.MAX_VALUE;
    }
}
