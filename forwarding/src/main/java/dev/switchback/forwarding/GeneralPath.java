package dev.switchback.forwarding;

import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.forwarding.packet.internal.Ethernet;
import dev.switchback.forwarding.packet.internal.Fragments;
import dev.switchback.forwarding.packet.internal.Icmp;
import dev.switchback.forwarding.packet.internal.Ip;
import dev.switchback.forwarding.packet.internal.Ipv4;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.packet.internal.Wire;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Handles any frame, from its Ethernet header to its verdict, with the fragments or the error that it causes. */
final class GeneralPath {
    private final int maxStackDepth;
    private final WorkerCounters counters;
    private final Packet packet;
    private final Lookups lookups;
    private final IcmpErrors errors;

    /** Whether {@link #packet} holds the present frame. */
    private boolean started;
    /** The longest IP packet that would have fitted under the labels of an oversize one. */
    private int payloadMtu;

    GeneralPath(RouterState state, int worker, Hasher hasher, WorkerCounters counters) {
        this.maxStackDepth = state.config.maxStackDepth();
        this.counters = counters;
        this.packet = new Packet(state.config, hasher);
        this.lookups = new Lookups(state, worker, packet);
        this.errors = new IcmpErrors(state, counters);
    }

    void forwardPending(Burst burst, int count, Snapshot tables, long nowNs) {
        lookups.startBurst(tables, nowNs);
        for (int i = 0; i < count; i++) {
            if (burst.results[i] == Descriptor.PENDING) {
                account(burst, i, route(burst, i, false), nowNs);
            }
        }
    }

    void explainAll(Burst burst, int count, Snapshot tables, long nowNs) {
        lookups.startBurst(tables, nowNs);
        for (int i = 0; i < count; i++) {
            Explainer explainer = new Explainer();
            lookups.explainer = explainer;
            DropReason fault = route(burst, i, false);
            lookups.explainer = null;
            OptionalInt hash =
                    started && packet.hash() >= 0 ? OptionalInt.of((int) packet.hash()) : OptionalInt.empty();
            account(burst, i, fault, nowNs);
            if (burst.explanations != null) {
                burst.explanations[i] = explainer.finish(hash, burst.outPort(i));
            }
        }
    }

    private void account(Burst burst, int index, @Nullable DropReason fault, long nowNs) {
        if (fault == null) {
            if (burst.outPort(index) < 0) {
                counters.add(WorkerCounters.PUNTED, 1);
            }
            return;
        }
        burst.results[index] = Descriptor.dropped(burst.inputs[index], fault);
        counters.drop(fault);
        Icmp kind = IcmpErrors.kindFor(fault);
        int error = kind == null ? IcmpErrors.NONE : errors.append(burst, index, kind, packet, payloadMtu, nowNs);
        if (error != IcmpErrors.NONE && (route(burst, error, true) != null || burst.outPort(error) < 0)) {
            errors.returnToSender(burst, error);
        }
    }

    /** Forwards or punts a frame, or returns the reason to drop it. */
    private @Nullable DropReason route(Burst burst, int index, boolean ownPacket) {
        long input = burst.inputs[index];
        long frame = burst.address + Descriptor.offset(input);
        int length = Descriptor.length(input);
        int headerBytes = Ethernet.headerBytes(frame, length);
        started = false;
        if (headerBytes > length) {
            return DropReason.TRUNCATED;
        }
        int type = Wire.u16(frame + headerBytes - 2);
        if (type != Ethernet.MPLS && type != Ethernet.IPV4 && type != Ethernet.IPV6) {
            burst.results[index] = Descriptor.punted(input, headerBytes);
            return null;
        }
        DropReason fault = firstHeaderFault(type, frame + headerBytes, frame + length);
        if (fault != null) {
            return fault;
        }
        packet.start(frame, length, headerBytes, type == Ethernet.MPLS, ownPacket);
        started = true;
        fault = lookups.resolve(ownPacket);
        if (fault != null) {
            return fault;
        }
        NextHop hop = lookups.nextHop();
        if (hop == null) {
            burst.results[index] = Descriptor.punted(input, (int) (packet.exposed - frame));
            return null;
        }
        return send(burst, index, hop);
    }

    private static @Nullable DropReason firstHeaderFault(int type, long first, long end) {
        if (type == Ethernet.MPLS) {
            return first + Mpls.BYTES <= end ? null : DropReason.TRUNCATED;
        }
        if (first < end && Ip.version(first) != (type == Ethernet.IPV4 ? 4 : 6)) {
            return DropReason.BAD_IP_HEADER;
        }
        return Ip.absence(first, end);
    }

    private @Nullable DropReason send(Burst burst, int index, NextHop hop) {
        if (packet.top() < packet.first) {
            long payload = packet.payload();
            if (payload == 0) {
                return DropReason.TRUNCATED;
            }
            if (payload - packet.top() > (long) maxStackDepth * Mpls.BYTES) {
                return DropReason.STACK_TOO_DEEP;
            }
        }
        if (hop.mac() == NextHop.UNRESOLVED) {
            return DropReason.UNRESOLVED_NEXT_HOP;
        }
        if (packet.end - packet.top() > hop.mtu()) {
            return sendOversize(burst, index, hop);
        }
        finish(burst, index, packet.commit(hop.header()), packet.end, hop);
        return null;
    }

    private @Nullable DropReason sendOversize(Burst burst, int index, NextHop hop) {
        long ip = packet.payload();
        if (!Ip.isSound(ip, packet.end)) {
            return DropReason.MTU_EXCEEDED;
        }
        payloadMtu = Math.max(0, hop.mtu() - (int) (ip - packet.top()));
        if (Ip.totalBytes(ip) <= payloadMtu) {
            finish(burst, index, packet.commit(hop.header()), ip + Ip.totalBytes(ip), hop);
            return null;
        }
        int step = Ip.version(ip) == 4 ? Fragments.dataBytes(ip, payloadMtu) : 0;
        if (step <= 0) {
            return DropReason.MTU_EXCEEDED;
        }
        if ((Fragments.dataBytes(ip) - 1) / step > burst.roomForExtras()) {
            return DropReason.NO_ROOM_FOR_FRAGMENTS;
        }
        fragment(burst, index, hop, ip, step);
        return null;
    }

    private void fragment(Burst burst, int index, NextHop hop, long ip, int step) {
        long frame = packet.commit(hop.header());
        int prefixBytes = (int) (ip - frame);
        int headerBytes = prefixBytes + Ipv4.headerBytes(ip);
        for (int start = step; start < Fragments.dataBytes(ip); start += step) {
            int bytes = Math.min(step, Fragments.dataBytes(ip) - start);
            int extra = burst.addExtra(index, headerBytes + bytes);
            long to = burst.address + Descriptor.offset(burst.inputs[extra]);
            Wire.copy(frame, to, prefixBytes);
            Fragments.writeLater(ip, start, bytes, to + prefixBytes);
            finish(burst, extra, to, to + headerBytes + bytes, hop);
            counters.add(WorkerCounters.FRAGMENTS, 1);
        }
        Fragments.shrinkToFirst(ip, step);
        finish(burst, index, frame, frame + headerBytes + step, hop);
    }

    private static void finish(Burst burst, int index, long frame, long end, NextHop hop) {
        burst.results[index] = Descriptor.forwarded(Descriptor.of(frame - burst.address, end - frame), hop.port());
    }
}
