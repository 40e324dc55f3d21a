package dev.switchback.forwarding.internal.pipeline;

import dev.switchback.forwarding.internal.burst.BurstFrames;
import dev.switchback.forwarding.internal.burst.Descriptor;
import dev.switchback.forwarding.internal.compiled.HopRecord;
import dev.switchback.forwarding.internal.compiled.Word;
import dev.switchback.forwarding.internal.pipeline.lookup.LabelLookup;
import dev.switchback.forwarding.internal.table.Bank;
import dev.switchback.forwarding.internal.table.ForwardingState;
import dev.switchback.forwarding.packet.internal.Ethernet;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.packet.internal.Wire;

/**
 * The commonest job of an LSR, in a loop of its own before the stages: swaps one label for another between untagged
 * ports, and leaves every other frame untouched. The loop makes no call, so everything stays in registers.
 */
final class SwapLoop {
    private static final int SHORTEST_BYTES = Ethernet.BYTES + Mpls.BYTES;

    /** Keeps the compiler from dropping the loads that warm the cache. */
    long warmed;

    private final int labels;
    private final Bank bank;

    SwapLoop(ForwardingState state, int worker) {
        labels = state.settings.labels();
        bank = state.labels.bank(worker);
    }

    /** Starts the loads of a whole burst's entries, if the table is too large for the cache. */
    void warm(BurstFrames burst, int count) {
        if (labels < LabelLookup.MIN_LABELS_TO_WARM || count < 2) {
            return;
        }
        long[] inputs = burst.inputs;
        long base = burst.address + Ethernet.BYTES;
        long entries = bank.base();
        int last = labels - 1;
        long sum = 0;
        for (int i = 0; i < count; i++) {
            int label = Mpls.label(Wire.i32(base + Descriptor.offset(inputs[i])));
            sum += Bank.wordPlain(Bank.entry(entries, Math.min(label, last)));
        }
        warmed = sum;
    }

    /** Swaps what it can of up to 64 frames, and returns the set of the others. */
    long forward(BurstFrames burst, int from, int to) {
        long[] inputs = burst.inputs;
        long[] results = burst.results;
        long base = burst.address;
        long entries = bank.base();
        long others = 0;
        for (int i = from; i < to; i++) {
            long input = inputs[i];
            long frame = base + Descriptor.offset(input);
            int length = Descriptor.length(input);
            int top = Wire.i32(frame + Ethernet.BYTES);
            if (length >= SHORTEST_BYTES
                    && Wire.holds16(frame + Ethernet.TYPE, Ethernet.MPLS)
                    && Mpls.label(top) < labels
                    && Mpls.ttl(top) > 1) {
                long entry = Bank.entry(entries, Mpls.label(top));
                long word = Bank.wordPlain(entry);
                long hop = HopRecord.ofPlainSwap(word);
                if (Word.isPlainSwap(word) && length <= HopRecord.longestUntaggedFrame(hop) && HopRecord.isUp(hop)) {
                    HopRecord.writeAddresses(hop, frame);
                    Wire.put32(frame + Ethernet.BYTES, Word.labelField(word) | Mpls.bitsAfterHop(top));
                    bank.count(entry, length);
                    results[i] = Descriptor.forwarded(input, HopRecord.port(hop));
                    continue;
                }
            }
            // A batch starts at a multiple of 64, and a shift takes its count modulo that.
            others |= 1L << i;
        }
        return others;
    }
}
