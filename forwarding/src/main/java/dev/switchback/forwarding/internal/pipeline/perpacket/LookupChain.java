package dev.switchback.forwarding.internal.pipeline.perpacket;

import dev.switchback.forwarding.internal.batch.Batch;
import dev.switchback.forwarding.internal.batch.FrameRecord;
import dev.switchback.forwarding.internal.batch.Hasher;
import dev.switchback.forwarding.internal.batch.TopHeader;
import dev.switchback.forwarding.internal.compiled.LegRecord;
import dev.switchback.forwarding.internal.compiled.TargetWord;
import dev.switchback.forwarding.internal.compiled.VersionedWords;
import dev.switchback.forwarding.internal.pipeline.choose.LegSearch;
import dev.switchback.forwarding.internal.pipeline.rewrite.ChainRewriter;
import dev.switchback.forwarding.internal.pipeline.rewrite.LabelWriter;
import dev.switchback.forwarding.internal.table.ForwardingState;
import dev.switchback.forwarding.internal.table.LocalAddresses;
import dev.switchback.forwarding.internal.table.PublishedTables;
import dev.switchback.forwarding.internal.table.RouteTable;
import dev.switchback.forwarding.internal.table.TrieSearch;
import dev.switchback.forwarding.internal.table.WorkerEntries;
import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.forwarding.packet.internal.Ip;
import dev.switchback.forwarding.packet.internal.Ipv4;
import dev.switchback.forwarding.packet.internal.Ipv6;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.packet.internal.Wire;
import org.jspecify.annotations.Nullable;

/**
 * Takes one packet through any number of lookups, until it has a next hop, is for the host, or must be dropped. It
 * writes each leg's labels as it goes, so it works on a copy of the frame. Each step returns the reason to drop the
 * packet, or null. For one worker.
 */
final class LookupChain {
    private static final int MAX_LOOKUPS = 64;

    /** The next hop's record once the packet has one; 0 for a packet that is for the host. */
    long hop;

    /** The furthest of the packet's own headers that has come to the top. */
    long deepest;

    /** Whether the last lookup was that of a route. */
    boolean routed;

    private final ForwardingState state;
    private final Batch batch;
    private final TopHeader header;
    private final Hasher hasher;
    private final LegSearch legs;
    private final ChainRewriter rewriter;
    private final LabelWriter labels;
    private final TrieSearch search;
    private final WorkerEntries labelBank;
    private final WorkerEntries routeBank;
    private long frame;
    private long bit;
    private boolean ownPacket;
    private boolean punted;

    /** How many more entries must not count the frame. */
    private int uncounted;

    /** Headers at this address and before it have had this hop taken off their TTL. */
    private long paidUpTo;

    LookupChain(ForwardingState state, int worker, Stages stages) {
        this.state = state;
        batch = stages.batch();
        header = stages.header();
        hasher = stages.hasher();
        legs = stages.legs();
        rewriter = stages.rewriter();
        labels = new LabelWriter(state.settings);
        search = state.routes.newSearch();
        labelBank = state.labels.bank(worker);
        routeBank = state.routes.entries().bank(worker);
    }

    /**
     * Resolves a packet whose record has its top header.
     *
     * @param counted how many entries have counted the frame already
     * @param own whether the router made the packet itself, so that it has no TTL to pay and no entry counts it
     */
    @Nullable
    DropReason resolve(PublishedTables tables, long record, long frameBit, int counted, boolean own) {
        frame = record;
        bit = frameBit;
        ownPacket = own;
        uncounted = own ? Integer.MAX_VALUE : counted;
        deepest = FrameRecord.top(frame);
        paidUpTo = own ? deepest : 0;
        punted = false;
        hop = 0;
        for (int lookups = 0; lookups < MAX_LOOKUPS; lookups++) {
            routed = !FrameRecord.isLabelled(frame);
            DropReason fault = routed ? lookUpAddress(tables) : lookUpLabel();
            deepest = Math.max(deepest, FrameRecord.top(frame));
            if (fault != null || punted || hop != 0) {
                return fault;
            }
        }
        return DropReason.LOOKUP_LOOP;
    }

    private @Nullable DropReason lookUpLabel() {
        int entry = TopHeader.entry(frame);
        int label = Mpls.label(entry);
        if (label == Mpls.ROUTER_ALERT && !Mpls.isBottom(entry)) {
            return follow(TargetWord.HOST);
        }
        if (label < Mpls.FIRST_UNRESERVED) {
            return header.popReserved(frame, deepest != FrameRecord.first(frame));
        }
        long word = label < state.settings.labels() ? match(labelBank, label, true) : TargetWord.NONE;
        return word == TargetWord.NONE ? DropReason.UNKNOWN_LABEL : follow(word);
    }

    private @Nullable DropReason lookUpAddress(PublishedTables tables) {
        long ip = FrameRecord.top(frame);
        DropReason fault = Ip.fault(ip, FrameRecord.end(frame));
        if (fault != null) {
            return fault;
        }
        if (state.ports().local.isLocal(ip)) {
            return follow(TargetWord.HOST);
        }
        if (!ownPacket && (batch.groupAddressed & bit) != 0) {
            return DropReason.LINK_BROADCAST;
        }
        if (!ownPacket && LocalAddresses.hasMartianSource(ip)) {
            return DropReason.BAD_SOURCE;
        }
        FrameRecord.setEnd(frame, ip + Ip.totalBytes(ip));
        int trafficClass = FrameRecord.trafficClass(frame);
        int route = TopHeader.isIpv6(frame)
                ? search.one(
                        tables,
                        true,
                        trafficClass,
                        Wire.i64(ip + Ipv6.DESTINATION),
                        Wire.i64(ip + Ipv6.DESTINATION + 8))
                : search.one(tables, false, trafficClass, (long) Wire.i32(ip + Ipv4.DESTINATION) << 32, 0);
        return route == RouteTable.NO_ROUTE
                ? DropReason.NO_ROUTE
                : follow(match(routeBank, route, !state.settings.countByLeg()));
    }

