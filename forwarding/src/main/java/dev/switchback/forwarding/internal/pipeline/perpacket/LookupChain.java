package dev.switchback.forwarding.internal.pipeline.perpacket;

import dev.switchback.forwarding.internal.batch.Batch;
import dev.switchback.forwarding.internal.batch.Hasher;
import dev.switchback.forwarding.internal.batch.PacketState;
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
import dev.switchback.forwarding.packet.internal.Ethernet;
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

    /** The target of the last route that was followed, or {@link TargetWord#NONE}, and the leg that it chose. */
    long routeTarget;

    int routeLeg;

    private final ForwardingState state;
    private final Batch batch;
    private final PacketState packet;
    private final TopHeader header;
    private final Hasher hasher;
    private final LegSearch legs;
    private final ChainRewriter rewriter;
    private final LabelWriter labels;
    private final TrieSearch search;
    private final WorkerEntries labelBank;
    private final WorkerEntries routeBank;
    private final @Nullable ProgramOperations routersProgram;

    /** The program that takes part for this packet. */
    private @Nullable ProgramOperations program;

    private boolean toGroup;
    private boolean ownPacket;
    private boolean punted;

    /** How many more entries must not count the frame. */
    private int uncounted;

    /** Headers at this address and before it have had this hop taken off their TTL. */
    private long paidUpTo;

    LookupChain(ForwardingState state, int worker, Stages stages) {
        this.state = state;
        batch = stages.batch();
        packet = stages.packet();
        header = stages.header();
        hasher = stages.hasher();
        legs = stages.legs();
        rewriter = stages.rewriter();
        labels = new LabelWriter(state.settings, packet, header);
        routersProgram = stages.program() == null ? null : new ProgramOperations(stages.program(), stages);
        search = state.routes.newSearch();
        labelBank = state.labels.bank(worker);
        routeBank = state.routes.entries().bank(worker);
    }

    /**
     * Resolves the packet, whose top header has been read.
     *
     * @param counted how many entries have counted the frame already
     * @param own whether the router made the packet itself, so that it has no TTL to pay and no entry counts it
     * @param groupAddressed whether it came unlabelled to a broadcast or multicast MAC address
     */
    @Nullable
    DropReason resolve(PublishedTables tables, int counted, boolean own, boolean groupAddressed) {
        toGroup = groupAddressed;
        ownPacket = own;
        program = own ? null : routersProgram;
        uncounted = own ? Integer.MAX_VALUE : counted;
        deepest = packet.top;
        paidUpTo = own ? deepest : 0;
        punted = false;
        hop = 0;
        routeTarget = TargetWord.NONE;
        for (int lookups = 0; lookups < MAX_LOOKUPS; lookups++) {
            DropReason fault = packet.isLabelled() ? lookUpLabel() : lookUpAddress(tables);
            deepest = Math.max(deepest, packet.top);
            if (fault != null || punted || hop != 0) {
                return fault;
            }
        }
        return DropReason.LOOKUP_LOOP;
    }

    private @Nullable DropReason lookUpLabel() {
        int entry = header.entry();
        int label = Mpls.label(entry);
        if (program != null && program.calls.claims(label)) {
            return followClaimed(program);
        }
        if (label == Mpls.ROUTER_ALERT && !Mpls.isBottom(entry)) {
            return follow(TargetWord.HOST);
        }
        if (label < Mpls.FIRST_UNRESERVED) {
            return header.popReserved(deepest != packet.first);
        }
        long word = label < state.settings.labels() ? match(labelBank, label, true) : TargetWord.NONE;
        return word == TargetWord.NONE ? DropReason.UNKNOWN_LABEL : follow(word);
    }

    private @Nullable DropReason followClaimed(ProgramOperations claimant) {
        claimant.show();
        claimant.calls.onLabel();
        DropReason fault = claimant.calls.fault();
        fault = fault != null ? fault : header.pop();
        return fault != null ? fault : applyProgram(claimant, false);
    }

    private @Nullable DropReason applyProgram(ProgramOperations asked, boolean leaves) {
        DropReason fault = asked.pop();
        deepest = Math.max(deepest, packet.top);
        if (fault != null || asked.calls.view.pushes() == 0) {
            return fault;
        }
        if (!leaves && !pay()) {
            return DropReason.TTL_EXPIRED;
        }
        long room = state.settings.maxStackDepth() - (deepest - packet.top) / Mpls.BYTES;
        return asked.push(room) ? null : DropReason.STACK_TOO_DEEP;
    }

    private @Nullable DropReason lookUpAddress(PublishedTables tables) {
        long ip = packet.top;
        DropReason fault = Ip.fault(ip, packet.end);
        if (fault != null) {
            return fault;
        }
        if (state.ports().local.isLocal(ip)) {
            return follow(TargetWord.HOST);
        }
        if (!ownPacket && toGroup) {
            return DropReason.LINK_BROADCAST;
        }
        if (!ownPacket && LocalAddresses.hasMartianSource(ip)) {
            return DropReason.BAD_SOURCE;
        }
        packet.end = ip + Ip.totalBytes(ip);
        int trafficClass = packet.trafficClass();
        int route = packet.type == Ethernet.IPV6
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
            bank.count(address, packet.frameBytes);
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
            return packet.isLabelled() ? header.pop() : null;
        }
        packet.target = word;
        return followLegs(program);
    }

    private @Nullable DropReason followLegs(@Nullable ProgramOperations asked) {
        int trafficClass = packet.trafficClass();
        if (asked != null) {
            asked.show();
        }
        int outcome = legs.resolve(asked == null ? null : asked.calls);
        if (asked != null && outcome == LegSearch.DROPPED_BY_PROGRAM) {
            return asked.calls.fault();
        }
        if (outcome == LegSearch.DEAD) {
            return DropReason.NO_LIVE_LEG;
        }
        if (outcome == LegSearch.UNHASHABLE) {
            return hasher.fault();
        }
        if (!packet.isLabelled()) {
            routeTarget = packet.target;
            routeLeg = packet.legIndex;
        }
        DropReason fault = applyOwnLegs(outcome != LegSearch.LOOK_UP_AGAIN);
        if (fault == null && asked != null) {
            fault = applyProgram(asked, outcome != LegSearch.LOOK_UP_AGAIN);
        }
        if (fault != null || outcome == LegSearch.LOOK_UP_AGAIN) {
            return fault;
        }
        hop = LegRecord.hop(packet.leg(packet.legCount - 1));
        return outcome == LegSearch.BYPASS_UNHASHABLE ? hasher.fault() : applyBypass(trafficClass);
    }

    /** Each leg that pops starts a run, and the legs of a run act as one. */
    private @Nullable DropReason applyOwnLegs(boolean leaves) {
        int own = packet.ownLegs;
        int to;
        for (int from = 0; from < own; from = to) {
            to = from + 1;
            while (to < own && LegRecord.popBytes(packet.leg(to)) == 0) {
                to++;
            }
            DropReason fault = apply(from, to, leaves && to == own);
            deepest = Math.max(deepest, packet.top);
            if (fault != null) {
                return fault;
            }
            if (!rewriter.admits(from, to)) {
                return DropReason.RATE_LIMITED;
            }
        }
        return null;
    }

    private @Nullable DropReason apply(int from, int to, boolean leaves) {
        int popBytes = packet.popBytes(from);
        int pushedBytes = packet.pushedBytes(from, to);
        if (pushedBytes == 0 && !leaves) {
            return popBytes == 0 ? null : header.pop();
        }
        boolean lastPop = pushedBytes == 0 && popBytes != 0;
        if ((!lastPop || !header.rules.lastPopActsAsEgress) && !pay()) {
            return DropReason.TTL_EXPIRED;
        }
        if (lastPop) {
            return header.popToLeave(paidUpTo);
        }
        deepest = Math.max(deepest, packet.top + popBytes);
        DropReason fault = pushFault(packet.top + popBytes, from, to);
        if (fault == null && pushedBytes != 0) {
            header.read(labels.pushOwn(from, to, popBytes), true);
        }
        packet.carriedTtl = packet.ttl();
        return fault;
    }

    private @Nullable DropReason applyBypass(int trafficClass) {
        int own = packet.ownLegs;
        int length = packet.legCount;
        long top = packet.top;
        DropReason fault = pushFault(top, own, length);
        if (fault != null) {
            return fault;
        }
        header.writeTtl();
        long start = labels.pushBypass(top, packet.isLabelled(), trafficClass, packet.carriedTtl);
        if (start != top) {
            header.read(start, true);
        }
        return rewriter.admits(own, length) ? null : DropReason.RATE_LIMITED;
    }

    /** Why these legs cannot push in front of {@code at}, or null. The limit also keeps them within the headroom. */
    private @Nullable DropReason pushFault(long at, int from, int to) {
        long bytes = deepest - at + packet.pushedBytes(from, to);
        if (bytes > (long) state.settings.maxStackDepth() * Mpls.BYTES) {
            return DropReason.STACK_TOO_DEEP;
        }
        for (int position = from; position < to; position++) {
            if ((LegRecord.flags(packet.leg(position)) & LegRecord.ENTROPY) != 0 && !hasher.ensure()) {
                return hasher.fault();
            }
        }
        return null;
    }

    /** Makes this hop's one decrement, unless it has been made. Says whether the packet may go on. */
    private boolean pay() {
        if (packet.top <= paidUpTo) {
            return true;
        }
        paidUpTo = header.rules.popsHandDownTtl ? Long.MAX_VALUE : packet.top;
        return header.decrement();
    }
}
