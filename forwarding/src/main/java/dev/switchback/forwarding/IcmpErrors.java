package dev.switchback.forwarding;

import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.forwarding.packet.IpAddress;
import dev.switchback.forwarding.packet.internal.Ethernet;
import dev.switchback.forwarding.packet.internal.Icmp;
import dev.switchback.forwarding.packet.internal.Ip;
import dev.switchback.forwarding.packet.internal.Ipv4;
import dev.switchback.forwarding.packet.internal.Wire;
import org.jspecify.annotations.Nullable;

/** Decides whether a dropped packet is answered, and appends the answer to its burst. For one worker. */
final class IcmpErrors {
    static final int NONE = -1;

    private final RouterState state;
    private final WorkerCounters counters;
    private final TokenBucket tokens;

    IcmpErrors(RouterState state, WorkerCounters counters) {
        RouterConfig config = state.config;
        this.state = state;
        this.counters = counters;
        this.tokens = new TokenBucket(
                (double) config.icmpPerSecond() / config.workers(),
                config.icmpPerSecond() == 0 ? 0 : config.icmpBurst());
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

    /** Appends the error about a packet as a frame still to be routed, and returns its index or {@link #NONE}. */
    int append(Burst burst, int cause, Icmp kind, Packet packet, int mtu, long nowNs) {
        long ip = packet.payload();
        if (!Ip.isSound(ip, packet.end) || !kind.mayAnswer(ip) || (kind == Icmp.TOO_BIG && mayFragment(ip))) {
            return NONE;
        }
        if (burst.roomForExtras() == 0 || !tokens.take(1, nowNs)) {
            counters.add(WorkerCounters.ICMP_SUPPRESSED, 1);
            return NONE;
        }
        IpAddress source = state.ports.icmpSource(burst.inPort(cause), Ip.version(ip) == 6);
        int index = burst.addExtra(cause, Ethernet.BYTES + Icmp.MAX_BYTES);
        long offset = Descriptor.offset(burst.inputs[index]);
        long frame = burst.address + offset;
        Wire.put16(frame + Ethernet.TYPE, source.isIpv6() ? Ethernet.IPV6 : Ethernet.IPV4);
        int bytes = kind.write(frame + Ethernet.BYTES, source, packet.first, ip, mtu);
        burst.inputs[index] = Descriptor.of(offset, (long) Ethernet.BYTES + bytes);
        counters.add(WorkerCounters.ICMP_SENT, 1);
        return index;
    }

    private static boolean mayFragment(long ip) {
        return Ip.version(ip) == 4 && (Wire.u16(ip + Ipv4.FRAGMENT) & Ipv4.DONT_FRAGMENT) == 0;
    }

    /** Sends an error that the tables cannot route back the way its cause came, under the same VLAN tags. */
    void returnToSender(Burst burst, int index) {
        long cause = burst.inputs[burst.cause(index)];
        long received = burst.address + Descriptor.offset(cause);
        int tagBytes = Ethernet.headerBytes(received, Descriptor.length(cause)) - Ethernet.BYTES;
        long offset = Descriptor.offset(burst.inputs[index]) - tagBytes;
        long frame = burst.address + offset;
        int inPort = burst.inPort(index);
        Port port = state.ports.get(inPort);
        Ethernet.putMac(frame, Ethernet.mac(received + Ethernet.SOURCE));
        Ethernet.putMac(frame + Ethernet.SOURCE, port != null ? port.mac() : Ethernet.mac(received));
        Wire.copy(received + Ethernet.TYPE, frame + Ethernet.TYPE, tagBytes);
        long length = (long) Descriptor.length(burst.inputs[index]) + tagBytes;
        burst.results[index] = Descriptor.forwarded(Descriptor.of(offset, length), inPort);
    }
}
