package dev.switchback.forwarding.internal.batch;

import dev.switchback.forwarding.internal.table.EngineSettings;
import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.forwarding.packet.internal.Ethernet;
import dev.switchback.forwarding.packet.internal.Ip;
import dev.switchback.forwarding.packet.internal.Ipv4;
import dev.switchback.forwarding.packet.internal.Ipv6;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.packet.internal.Wire;
import org.jspecify.annotations.Nullable;

/**
 * Pops labels and changes TTLs, by the {@link TtlRules}, without writing the packet. It keeps in a {@link FrameRecord}
 * which header is on top, the TTL with which that will leave, and the bits of any label that goes on it or replaces it.
 */
public final class TopHeader {
    private static final int LABEL = FrameRecord.kind(0, true, Ethernet.MPLS);
    private static final int IPV4 = FrameRecord.kind(Ipv4.TTL, false, Ethernet.IPV4);
    private static final int IPV6 = FrameRecord.kind(Ipv6.PAYLOAD_LENGTH, false, Ethernet.IPV6);
    private static final int ONE_HOP_IN_LAST_BYTE = 1 << 24;

    public final TtlRules rules;

    private final boolean entropyEgress;

    public TopHeader(EngineSettings settings) {
        rules = new TtlRules(settings);
        entropyEgress = settings.entropyEgress();
    }

    /** Notes the top header of a frame that a lookup has passed, less this hop. */
    public void enter(Batch batch, long frame, long bit) {
        read(frame, FrameRecord.top(frame), batch.isLabelled(bit));
        setTtl(
                frame,
                (rules.inheriting(batch) & bit) != 0 ? FrameRecord.carriedTtl(frame) : FrameRecord.ttl(frame) - 1);
    }

    /** Notes a readable header as it is. */
    public void read(long frame, long top, boolean label) {
        FrameRecord.setTop(frame, top);
        if (label) {
            noteLabel(frame, Wire.i32(top));
        } else if (Ip.version(top) == 4) {
            noteIp(frame, IPV4, Wire.le32(top + Ipv4.TTL), Ipv4.trafficClass(top), Wire.u8(top + Ipv4.TTL));
        } else {
            int ttlWord = Wire.le32(top + Ipv6.PAYLOAD_LENGTH);
            noteIp(frame, IPV6, ttlWord, Ipv6.trafficClass(top), ttlWord >>> 24);
        }
    }

    private void noteLabel(long frame, int entry) {
        FrameRecord.setKind(frame, LABEL);
        FrameRecord.setTtlWord(frame, Integer.reverseBytes(entry));
        int bits = entry & ~Mpls.LABEL_FIELD;
        FrameRecord.setLabelBits(frame, rules.upperBits(bits), bits);
    }

    /** An IP packet has no label to replace, so a leg that pops treats it as one that does not. */
    private void noteIp(long frame, int kind, int ttlWord, int trafficClass, int ttl) {
        FrameRecord.setKind(frame, kind);
        FrameRecord.setTtlWord(frame, ttlWord);
        int bits = Mpls.entry(0, trafficClass, true, ttl);
        FrameRecord.setLabelBits(frame, rules.pushedBits(bits), bits);
    }

    public static boolean isIpv6(long frame) {
        return FrameRecord.ttlWordOffset(frame) == Ipv6.PAYLOAD_LENGTH;
    }

    /** The top label's entry, with the TTL as it will leave. */
    public static int entry(long frame) {
        return Integer.reverseBytes(FrameRecord.ttlWord(frame));
    }

    public void setTtl(long frame, int ttl) {
        int ttlWord = FrameRecord.ttlWord(frame);
        if (FrameRecord.isLabelled(frame)) {
            noteLabel(frame, Mpls.withTtl(entry(frame), ttl));
        } else if (isIpv6(frame)) {
            noteIp(frame, IPV6, (ttlWord & ONE_HOP_IN_LAST_BYTE - 1) | ttl << 24, FrameRecord.trafficClass(frame), ttl);
        } else {
            noteIp(frame, IPV4, Ipv4.withTtl(ttlWord, ttl), FrameRecord.trafficClass(frame), ttl);
        }
    }

    /** Takes this hop off the TTL, and says whether the packet may go on. */
    public boolean decrement(long frame) {
        int ttl = FrameRecord.ttl(frame);
        setTtl(frame, Math.max(0, ttl - 1));
        return ttl > 1;
    }

    /** Why the header at {@code next}, beneath this label, cannot be read; or null if it can. */
    public static @Nullable DropReason faultBeneath(int entry, long next, long end) {
        if (Mpls.isBottom(entry)) {
            return Ip.absence(next, end);
        }
        return next + Mpls.BYTES <= end ? null : DropReason.TRUNCATED;
    }

    /** Pops the top label, and returns why what lies beneath cannot be read, or null if it can. */
    public @Nullable DropReason pop(long frame) {
        int entry = entry(frame);
        long next = FrameRecord.top(frame) + Mpls.BYTES;
        DropReason fault = faultBeneath(entry, next, FrameRecord.end(frame));
        if (fault == null) {
            read(frame, next, !Mpls.isBottom(entry));
            if (rules.popsHandDownTtl) {
                setTtl(frame, Mpls.ttl(entry));
            }
        }
        return fault;
    }

    /**
     * Pops the top label of a packet that then leaves, and notes the TTL that a bypass would inherit.
     *
     * @param paidUpTo headers at this address and before it have had this hop taken off their TTL
     */
    public @Nullable DropReason popToLeave(long frame, long paidUpTo) {
        FrameRecord.setCarriedTtl(frame, FrameRecord.ttl(frame));
        DropReason fault = pop(frame);
        return rules.lastPopActsAsEgress && fault == null ? leaveAsEgress(frame, paidUpTo) : fault;
    }

    private @Nullable DropReason leaveAsEgress(long frame, long paidUpTo) {
        if (FrameRecord.isLabelled(frame) && Mpls.label(entry(frame)) == Mpls.ENTROPY_INDICATOR) {
            DropReason fault = popEntropy(frame);
            if (fault != null) {
                return fault;
            }
        }
        boolean alive = FrameRecord.top(frame) <= paidUpTo || decrement(frame);
        FrameRecord.setCarriedTtl(frame, FrameRecord.ttl(frame));
        return alive ? null : DropReason.TTL_EXPIRED;
    }

    /** Pops an explicit null, or an entropy label with its indicator (RFC 4182 and 6790). Any other is refused. */
    public @Nullable DropReason popReserved(long frame, boolean hasPopped) {
        int label = Mpls.label(entry(frame));
        if (label == Mpls.ENTROPY_INDICATOR) {
            return hasPopped || entropyEgress ? popEntropy(frame) : DropReason.BAD_ENTROPY_LABEL;
        }
        if (label != Mpls.IPV4_NULL && label != Mpls.IPV6_NULL) {
            return DropReason.RESERVED_LABEL;
        }
        DropReason fault = pop(frame);
        boolean wrongVersion =
                fault == null && !FrameRecord.isLabelled(frame) && isIpv6(frame) != (label == Mpls.IPV6_NULL);
        return wrongVersion ? DropReason.UNKNOWN_PAYLOAD : fault;
    }

    private @Nullable DropReason popEntropy(long frame) {
        if (Mpls.isBottom(entry(frame))) {
            return DropReason.BAD_ENTROPY_LABEL;
        }
        DropReason fault = pop(frame);
        return fault != null ? fault : pop(frame);
    }
}
