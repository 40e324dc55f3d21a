package dev.switchback.forwarding.internal.pipeline;

import dev.switchback.forwarding.internal.batch.TtlRules;
import dev.switchback.forwarding.internal.burst.BurstFrames;
import dev.switchback.forwarding.internal.burst.Descriptor;
import dev.switchback.forwarding.internal.compiled.HopRecord;
import dev.switchback.forwarding.internal.compiled.LegRecord;
import dev.switchback.forwarding.internal.compiled.TargetWord;
import dev.switchback.forwarding.internal.pipeline.lookup.LabelLookup;
import dev.switchback.forwarding.internal.pipeline.rewrite.Rewriter;
import dev.switchback.forwarding.internal.table.ForwardingState;
import dev.switchback.forwarding.internal.table.WorkerEntries;
import dev.switchback.forwarding.packet.internal.Ethernet;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.packet.internal.Wire;

/**
 * The two commonest jobs of a transit LSR, in one short loop before the stages: the swap of one label for another, and
 * the penultimate hop's pop. It takes untagged frames whose entry is one plain leg, and leaves all others untouched.
 */
final class TransitLoop {
    private static final int SHORTEST_BYTES = Ethernet.BYTES + Mpls.BYTES;

    /** Keeps the compiler from dropping the loads that warm the cache. */
    long warmed;

    private final int labels;
    private final WorkerEntries bank;
    private final TtlRules rules;

    /** A field, so that it takes no register. */
    private long others;

    TransitLoop(ForwardingState state, int worker, TtlRules rules) {
        this.rules = rules;
        labels = state.settings.labels();
        bank = state.labels.bank(worker);
    }

    /** Starts the loads of some frames' entries, if the table is too large for the cache. */
    void warm(BurstFrames burst, int from, int to) {
        if (labels < LabelLookup.MIN_LABELS_TO_WARM || to - from < 2) {
            return;
        }
        long[] inputs = burst.inputs;
        long base = burst.address + Ethernet.BYTES;
        long entries = bank.base();
        int last = labels - 1;
        long sum = 0;
        for (int i = from; i < to; i++) {
            int label = Mpls.label(Wire.i32(base + Descriptor.offset(inputs[i])));
            sum += WorkerEntries.wordPlain(WorkerEntries.entry(entries, Math.min(label, last)));
        }
        warmed = sum;
    }

    /** Forwards what it can of up to 64 frames, and returns the set of the others. */
    long forward(BurstFrames burst, int from, int to) {
        long[] inputs = burst.inputs;
        long[] results = burst.results;
        long base = burst.address;
        long entries = bank.base();
        others = 0;
        for (int i = from; i < to; i++) {
            long input = inputs[i];
            long frame = base + Descriptor.offset(input);
            int length = Descriptor.length(input);
            int top = Wire.i32(frame + Ethernet.BYTES);
            if (length >= SHORTEST_BYTES
                    && Wire.holds16(frame + Ethernet.TYPE, Ethernet.MPLS)
                    && Mpls.label(top) < labels
                    && Mpls.ttl(top) > 1) {
                long entry = WorkerEntries.entry(entries, Mpls.label(top));
                long word = WorkerEntries.wordPlain(entry);
                long leg = TargetWord.record(word);
                long hop = HopRecord.ofSwapLeg(leg);
                if (TargetWord.isLeg(word) && length <= LegRecord.longestPlainSwap(leg) && HopRecord.isUp(hop)) {
                    HopRecord.writeUntaggedMplsHeader(hop, frame);
                    Wire.put32(frame + Ethernet.BYTES, TargetWord.labelField(word) | Mpls.bitsAfterHop(top));
                    bank.count(entry, length);
                    results[i] = Descriptor.forwarded(input, HopRecord.port(hop));
                    continue;
                }
                if (TargetWord.isLeg(word)
                        && LegRecord.onlyPops(leg)
                        && (results[i] = pop(base, frame, length, leg)) != 0) {
                    bank.count(entry, length);
                    continue;
                }
            }
            // The first index is a multiple of 64, and a shift takes its count modulo that.
            others |= 1L << i;
        }
        return others;
    }

    /** Returns the frame's descriptor, or 0 if it leaves the frame alone. */
    private long pop(long base, long frame, int length, long leg) {
        if (LegRecord.doubtBit(leg) != 0 || length - SHORTEST_BYTES > HopRecord.mtu(LegRecord.hop(leg))) {
            return 0;
        }
        int bits = Mpls.bitsAfterHop(Wire.i32(frame + Ethernet.BYTES));
        int type = Rewriter.popLast(rules, frame + SHORTEST_BYTES, frame + length, bits);
        return type == 0 ? 0 : Rewriter.finish(LegRecord.hop(leg), base, frame + SHORTEST_BYTES, frame + length, type);
    }
}
