package dev.switchback.forwarding.internal.compiled;

import dev.switchback.forwarding.internal.memory.Memory;
import dev.switchback.forwarding.internal.memory.Raw;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.packet.internal.Wire;

/**
 * A leg without its lowest label, which its {@link TargetWord} carries. Only its longest frame ever changes.
 *
 * <pre>
 * 0            8            16         24             32    33      34       35       36   40
 * | own signal | hop signal | next hop | group's word | pop | flags | pushed | labels | id | rate limit |
 * 44               46        48
 * | signals' place | longest | upper labels in pairs as on the wire, the lowest first | own signals' addresses, then 0 |
 * </pre>
 *
 * The first two fields are the addresses of signals. If both are up the leg is live, and goes straight to its next hop.
 * Where that is not the whole story, as with several signals or no next hop, one of them is always down. The sizes are in
 * bytes: what it pops, its labels, and those with an entropy label and its indicator.
 */
public final class LegRecord {
    /** It pushes an entropy label. */
    public static final int ENTROPY = 1;

    /** It has a rate limit. */
    public static final int LIMITED = 2;

    private static final int OWN_SIGNAL = 0;
    private static final int HOP_SIGNAL = 8;
    private static final int HOP = 16;
    private static final int GROUP = 24;
    private static final int POP_BYTES = 32;
    private static final int LABEL_BYTES = 35;
    private static final int PUSHED_BYTES = 34;
    private static final int FLAGS = 33;
    private static final int ID = 36;
    private static final int LIMIT = 40;
    private static final int SIGNALS_PLACE = 44;
    private static final int LONGEST_PLAIN_SWAP = 46;
    private static final int UPPER_LABELS = 48;

    /**
     * What a record is made from.
     *
     * @param labels top first; the lowest is only counted
     * @param hop a {@link HopRecord}, or 0
     * @param group a group's word, or {@link TargetWord#NONE}
     * @param limit the number of its rate limit, or -1
     */
    public record Parts(
            boolean pops, int[] labels, boolean entropy, int[] signals, long hop, long group, int limit, int id) {}

    private LegRecord() {}

    public static long create(Memory memory, Signals signals, Parts parts) {
        long leg = memory.allocateZeroed(signalsPlace(parts) + (parts.signals.length + 1L) * Long.BYTES);
        write(leg, signals, parts);
        return leg;
    }

    /** Into one zeroed cache line. */
    static void writePlainSwap(long leg, Signals signals, long hop) {
        write(leg, signals, new Parts(true, new int[1], false, new int[0], hop, TargetWord.NONE, -1, -1));
    }

    private static int signalsPlace(Parts parts) {
        return UPPER_LABELS + Math.max(1, parts.labels.length / 2) * Long.BYTES;
    }

    private static void write(long leg, Signals signals, Parts parts) {
        int[] own = parts.signals;
        int count = parts.labels.length;
        Raw.put64(
                leg + OWN_SIGNAL,
                signals.address(own.length == 0 ? Signals.ALWAYS_UP : own.length == 1 ? own[0] : Signals.ALWAYS_DOWN));
        Raw.put64(
                leg + HOP_SIGNAL,
                parts.hop == 0 ? signals.address(Signals.ALWAYS_DOWN) : HopRecord.signalAddress(parts.hop));
        Raw.put64(leg + HOP, parts.hop);
        Raw.put64(leg + GROUP, parts.group);
        Raw.put8(leg + POP_BYTES, parts.pops ? Mpls.BYTES : 0);
        Raw.put8(leg + LABEL_BYTES, count * Mpls.BYTES);
        Raw.put8(leg + PUSHED_BYTES, (count + (parts.entropy ? 2 : 0)) * Mpls.BYTES);
        Raw.put8(leg + FLAGS, (parts.entropy ? ENTROPY : 0) | (parts.limit >= 0 ? LIMITED : 0));
        Raw.put32(leg + ID, parts.id);
        Raw.put32(leg + LIMIT, parts.limit);
        Raw.put16(leg + SIGNALS_PLACE, signalsPlace(parts));
        for (int above = 0; above < count - 1; above++) {
            Wire.put32(
                    leg + UPPER_LABELS + (long) (above ^ 1) * Mpls.BYTES,
                    Mpls.entry(parts.labels[count - 2 - above], 0, false, 0));
        }
        for (int i = 0; i < own.length; i++) {
            Raw.put64(leg + signalsPlace(parts) + (long) i * Long.BYTES, signals.address(own[i]));
        }
    }

