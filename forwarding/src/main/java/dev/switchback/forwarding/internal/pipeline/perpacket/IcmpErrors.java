package dev.switchback.forwarding.internal.pipeline.perpacket;

import dev.switchback.forwarding.internal.batch.WorkerCounters;
import dev.switchback.forwarding.internal.burst.BurstFrames;
import dev.switchback.forwarding.internal.burst.Descriptor;
import dev.switchback.forwarding.internal.compiled.TokenBucket;
import dev.switchback.forwarding.internal.table.EngineSettings;
import dev.switchback.forwarding.internal.table.ForwardingState;
import dev.switchback.forwarding.internal.table.Ports;
import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.forwarding.packet.IpAddress;
import dev.switchback.forwarding.packet.internal.Ethernet;
import dev.switchback.forwarding.packet.internal.Icmp;
import dev.switchback.forwarding.packet.internal.Ip;
import dev.switchback.forwarding.packet.internal.Ipv4;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.packet.internal.Wire;
import org.jspecify.annotations.Nullable;

/** Decides whether a dropped packet is answered, and appends the answer to its burst. For one worker. */
final class IcmpErrors {
    /** No frame has this descriptor. */
    static final long NONE = 0;

    private final ForwardingState state;
    private final WorkerCounters counters;
    private final TokenBucket tokens;

    IcmpErrors(ForwardingState state, WorkerCounters counters) {
        EngineSettings settings = state.settings;
        this.state = state;
        this.counters = counters;
        this.tokens = new TokenBucket(
                (double) settings.icmpPerSecond() / settings.workers(),
                settings.icmpPerSecond() == 0 ? 0 : settings.icmpBurst());
    }

    static @Nullable Icmp kindFor(DropReason reason) {
        if (reason == DropReason.TTL_EXPIRED) {
            return Icmp.TIME_EXCEEDED;
        }
        if (reason == DropReason.NO_ROUTE) {
            return Icmp.UNREACHABLE;
        }
        return reason == DropReason.MTU_EXCEEDED ? Icmp.TOO_BIG : null;
    }

    /**
     * Appends the error about a frame as a frame still to be routed, and returns its descriptor or {@link #NONE}.
     *
     * @param frame a copy of the frame as it arrived
     */
    long append(BurstFrames burst, int cause, Icmp kind, long frame, int frameBytes, int mtu, long nowNs) {
        long first = frame + Ethernet.headerBytes(frame, frameBytes);
        long end = frame + frameBytes;
        long ip = Wire.holds16(first - Short.BYTES, Ethernet.MPLS) ? Mpls.payload(first, end) : first;
        if (!Ip.isSound(ip, end) || !isDue(kind, frame, ip)) {
            return NONE;
        }
        if (burst.roomForExtras() == 0 || !tokens.take(1, nowNs)) {
            counters.add(WorkerCounters.ICMP_SUPPRESSED, 1);
            return NONE;
        }
        IpAddress source = state.ports().icmpSource(burst.inPort(cause), Ip.version(ip) == 6);
        long offset = Descriptor.offset(burst.addExtra(cause, Ethernet.BYTES + Icmp.MAX_BYTES));
        long error = burst.address + offset;
        Wire.put16(error + Ethernet.TYPE, source.isIpv6() ? Ethernet.IPV6 : Ethernet.IPV4);
        int bytes = kind.write(error + Ethernet.BYTES, source, first, ip, mtu);
        counters.add(WorkerCounters.ICMP_SENT, 1);
        return Descriptor.of(offset, (long) Ethernet.BYTES + bytes);
    }

    /** RFC 1812, 4.3.2.7, and RFC 4443, 2.4, which lets Packet Too Big answer a multicast frame. */
    private boolean isDue(Icmp kind, long frame, long ip) {
        boolean ipv4 = Ip.version(ip) == 4;
        if (kind == Icmp.TOO_BIG && ipv4 && (Wire.u16(ip + Ipv4.FRAGMENT) & Ipv4.DONT_FRAGMENT) == 0) {
            return false;
        }
        return kind.mayAnswer(ip)
                && !state.ports().local.namesSubnetBroadcast(ip)
                && (Ethernet.groupBit(frame) == 0 || (kind == Icmp.TOO_BIG && !ipv4));
    }

    /** Sends an error that the tables cannot route back the way its cause came, under the same VLAN tags. */
    void returnToSender(BurstFrames burst, int index, long error, long cause) {
        long received = burst.address + Descriptor.offset(cause);
        int tagBytes = Ethernet.headerBytes(received, Descriptor.length(cause)) - Ethernet.BYTES;
        long offset = Descriptor.offset(error) - tagBytes;
        long frame = burst.address + offset;
        int inPort = burst.inPort(index);
        Ports.Entry port = state.ports().get(inPort);
        Ethernet.putMac(frame, Ethernet.mac(received + Ethernet.SOURCE));
        Ethernet.putMac(frame + Ethernet.SOURCE, port != null ? port.mac() : Ethernet.mac(received));
        Wire.copy(received + Ethernet.TYPE, frame + Ethernet.TYPE, tagBytes);
        burst.results[index] =
                Descriptor.forwarded(Descriptor.of(offset, (long) Descriptor.length(error) + tagBytes), inPort);
    }
}
