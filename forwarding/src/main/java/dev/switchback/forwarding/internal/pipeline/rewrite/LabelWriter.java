package dev.switchback.forwarding.internal.pipeline.rewrite;

import dev.switchback.forwarding.hash.internal.Buckets;
import dev.switchback.forwarding.internal.batch.FrameRecord;
import dev.switchback.forwarding.internal.compiled.LegRecord;
import dev.switchback.forwarding.internal.compiled.TargetWord;
import dev.switchback.forwarding.internal.memory.Raw;
import dev.switchback.forwarding.internal.table.EngineSettings;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.packet.internal.Wire;

/**
 * Writes the labels of a frame's legs into the packet. Labels are written right-aligned and several at a time, so a few
 * bytes in front of them are overwritten too: those are the old Ethernet header's, or the slot's headroom.
 */
public final class LabelWriter {
    private static final int PAIR_BYTES = 2 * Mpls.BYTES;

    private final int seed;

    public LabelWriter(EngineSettings settings) {
        seed = settings.seed();
    }

    /** Gives the top header the TTL with which it leaves. */
    public static void writeTtl(long frame, long top) {
        Wire.putLe32(top + FrameRecord.ttlWordOffset(frame), FrameRecord.ttlWord(frame));
    }

    /** How many bytes a leg pops from this packet: none from one that has no label. */
    public static int popBytes(long frame, long leg) {
        return LegRecord.popBytes(leg) & FrameRecord.labelBytes(frame);
    }

    /** The bits of any label above the lowest that a packet's own legs push. */
    static int upperBits(long frame) {
        return FrameRecord.labelBits(frame, 0) & ~Mpls.BOTTOM;
    }

    /** Writes one leg's labels so that they end at {@code at}. Up to three take no branch. */
    static void push(long at, long word, long leg, long labelBytes, int lowestBits, int upperBits) {
        long upper = Wire.twiceInMemory(upperBits);
        Wire.put32(at - Mpls.BYTES, TargetWord.labelField(word) | lowestBits);
        Raw.put64(at - Mpls.BYTES - PAIR_BYTES, LegRecord.upperPair(leg, 0) | upper);
        if (labelBytes > Mpls.BYTES + PAIR_BYTES) {
            pushFurtherPairs(at - Mpls.BYTES, leg, upper);
        }
    }

    private static void pushFurtherPairs(long lowest, long leg, long upper) {
        int bytes = LegRecord.labelBytes(leg) - Mpls.BYTES;
        for (int done = PAIR_BYTES; done < bytes; done += PAIR_BYTES) {
            Raw.put64(lowest - done - PAIR_BYTES, LegRecord.upperPair(leg, done) | upper);
        }
    }

    /**
     * Applies some of a frame's own legs as one, and returns where the packet then starts. Only the first may pop. Of the
     * labels that replace one, the lowest takes its TTL and the others count as pushed.
     */
    public long pushOwn(long frame, int from, int to, int popBytes) {
        long top = FrameRecord.top(frame);
        writeTtl(frame, top);
        return pushAll(frame, top + popBytes, from, to, FrameRecord.labelBits(frame, popBytes), upperBits(frame));
    }

    /**
     * Applies the legs of a frame's bypass, and returns where the packet then starts. Their labels inherit the TTL in
     * every model, so that a loop of bypasses ends.
     */
    public long pushBypass(long frame, long top, boolean labelled, int trafficClass, int ttl) {
        int bits = Mpls.entry(0, trafficClass, !labelled, ttl);
        return pushAll(
                frame, top, FrameRecord.ownLegs(frame), FrameRecord.chainLength(frame), bits, bits & ~Mpls.BOTTOM);
    }

    private long pushAll(long frame, long start, int from, int to, int firstBits, int upperBits) {
        long at = start;
        for (int position = from; position < to; position++) {
            long word = FrameRecord.leg(frame, position);
            long leg = TargetWord.record(word);
            int lowestBits = at == start ? firstBits : upperBits;
            if ((LegRecord.flags(leg) & LegRecord.ENTROPY) != 0) {
                at = pushEntropy(frame, at, lowestBits);
                lowestBits &= ~Mpls.BOTTOM;
            }
            push(at, word, leg, LegRecord.labelBytes(leg), lowestBits, upperBits);
            at -= LegRecord.labelBytes(leg);
        }
        return at;
    }

    /** The entropy label has TTL 0, and its indicator that of the label above (RFC 6790, 4.2). */
    private long pushEntropy(long frame, long at, int bits) {
        int label = Buckets.entropyLabel(FrameRecord.hash(frame), seed);
        Wire.put32(at - Mpls.BYTES, Mpls.entry(label, 0, false, 0) | Mpls.withTtl(bits, 0));
        Wire.put32(at - PAIR_BYTES, Mpls.entry(Mpls.ENTROPY_INDICATOR, 0, false, 0) | (bits & ~Mpls.BOTTOM));
        return at - PAIR_BYTES;
    }
}