    /** 0 if the leg surely goes straight to a next hop that is up, and otherwise 1. It has no branch. */
    public static long doubtBit(long leg) {
        return Raw.u8(Raw.i64(leg + OWN_SIGNAL)) | Raw.u8(Raw.i64(leg + HOP_SIGNAL));
    }

    /** Whether it has at most one signal of its own, and that is up. */
    public static boolean isOnlyOwnSignalUp(long leg) {
        return Raw.u8(Raw.i64(leg + OWN_SIGNAL)) == 0;
    }

    static boolean ownSignalsAreUp(long leg) {
        for (long at = leg + Raw.u16(leg + SIGNALS_PLACE); Raw.i64(at) != 0; at += Long.BYTES) {
            if (Raw.u8Acquire(Raw.i64(at)) != 0) {
                return false;
            }
        }
        return true;
    }

    /** Its {@link HopRecord}, or 0. */
    public static long hop(long leg) {
        return Raw.i64(leg + HOP);
    }

    /** The word of the group that it leads to, or {@link TargetWord#NONE}. */
    public static long group(long leg) {
        return Raw.i64(leg + GROUP);
    }

    public static int popBytes(long leg) {
        return Raw.u8(leg + POP_BYTES);
    }

    public static int labelBytes(long leg) {
        return Raw.u8(leg + LABEL_BYTES);
    }

    public static int pushedBytes(long leg) {
        return Raw.u8(leg + PUSHED_BYTES);
    }

    public static int flags(long leg) {
        return Raw.u8(leg + FLAGS);
    }

    /** Whether it does not pop, and has no flags. */
    public static boolean onlyPushes(long leg) {
        return Raw.u16(leg + POP_BYTES) == 0;
    }

    /** Whether it pops, pushes nothing and has no flags. */
    public static boolean onlyPops(long leg) {
        return Wire.le32(leg + POP_BYTES) == Mpls.BYTES;
    }

    /** Whether it pops, and has no flags. */
    public static boolean popsWithoutFlags(long leg) {
        return Wire.holds16(leg + POP_BYTES, Mpls.BYTES << Byte.SIZE);
    }

    /**
     * The longest frame that the loop of plain swaps may send by this leg. It is 0 unless the record is a next hop's own
     * {@link HopRecord#swapLeg}, and that next hop is untagged and has an address.
     */
    public static int longestPlainSwap(long leg) {
        return Raw.u16(leg + LONGEST_PLAIN_SWAP);
    }

    static void setLongestPlainSwap(long leg, int frameBytes) {
        Raw.put16(leg + LONGEST_PLAIN_SWAP, Math.min(frameBytes, Character.MAX_VALUE));
    }

    /** Whether it changes nothing in a packet, and charges nothing. */
    public static boolean isIdle(long leg) {
        return Raw.i32(leg + POP_BYTES) == 0;
    }

    /** Negative for a {@link HopRecord#swapLeg}. */
    public static int id(long leg) {
        return Raw.i32(leg + ID);
    }

    public static int limit(long leg) {
        return Raw.i32(leg + LIMIT);
    }

    /** Two of the labels above the lowest, in memory order and with no class or TTL. {@code offset} steps by 8. */
    public static long upperPair(long leg, int offset) {
        return Raw.i64(leg + UPPER_LABELS + offset);
    }
}
