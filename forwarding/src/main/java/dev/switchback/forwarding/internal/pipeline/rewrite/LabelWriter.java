package dev.switchback.forwarding.internal.pipeline.rewrite;

import dev.switchback.forwarding.hash.internal.Buckets;
import dev.switchback.forwarding.internal.batch.PacketState;
import dev.switchback.forwarding.internal.batch.TopHeader;
import dev.switchback.forwarding.internal.batch.TtlRules;
import dev.switchback.forwarding.internal.compiled.LegRecord;
import dev.switchback.forwarding.internal.table.EngineSettings;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.packet.internal.Wire;

/**
 * Writes the labels of legs into a packet. Labels are written right-aligned and several at a time, so a few bytes in
 * front of them are overwritten too: those are the old Ethernet header's, or the slot's headroom.
 */
public final class LabelWriter {
    private static final int PAIR_BYTES = 2 * Mpls.BYTES;

    private final PacketState packet;
    private final TopHeader header;
    private final int seed;

    public LabelWriter(EngineSettings settings, PacketState packet, TopHeader header) {
        this.packet = packet;
        this.header = header;
        seed = settings.seed();
    }

    /** Writes one leg's labels, with these {@linkplain TtlRules label bits}, so that they end at {@code at}. */
    static void push(long at, long leg, long word, long labelBits) {
        pushNear(at, leg, word, labelBits);
        for (int done = LegRecord.NEAR_LABELS_BYTES; done < LegRecord.labelBytes(leg); done += PAIR_BYTES) {
            Wire.put64(at - done - PAIR_BYTES, LegRecord.upperPair(leg, done) | TtlRules.above(labelBits));
        }
    }

    /** The same for its lowest four, without a branch. */
    static void pushNear(long at, long leg, long word, long labelBits) {
        Wire.put64(at - PAIR_BYTES, LegRecord.lowestPair(leg, word) | labelBits);
        Wire.put64(at - 2 * PAIR_BYTES, LegRecord.upperPair(leg, PAIR_BYTES) | TtlRules.above(labelBits));
    }

    /** Applies some of the packet's own legs as one, and returns where it then starts. Only the first may pop. */
    public long pushOwn(int from, int to, int popBytes) {
        header.writeTtl();
        return pushAll(packet.top + popBytes, from, to, header.labelBits(popBytes));
    }

    /**
     * Applies the legs of the packet's bypass, and returns where it then starts. Their labels inherit the TTL in every
     * model, so that a loop of bypasses ends.
     */
    public long pushBypass(long top, boolean labelled, int trafficClass, int ttl) {
        long labelBits = TtlRules.inherited(Mpls.entry(0, trafficClass, !labelled, ttl));
        return pushAll(top, packet.ownLegs, packet.legCount, labelBits);
    }

    private long pushAll(long start, int from, int to, long firstBits) {
        long at = start;
        for (int position = from; position < to; position++) {
            long leg = packet.leg(position);
            long labelBits = at == start ? firstBits : TtlRules.above(firstBits);
            if ((LegRecord.flags(leg) & LegRecord.ENTROPY) != 0) {
                at = pushEntropy(at, (int) labelBits);
                labelBits &= ~Mpls.BOTTOM;
            }
            push(at, leg, packet.legs[position], labelBits);
            at -= LegRecord.labelBytes(leg);
        }
        return at;
    }

    /** The entropy label has TTL 0, and its indicator that of the label above (RFC 6790, 4.2). */
    private long pushEntropy(long at, int bits) {
        int label = Buckets.entropyLabel(packet.hash, seed);
        Wire.put32(at - Mpls.BYTES, Mpls.entry(label, 0, false, 0) | Mpls.withTtl(bits, 0));
        Wire.put32(at - PAIR_BYTES, Mpls.entry(Mpls.ENTROPY_INDICATOR, 0, false, 0) | (bits & ~Mpls.BOTTOM));
        return at - PAIR_BYTES;
    }
}
