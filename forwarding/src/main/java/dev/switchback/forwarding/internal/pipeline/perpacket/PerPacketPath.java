package dev.switchback.forwarding.internal.pipeline.perpacket;

import dev.switchback.forwarding.internal.batch.Batch;
import dev.switchback.forwarding.internal.batch.Hasher;
import dev.switchback.forwarding.internal.batch.PacketState;
import dev.switchback.forwarding.internal.batch.TopHeader;
import dev.switchback.forwarding.internal.batch.WorkerCounters;
import dev.switchback.forwarding.internal.burst.BurstFrames;
import dev.switchback.forwarding.internal.burst.Descriptor;
import dev.switchback.forwarding.internal.burst.Slots;
import dev.switchback.forwarding.internal.compiled.GroupRecord;
import dev.switchback.forwarding.internal.compiled.HopRecord;
import dev.switchback.forwarding.internal.compiled.TargetWord;
import dev.switchback.forwarding.internal.memory.Raw;
import dev.switchback.forwarding.internal.pipeline.choose.LegSearch;
import dev.switchback.forwarding.internal.pipeline.rewrite.ChainRewriter;
import dev.switchback.forwarding.internal.pipeline.rewrite.Rewriter;
import dev.switchback.forwarding.internal.table.ForwardingState;
import dev.switchback.forwarding.internal.table.PublishedTables;
import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.forwarding.packet.internal.Ethernet;
import dev.switchback.forwarding.packet.internal.Fragments;
import dev.switchback.forwarding.packet.internal.Icmp;
import dev.switchback.forwarding.packet.internal.Ip;
import dev.switchback.forwarding.packet.internal.Ipv4;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.packet.internal.Wire;
import org.jspecify.annotations.Nullable;

/**
 * Handles any frame, from its Ethernet header to its verdict, with the fragments or the error that it causes. It works on
 * a copy, so a frame that is not forwarded stays as it arrived, and nothing that races on the burst can change a length
 * after it was checked. For one worker.
 */
public final class PerPacketPath {
    private final Batch batch;
    private final PacketState packet;
    private final TopHeader header;
    private final Hasher hasher;
    private final LegSearch legs;
    private final ChainRewriter rewriter;
    private final WorkerCounters counters;
    private final LookupChain lookups;
    private final IcmpErrors errors;
    private final int worker;
    private final boolean countsByLeg;

    /** Where the copy of a frame starts. */
    private final long copy;

    /** The longest IP packet that would have fitted under the labels of an oversize one. */
    private int payloadMtu;

    /** The hash of the last input frame, unsigned, or -1 if it has none. */
    private long hash;

    public PerPacketPath(ForwardingState state, int worker, Stages stages) {
        batch = stages.batch();
        packet = stages.packet();
        header = stages.header();
        hasher = stages.hasher();
        legs = stages.legs();
        rewriter = stages.rewriter();
        counters = stages.counters();
        lookups = new LookupChain(state, worker, stages);
        errors = new IcmpErrors(state, counters);
        this.worker = worker;
        countsByLeg = state.settings.countByLeg();
        copy = state.memory.allocate(Slots.HEADROOM_BYTES + Slots.MAX_FRAME_BYTES + Slots.TAIL_BYTES)
                + Slots.HEADROOM_BYTES;
    }

    /** Forwards a frame from the start. So many entries have counted it, and the {@link PacketState} may have its hash. */
    public void forward(BurstFrames burst, int index, int counted, PublishedTables tables) {
        counters.add(WorkerCounters.PER_PACKET, 1);
        long input = burst.inputs[index];
        hash = -1;
        DropReason fault = route(burst, index, input, counted, tables, false);
        if (fault == null) {
            if (lookups.hop == 0) {
                counters.add(WorkerCounters.PUNTED, 1);
            } else if (countsByLeg && lookups.routeTarget != TargetWord.NONE) {
                GroupRecord.count(
                        TargetWord.record(lookups.routeTarget), worker, lookups.routeLeg, Descriptor.length(input));
            }
            return;
        }
        burst.results[index] = Descriptor.dropped(input, fault);
        counters.drop(fault);
        Icmp kind = IcmpErrors.kindFor(fault);
        if (kind != null) {
            legs.observe(null);
            int errorIndex = burst.size();
            copyIn(burst, input);
            long error = errors.append(burst, index, kind, copy, Descriptor.length(input), payloadMtu, batch.nowNs);
            if (error != IcmpErrors.NONE
                    && (route(burst, errorIndex, error, 0, tables, true) != null || lookups.hop == 0)) {
                errors.returnToSender(burst, errorIndex, error, input);
            }
        }
    }

