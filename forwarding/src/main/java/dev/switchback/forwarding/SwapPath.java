package dev.switchback.forwarding;

import dev.switchback.forwarding.packet.internal.Ethernet;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.packet.internal.Wire;
import dev.switchback.forwarding.table.internal.Bank;
import dev.switchback.forwarding.table.internal.HopTable;
import dev.switchback.forwarding.table.internal.Word;
import java.util.Arrays;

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
    private final int worker;

    /** Keeps the compiler from dropping the loads that warm the cache. */
    long warmed;

    SwapPath(RouterState state, int worker) {
        labels = state.config.labels();
        hops = state.hops.tableBase();
        this.worker = worker;
    }

    /** Returns how many frames it left pending. */
    int forward(Burst burst, int count, Snapshot tables) {
        Bank bank = tables.labels().bank(worker);
        if (labels >= FEWEST_LABELS_TO_WARM && count > 1) {
            warm(burst.address, burst.inputs, burst.results, count, bank.base());
        }
        return swap(burst.address, burst.inputs, burst.results, count, bank);
    }

    /** Leaves every frame pending, and returns how many that is. */
    static int skip(Burst burst, int count) {
        Arrays.fill(burst.results, 0, count, Descriptor.PENDING);
        return count;
    }

    /** Java has no prefetch instruction, but the misses of a very short loop of independent loads overlap as well. */
    private void warm(long base, long[] inputs, long[] scratch, int count, long entries) {
        int found = 0;
        for (int i = 0; i < count; i++) {
            long frame = base + Descriptor.offset(inputs[i]);
            if (Descriptor.length(inputs[i]) >= SHORTEST_BYTES && Wire.holds16(frame + Ethernet.TYPE, Ethernet.MPLS)) {
                int label = Mpls.label(Wire.i32(frame + Ethernet.BYTES));
                if (label < labels) {
                    scratch[found++] = Bank.entry(entries, label);
                }
            }
        }
        long sum = 0;
        for (int k = 0; k < found; k++) {
            sum += Bank.wordPlain(scratch[k]);
        }
        warmed = sum;
    }

    private int swap(long base, long[] inputs, long[] results, int count, Bank bank) {
        long entries = bank.base();
        int pending = 0;
        for (int i = 0; i < count; i++) {
            long input = inputs[i];
            long frame = base + Descriptor.offset(input);
            int length = Descriptor.length(input);
            if (length >= SHORTEST_BYTES && Wire.holds16(frame + Ethernet.TYPE, Ethernet.MPLS)) {
                int top = Wire.i32(frame + Ethernet.BYTES);
                long entry = Bank.entry(entries, Mpls.label(top));
                long word = Mpls.label(top) < labels ? Bank.wordPlain(entry) : Word.NONE;
                long hop = HopTable.record(hops, word);
                if (Word.isPlainSwap(word) && Mpls.ttl(top) > 1 && HopTable.accepts(hop, length)) {
                    HopTable.writeAddresses(hop, frame);
                    Wire.put32(frame + Ethernet.BYTES, Mpls.swapped(top, Word.label(word)));
                    bank.count(entry, length);
                    results[i] = Descriptor.forwarded(input, HopTable.port(hop));
                    continue;
                }
            }
            results[i] = Descriptor.PENDING;
            pending++;
        }
        return pending;
    }
}
