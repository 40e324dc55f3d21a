package dev.switchback.forwarding;

import dev.switchback.forwarding.packet.internal.Ethernet;
import dev.switchback.forwarding.packet.internal.Ip;
import dev.switchback.forwarding.packet.internal.Ipv4;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.packet.internal.Wire;
import dev.switchback.forwarding.table.internal.EntryCounters;
import dev.switchback.forwarding.table.internal.GroupRecord;
import dev.switchback.forwarding.table.internal.HopTable;
import dev.switchback.forwarding.table.internal.RouteTable;
import dev.switchback.forwarding.table.internal.Signals;
import dev.switchback.forwarding.table.internal.Word;
import dev.switchback.forwarding.table.internal.WordArray;

/**
 * The second pass over a burst: untagged frames whose first-choice leg is live, fits a {@link Word} and needs no
 * error or fragment. It either forwards a frame or leaves it untouched and uncounted for the {@link GeneralPath}, which
 * defines the behaviour.
 */
final class FastPath {
    private static final int BATCH = 256;

    private final RouterState state;
    private final Signals signals;
    private final Hasher hasher;
    private final int labels;
    private final long hops;
    private final long labelCounters;
    private final long routeCounters;
    private final boolean uniform;
    private final boolean popsAtPenultimateHop;
    private final int pipeTtl;
    private final int[] batchFrames = new int[BATCH];
    private final int[] batchAddresses = new int[BATCH];
    private final int[] batchRoutes = new int[BATCH];

    /** Keeps the compiler from dropping the loads that warm the cache. */
    long warmed;

    FastPath(RouterState state, int worker) {
        this.state = state;
        signals = state.signals;
        hasher = new Hasher(state.config);
        labels = state.config.labels();
        hops = state.hops.tableBase();
        labelCounters = state.labelCounters.base(worker);
        routeCounters = state.snapshot.routes().counters().base(worker);
        uniform = state.config.ttlModel() == TtlModel.UNIFORM;
        popsAtPenultimateHop = state.config.ttlModel() != TtlModel.PIPE;
        pipeTtl = state.config.pipeTtl();
    }

    /** Says whether every frame is done. */
    boolean forwardPending(Burst burst, int count, Snapshot tables) {
        long base = burst.address;
        long[] inputs = burst.inputs;
        long[] results = burst.results;
        boolean done = true;
        int batched = 0;
        for (int i = 0; i < count; i++) {
            if (results[i] != Descriptor.PENDING) {
                continue;
            }
            long frame = base + Descriptor.offset(inputs[i]);
            int length = Descriptor.length(inputs[i]);
            if (length >= Ethernet.BYTES + Ipv4.BYTES && Wire.u16(frame + Ethernet.TYPE) == Ethernet.IPV4) {
                batchFrames[batched] = i;
                batchAddresses[batched++] = Wire.i32(frame + Ethernet.BYTES + Ipv4.DESTINATION);
                if (batched == BATCH) {
                    done &= forwardBatch(burst, batched, tables.routes());
                    batched = 0;
                }
            } else {
                results[i] = labelled(base, frame, length, tables.labels().base());
                done &= results[i] != Descriptor.PENDING;
            }
        }
        return (batched == 0 || forwardBatch(burst, batched, tables.routes())) && done;
    }

    private long labelled(long base, long frame, int length, long entries) {
        if (length < SwapPath.SHORTEST_BYTES || Wire.u16(frame + Ethernet.TYPE) != Ethernet.MPLS) {
            return Descriptor.PENDING;
        }
        long top = frame + Ethernet.BYTES;
        long end = frame + length;
        int entry = Wire.i32(top);
        int label = Mpls.label(entry);
        if (label >= labels || Mpls.ttl(entry) <= 1) {
            return Descriptor.PENDING;
        }
        long word = WordArray.getPlain(entries, label);
        if (Word.has(word, Word.GROUP)) {
            long record = Word.record(word);
            word = GroupRecord.firstChoice(record);
            if (word == GroupRecord.BY_BUCKET) {
                word = choose(record, hasher.ofStack(top, end));
            }
        }
        long result = Descriptor.PENDING;
        if (Word.has(word, Word.POP)) {
            result = Word.has(word, Word.LABEL) ? swap(base, top, end, entry, word) : pop(base, top, end, entry, word);
        }
        if (result != Descriptor.PENDING) {
            EntryCounters.count(labelCounters, label, length);
        }
        return result;
    }

    private long swap(long base, long top, long end, int entry, long word) {
        if (!canSend(word, top, end)) {
            return Descriptor.PENDING;
        }
        Wire.put32(top, Mpls.swapped(entry, Word.label(word)));
        return send(base, word, top, end, Ethernet.MPLS);
    }