    /** The hash of the last frame, unsigned, or -1 if it has none. */
    public long lastHash() {
        return hash;
    }

    private void copyIn(BurstFrames burst, long input) {
        Raw.copy(burst.address + Descriptor.offset(input), copy, Descriptor.length(input));
    }

    /** Forwards or punts a frame, or returns the reason to drop it. */
    private @Nullable DropReason route(
            BurstFrames burst, int index, long input, int counted, PublishedTables tables, boolean own) {
        copyIn(burst, input);
        lookups.hop = 0;
        int length = Descriptor.length(input);
        int headerBytes = Ethernet.headerBytes(copy, length);
        if (headerBytes > length) {
            return DropReason.TRUNCATED;
        }
        long first = copy + headerBytes;
        int type = Wire.u16(first - Short.BYTES);
        if (type != Ethernet.MPLS && type != Ethernet.IPV4 && type != Ethernet.IPV6) {
            burst.results[index] = Descriptor.punted(input, headerBytes);
            return null;
        }
        DropReason fault = firstHeaderFault(type, first, copy + length);
        if (fault != null) {
            return fault;
        }
        packet.start = own ? 0 : copy;
        packet.inPort = burst.inPort(index);
        packet.first = first;
        packet.end = copy + length;
        packet.frameBytes = length;
        packet.arrivedLabelled = type == Ethernet.MPLS;
        header.read(first, packet.arrivedLabelled);
        hashAsArrived(own);
        fault = lookups.resolve(tables, counted, own, !packet.arrivedLabelled && Ethernet.groupBit(copy) != 0);
        if (fault == null && lookups.hop == 0) {
            burst.results[index] = Descriptor.punted(input, (int) (lookups.deepest - copy));
            return null;
        }
        return fault != null ? fault : send(burst, index, input, lookups.hop);
    }

    /** Taken before any label is written. */
    private void hashAsArrived(boolean own) {
        if (own) {
            packet.forgetHash();
        }
        if (hasher.ensure() && !own) {
            hash = Integer.toUnsignedLong(packet.hash);
        }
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

    private @Nullable DropReason send(BurstFrames burst, int index, long input, long hop) {
        long top = packet.top;
        long end = packet.end;
        int mtu = HopRecord.mtu(hop);
        DropReason fault = rewriter.depthFault(top);
        if (fault != null || mtu < 0) {
            return fault != null ? fault : DropReason.UNRESOLVED_NEXT_HOP;
        }
        long ip = end - top > mtu ? packet.payload() : 0;
        int step = 0;
        if (end - top > mtu) {
            if (!Ip.isSound(ip, end)) {
                return DropReason.MTU_EXCEEDED;
            }
            payloadMtu = Math.max(0, mtu - (int) (ip - top));
            end = ip + Ip.totalBytes(ip);
        }
        if (end - top > mtu) {
            step = Ip.version(ip) == 4 ? Fragments.dataBytes(ip, payloadMtu) : 0;
            if (step <= 0) {
                return DropReason.MTU_EXCEEDED;
            }
            if ((Fragments.dataBytes(ip) - 1) / step > burst.roomForExtras()) {
                return DropReason.NO_ROOM_FOR_FRAGMENTS;
            }
            end = ip + Ipv4.headerBytes(ip) + step;
        }
        // With this base, the descriptor names the place in the burst to which the copy goes back.
        long base = copy - Descriptor.offset(input);
        long result = Rewriter.finish(hop, base, top, end, packet.type);
        long start = base + Descriptor.offset(result);
        if (step > 0) {
            fragment(burst, index, start, ip, step, HopRecord.port(hop));
        }
        Raw.copy(start, burst.address + Descriptor.offset(result), Descriptor.length(result));
        burst.results[index] = result;
        return null;
    }

    /** Appends the later fragments, and turns the copy into the first. */
    private void fragment(BurstFrames burst, int index, long start, long ip, int step, long port) {
        int prefixBytes = (int) (ip - start);
        int headerBytes = prefixBytes + Ipv4.headerBytes(ip);
        for (int from = step; from < Fragments.dataBytes(ip); from += step) {
            int bytes = Math.min(step, Fragments.dataBytes(ip) - from);
            int extraIndex = burst.size();
            long extra = burst.addExtra(index, headerBytes + bytes);
            long to = burst.address + Descriptor.offset(extra);
            Wire.copy(start, to, prefixBytes);
            Fragments.writeLater(ip, from, bytes, to + prefixBytes);
            burst.results[extraIndex] = Descriptor.forwarded(extra, port);
            counters.add(WorkerCounters.FRAGMENTS, 1);
        }
        Fragments.shrinkToFirst(ip, step);
    }
}
