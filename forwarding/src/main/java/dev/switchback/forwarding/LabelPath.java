package dev.switchback.forwarding;

import dev.switchback.forwarding.packet.internal.Ethernet;
import dev.switchback.forwarding.packet.internal.Ip;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.packet.internal.Wire;
import dev.switchback.forwarding.table.internal.Entries;
import dev.switchback.forwarding.table.internal.GroupRecord;
import dev.switchback.forwarding.table.internal.HopTable;
import dev.switchback.forwarding.table.internal.Signals;
import dev.switchback.forwarding.table.internal.Word;

/** The fast path for a pop that forwards or that routes IPv4, and for a swap or pop that is a group's first choice. */
final class LabelPath {
    private final Signals signals;
    private final Hasher hasher;
    private final Ipv4Path ipv4Path;
    private final int labels;
    private final long hops;
    private final long replica;
    private final boolean uniform;
    private final boolean popsAtPenultimateHop;

    LabelPath(RouterState state, int worker, Hasher hasher, Ipv4Path ipv4Path) {
        this.ipv4Path = ipv4Path;
        this.hasher = hasher;
        signals = state.signals;
        labels = state.config.labels();
        hops = state.hops.tableBase();
        replica = state.snapshot.labels().replica(worker);
        uniform = state.config.ttlModel() == TtlModel.UNIFORM;
        popsAtPenultimateHop = state.config.ttlModel() != TtlModel.PIPE;
    }

    /** Returns how many frames it forwarded. */
    int forwardPending(Burst burst, int count, Snapshot tables) {
        long base = burst.address;
        long[] inputs = burst.inputs;
        long[] results = burst.results;
        int forwarded = 0;
        for (int i = 0; i < count; i++) {
            long frame = base + Descriptor.offset(inputs[i]);
            int length = Descriptor.length(inputs[i]);
            if (results[i] == Descriptor.PENDING
                    && length >= SwapPath.SHORTEST_BYTES
                    && Wire.holds16(frame + Ethernet.TYPE, Ethernet.MPLS)) {
                results[i] = forward(base, frame, length, tables);
                forwarded += results[i] == Descriptor.PENDING ? 0 : 1;
            }
        }
        return forwarded;
    }

    private long forward(long base, long frame, int length, Snapshot tables) {
        long top = frame + Ethernet.BYTES;
        long end = frame + length;
        int old = Wire.i32(top);
        if (Mpls.label(old) >= labels || Mpls.ttl(old) <= 1) {
            return Descriptor.PENDING;
        }
        long entry = Entries.entry(replica, Mpls.label(old));
        long word = Entries.wordPlain(entry, tables.labels().bank());
        if (Word.has(word, Word.GROUP)) {
            word = firstChoice(Word.record(word), top, end);
        }
        long result = Descriptor.PENDING;
        if (word == Word.POP_AND_LOOK_UP && Mpls.isBottom(old)) {
            result = ipv4Path.forwardExposed(base, top + Mpls.BYTES, end, length, Mpls.ttl(old), tables.routes());
        } else if (Word.has(word, Word.POP)) {
            result = Word.has(word, Word.LABEL) ? swap(base, top, end, old, word) : pop(base, top, end, old, word);
        }
        if (result != Descriptor.PENDING) {
            Entries.count(entry, length);
        }
        return result;
    }

    private long firstChoice(long record, long top, long end) {
        long word = GroupRecord.firstChoice(record);
        if (!Word.has(word, Word.GROUP)) {
            return word;
        }
        long hash = hasher.ofStack(top, end);
        return hash < 0 ? Word.NONE : GroupRecord.byBucket(record, word, (int) hash);
    }

    private long swap(long base, long top, long end, int old, long word) {
        long hop = HopTable.record(hops, word);
        if (!Egress.canSend(word, hop, signals, top, end)) {
            return Descriptor.PENDING;
        }
        Wire.put32(top, Mpls.swapped(old, Word.label(word)));
        return Egress.send(base, hop, top, end, Ethernet.MPLS);
    }

    private long pop(long base, long top, long end, int old, long word) {
        long hop = HopTable.record(hops, word);
        long exposed = top + Mpls.BYTES;
        boolean bottom = Mpls.isBottom(old);
        boolean readable = bottom ? Ip.absence(exposed, end) == null : exposed + Mpls.BYTES <= end;
        if (!popsAtPenultimateHop || !readable || !Egress.canSend(word, hop, signals, exposed, end)) {
            return Descriptor.PENDING;
        }
        if (uniform && bottom) {
            Ip.setTtl(exposed, Mpls.ttl(old) - 1);
        } else if (uniform) {
            Wire.put8(exposed + 3, Mpls.ttl(old) - 1);
        }
        return Egress.send(base, hop, exposed, end, bottom ? Ethernet.typeOfIp(Wire.u8(exposed)) : Ethernet.MPLS);
    }
}
