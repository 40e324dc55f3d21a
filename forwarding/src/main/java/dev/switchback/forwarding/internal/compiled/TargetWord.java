package dev.switchback.forwarding.internal.compiled;

import dev.switchback.forwarding.internal.memory.Memory;
import dev.switchback.forwarding.packet.internal.Mpls;

/**
 * A compiled target in 64 bits, so that one store replaces it. A leg's lowest label rides in its word, so a million legs
 * that differ only in that label share one record, and cost a packet one cache miss.
 *
 * <pre>
 * 63                        22 21           2  1  0
 * | LegRecord's address / 64   | lowest label | 1  0 |   a leg
 * | GroupRecord's address / 64 |      0       | 0  1 |   a group
 * |            one of the constants here      | 0  0 |   special; see also VersionedWords
 * </pre>
 */
public final class TargetWord {
    public static final long NONE = 0;
    public static final long POP_AND_LOOK_UP = 4;
    public static final long HOST = 8;
    public static final long DISCARD = 12;

    static final int VERSIONED = 16;
    static final int ADDRESS_SHIFT = 16;

    private static final int KIND = 3;
    private static final int LEG = 2;
    private static final int GROUP = 1;

    private TargetWord() {}

    public static long leg(long record, int lowestLabel) {
        return record << ADDRESS_SHIFT | (long) lowestLabel << 2 | LEG;
    }

    /** A leg's word with the same lowest label, and another record. */
    public static long withRecord(long word, long record) {
        return record << ADDRESS_SHIFT | (word & ((long) Memory.LINE_BYTES << ADDRESS_SHIFT) - 1);
    }

    public static long group(long record) {
        return record << ADDRESS_SHIFT | GROUP;
    }

    /** Whether it has no record. */
    public static boolean isSpecial(long word) {
        return ((int) word & KIND) == 0;
    }

    public static boolean isLeg(long word) {
        return ((int) word & LEG) != 0;
    }

    public static boolean isGroup(long word) {
        return ((int) word & GROUP) != 0;
    }

    /** 1 for a group and 0 for anything else, without a branch. */
    public static long groupBit(long word) {
        return word & GROUP;
    }

    public static long record(long word) {
        return word >>> ADDRESS_SHIFT & -Memory.LINE_BYTES;
    }

    /** A leg's lowest label, in its place in a label stack entry. */
    public static int labelField(long word) {
        return (int) word << 10 & Mpls.LABEL_FIELD;
    }
}
