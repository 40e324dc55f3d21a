package dev.switchback.forwarding.internal.batch;

import dev.switchback.forwarding.internal.compiled.TargetWord;
import dev.switchback.forwarding.internal.memory.Raw;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.packet.internal.Wire;

/**
 * What the stages have learned and decided about one frame. The frame itself is written only by the last stage, so one
 * that is dropped or punted is still as it arrived.
 *
 * <pre>
 * the frame:  | Ethernet | popped labels | top header ... | padding |
 *                        ^ first         ^ top            ^ end
 *
 * 0      8     16    24    32       40           48      50            51           52        53       54
 * | next | top | end | leg | target | label bits | index | carried TTL | hash state | counted | popped | outcome |
 * 56      60         64     68     69           70
 * | bytes | TTL word | hash | kind | TTL offset | leg index |
 * </pre>
 *
 * The parser writes the links, the places, the index and the bytes, and zeroes the fields after the index. A lookup
 * writes the rest, apart from the leg's index, and puts the place beneath the new labels where the link was.
 */
public final class FrameRecord {
    public static final int BYTES = 72;

    /** A kind: the top header is a label. */
    public static final int LABEL = 4;

    /** Joins {@link #LABEL} if the stack may be so deep that a push needs a closer look. */
    public static final int DEEP = 8;

    /** A kind. */
    public static final int IPV4 = 1;

    /** A kind. */
    public static final int IPV6 = 2;

    /** The outcome of a frame that the stages are still forwarding, or have sent. */
    public static final int IN_STAGES = 0;

    /** The outcome of a frame that the stages have left, to be forwarded by itself. */
    public static final int LEFT = 1;

    /** The outcome of a frame for the host. */
    public static final int PUNTED = 2;

    /** The outcome of a frame whose entry discards it. */
    public static final int DISCARDED = 3;

    private static final int NEXT = 0;
    private static final int BENEATH = NEXT;
    private static final int TOP = 8;
    private static final int END = 16;
    private static final int LEG = 24;
    private static final int TARGET = 32;
    private static final int LABEL_BITS = 40;
    private static final int INDEX = 48;
    private static final int CARRIED_TTL = 50;
    private static final int HASH_STATE = 51;
    private static final int COUNTED = 52;
    private static final int POPPED = 53;
    private static final int OUTCOME = 54;
    private static final int FRAME_BYTES = 56;
    private static final int TTL_WORD = 60;
    private static final int HASH = 64;
    private static final int KIND = 68;
    private static final int TTL_OFFSET = 69;
    private static final int LEG_INDEX = 70;

    private FrameRecord() {}

    /** Starts the record of the frame with this index in its burst, as the head of a list. */
    public static void start(long frame, long next, int index, long first, long end, int frameBytes) {
        Raw.put64(frame + NEXT, next);
        Raw.put64(frame + TOP, first);
        Raw.put64(frame + END, end);
        Wire.putLe64(frame + INDEX, index);
        Raw.put32(frame + FRAME_BYTES, frameBytes);
    }

    /** The next record in the frame's list, or 0. */
    public static long next(long frame) {
        return Raw.i64(frame + NEXT);
    }

    /** Puts the frame before the head of a list, and returns it. */
    public static long link(long frame, long list) {
        Raw.put64(frame + NEXT, list);
        return frame;
    }

    public static int index(long frame) {
        return Wire.le16(frame + INDEX);
    }

    public static long first(long frame) {
        return top(frame) - poppedBytes(frame);
    }

    public static long top(long frame) {
        return Raw.i64(frame + TOP);
    }

    public static int poppedBytes(long frame) {
        return Raw.u8(frame + POPPED);
    }

    /** Notes that labels were popped to look up again. */
    public static void pop(long frame, int bytes) {
        Raw.put64(frame + TOP, top(frame) + bytes);
        Raw.put8(frame + POPPED, poppedBytes(frame) + bytes);
    }

    public static long end(long frame) {
        return Raw.i64(frame + END);
    }

