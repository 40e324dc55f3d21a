package dev.switchback.forwarding.internal.pipeline.rewrite;

import dev.switchback.forwarding.internal.batch.FrameRecord;
import dev.switchback.forwarding.internal.batch.TopHeader;
import dev.switchback.forwarding.internal.batch.TtlRules;
import dev.switchback.forwarding.internal.burst.Descriptor;
import dev.switchback.forwarding.internal.compiled.HopRecord;
import dev.switchback.forwarding.internal.compiled.LegRecord;
import dev.switchback.forwarding.internal.compiled.TargetWord;
import dev.switchback.forwarding.packet.internal.Ethernet;
import dev.switchback.forwarding.packet.internal.Ip;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.packet.internal.Wire;

/**
 * The loop that rewrites most frames, of every kind alike and in the order of their arrival. It checks that the frame's
 * leg is up and that the frame fits, and then writes the TTL, the labels and the next hop's Ethernet header.
 */
public final class Rewriter {
    private final TtlRules rules;

    public Rewriter(TtlRules rules) {
        this.rules = rules;
    }

    /** Sends frames until one needs more, and returns that one's record. The frame is untouched. */
    public long send(long[] results, long base, long from, long to) {
        long frame = from;
        for (; frame != to; frame += FrameRecord.BYTES) {
            long leg = TargetWord.record(FrameRecord.leg(frame));
            if ((LegRecord.doubtBit(leg) | (LegRecord.unfitKinds(leg) & FrameRecord.kind(frame))) != 0) {
                break;
            }
            long hop = LegRecord.hop(leg);
            int labelBytes = LegRecord.labelBytes(leg);
            int packetBytes = (int) (FrameRecord.end(frame) - FrameRecord.beneath(frame)) + labelBytes;
            if (packetBytes > HopRecord.mtu(hop)) {
                break;
            }
            if (labelBytes <= 0 || labelBytes > LegRecord.NEAR_LABELS_BYTES) {
                if (!sendOther(results, base, frame, leg)) {
                    break;
                }
                continue;
            }
            long frameBytes = (long) packetBytes + HopRecord.headerBytes(hop);
            results[FrameRecord.index(frame)] = descriptor(hop, FrameRecord.end(frame) - base, frameBytes);
            FrameRecord.writeTtl(frame);
            LabelWriter.pushNear(FrameRecord.beneath(frame), leg, FrameRecord.leg(frame), FrameRecord.labelBits(frame));
            HopRecord.prependMplsHeader(hop, FrameRecord.beneath(frame) - LegRecord.labelBytes(leg));
        }
        return frame;
    }

    /** For a leg with no label, or with many. Says whether it sent the frame. */
    private boolean sendOther(long[] results, long base, long frame, long leg) {
        long beneath = FrameRecord.beneath(frame);
        int labelBytes = LegRecord.labelBytes(leg);
        int type = labelBytes == 0 ? exposedType(frame, beneath) : Ethernet.MPLS;
        if (type == 0) {
            return false;
        }
        FrameRecord.writeTtl(frame);
        if (labelBytes != 0) {
            LabelWriter.push(beneath, leg, FrameRecord.leg(frame), FrameRecord.labelBits(frame));
        }
        results[FrameRecord.index(frame)] =
                finish(LegRecord.hop(leg), base, beneath - labelBytes, FrameRecord.end(frame), type);
        return true;
    }

    /** For a leg that writes no label: the ethertype with which the packet leaves, or 0 to decline. */
    private int exposedType(long frame, long packet) {
        int kind = FrameRecord.kind(frame);
        if ((kind & FrameRecord.LABEL) == 0) {
            return kind == FrameRecord.IPV4 ? Ethernet.IPV4 : Ethernet.IPV6;
        }
        return popLast(rules, packet, FrameRecord.end(frame), (int) FrameRecord.labelBits(frame));
    }

    /** The penultimate hop's pop. Returns the exposed header's ethertype, or 0 to decline. */
    public static int popLast(TtlRules rules, long beneath, long end, int bits) {
        if (rules.lastPopActsAsEgress || TopHeader.faultBeneath(bits, beneath, end) != null) {
            return 0;
        }
        int type = Mpls.isBottom(bits) ? Ethernet.typeOfIp(Wire.u8(beneath)) : Ethernet.MPLS;
        if (rules.popsHandDownTtl && type != Ethernet.MPLS) {
            Ip.setTtl(beneath, Mpls.ttl(bits));
        } else if (rules.popsHandDownTtl) {
            Wire.put8(beneath + Mpls.BYTES - 1, Mpls.ttl(bits));
        }
        return type;
    }

    /** Writes the Ethernet header before a finished packet, and returns the frame's {@link Descriptor}. */
    public static long finish(long hop, long base, long packet, long end, int type) {
        HopRecord.prependMplsHeader(hop, packet);
        Wire.put16(packet - Short.BYTES, type);
        return descriptor(hop, end - base, end - packet + HopRecord.headerBytes(hop));
    }

    private static long descriptor(long hop, long endOffset, long frameBytes) {
        return Descriptor.forwarded(Descriptor.of(endOffset - frameBytes, frameBytes), HopRecord.port(hop));
    }
}
