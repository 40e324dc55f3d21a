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
 * Pops the labels and changes the TTL of the {@link PacketState}, by the {@link TtlRules}, without writing the packet.
 */
public final class TopHeader {
    private static final int ONE_HOP_IN_LAST_BYTE = 1 << 24;

    public final TtlRules rules;

    private final PacketState packet;
    private final boolean entropyEgress;

    public TopHeader(EngineSettings settings, PacketState packet) {
        this.packet = packet;
        rules = new TtlRules(settings);
        entropyEgress = settings.entropyEgress();
    }

    /** Takes over a frame that has a target, and notes its top header less this hop. */
    public void enter(long frame) {
        packet.load(frame);
        read(packet.top, (FrameRecord.kind(frame) & FrameRecord.LABEL) != 0);
        int carried = FrameRecord.carriedTtl(frame);
        setTtl(carried != 0 ? carried : packet.ttl() - 1);
    }

    /** Notes a readable header as it is. */
    public void read(long top, boolean label) {
        packet.top = top;
        if (label) {
            noteLabel(Wire.i32(top));
        } else if (Ip.version(top) == 4) {
            noteIp(Ethernet.IPV4, Wire.le32(top + Ipv4.TTL), Ipv4.trafficClass(top), Wire.u8(top + Ipv4.TTL));
        } else {
            int ttlWord = Wire.le32(top + Ipv6.PAYLOAD_LENGTH);
            noteIp(Ethernet.IPV6, ttlWord, Ipv6.trafficClass(top), ttlWord >>> 24);
        }
    }

    private void noteLabel(int entry) {
        packet.type = Ethernet.MPLS;
        packet.ttlWord = Integer.reverseBytes(entry);
        packet.bits = entry & ~Mpls.LABEL_FIELD;
    }

    private void noteIp(int type, int ttlWord, int trafficClass, int ttl) {
        packet.type = type;
        packet.ttlWord = ttlWord;
        packet.bits = Mpls.entry(0, trafficClass, true, ttl);
    }

    /** The top label's entry, with the TTL as it will leave. */
    public int entry() {
        return Integer.reverseBytes(packet.ttlWord);
    }

    /** The {@linkplain TtlRules label bits} of a leg that pops so many bytes. */
    public long labelBits(int popBytes) {
        if (!packet.isLabelled()) {
            return rules.onIp(packet.bits & ~Mpls.BOTTOM);
        }
        long replacing = rules.onLabel(packet.bits);
        return popBytes == 0 ? TtlRules.above(replacing) : replacing;
    }

    /** Gives the top header, in the packet, the TTL with which it leaves. */
    public void writeTtl() {
        int offset = packet.isLabelled() ? 0 : packet.type == Ethernet.IPV4 ? Ipv4.TTL : Ipv6.PAYLOAD_LENGTH;
        Wire.putLe32(packet.top + offset, packet.ttlWord);
    }

    private void setTtl(int ttl) {
        int ttlWord = packet.ttlWord;
        packet.ttlWord = packet.type == Ethernet.IPV4
                ? Ipv4.withTtl(ttlWord, ttl)
                : (ttlWord & ONE_HOP_IN_LAST_BYTE - 1) | ttl << 24;
        packet.bits = Mpls.withTtl(packet.bits, ttl);
    }

    /** Takes this hop off the TTL, and says whether the packet may go on. */
    public boolean decrement() {
        int ttl = packet.ttl();
        setTtl(Math.max(0, ttl - 1));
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
    public @Nullable DropReason pop() {
        int bits = packet.bits;
        long next = packet.top + Mpls.BYTES;
        DropReason fault = faultBeneath(bits, next, packet.end);
        if (fault == null) {
            read(next, !Mpls.isBottom(bits));
            if (rules.popsHandDownTtl) {
                setTtl(Mpls.ttl(bits));
            }
        }
        return fault;
    }

    /**
     * Pops the top label of a packet that then leaves, and notes the TTL that a bypass would inherit.
     *
     * @param paidUpTo headers at this address and before it have had this hop taken off their TTL
     */
    public @Nullable DropReason popToLeave(long paidUpTo) {
        packet.carriedTtl = packet.ttl();
        DropReason fault = pop();
        return rules.lastPopActsAsEgress && fault == null ? leaveAsEgress(paidUpTo) : fault;
    }

    private @Nullable DropReason leaveAsEgress(long paidUpTo) {
        if (packet.isLabelled() && Mpls.label(entry()) == Mpls.ENTROPY_INDICATOR) {
            DropReason fault = popEntropy();
            if (fault != null) {
                return fault;
            }
        }
        boolean alive = packet.top <= paidUpTo || decrement();
        packet.carriedTtl = packet.ttl();
        return alive ? null : DropReason.TTL_EXPIRED;
    }

    /** Pops an explicit null, or an entropy label with its indicator (RFC 4182 and 6790). Any other is refused. */
    public @Nullable DropReason popReserved(boolean hasPopped) {
        int label = Mpls.label(entry());
        if (label == Mpls.ENTROPY_INDICATOR) {
            return hasPopped || entropyEgress ? popEntropy() : DropReason.BAD_ENTROPY_LABEL;
        }
        if (label != Mpls.IPV4_NULL && label != Mpls.IPV6_NULL) {
            return DropReason.RESERVED_LABEL;
        }
        DropReason fault = pop();
        int wrongType = label == Mpls.IPV6_NULL ? Ethernet.IPV4 : Ethernet.IPV6;
        return fault == null && packet.type == wrongType ? DropReason.UNKNOWN_PAYLOAD : fault;
    }

    private @Nullable DropReason popEntropy() {
        if (Mpls.isBottom(packet.bits)) {
            return DropReason.BAD_ENTROPY_LABEL;
        }
        DropReason fault = pop();
        return fault != null ? fault : pop();
    }
}
