package dev.switchback.forwarding;

import dev.switchback.forwarding.group.Selection;
import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.forwarding.packet.internal.Ip;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.table.internal.Bank;
import dev.switchback.forwarding.table.internal.Entries;
import dev.switchback.forwarding.table.internal.RouteTable;
import dev.switchback.forwarding.table.internal.Word;
import org.jspecify.annotations.Nullable;

/**
 * Takes one packet through labels, routes, groups and a bypass until it has a next hop, is for the host, or must be
 * dropped. Each step returns the reason to drop it, or null. Scratch space for one worker.
 */
final class Lookups {
    private static final int MAX_LOOKUPS = 64;
    private static final int NO_HOP = -1;
    private static final int[] NO_LABELS = {};

    /** Set while a frame is being explained. */
    @Nullable
    Explainer explainer;

    private final RouterState state;
    private final int worker;
    private final Packet packet;
    private final LabelOperations operations;
    private final Chooser chooser;
    private final int[] oneLabel = new int[1];
    private Snapshot tables;
    private long nowNs;
    private boolean counted;
    private int trafficClass;
    private boolean punted;
    /** By number, since storing a reference costs a collector's barrier. */
    private int hopId = NO_HOP;

    Lookups(RouterState state, int worker, Packet packet) {
        this.state = state;
        this.worker = worker;
        this.packet = packet;
        this.operations = new LabelOperations(packet, state.config);
        this.chooser = new Chooser(state);
        this.tables = state.snapshot;
    }

    @SuppressWarnings("ReferenceEquality") // Spares the collector's barrier while the snapshot stays the same.
    void startBurst(Snapshot snapshot, long timeNs) {
        if (tables != snapshot) {
            tables = snapshot;
        }
        nowNs = timeNs;
    }

    /** Resolves a packet whose top header is readable. Entries count it unless it is the router's own. */
    @Nullable
    DropReason resolve(boolean ownPacket) {
        if (explainer != null) {
            // Taken now, since the frame is rewritten before it is explained.
            packet.hash();
        }
        counted = !ownPacket;
        punted = false;
        hopId = NO_HOP;
        for (int lookups = 0; lookups < MAX_LOOKUPS; lookups++) {
            trafficClass = packet.trafficClass();
            DropReason fault = packet.isLabelled() ? lookUpLabel() : lookUpAddress();
            if (fault != null || punted) {
                return fault;
            }
            NextHop nextHop = nextHop();
            if (nextHop != null) {
                return state.signals.isUp(nextHop.signal()) ? null : bypass(nextHop);
            }
        }
        return DropReason.LOOKUP_LOOP;
    }

    /** The next hop of a packet that was not dropped; null if it is for the host. */
    @Nullable
    NextHop nextHop() {
        return hopId == NO_HOP ? null : state.hops.get(hopId);
    }

    private @Nullable DropReason lookUpLabel() {
        int entry = packet.topEntry();
        int label = Mpls.label(entry);
        if (label == Mpls.ROUTER_ALERT && !Mpls.isBottom(entry)) {
            return follow(Word.HOST);
        }
        if (label < Mpls.FIRST_UNRESERVED) {
            return operations.reserved(label);
        }
        long word = label < state.config.labels() ? match(tables.labels(), label) : Word.NONE;
        return word == Word.NONE ? DropReason.UNKNOWN_LABEL : follow(word);
    }

    private @Nullable DropReason lookUpAddress() {
        long ip = packet.exposed;
        DropReason fault = Ip.fault(ip, packet.end);
        if (fault != null) {
            return fault;
        }
        if (state.ports.isLocal(ip)) {
            return follow(Word.HOST);
        }
        packet.end = ip + Ip.totalBytes(ip);
        RouteTable routes = tables.routes();
        int route = routes.lookUp(ip, trafficClass);
        return route == Tables.NO_ROUTE ? DropReason.NO_ROUTE : follow(match(routes.entries(), route));
    }

    private long match(Entries entries, int index) {
        Bank bank = entries.bank(worker);
        long entry = Bank.entry(bank.base(), index);
        long word = Bank.wordAcquire(entry);
        if (counted && word != Word.NONE) {
            bank.count(entry, packet.frameBytes);
        }
        return word;
    }

    private @Nullable DropReason follow(long word) {
        if (word == Word.HOST) {
            punted = true;
            return null;
        }
        if (word == Word.DISCARD) {
            return DropReason.DISCARDED;
        }
        if (word == Word.POP_AND_LOOK_UP) {
            return operations.apply(true, NO_LABELS, false, false);
        }
        chooser.use(tables.bypasses(), trafficClass);
        if (Word.has(word, Word.GROUP)) {
            InstalledGroup group = state.groupOf(word);
            return take(group, chooser.choose(group, packet));
        }
        NextHop hop = state.hops.get(Word.hop(word));
        if (!chooser.isLive(Word.signal(word), hop)) {
            return DropReason.NO_LIVE_LEG;
        }
        hopId = hop.id;
        oneLabel[0] = Word.label(word);
        return operations.apply(
                Word.has(word, Word.POP), Word.has(word, Word.LABEL) ? oneLabel : NO_LABELS, false, true);
    }

    private @Nullable DropReason take(InstalledGroup group, int choice) {
        if (choice < 0) {
            return choice == Chooser.UNHASHABLE ? packet.hashFault() : DropReason.NO_LIVE_LEG;
        }
        if (explainer != null) {
            chooser.explain(group, choice, packet, explainer, tables.bypasses(), trafficClass);
        }
        Leg leg = group.group.legs[choice];
        hopId = leg.hop == null ? NO_HOP : leg.hop.id;
        DropReason fault = group.isBypass
                ? operations.bypass(leg, trafficClass)
                : operations.apply(leg.pops, leg.labels, leg.entropy, leg.hop != null);
        boolean overLimit = fault == null && leg.limit != null && !leg.limit.admits(worker, packet.frameBytes, nowNs);
        return overLimit ? DropReason.RATE_LIMITED : fault;
    }

    /** With no live bypass, the signal fell after the leg was chosen, and the packet counts as sent before that. */
    private @Nullable DropReason bypass(NextHop hop) {
        InstalledGroup group = tables.bypasses().serving(hop.id, trafficClass);
        if (group == null) {
            return null;
        }
        long changes = state.signals.changes();
        int choice = chooser.choose(group, packet);
        boolean overtaken =
                choice == Selection.NONE && (!chooser.hasLiveBypass(hop) || changes != state.signals.changes());
        return overtaken ? null : take(group, choice);
    }
}
