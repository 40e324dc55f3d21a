package dev.switchback.forwarding.internal.batch;

import dev.switchback.forwarding.internal.table.Settings;
import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.forwarding.packet.internal.Ethernet;
import dev.switchback.forwarding.packet.internal.Ip;
import dev.switchback.forwarding.packet.internal.Ipv4;
import dev.switchback.forwarding.packet.internal.Ipv6;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.packet.internal.Wire;
import org.jspecify.annotations.Nullable;

/**
 * The TTL models of RFC 3443, and pops. It keeps in a {@link Frame} record which header is on top, the TTL with which
 * that will leave, and the bits of any label that goes on it or replaces it. It never writes the packet.
 */
public final class TopHeader {
    private static final int LABEL = Frame.kind(0, true, Ethernet.MPLS);
    private static final int IPV4 = Frame.kind(Ipv4.TTL, false, Ethernet.IPV4);
    private static final int IPV6 = Frame.kind(Ipv6.PAYLOAD_LENGTH, false, Ethernet.IPV6);
    private static final int ONE_HOP_IN_LAST_BYTE = 1 << 24;
    private static final int FOUR_LABELS_BYTES = 4 * Mpls.BYTES;

    private final boolean uniform;
    private final boolean pipe;
    private final boolean entropyEgress;
    private final int maxStackBytes;

    /** A pushed label's bits are {@code bits & inheritedBits | fixedTtl}. */
    private final int inheritedBits;

    private final int fixedTtl;

    public TopHeader(Settings settings) {
        uniform = settings.uniform();
        pipe = settings.pipe();
        entropyEgress = settings.entropyEgress();
        maxStackBytes = settings.maxStackDepth() * Mpls.BYTES;
        inheritedBits = uniform ? -1 : ~Mpls.MAX_TTL;
        fixedTtl = uniform ? 0 : settings.pipeTtl();
    }

    /** Notes a label whose TTL is above 1, less this hop. */
    public void enterLabel(long frame, long top, long end, int entry) {
        noteLabel(frame, entry - 1);
        boolean shallow = top + FOUR_LABELS_BYTES <= end && Mpls.endsWithinFour(top);
        Frame.setRoom(frame, shallow ? Math.max(0, maxStackBytes - FOUR_LABELS_BYTES) : 0);
    }

    /** Notes an IPv4 header whose TTL is above 1, less this hop. */
    public void enterIpv4(long frame, long ip) {
        int ttlWord = Ipv4.decremented(Wire.le32(ip + Ipv4.TTL));
        noteIp(frame, IPV4, ttlWord, Ipv4.trafficClass(ip), ttlWord & 0xFF);
    }

    /** Notes an IPv6 header whose hop limit is above 1, less this hop. */
    public void enterIpv6(long frame, long ip) {
        int ttlWord = Wire.le32(ip + Ipv6.PAYLOAD_LENGTH) - ONE_HOP_IN_LAST_BYTE;
        noteIp(frame, IPV6, ttlWord, Ipv6.trafficClass(ip), ttlWord >>> 24);
    }

    /** Notes a readable header as it is. */
    public void read(long frame, long top, boolean label) {
        Frame.setTop(frame, top);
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
        Frame.setKind(frame, LABEL);
        Frame.setTtlWord(frame, Integer.reverseBytes(entry));
        int bits = entry & ~Mpls.LABEL_FIELD;
        Frame.setLabelBits(frame, pushed(bits & ~Mpls.BOTTOM), bits);
    }

    /** An IP packet has no label to replace, so a leg that pops treats it as one that does not. */
    private void noteIp(long frame, int kind, int ttlWord, int trafficClass, int ttl) {
        Frame.setKind(frame, kind);
        Frame.setTtlWord(frame, ttlWord);
        int bits = Mpls.entry(0, trafficClass, true, ttl);
        Frame.setLabelBits(frame, pushed(bits), bits);
        Frame.setRoom(frame, maxStackBytes);
    }

    private int pushed(int bits) {
        return (bits & inheritedBits) | fixedTtl;
    }

    public static boolean isIpv6(long frame) {
        return Frame.ttlWordOffset(frame) == Ipv6.PAYLOAD_LENGTH;
    }

    /** The top label's entry, with the TTL as it will leave. */
    public static int entry(long frame) {
        return Integer.reverseBytes(Frame.ttlWord(frame));
    }

    public void setTtl(long frame, int ttl) {
        int ttlWord = Frame.ttlWord(frame);
        if (Frame.isLabelled(frame)) {
            noteLabel(frame, Mpls.withTtl(entry(frame), ttl));
        } else if (isIpv6(frame)) {
            noteIp(frame, IPV6, (ttlWord & ONE_HOP_IN_LAST_BYTE - 1) | ttl << 24, Frame.trafficClass(frame), ttl);
        } else {
            noteIp(frame, IPV4, Ipv4.withTtl(ttlWord, ttl), Frame.trafficClass(frame), ttl);
        }
    }

    /** Takes this hop off the TTL, and says whether the packet may go on. */
    public boolean decrement(long frame) {
        int ttl = Frame.ttl(frame);
        setTtl(frame, Math.max(0, ttl - 1));
        return ttl > 1;
    }

    /** Whether a pop hands its label's TTL to the header beneath. */
    public boolean popsHandDownTtl() {
        return uniform;
    }

    /** Whether a router that pops a label and sends the packet on pays with that label's TTL. */
    public boolean lastPopChecksLabel() {
        return !pipe;
    }

    /** Pops the top label, and returns why what lies beneath cannot be read, or null if it can. */
    public @Nullable DropReason pop(long frame) {
        int entry = entry(frame);
        long next = Frame.top(frame) + Mpls.BYTES;
        long end = Frame.end(frame);
        boolean label = !Mpls.isBottom(entry);
        DropReason fault = label ? next + Mpls.BYTES <= end ? null : DropReason.TRUNCATED : Ip.absence(next, end);
        if (fault == null) {
            read(frame, next, label);
            if (uniform) {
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
        Frame.setCarriedTtl(frame, Frame.ttl(frame));
        DropReason fault = pop(frame);
        return pipe && fault == null ? leaveAsEgress(frame, paidUpTo) : fault;
    }

    private @Nullable DropReason leaveAsEgress(long frame, long paidUpTo) {
        if (Frame.isLabelled(frame) && Mpls.label(entry(frame)) == Mpls.ENTROPY_INDICATOR) {
            DropReason fault = popEntropy(frame);
            if (fault != null) {
                return fault;
            }
        }
        boolean alive = Frame.top(frame) <= paidUpTo || decrement(frame);
        Frame.setCarriedTtl(frame, Frame.ttl(frame));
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
        boolean wrongVersion = fault == null && !Frame.isLabelled(frame) && isIpv6(frame) != (label == Mpls.IPV6_NULL);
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
