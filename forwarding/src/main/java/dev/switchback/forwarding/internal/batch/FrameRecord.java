package dev.switchback.forwarding.internal.batch;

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
 * 0       8     16    24       32      36     40          42        43            44             45         46
 * | first | top | end | target | bytes | hash | leg index | counted | carried TTL | chain length | own legs | outcome |
 * 48                 104    108        112         116
 * | up to seven legs | kind | TTL word | push bits | swap bits |      the last four once TopHeader has read the header
 * </pre>
 */
public final class FrameRecord {
    public static final int BYTES = 128;

    /** The outcome of a frame for the host. Any other is a drop reason's ordinal. */
    public static final int PUNT = 0xFF;

    private static final int FIRST = 0;
    private static final int TOP = 8;
    private static final int END = 16;
    private static final int TARGET = 24;
    private static final int FRAME_BYTES = 32;
    private static final int HASH = 36;
    private static final int LEG_INDEX = 40;
    private static final int COUNTED = 42;
    private static final int CARRIED_TTL = 43;
    private static final int CHAIN_LENGTH = 44;
    private static final int OWN_LEGS = 45;
    private static final int OUTCOME = 46;

    /** A lone leg, three nested groups, and as many in a bypass. */
    private static final int LEGS = 48;

    private static final int KIND = 104;
    private static final int TTL_WORD = 108;
    private static final int PUSH_BITS = 112;
    private static final int SWAP_BITS = 116;

    private FrameRecord() {}

    public static void setArrival(long frame, long end, int frameBytes) {
        Raw.put64(frame + END, end);
        Raw.put32(frame + FRAME_BYTES, frameBytes);
        Raw.put8(frame + COUNTED, 0);
    }

    public static void setFirst(long frame, long first) {
        Raw.put64(frame + FIRST, first);
        Raw.put64(frame + TOP, first);
    }

    public static long first(long frame) {
        return Raw.i64(frame + FIRST);
    }

    public static long top(long frame) {
        return Raw.i64(frame + TOP);
    }

    public static void setTop(long frame, long top) {
        Raw.put64(frame + TOP, top);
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

    /** How many entries have counted it, besides the one that {@link Batch#counted} stands for. */
    public static int counted(long frame) {
        return Raw.u8(frame + COUNTED);
    }

    public static void addCounted(long frame) {
        Raw.put8(frame + COUNTED, counted(frame) + 1);
    }

    /** A constant that says where a header's TTL word lies, whether it is a label, and its ethertype. */
    public static int kind(int ttlWordOffset, boolean label, int ethertype) {
        return ttlWordOffset | (label ? Mpls.BYTES : 0) << 8 | Integer.reverseBytes(ethertype);
    }

    public static void setKind(long frame, int kind) {
        Wire.putLe32(frame + KIND, kind);
    }

    public static int ttlWordOffset(long frame) {
        return Raw.u8(frame + KIND);
    }

    /** 4 if the top header is a label, and otherwise 0. */
    public static int labelBytes(long frame) {
        return Raw.u8(frame + KIND + 1);
    }

    public static boolean isLabelled(long frame) {
        return labelBytes(frame) != 0;
    }

    /** The top header's ethertype, in memory order. */
    public static int typeInMemory(long frame) {
        return Raw.u16(frame + KIND + 2);
    }

    /** The four bytes that hold the top header's TTL as it will leave, the first lowest. */
    public static int ttlWord(long frame) {
        return Wire.le32(frame + TTL_WORD);
    }

    public static void setTtlWord(long frame, int ttlWord) {
        Wire.putLe32(frame + TTL_WORD, ttlWord);
    }

    /** The class, bottom bit and TTL of a label that is pushed on the top header (0) or replaces it (4). */
    public static int labelBits(long frame, int popBytes) {
        return Raw.i32(frame + PUSH_BITS + popBytes);
    }

    public static void setLabelBits(long frame, int pushed, int swapped) {
        Raw.put32(frame + PUSH_BITS, pushed);
        Raw.put32(frame + SWAP_BITS, swapped);
    }

    /** The top header's TTL as it will leave. */
    public static int ttl(long frame) {
        return Mpls.ttl(Raw.i32(frame + SWAP_BITS));
    }

    public static int trafficClass(long frame) {
        return Mpls.trafficClass(Raw.i32(frame + SWAP_BITS));
    }

    public static int hash(long frame) {
        return Raw.i32(frame + HASH);
    }

    public static void setHash(long frame, int hash) {
        Raw.put32(frame + HASH, hash);
    }

    /** The word that the lookup found. */
    public static long target(long frame) {
        return Raw.i64(frame + TARGET);
    }

    /** A target that is a leg is also the first of the chain. */
    public static void setTarget(long frame, long word) {
        Raw.put64(frame + TARGET, word);
        Raw.put64(frame + LEGS, word);
    }

    /** The word of a leg in the chain that the packet passes. */
    public static long leg(long frame, int position) {
        return Raw.i64(frame + LEGS + (long) position * Long.BYTES);
    }

    public static void setLeg(long frame, int position, long word) {
        Raw.put64(frame + LEGS + (long) position * Long.BYTES, word);
    }

    public static int chainLength(long frame) {
        return Raw.u8(frame + CHAIN_LENGTH);
    }

    /** How many legs of the chain come before those of a bypass. */
    public static int ownLegs(long frame) {
        return Raw.u8(frame + OWN_LEGS);
    }

    public static void setChain(long frame, int length, int ownLegs) {
        Raw.put8(frame + CHAIN_LENGTH, length);
        Raw.put8(frame + OWN_LEGS, ownLegs);
    }

    /** The number of the leg that the target chose, if that is a group. */
    public static int legIndex(long frame) {
        return Raw.u16(frame + LEG_INDEX);
    }

    public static void setLegIndex(long frame, int index) {
        Raw.put16(frame + LEG_INDEX, index);
    }

    /** The TTL that a popped label hands on: to the next lookup, or to a bypass. */
    public static int carriedTtl(long frame) {
        return Raw.u8(frame + CARRIED_TTL);
    }

    public static void setCarriedTtl(long frame, int ttl) {
        Raw.put8(frame + CARRIED_TTL, ttl);
    }

    public static int outcome(long frame) {
        return Raw.u8(frame + OUTCOME);
    }

    static void setOutcome(long frame, int outcome) {
        Raw.put8(frame + OUTCOME, outcome);
    }
}
