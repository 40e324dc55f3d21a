package dev.switchback.forwarding.internal.compiled;

import dev.switchback.forwarding.internal.batch.FrameRecord;
import dev.switchback.forwarding.internal.memory.Memory;
import dev.switchback.forwarding.internal.memory.Raw;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.packet.internal.Wire;
import org.agrona.BitUtil;

/**
 * A leg without its lowest label, which its {@link TargetWord} carries. Only its longest frame ever changes.
 *
 * <pre>
 * 0            8            16         24      25       26    27      28        30            32
 * | own signal | hop signal | next hop | unfit | labels | pop | flags | longest |   several   | its lowest four labels |
 * 48             56   60           64
 * | group's word | id | rate limit | further labels, in pairs | if it has several signals, their addresses and then 0 |
 * </pre>
 *
 * The first two fields are the addresses of signals. If both are up the leg is live, and goes straight to its next hop.
 * Where that is not the whole story, as with several signals or no next hop, one of them is always down. The sizes of its
 * labels and of what it pops are in bytes. Labels are little-endian entries with no class or TTL, the lowest first, and
 * that one is 0.
 */
public final class LegRecord {
    /** It pushes an entropy label. */
    public static final int ENTROPY = 1;

    /** It has a rate limit. */
    public static final int LIMITED = 2;

    /** The size of the labels that every record has room for. */
    public static final int NEAR_LABELS_BYTES = 4 * Mpls.BYTES;

    private static final int OWN_SIGNAL = 0;
    private static final int HOP_SIGNAL = 8;
    private static final int HOP = 16;
    private static final int UNFIT = 24;
    private static final int LABEL_BYTES = 25;
    private static final int POP_BYTES = 26;
    private static final int FLAGS = 27;
    private static final int LONGEST_PLAIN_SWAP = 28;
    private static final int SEVERAL_SIGNALS = 30;
    private static final int LABELS = 32;
    private static final int GROUP = 48;
    private static final int ID = 56;
    private static final int LIMIT = 60;
    private static final int FURTHER = 64;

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

    /** A record for a router whose stacks may be so many labels deep. */
    public static long create(Memory memory, Signals signals, int maxStackDepth, Parts parts) {
        int listed = parts.signals.length > 1 ? parts.signals.length + 1 : 0;
        long leg = memory.allocateZeroed(signalsPlace(parts.labels.length * Mpls.BYTES) + (long) listed * Long.BYTES);
        write(leg, signals, maxStackDepth, parts);
        return leg;
    }

    /** A record with no next hop, which the rewrite never takes. */
    public static long createDead(Memory memory, Signals signals) {
        return create(memory, signals, 1, new Parts(false, new int[0], false, new int[0], 0, TargetWord.NONE, -1, -1));
    }

    /** Into one zeroed cache line. */
    static void writePlainSwap(long leg, Signals signals, long hop) {
        write(leg, signals, 1, new Parts(true, new int[1], false, new int[0], hop, TargetWord.NONE, -1, -1));
    }

    private static int signalsPlace(int labelBytes) {
        return FURTHER + BitUtil.align(Math.max(0, labelBytes - NEAR_LABELS_BYTES), Long.BYTES);
    }

    private static int labelPlace(int bytesBeneath) {
        return bytesBeneath + (bytesBeneath < NEAR_LABELS_BYTES ? LABELS : FURTHER - NEAR_LABELS_BYTES);
    }

    private static void write(long leg, Signals signals, int maxStackDepth, Parts parts) {
        int[] own = parts.signals;
        int count = parts.labels.length;
        int flags = (parts.entropy ? ENTROPY : 0) | (parts.limit >= 0 ? LIMITED : 0);
        Raw.put64(
                leg + OWN_SIGNAL,
                signals.address(own.length == 0 ? Signals.ALWAYS_UP : own.length == 1 ? own[0] : Signals.ALWAYS_DOWN));
        Raw.put64(
                leg + HOP_SIGNAL,
                parts.hop == 0 ? signals.address(Signals.ALWAYS_DOWN) : HopRecord.signalAddress(parts.hop));
        Raw.put64(leg + HOP, parts.hop);
        Raw.put8(
                leg + UNFIT, flags != 0 ? -1 : unfitKinds(count, maxStackDepth) | (parts.pops ? 0 : FrameRecord.LABEL));
        Raw.put8(leg + LABEL_BYTES, count * Mpls.BYTES);
        Raw.put8(leg + POP_BYTES, parts.pops ? Mpls.BYTES : 0);
        Raw.put8(leg + FLAGS, flags);
        Raw.put8(leg + SEVERAL_SIGNALS, own.length > 1 ? 1 : 0);
        Raw.put64(leg + GROUP, parts.group);
        Raw.put32(leg + ID, parts.id);
        Raw.put32(leg + LIMIT, parts.limit);
        for (int beneath = 1; beneath < count; beneath++) {
            Wire.putLe32(
                    leg + labelPlace(beneath * Mpls.BYTES), Mpls.entry(parts.labels[count - 1 - beneath], 0, false, 0));
        }
        for (int i = 0; i < own.length && own.length > 1; i++) {
            Raw.put64(leg + signalsPlace(count * Mpls.BYTES) + (long) i * Long.BYTES, signals.address(own[i]));
        }
    }