    public static void setEnd(long frame, long end) {
        Raw.put64(frame + END, end);
    }

    /** The frame's length as it arrived. */
    public static int bytes(long frame) {
        return Raw.i32(frame + FRAME_BYTES);
    }

    /** How many entries have counted it, besides the one that gave its target. */
    public static int counted(long frame) {
        return Raw.u8(frame + COUNTED);
    }

    public static void addCounted(long frame) {
        Raw.put8(frame + COUNTED, counted(frame) + 1);
    }

    public static int kind(long frame) {
        return Raw.u8(frame + KIND);
    }

    /** Notes a label on top, and the {@linkplain TtlRules#onLabel bits} of those that replace it. */
    public static void setLabelled(long frame, long top, int kind, long labelBits) {
        Raw.put64(frame + BENEATH, top + Mpls.BYTES);
        Wire.putLe16(frame + KIND, -Mpls.BYTES << Byte.SIZE | kind);
        setLabelBits(frame, labelBits);
    }

    /** Notes an IP header on top, the four bytes that hold its TTL as it will leave, and the bits of labels on it. */
    public static void setIp(long frame, long ip, int kind, int ttlOffset, int ttlWord, long labelBits) {
        Raw.put64(frame + BENEATH, ip);
        Wire.putLe16(frame + KIND, ttlOffset << Byte.SIZE | kind);
        Wire.putLe32(frame + TTL_WORD, ttlWord);
        setLabelBits(frame, labelBits);
    }

    /** Gives an IP header its new TTL. It spoils a label on top, which is about to be replaced. */
    public static void writeTtl(long frame) {
        Raw.put32(beneath(frame) + (byte) Raw.u8(frame + TTL_OFFSET), Raw.i32(frame + TTL_WORD));
    }

    /** Where a leg's labels end: past a label on top, or at an IP header. */
    public static long beneath(long frame) {
        return Raw.i64(frame + BENEATH);
    }

    public static long labelBits(long frame) {
        return Raw.i64(frame + LABEL_BITS);
    }

    public static void setLabelBits(long frame, long labelBits) {
        Raw.put64(frame + LABEL_BITS, labelBits);
    }

    public static int trafficClass(long frame) {
        return Mpls.trafficClass((int) labelBits(frame));
    }

    /** One of {@link Hasher}'s states. */
    static int hashState(long frame) {
        return Raw.u8(frame + HASH_STATE);
    }

    static int hash(long frame) {
        return Raw.i32(frame + HASH);
    }

    static void setHash(long frame, int state, int hash) {
        Raw.put8(frame + HASH_STATE, state);
        Raw.put32(frame + HASH, hash);
    }

    /** The word that the lookup found, or {@link TargetWord#NONE}. */
    public static long target(long frame) {
        return Raw.i64(frame + TARGET);
    }

    /** A target that is a leg is also the frame's leg. */
    public static void setTarget(long frame, long word) {
        Raw.put64(frame + TARGET, word);
        Raw.put64(frame + LEG, word);
    }

    /** The word of the leg by which the frame is to leave. */
    public static long leg(long frame) {
        return Raw.i64(frame + LEG);
    }

    public static void setLeg(long frame, long word) {
        Raw.put64(frame + LEG, word);
    }

    /** The number of the leg that the target chose, if that is a group. */
    public static int legIndex(long frame) {
        return Raw.u16(frame + LEG_INDEX);
    }

    public static void setLegIndex(long frame, int index) {
        Raw.put16(frame + LEG_INDEX, index);
    }

    /** The TTL that the first popped label hands down, less this hop; or 0 if the top header keeps its own. */
    public static int carriedTtl(long frame) {
        return Raw.u8(frame + CARRIED_TTL);
    }

    public static void setCarriedTtl(long frame, int ttl) {
        Raw.put8(frame + CARRIED_TTL, ttl);
    }

    public static int outcome(long frame) {
        return Raw.u8(frame + OUTCOME);
    }

    public static void setOutcome(long frame, int outcome) {
        Raw.put8(frame + OUTCOME, outcome);
    }
}