    private long pop(long base, long top, long end, int entry, long word) {
        long exposed = top + Mpls.BYTES;
        boolean bottom = Mpls.isBottom(entry);
        boolean readable = bottom ? Ip.absence(exposed, end) == null : exposed + Mpls.BYTES <= end;
        if (!popsAtPenultimateHop || !readable || !canSend(word, exposed, end)) {
            return Descriptor.PENDING;
        }
        if (uniform && bottom) {
            Ip.setTtl(exposed, Mpls.ttl(entry) - 1);
        } else if (uniform) {
            Wire.put8(exposed + 3, Mpls.ttl(entry) - 1);
        }
        return send(base, word, exposed, end, bottom ? Ethernet.typeOfIp(Wire.u8(exposed)) : Ethernet.MPLS);
    }

    /** Stages the work, so that the cache misses of a large table overlap. */
    private boolean forwardBatch(Burst burst, int count, RouteTable table) {
        lookUp(burst, count, table);
        long words = table.words().base();
        long sum = 0;
        for (int k = 0; k < count; k++) {
            sum += WordArray.getPlain(words, batchRoutes[k]) + EntryCounters.touch(routeCounters, batchRoutes[k]);
        }
        warmed = sum;
        Ports ports = state.ports;
        boolean done = true;
        for (int k = 0; k < count; k++) {
            int i = batchFrames[k];
            long result = ports.isLocalIpv4(batchAddresses[k])
                    ? Descriptor.PENDING
                    : ipv4(burst.address, burst.inputs[i], words, batchRoutes[k]);
            burst.results[i] = result;
            done &= result != Descriptor.PENDING;
        }
        return done;
    }

    private void lookUp(Burst burst, int count, RouteTable table) {
        if (!table.hasIpv4Classes()) {
            table.lookUp(Tables.ANY_CLASS, batchAddresses, batchRoutes, count);
            return;
        }
        for (int k = 0; k < count; k++) {
            long ip = burst.address + Descriptor.offset(burst.inputs[batchFrames[k]]) + Ethernet.BYTES;
            batchRoutes[k] = table.lookUp(false, Wire.u8(ip + Ipv4.TOS) >>> 5, (long) batchAddresses[k] << 32, 0);
        }
    }

    private long ipv4(long base, long input, long words, int route) {
        long ip = base + Descriptor.offset(input) + Ethernet.BYTES;
        int length = Descriptor.length(input);
        int bytes = Ipv4.totalBytes(ip);
        int ttl = Wire.u8(ip + Ipv4.TTL) - 1;
        if (Wire.u8(ip) != Ipv4.PLAIN
                || bytes < Ipv4.BYTES
                || bytes > length - Ethernet.BYTES
                || ttl <= 0
                || !Ipv4.plainChecksumHolds(ip)) {
            return Descriptor.PENDING;
        }
        long end = ip + bytes;
        long word = WordArray.getPlain(words, route);
        if (Word.has(word, Word.GROUP)) {
            long record = Word.record(word);
            word = GroupRecord.firstChoice(record);
            if (word == GroupRecord.BY_BUCKET) {
                word = choose(record, hasher.ofPlainIpv4(ip, end));
            }
        }
        boolean pushes = Word.has(word, Word.LABEL);
        long top = pushes ? ip - Mpls.BYTES : ip;
        if (!canSend(word, top, end)) {
            return Descriptor.PENDING;
        }
        Ipv4.setTtl(ip, ttl);
        if (pushes) {
            Wire.put32(top, Mpls.entry(Word.label(word), Wire.u8(ip + Ipv4.TOS) >>> 5, true, uniform ? ttl : pipeTtl));
        }
        EntryCounters.count(routeCounters, route, length);
        return send(base, word, top, end, pushes ? Ethernet.MPLS : Ethernet.IPV4);
    }

    private static long choose(long record, long hash) {
        return hash < 0 ? Word.NONE : GroupRecord.firstChoice(record, (int) hash);
    }

    private boolean canSend(long word, long packet, long end) {
        return Word.has(word, Word.HOP)
                && (!Word.has(word, Word.GUARDED) || signals.isUpPlain(Word.signal(word)))
                && HopTable.accepts(HopTable.record(hops, word), (int) (end - packet) + Ethernet.BYTES);
    }

    private long send(long base, long word, long packet, long end, int type) {
        long hop = HopTable.record(hops, word);
        long frame = packet - Ethernet.BYTES;
        HopTable.writeAddresses(hop, frame);
        Wire.put16(frame + Ethernet.TYPE, type);
        return Descriptor.forwarded(Descriptor.of(frame - base, end - frame), HopTable.port(hop));
    }
}