    /** The kinds of frame whose stacks may grow too deep by so many labels. One that is not deep has at most four. */
    public static int unfitKinds(int labels, int maxStackDepth) {
        if (labels <= 1) {
            return 0;
        }
        return labels > maxStackDepth ? -1 : FrameRecord.DEEP | (labels + 3 > maxStackDepth ? FrameRecord.LABEL : 0);
    }

    /** Prepares a cache line for {@link #join}. */
    public static void prepareJoint(long joint, Signals signals) {
        Raw.put64(joint + OWN_SIGNAL, signals.address(Signals.ALWAYS_UP));
        Raw.put64(joint + HOP_SIGNAL, signals.address(Signals.ALWAYS_UP));
    }

    /**
     * Writes what the rewrite reads of one leg that does the work of two, and that counts as up. The second only pushes,
     * and the labels of both are {@link #NEAR_LABELS_BYTES} at most.
     */
    public static void join(long joint, long first, long secondWord, int unfitKinds) {
        long second = TargetWord.record(secondWord);
        int firstBytes = labelBytes(first);
        Raw.put64(joint + HOP, hop(second));
        Raw.put8(joint + UNFIT, unfitKinds(first) | unfitKinds);
        Raw.put8(joint + LABEL_BYTES, firstBytes + labelBytes(second));
        Raw.put64(joint + LABELS, Raw.i64(first + LABELS));
        Raw.put64(joint + LABELS + Long.BYTES, Raw.i64(first + LABELS + Long.BYTES));
        Wire.putLe64(joint + LABELS + firstBytes, lowestPair(second, secondWord));
        Raw.put64(joint + LABELS + firstBytes + Long.BYTES, Raw.i64(second + LABELS + Long.BYTES));
    }

    /** 0 if the leg surely goes straight to a next hop that is up, and otherwise 1. It has no branch. */
    public static int doubtBit(long leg) {
        return Raw.u8(Raw.i64(leg + OWN_SIGNAL)) | Raw.u8(Raw.i64(leg + HOP_SIGNAL));
    }

    /** Whether it has at most one signal of its own, and that is up. */
    public static boolean isOnlyOwnSignalUp(long leg) {
        return Raw.u8(Raw.i64(leg + OWN_SIGNAL)) == 0;
    }

    static boolean ownSignalsAreUp(long leg) {
        if (Raw.u8(leg + SEVERAL_SIGNALS) == 0) {
            return Raw.u8Acquire(Raw.i64(leg + OWN_SIGNAL)) == 0;
        }
        for (long at = leg + signalsPlace(labelBytes(leg)); Raw.i64(at) != 0; at += Long.BYTES) {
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

    /** The kinds of {@link FrameRecord} that need more of this leg than the rewrite's loop does. */
    public static int unfitKinds(long leg) {
        return Raw.u8(leg + UNFIT);
    }

    public static int popBytes(long leg) {
        return Raw.u8(leg + POP_BYTES);
    }

    public static int labelBytes(long leg) {
        return Raw.u8(leg + LABEL_BYTES);
    }

    /** The size of its labels with an entropy label and its indicator. */
    public static int pushedBytes(long leg) {
        return labelBytes(leg) + (flags(leg) & ENTROPY) * 2 * Mpls.BYTES;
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
        return Raw.u16(leg + UNFIT) == 0;
    }

    /** Whether it changes nothing in a packet, and charges nothing. */
    public static boolean isIdle(long leg) {
        return onlyPushes(leg) && labelBytes(leg) == 0;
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

    /** Negative for a {@link HopRecord#swapLeg}. */
    public static int id(long leg) {
        return Raw.i32(leg + ID);
    }

    public static int limit(long leg) {
        return Raw.i32(leg + LIMIT);
    }

    /** The two lowest labels of a leg with this word, the lowest in the low half, with no class or TTL. */
    public static long lowestPair(long leg, long word) {
        return Wire.le64(leg + LABELS) | Integer.toUnsignedLong(TargetWord.labelField(word));
    }

    /** The same for the two labels above so many bytes of others, which is 8 or a greater multiple of it. */
    public static long upperPair(long leg, int bytesBeneath) {
        return Wire.le64(leg + labelPlace(bytesBeneath));
    }
}
