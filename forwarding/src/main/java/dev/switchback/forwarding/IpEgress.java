package dev.switchback.forwarding;

import dev.switchback.forwarding.hash.internal.Buckets;
import dev.switchback.forwarding.packet.internal.Ethernet;
import dev.switchback.forwarding.packet.internal.Ipv4;
import dev.switchback.forwarding.packet.internal.Ipv6;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.packet.internal.Wire;
import dev.switchback.forwarding.table.internal.HopTable;
import dev.switchback.forwarding.table.internal.Word;

/**
 * Rewrites an untagged IP frame whose TTL is above 1, for the fast path. A frame is given by its {@link Descriptor}
 * without padding, and its result is returned.
 */
final class IpEgress {
    private final Egress egress;
    private final boolean uniform;
    private final int pipeTtl;
    private final int seed;

    IpEgress(RouterState state) {
        egress = new Egress(state);
        uniform = state.config.ttlModel() == TtlModel.UNIFORM;
        pipeTtl = state.config.pipeTtl();
        seed = state.config.seed();
    }

    boolean canSend(long frame, long word) {
        return egress.canSend(word, Descriptor.length(frame) + Word.bytesPushed(word));
    }

    boolean isDead(long word, Bypasses bypasses) {
        return egress.isDead(word, bypasses);
    }

    /** By a leg that {@link #canSend} it. */
    long send(boolean ipv6, long base, long frame, long word) {
        long hop = egress.hop(word);
        long start = base + Descriptor.offset(frame);
        long ip = start + Ethernet.BYTES;
        int ttl = decrement(ipv6, ip);
        if (!Word.has(word, Word.LABEL)) {
            HopTable.writeHeader(hop, start, ipv6 ? Ethernet.IPV6 : Ethernet.IPV4);
            return Descriptor.forwarded(frame, HopTable.port(hop));
        }
        HopTable.writeHeader(hop, start - Mpls.BYTES, Ethernet.MPLS);
        Wire.put32(ip - Mpls.BYTES, Mpls.entry(Word.label(word), trafficClass(ipv6, ip), true, ttl));
        return Descriptor.forwarded(Descriptor.grown(frame, Mpls.BYTES), HopTable.port(hop));
    }

    /** By a leg with several labels or an entropy label, if it is live and needs nothing more; else leaves it pending. */
    long pushStack(boolean ipv6, long base, long frame, Leg leg, int hash) {
        NextHop hop = leg.hop;
        if (hop == null || leg.limit != null || leg.labels.length == 0 || leg.signals.length > 1) {
            return Descriptor.PENDING;
        }
        long word = Word.leg(false, -1, leg.signals.length == 0 ? -1 : leg.signals[0], hop.id);
        int bytes = leg.pushed() * Mpls.BYTES;
        if (!egress.canSend(word, Descriptor.length(frame) + bytes)) {
            return Descriptor.PENDING;
        }
        long ip = base + Descriptor.offset(frame) + Ethernet.BYTES;
        int ttl = decrement(ipv6, ip);
        int trafficClass = trafficClass(ipv6, ip);
        long at = ip - bytes;
        for (int label : leg.labels) {
            Wire.put32(at, Mpls.entry(label, trafficClass, at + Mpls.BYTES == ip, ttl));
            at += Mpls.BYTES;
        }
        if (leg.entropy) {
            Wire.put32(at, Mpls.entry(Mpls.ENTROPY_INDICATOR, trafficClass, false, ttl));
            Wire.put32(at + Mpls.BYTES, Mpls.entry(Buckets.entropyLabel(hash, seed), trafficClass, true, 0));
        }
        return egress.send(base, word, ip - bytes, ip - Ethernet.BYTES + Descriptor.length(frame), Ethernet.MPLS);
    }

    /** Returns the TTL of a label pushed on it. */
    private int decrement(boolean ipv6, long ip) {
        int ttl = ipv6 ? Ipv6.decrementHopLimit(ip) : Ipv4.decrementTtl(ip);
        return uniform ? ttl : pipeTtl;
    }

    private static int trafficClass(boolean ipv6, long ip) {
        return ipv6 ? Ipv6.trafficClass(ip) : Ipv4.trafficClass(ip);
    }
}
