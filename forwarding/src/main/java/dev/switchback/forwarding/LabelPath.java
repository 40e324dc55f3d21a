package dev.switchback.forwarding;

import dev.switchback.forwarding.packet.internal.Ethernet;
import dev.switchback.forwarding.packet.internal.Ip;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.packet.internal.Wire;
import dev.switchback.forwarding.table.internal.Bank;
import dev.switchback.forwarding.table.internal.GroupRecord;
import dev.switchback.forwarding.table.internal.Word;

/**
 * The fast path for a pop that forwards or that routes IPv4, for a swap or pop that is a group's first or second
 * choice, and for a swap on to a bypass of one label.
 */
final class LabelPath {
    private final Egress egress;
    private final Hasher hasher;
    private final IpPath ipPath;
    private final int labels;
    private final int worker;
    private final int maxStackBytes;
    private final boolean uniform;
    private final boolean popsAtPenultimateHop;

    LabelPath(RouterState state, int worker, Hasher hasher, IpPath ipPath) {
        this.ipPath = ipPath;
        this.hasher = hasher;
        this.worker = worker;
        egress = new Egress(state);
        labels = state.config.labels();
        maxStackBytes = state.config.maxStackDepth() * Mpls.BYTES;
        uniform = state.config.ttlModel() == TtlModel.UNIFORM;
        popsAtPenultimateHop = state.config.ttlModel() != TtlModel.PIPE;
    }

    /** Returns how many frames it forwarded. */
    int forwardPending(Burst burst, int count, Snapshot tables) {
        long base = burst.address;
        long[] inputs = burst.inputs;
        long[] results = burst.results;
        Bank bank = tables.labels().bank(worker);
        int forwarded = 0;
        for (int i = 0; i < count; i++) {
            long frame = base + Descriptor.offset(inputs[i]);
            int length = Descriptor.length(inputs[i]);
            if (results[i] == Descriptor.PENDING
                    && length >= SwapPath.SHORTEST_BYTES
                    && Wire.holds16(frame + Ethernet.TYPE, Ethernet.MPLS)) {
                results[i] = forward(base, frame, length, bank, tables);
                forwarded += results[i] == Descriptor.PENDING ? 0 : 1;
            }
        }
        return forwarded;
    }

    private long forward(long base, long frame, int length, Bank bank, Snapshot tables) {
        long top = frame + Ethernet.BYTES;
        long end = frame + length;
        int old = Wire.i32(top);
        if (Mpls.label(old) >= labels || Mpls.ttl(old) <= 1) {
            return Descriptor.PENDING;
        }
        long entry = Bank.entry(bank.base(), Mpls.label(old));
        long word = Bank.wordPlain(entry);
        if (Word.has(word, Word.GROUP)) {
            word = choose(Word.record(word), top, end, tables.bypasses());
        }
        long result = Descriptor.PENDING;
        if (word == Word.POP_AND_LOOK_UP && Mpls.isBottom(old)) {
            result = ipPath.forwardExposed(base, top + Mpls.BYTES, end, length, Mpls.ttl(old), tables.routes());
        } else if (Word.has(word, Word.POP) && Word.has(word, Word.LABEL)) {
            result = swap(base, top, end, old, word, tables.bypasses());
        } else if (Word.has(word, Word.POP)) {
            result = pop(base, top, end, old, word);
        }
        if (result != Descriptor.PENDING) {
            bank.count(entry, length);
        }
        return result;
    }

    private long choose(long record, long top, long end, Bypasses bypasses) {
        long first = firstChoice(record, top, end);
        if (!egress.isDead(first, bypasses)) {
            return first;
        }
        long second = GroupRecord.secondChoice(record);
        if (!Word.has(second, Word.GROUP)) {
            return second;
        }
        long hash = hasher.ofStack(top, end);
        return hash < 0 ? Word.NONE : GroupRecord.secondByBucket(record, second, (int) hash);
    }

    private long firstChoice(long record, long top, long end) {
        long word = GroupRecord.firstChoice(record);
        if (!Word.has(word, Word.GROUP)) {
            return word;
        }
        long hash = hasher.ofStack(top, end);
        return hash < 0 ? Word.NONE : GroupRecord.firstByBucket(record, word, (int) hash);
    }

    private long swap(long base, long top, long end, int old, long word, Bypasses bypasses) {
        if (!egress.canSend(word, Ethernet.BYTES + end - top)) {
            return egress.needsBypass(word) ? swapOnBypass(base, top, end, old, word, bypasses) : Descriptor.PENDING;
        }
        Wire.put32(top, Mpls.swapped(old, Word.label(word)));
        return egress.send(base, word, top, end, Ethernet.MPLS);
    }

    private long swapOnBypass(long base, long top, long end, int old, long word, Bypasses bypasses) {
        InstalledGroup bypass = bypasses.serving(Word.hop(word), Mpls.trafficClass(old));
        long detour = bypass == null ? Word.NONE : firstChoice(bypass.record, top, end);
        long above = top - Mpls.BYTES;
        long payload = Mpls.isBottom(old) ? top + Mpls.BYTES : Mpls.payload(top, end);
        if (!Word.has(detour, Word.LABEL)
                || !egress.canSend(detour, Ethernet.BYTES + end - above)
                || payload == 0
                || payload - above > maxStackBytes) {
            return Descriptor.PENDING;
        }
        Wire.put32(top, Mpls.swapped(old, Word.label(word)));
        Wire.put32(above, Mpls.swapped(old, Word.label(detour)) & ~Mpls.BOTTOM);
        return egress.send(base, detour, above, end, Ethernet.MPLS);
    }

    private long pop(long base, long top, long end, int old, long word) {
        long exposed = top + Mpls.BYTES;
        boolean bottom = Mpls.isBottom(old);
        boolean readable = bottom ? Ip.absence(exposed, end) == null : exposed + Mpls.BYTES <= end;
        if (!popsAtPenultimateHop || !readable || !egress.canSend(word, Ethernet.BYTES + end - exposed)) {
            return Descriptor.PENDING;
        }
        if (uniform && bottom) {
            Ip.setTtl(exposed, Mpls.ttl(old) - 1);
        } else if (uniform) {
            Wire.put8(exposed + 3, Mpls.ttl(old) - 1);
        }
        return egress.send(base, word, exposed, end, bottom ? Ethernet.typeOfIp(Wire.u8(exposed)) : Ethernet.MPLS);
    }
}
