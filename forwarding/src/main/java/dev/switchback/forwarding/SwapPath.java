package dev.switchback.forwarding;

import dev.switchback.forwarding.packet.internal.Ethernet;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.packet.internal.Wire;
import dev.switchback.forwarding.table.internal.EntryCounters;
import dev.switchback.forwarding.table.internal.HopTable;
import dev.switchback.forwarding.table.internal.Word;
import dev.switchback.forwarding.table.internal.WordArray;

/**
 * The first pass over a burst: swaps one label for another where nothing more is needed, and marks every other frame
 * {@link Descriptor#PENDING}. Its loop makes no call, so everything stays in registers.
 */
final class SwapPath {
    static final int SHORTEST_BYTES = Ethernet.BYTES + Mpls.BYTES;

    /** Entries and counters for fewer labels stay in the second-level cache, and warming them only costs. */
    private static final int FEWEST_LABELS_TO_WARM = 32_768;

    private final int labels;
    private final long hops;
    private final long counters;

    /** Keeps the compiler from dropping the loads that warm the cache. */
    long warmed;

    SwapPath(RouterState state, int worker) {
        labels = state.config.labels();
        hops = state.hops.tableBase();
        counters = state.labelCounters.base(worker);
    }

    /** Says whether every frame is done. */
    boolean forward(Burst burst, int count, Snapshot tables) {
        long entries = tables.labels().base();
        if (labels >= FEWEST_LABELS_TO_WARM && count > 1) {
            warm(burst.address, burst.inputs, count, entries);
        }
        return swap(burst.address, burst.inputs, burst.results, count, entries);
    }

    /** Java has no prefetch instruction, but the misses of a short loop of independent loads overlap as well. */
    private void warm(long base, long[] inputs, int count, long entries) {
        long sum = 0;
        for (int i = 0; i < count; i++) {
            long frame = base + Descriptor.offset(inputs[i]);
            if (Descriptor.length(inputs[i]) >= SHORTEST_BYTES && Wire.u16(frame + Ethernet.TYPE) == Ethernet.MPLS) {
                int label = Mpls.label(Wire.i32(frame + Ethernet.BYTES));
                if (label < labels) {
                    sum += WordArray.getPlain(entries, label) + EntryCounters.touch(counters, label);
                }
            }
        }
        warmed = sum;
    }

    private boolean swap(long base, long[] inputs, long[] results, int count, long entries) {
        boolean done = true;
        for (int i = 0; i < count; i++) {
            long input = inputs[i];
            long frame = base + Descriptor.offset(input);
            int length = Descriptor.length(input);
            if (length >= SHORTEST_BYTES && Wire.u16(frame + Ethernet.TYPE) == Ethernet.MPLS) {
                int entry = Wire.i32(frame + Ethernet.BYTES);
                int label = Mpls.label(entry);
                long word = label < labels ? WordArray.getPlain(entries, label) : Word.NONE;
                long hop = HopTable.record(hops, word);
                if (Word.isPlainSwap(word) && Mpls.ttl(entry) > 1 && HopTable.accepts(hop, length)) {
                    HopTable.writeAddresses(hop, frame);
                    Wire.put32(frame + Ethernet.BYTES, Mpls.swapped(entry, Word.label(word)));
                    EntryCounters.count(counters, label, length);
                    results[i] = Descriptor.forwarded(input, HopTable.port(hop));
                    continue;
                }
            }
            results[i] = Descriptor.PENDING;
            done = false;
        }
        return done;
    }
}