    private long match(WorkerEntries bank, int index, boolean counts) {
        long address = WorkerEntries.entry(bank.base(), index);
        long word = VersionedWords.readOwn(address, batch.version);
        if (counts && word != TargetWord.NONE && uncounted-- <= 0) {
            bank.count(address, FrameRecord.bytes(frame));
        }
        return word;
    }

    private @Nullable DropReason follow(long word) {
        if (word == TargetWord.HOST) {
            punted = true;
            return null;
        }
        if (word == TargetWord.DISCARD) {
            return DropReason.DISCARDED;
        }
        if (word == TargetWord.POP_AND_LOOK_UP) {
            return FrameRecord.isLabelled(frame) ? header.pop(frame) : null;
        }
        FrameRecord.setTarget(frame, word);
        int trafficClass = FrameRecord.trafficClass(frame);
        int outcome = legs.resolve(frame, bit, trafficClass);
        if (outcome == LegSearch.DEAD) {
            return DropReason.NO_LIVE_LEG;
        }
        if (outcome == LegSearch.UNHASHABLE) {
            return hasher.fault(bit);
        }
        DropReason fault = applyOwnLegs(outcome != LegSearch.LOOK_UP_AGAIN);
        if (fault != null || outcome == LegSearch.LOOK_UP_AGAIN) {
            return fault;
        }
        hop = LegRecord.hop(ChainRewriter.record(frame, FrameRecord.chainLength(frame) - 1));
        return outcome == LegSearch.BYPASS_UNHASHABLE ? hasher.fault(bit) : applyBypass(trafficClass);
    }

    /** Each leg that pops starts a run, and the legs of a run act as one. */
    private @Nullable DropReason applyOwnLegs(boolean leaves) {
        int own = FrameRecord.ownLegs(frame);
        int to;
        for (int from = 0; from < own; from = to) {
            to = from + 1;
            while (to < own && LegRecord.popBytes(ChainRewriter.record(frame, to)) == 0) {
                to++;
            }
            DropReason fault = apply(from, to, leaves && to == own);
            deepest = Math.max(deepest, FrameRecord.top(frame));
            if (fault != null) {
                return fault;
            }
            if (!rewriter.admits(frame, from, to)) {
                return DropReason.RATE_LIMITED;
            }
        }
        return null;
    }

    private @Nullable DropReason apply(int from, int to, boolean leaves) {
        int popBytes = LabelWriter.popBytes(frame, ChainRewriter.record(frame, from));
        int pushedBytes = ChainRewriter.pushedBytes(frame, from, to);
        if (pushedBytes == 0 && !leaves) {
            return popBytes == 0 ? null : header.pop(frame);
        }
        boolean lastPop = pushedBytes == 0 && popBytes != 0;
        if ((!lastPop || !header.rules.lastPopActsAsEgress) && !pay()) {
            return DropReason.TTL_EXPIRED;
        }
        if (lastPop) {
            return header.popToLeave(frame, paidUpTo);
        }
        deepest = Math.max(deepest, FrameRecord.top(frame) + popBytes);
        DropReason fault = pushFault(FrameRecord.top(frame) + popBytes, from, to);
        if (fault == null && pushedBytes != 0) {
            header.read(frame, labels.pushOwn(frame, from, to, popBytes), true);
        }
        FrameRecord.setCarriedTtl(frame, FrameRecord.ttl(frame));
        return fault;
    }

    private @Nullable DropReason applyBypass(int trafficClass) {
        int own = FrameRecord.ownLegs(frame);
        int length = FrameRecord.chainLength(frame);
        long top = FrameRecord.top(frame);
        DropReason fault = pushFault(top, own, length);
        if (fault != null) {
            return fault;
        }
        LabelWriter.writeTtl(frame, top);
        long packet = labels.pushBypass(
                frame, top, FrameRecord.isLabelled(frame), trafficClass, FrameRecord.carriedTtl(frame));
        if (packet != top) {
            header.read(frame, packet, true);
        }
        return rewriter.admits(frame, own, length) ? null : DropReason.RATE_LIMITED;
    }

    /** Why these legs cannot push in front of {@code at}, or null. The limit also keeps them within the headroom. */
    private @Nullable DropReason pushFault(long at, int from, int to) {
        long bytes = deepest - at + ChainRewriter.pushedBytes(frame, from, to);
        if (bytes > (long) state.settings.maxStackDepth() * Mpls.BYTES) {
            return DropReason.STACK_TOO_DEEP;
        }
        for (int position = from; position < to; position++) {
            if ((LegRecord.flags(ChainRewriter.record(frame, position)) & LegRecord.ENTROPY) != 0
                    && !hasher.ensure(frame, bit)) {
                return hasher.fault(bit);
            }
        }
        return null;
    }

    /** Makes this hop's one decrement, unless it has been made. Says whether the packet may go on. */
    private boolean pay() {
        if (FrameRecord.top(frame) <= paidUpTo) {
            return true;
        }
        paidUpTo = header.rules.popsHandDownTtl ? Long.MAX_VALUE : FrameRecord.top(frame);
        return header.decrement(frame);
    }
}
