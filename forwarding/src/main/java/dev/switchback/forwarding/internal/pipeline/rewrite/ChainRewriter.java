package dev.switchback.forwarding.internal.pipeline.rewrite;

import dev.switchback.forwarding.internal.batch.Batch;
import dev.switchback.forwarding.internal.batch.FrameRecord;
import dev.switchback.forwarding.internal.batch.Hasher;
import dev.switchback.forwarding.internal.batch.TopHeader;
import dev.switchback.forwarding.internal.burst.BurstFrames;
import dev.switchback.forwarding.internal.compiled.HopRecord;
import dev.switchback.forwarding.internal.compiled.LegRecord;
import dev.switchback.forwarding.internal.compiled.TargetWord;
import dev.switchback.forwarding.internal.compiled.TokenBucket;
import dev.switchback.forwarding.internal.memory.Registry;
import dev.switchback.forwarding.internal.table.ForwardingState;
import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.packet.internal.Wire;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites one frame at a time, for what the loops of {@link Rewriter} leave: entropy labels, rate limits, deep stacks
 * and longer chains of legs. A frame that it declines is untouched.
 */
public final class ChainRewriter {
    private final Batch batch;
    private final TopHeader header;
    private final Hasher hasher;
    private final LabelWriter labels;
    private final Registry<TokenBucket[]> limits;
    private final int worker;
    private final int maxStackBytes;

    public ChainRewriter(ForwardingState state, int worker, Batch batch, TopHeader header, Hasher hasher) {
        this.batch = batch;
        this.header = header;
        this.hasher = hasher;
        this.worker = worker;
        labels = new LabelWriter(state.settings);
        limits = state.limits;
        maxStackBytes = state.settings.maxStackDepth() * Mpls.BYTES;
    }

    /**
     * Sends a frame with any chain of legs that pops at most once, or drops it at a rate limit. Says whether it did
     * either. The record of a frame that it declines is spoiled.
     */
    public boolean send(BurstFrames burst, int index, long frame, long bit) {
        int length = FrameRecord.chainLength(frame);
        int own = FrameRecord.ownLegs(frame);
        int head = firstLegThatActs(frame, own);
        int flags = 0;
        int laterPops = 0;
        for (int position = head; position < length; position++) {
            flags |= LegRecord.flags(record(frame, position));
            laterPops |= position == head ? 0 : LegRecord.popBytes(record(frame, position));
        }
        if (laterPops != 0 || ((flags & LegRecord.ENTROPY) != 0 && !hasher.ensure(frame, bit))) {
            return false;
        }
        header.enter(batch, frame, bit);
        int trafficClass = FrameRecord.trafficClass(frame);
        int popBytes = LabelWriter.popBytes(frame, record(frame, head));
        int ownBytes = pushedBytes(frame, head, own);
        int pushedBytes = ownBytes + pushedBytes(frame, own, length);
        FrameRecord.setCarriedTtl(frame, FrameRecord.ttl(frame));
        if (popBytes != 0 && ownBytes == 0) {
            if (header.popToLeave(frame, FrameRecord.top(frame)) != null) {
                return false;
            }
            popBytes = 0;
        }
        long hop = LegRecord.hop(record(frame, length - 1));
        if (!fits(frame, hop, popBytes, pushedBytes)) {
            return false;
        }
        if ((flags & LegRecord.LIMITED) != 0 && !admits(frame, head, length)) {
            batch.drop(bit, DropReason.RATE_LIMITED);
            return true;
        }
        long packet = labels.pushOwn(frame, head, own, popBytes);
        if (own < length) {
            int ttl = ownBytes == 0 ? FrameRecord.carriedTtl(frame) : Mpls.ttl(Wire.i32(packet));
            packet =
                    labels.pushBypass(frame, packet, ownBytes != 0 || FrameRecord.isLabelled(frame), trafficClass, ttl);
        }
        burst.results[index] = Rewriter.send(
                hop,
                burst.address,
                packet,
                FrameRecord.end(frame),
                Rewriter.type(FrameRecord.typeInMemory(frame), pushedBytes));
        return true;
    }

    /** Legs that only lead to a group are passed over, so that the leg beneath them may be the one that pops. */
    private static int firstLegThatActs(long frame, int ownLegs) {
        int position = 0;
        while (position + 1 < ownLegs && LegRecord.isIdle(record(frame, position))) {
            position++;
        }
        return position;
    }

    private boolean fits(long frame, long hop, int popBytes, int pushedBytes) {
        long packet = FrameRecord.top(frame) + popBytes - pushedBytes;
        return FrameRecord.end(frame) - packet <= HopRecord.mtu(hop)
                && pushedBytes <= maxStackBytes
                && depthFault(frame, packet) == null;
    }

    /** Why a packet may not start there, with its stack grown past the depth that it arrived with; or null. */
    public @Nullable DropReason depthFault(long frame, long packet) {
        if (packet >= FrameRecord.first(frame)) {
            return null;
        }
        long payload = payload(frame);
        if (payload == 0) {
            return DropReason.TRUNCATED;
        }
        return payload - packet > maxStackBytes ? DropReason.STACK_TOO_DEEP : null;
    }

    /** What lies beneath all the labels, or 0 if the stack has no bottom. */
    public static long payload(long frame) {
        return FrameRecord.isLabelled(frame)
                ? Mpls.payload(FrameRecord.top(frame), FrameRecord.end(frame))
                : FrameRecord.top(frame);
    }

    /** Charges the rate limits of some of a frame's legs in turn, and says whether all let it pass. */
    public boolean admits(long frame, int from, int to) {
        for (int position = from; position < to; position++) {
            int limit = LegRecord.limit(record(frame, position));
            if (limit >= 0 && !limits.get(limit)[worker].take(FrameRecord.bytes(frame), batch.nowNs)) {
                return false;
            }
        }
        return true;
    }

    /** The size of the labels that some of a frame's legs push. */
    public static int pushedBytes(long frame, int from, int to) {
        int bytes = 0;
        for (int position = from; position < to; position++) {
            bytes += LegRecord.pushedBytes(record(frame, position));
        }
        return bytes;
    }

    /** The {@link LegRecord} of a leg in a frame's chain. */
    public static long record(long frame, int position) {
        return TargetWord.record(FrameRecord.leg(frame, position));
    }
}
