package dev.switchback.forwarding.internal.pipeline.rewrite;

import dev.switchback.forwarding.internal.batch.Batch;
import dev.switchback.forwarding.internal.batch.Frame;
import dev.switchback.forwarding.internal.batch.Hasher;
import dev.switchback.forwarding.internal.batch.TopHeader;
import dev.switchback.forwarding.internal.burst.BurstFrames;
import dev.switchback.forwarding.internal.burst.Descriptor;
import dev.switchback.forwarding.internal.compiled.HopRecord;
import dev.switchback.forwarding.internal.compiled.LegRecord;
import dev.switchback.forwarding.internal.compiled.TokenBucket;
import dev.switchback.forwarding.internal.compiled.Word;
import dev.switchback.forwarding.internal.memory.Registry;
import dev.switchback.forwarding.internal.table.ForwardingState;
import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.forwarding.packet.internal.Ethernet;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.packet.internal.Wire;
import org.jspecify.annotations.Nullable;

/** Checks that a frame fits its next hop, and then rewrites it in place. A frame that it declines is untouched. */
public final class Rewriter {
    private static final int MPLS_IN_MEMORY = Wire.inMemory(Ethernet.MPLS);

    private final Batch batch;
    private final TopHeader header;
    private final Hasher hasher;
    private final LabelWriter labels;
    private final Registry<TokenBucket[]> limits;
    private final int worker;
    private final int maxStackBytes;

    public Rewriter(ForwardingState state, int worker, Batch batch, TopHeader header, Hasher hasher) {
        this.batch = batch;
        this.header = header;
        this.hasher = hasher;
        this.worker = worker;
        labels = new LabelWriter(state.settings);
        limits = state.limits;
        maxStackBytes = state.settings.maxStackDepth() * Mpls.BYTES;
    }

    /** Sends the frames whose one leg only swaps or pushes, and returns the others. */
    public long sendPlain(BurstFrames burst, int first, long frames) {
        long[] results = burst.results;
        long base = burst.address;
        long records = batch.records;
        long declined = 0;
        for (long rest = frames; rest != 0; rest &= rest - 1) {
            long frame = Batch.first(records, rest);
            long word = Frame.leg(frame, 0);
            long leg = Word.record(word);
            long hop = LegRecord.hop(leg);
            int popBytes = LabelWriter.popBytes(frame, leg);
            int labelBytes = LegRecord.labelBytes(leg);
            long top = Frame.top(frame);
            long packet = top + popBytes - labelBytes;
            long end = Frame.end(frame);
            if (LegRecord.flags(leg) != 0
                    || labelBytes - popBytes > Frame.room(frame)
                    || end - packet > HopRecord.mtu(hop)) {
                declined |= Long.lowestOneBit(rest);
                continue;
            }
            LabelWriter.writeTtl(frame, top);
            LabelWriter.push(top + popBytes, word, Frame.labelBits(frame, popBytes), LabelWriter.upperBits(frame));
            results[first + Long.numberOfTrailingZeros(rest)] = send(frame, hop, base, packet, end, labelBytes);
        }
        return declined;
    }

    /** Writes the Ethernet header before a finished packet, and returns the frame's {@link Descriptor}. */
    public static long send(long frame, long hop, long base, long packet, long end, int pushedBytes) {
        int ifNonePushed = (pushedBytes - 1) >> 31;
        int type = MPLS_IN_MEMORY ^ ((MPLS_IN_MEMORY ^ Frame.typeInMemory(frame)) & ifNonePushed);
        long start = HopRecord.prependHeader(hop, packet, type);
        return Descriptor.forwarded(Descriptor.of(start - base, end - start), HopRecord.port(hop));
    }

    /**
     * Sends a frame with any chain of legs that pops at most once, or drops it at a rate limit. Says whether it did
     * either. The record of a frame that it declines is spoiled.
     */
    public boolean sendChain(BurstFrames burst, int index, long frame, long bit) {
        int length = Frame.chainLength(frame);
        int own = Frame.ownLegs(frame);
        int head = 0;
        while (head + 1 < own && LegRecord.isIdle(record(frame, head))) {
            head++;
        }
        int flags = 0;
        int laterPops = 0;
        for (int position = head; position < length; position++) {
            flags |= LegRecord.flags(record(frame, position));
            laterPops |= position == head ? 0 : LegRecord.popBytes(record(frame, position));
        }
        if (laterPops != 0 || ((flags & LegRecord.ENTROPY) != 0 && !hasher.ensure(frame, bit))) {
            return false;
        }
        int trafficClass = Frame.trafficClass(frame);
        int popBytes = LabelWriter.popBytes(frame, record(frame, head));
        int ownBytes = pushedBytes(frame, head, own);
        int pushedBytes = ownBytes + pushedBytes(frame, own, length);
        Frame.setCarriedTtl(frame, Frame.ttl(frame));
        if (popBytes != 0 && ownBytes == 0) {
            if (header.popToLeave(frame, Frame.top(frame)) != null) {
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
            int ttl = ownBytes == 0 ? Frame.carriedTtl(frame) : Mpls.ttl(Wire.i32(packet));
            packet = labels.pushBypass(frame, packet, ownBytes != 0 || Frame.isLabelled(frame), trafficClass, ttl);
        }
        burst.results[index] = send(frame, hop, burst.address, packet, Frame.end(frame), pushedBytes);
        return true;
    }

    private boolean fits(long frame, long hop, int popBytes, int pushedBytes) {
        long packet = Frame.top(frame) + popBytes - pushedBytes;
        return Frame.end(frame) - packet <= HopRecord.mtu(hop)
                && pushedBytes <= maxStackBytes
                && (pushedBytes - popBytes <= Frame.room(frame) || depthFault(frame, packet) == null);
    }

    /** Why a packet may not start there, with its stack grown past the depth that it arrived with; or null. */
    public @Nullable DropReason depthFault(long frame, long packet) {
        if (packet >= Frame.first(frame)) {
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
        return Frame.isLabelled(frame) ? Mpls.payload(Frame.top(frame), Frame.end(frame)) : Frame.top(frame);
    }

    /** Charges the rate limits of some of a frame's legs in turn, and says whether all let it pass. */
    public boolean admits(long frame, int from, int to) {
        for (int position = from; position < to; position++) {
            int limit = LegRecord.limit(record(frame, position));
            if (limit >= 0 && !limits.get(limit)[worker].take(Frame.bytes(frame), batch.nowNs)) {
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
        return Word.record(Frame.leg(frame, position));
    }
}
