package dev.switchback.forwarding.table.internal;

import dev.switchback.forwarding.packet.internal.Mpls;

/**
 * A table entry's target in 64 bits, so that one store replaces it. A leg with at most one label and one signal of its
 * own fits whole; anything richer is a group's address.
 *
 * <pre>
 * 63      44 43         24 23        5    4       3       2      1      0
 * |  label  | signal + 1  | next hop | GROUP | GUARDED | HOP | LABEL | POP |
 * |        group record's address    |   1   |    0       0      0      0  |
 * </pre>
 */
public final class Word {
    public static final int POP = 1;
    public static final int LABEL = 2;
    public static final int HOP = 4;
    public static final int GUARDED = 8;
    public static final int GROUP = 16;

    public static final long NONE = 0;
    public static final long POP_AND_LOOK_UP = POP;
    /** These two borrow flags that no leg has without {@link #HOP}. */
    public static final long HOST = LABEL;

    public static final long DISCARD = GUARDED;

    public static final int MAX_HOPS = 1 << 19;
    public static final int MAX_SIGNALS = 1_000_000;

    private static final int FLAG_BITS = 5;
    private static final int FLAGS = (1 << FLAG_BITS) - 1;
    private static final int HOP_FIELD = (MAX_HOPS - 1) << FLAG_BITS;

    private Word() {}

    /** A leg through a next hop; {@code label} and {@code signal} are -1 if it has none. */
    public static long leg(boolean pop, int label, int signal, int hop) {
        return (label < 0 ? 0 : (long) label << 44 | LABEL)
                | (signal < 0 ? 0 : (signal + 1L) << 24 | GUARDED)
                | (long) hop << FLAG_BITS
                | HOP
                | (pop ? POP : 0);
    }

    public static long group(long record) {
        return record << FLAG_BITS | GROUP;
    }

    public static boolean has(long word, int flag) {
        return ((int) word & flag) != 0;
    }

    public static boolean isPlainSwap(long word) {
        return ((int) word & FLAGS) == (POP | LABEL | HOP);
    }

    /** Whether it is a leg through a next hop, and its own signal, if it has one, is up. */
    public static boolean isOwnSignalUp(long word, Signals signals) {
        int kind = (int) word & (HOP | GUARDED);
        return kind == HOP || (kind == (HOP | GUARDED) && signals.isUpPlain(signal(word)));
    }

    /** The size of a leg's label, or 0 if it has none. */
    public static int bytesPushed(long word) {
        return has(word, LABEL) ? Mpls.BYTES : 0;
    }

    public static int label(long word) {
        return (int) (word >>> 44);
    }

    /** The leg's own signal, or -1. */
    public static int signal(long word) {
        return (int) (word >>> 24 & 0xFFFFF) - 1;
    }

    public static int hop(long word) {
        return ((int) word & HOP_FIELD) >>> FLAG_BITS;
    }

    /** The offset of the next hop's 32-byte record. */
    static long hopOffset(long word) {
        return word & HOP_FIELD;
    }

    public static long record(long word) {
        return word >>> FLAG_BITS;
    }
}
