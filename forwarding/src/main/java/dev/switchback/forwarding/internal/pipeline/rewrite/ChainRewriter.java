package dev.switchback.forwarding.internal.pipeline.rewrite;

import dev.switchback.forwarding.internal.batch.Batch;
import dev.switchback.forwarding.internal.batch.Hasher;
import dev.switchback.forwarding.internal.batch.PacketState;
import dev.switchback.forwarding.internal.batch.TopHeader;
import dev.switchback.forwarding.internal.burst.Descriptor;
import dev.switchback.forwarding.internal.compiled.HopRecord;
import dev.switchback.forwarding.internal.compiled.LegRecord;
import dev.switchback.forwarding.internal.compiled.TokenBucket;
import dev.switchback.forwarding.internal.memory.Registry;
import dev.switchback.forwarding.internal.table.ForwardingState;
import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.forwarding.packet.internal.Ethernet;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.packet.internal.Wire;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites the {@link PacketState}, for what the loop of {@link Rewriter} leaves: entropy labels, rate limits, deep stacks
 * and longer chains of legs.
 */
public final class ChainRewriter {
    /** In place of a descriptor: the frame is untouched, and needs the per-packet path. */
    public static final long DECLINED = 0;

    /** In place of a descriptor: the frame is untouched, and a rate limit drops it. */
    public static final long RATE_LIMITED = 1;

    private final Batch batch;
    private final PacketState packet;
    private final TopHeader header;
    private final Hasher hasher;
    private final LabelWriter labels;
    private final Registry<TokenBucket[]> limits;
    private final int worker;
    private final int maxStackBytes;

    public ChainRewriter(
            ForwardingState state, int worker, Batch batch, PacketState packet, TopHeader header, Hasher hasher) {
        this.batch = batch;
        this.packet = packet;
        this.header = header;
        this.hasher = hasher;
        this.worker = worker;
        labels = new LabelWriter(state.settings, packet, header);
        limits = state.limits;
        maxStackBytes = state.settings.maxStackDepth() * Mpls.BYTES;
    }

    /** Sends the packet by any chain of legs that pops at most once, and returns its {@link Descriptor}. */
    public long send(long base) {
        int length = packet.legCount;
        int own = packet.ownLegs;
        int head = firstLegThatActs();
        int flags = 0;
        int laterPops = 0;
        for (int position = head; position < length; position++) {
            flags |= LegRecord.flags(packet.leg(position));
            laterPops |= position == head ? 0 : LegRecord.popBytes(packet.leg(position));
        }
        if (laterPops != 0 || ((flags & LegRecord.ENTROPY) != 0 && !hasher.ensure())) {
            return DECLINED;
        }
        int trafficClass = packet.trafficClass();
        int popBytes = packet.popBytes(head);
        int ownBytes = packet.pushedBytes(head, own);
        int pushedBytes = ownBytes + packet.pushedBytes(own, length);
        packet.carriedTtl = packet.ttl();
        if (popBytes != 0 && ownBytes == 0) {
            if (header.popToLeave(packet.top) != null) {
                return DECLINED;
            }
            popBytes = 0;
        }
        long hop = LegRecord.hop(packet.leg(length - 1));
        if (!fits(hop, popBytes, pushedBytes)) {
            return DECLINED;
        }
        if ((flags & LegRecord.LIMITED) != 0 && !admits(head, length)) {
            return RATE_LIMITED;
        }
        long start = labels.pushOwn(head, own, popBytes);
        if (own < length) {
            start = pushBypass(start, ownBytes != 0, trafficClass);
        }
        return Rewriter.finish(hop, base, start, packet.end, pushedBytes == 0 ? packet.type : Ethernet.MPLS);
    }

    private long pushBypass(long start, boolean onOwnLabel, int trafficClass) {
        int ttl = onOwnLabel ? Mpls.ttl(Wire.i32(start)) : packet.carriedTtl;
        return labels.pushBypass(start, onOwnLabel || packet.isLabelled(), trafficClass, ttl);
    }

    /** Legs that only lead to a group are passed over, so that the leg beneath them may be the one that pops. */
    private int firstLegThatActs() {
        int position = 0;
        while (position + 1 < packet.ownLegs && LegRecord.isIdle(packet.leg(position))) {
            position++;
        }
        return position;
    }

    private boolean fits(long hop, int popBytes, int pushedBytes) {
        long start = packet.top + popBytes - pushedBytes;
        return packet.end - start <= HopRecord.mtu(hop) && pushedBytes <= maxStackBytes && depthFault(start) == null;
    }

    /** Why the packet may not start there, with its stack grown past the depth that it arrived with; or null. */
    public @Nullable DropReason depthFault(long start) {
        if (start >= packet.first) {
            return null;
        }
        long payload = packet.payload();
        if (payload == 0) {
            return DropReason.TRUNCATED;
        }
        return payload - start > maxStackBytes ? DropReason.STACK_TOO_DEEP : null;
    }

    /** Charges the rate limits of some of the packet's legs in turn, and says whether all let it pass. */
    public boolean admits(int from, int to) {
        for (int position = from; position < to; position++) {
            int limit = LegRecord.limit(packet.leg(position));
            if (limit >= 0 && !limits.get(limit)[worker].take(packet.frameBytes, batch.nowNs)) {
                return false;
            }
        }
        return true;
    }
}
