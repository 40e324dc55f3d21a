package dev.switchback.forwarding.internal.pipeline.lookup;

import dev.switchback.forwarding.internal.batch.Batch;
import dev.switchback.forwarding.internal.batch.FrameRecord;
import dev.switchback.forwarding.internal.batch.TopHeader;
import dev.switchback.forwarding.internal.compiled.TargetWord;
import dev.switchback.forwarding.internal.compiled.VersionedWords;
import dev.switchback.forwarding.internal.table.ForwardingState;
import dev.switchback.forwarding.internal.table.WorkerEntries;
import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.forwarding.packet.internal.Ip;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.packet.internal.Wire;

/** Looks labels up in the ILM. A frame whose label is popped to look up again rejoins the set of what that exposes. */
public final class LabelLookup {
    /** A deeper stack of labels that end at this router goes to the per-packet path. */
    private static final int MAX_ROUNDS = 8;

    /** Entries and counters for fewer labels stay in the second-level cache, and warming them only costs. */
    public static final int MIN_LABELS_TO_WARM = 32_768;

    /** Keeps the compiler from dropping the loads that warm the cache. */
    long warmed;

    private final Batch batch;
    private final TopHeader header;
    private final WorkerEntries bank;
    private final int labels;

    public LabelLookup(ForwardingState state, int worker, Batch batch, TopHeader header) {
        this.batch = batch;
        this.header = header;
        bank = state.labels.bank(worker);
        labels = Math.max(state.settings.labels(), Mpls.FIRST_UNRESERVED);
    }

    /** For the frames that arrived with a label. */
    public void lookUp() {
        if (labels >= MIN_LABELS_TO_WARM) {
            warm(batch.arrivedLabelled);
        }
        long special = match(batch.arrivedLabelled);
        for (int round = 1; special != 0; round++) {
            long again = followSpecial(special);
            if (again == 0 || round == MAX_ROUNDS) {
                return;
            }
            special = match(again);
        }
    }

    /** Java has no prefetch instruction, but the misses of a very short loop of independent loads overlap as well. */
    private void warm(long frames) {
        long records = batch.records;
        long entries = bank.base();
        int last = labels - 1;
        long sum = 0;
        for (long rest = frames; rest != 0; rest &= rest - 1) {
            int label = Mpls.label(Wire.i32(FrameRecord.top(Batch.first(records, rest))));
            sum += WorkerEntries.wordPlain(WorkerEntries.entry(entries, Math.min(label, last)));
        }
        warmed = sum;
    }

    /** Returns the frames whose entry is neither a leg nor a group. */
    private long match(long frames) {
        long records = batch.records;
        long entries = bank.base();
        long declined = 0;
        long special = 0;
        long grouped = 0;
        for (long rest = frames; rest != 0; rest &= rest - 1) {
            long frame = Batch.first(records, rest);
            long top = FrameRecord.top(frame);
            int entry = Wire.i32(top);
            if (top + Mpls.BYTES > FrameRecord.end(frame) || Mpls.ttl(entry) <= 1 || Mpls.label(entry) >= labels) {
                declined |= Long.lowestOneBit(rest);
                continue;
            }
            long address = WorkerEntries.entry(entries, Mpls.label(entry));
            long word = WorkerEntries.wordPlain(address);
            if (TargetWord.isSpecial(word)) {
                special |= Long.lowestOneBit(rest);
                continue;
            }
            FrameRecord.setTarget(frame, word);
            bank.count(address, FrameRecord.bytes(frame));
            grouped |= TargetWord.groupBit(word) << Long.numberOfTrailingZeros(rest);
        }
        batch.matched |= frames & ~(declined | special);
        batch.counted |= frames & ~(declined | special);
        batch.grouped |= grouped;
        return special;
    }

    /** Returns the frames that have exposed another label. */
    private long followSpecial(long frames) {
        long labelled = 0;
        for (long rest = frames; rest != 0; rest &= rest - 1) {
            long frame = Batch.first(batch.records, rest);
            long bit = Long.lowestOneBit(rest);
            int entry = Wire.i32(FrameRecord.top(frame));
            if (Mpls.label(entry) < Mpls.FIRST_UNRESERVED ? !popReserved(frame, bit) : !follow(frame, bit, entry)) {
                continue;
            }
            batch.popped |= bit;
            long top = FrameRecord.top(frame);
            if (!Mpls.isBottom(Wire.i32(top - Mpls.BYTES))) {
                labelled |= bit;
            } else if (Ip.version(top) == 6) {
                batch.ipv6 |= bit;
            } else {
                batch.ipv4 |= bit;
            }
        }
        return labelled;
    }

    private boolean popReserved(long frame, long bit) {
        header.enter(batch, frame, bit);
        FrameRecord.setCarriedTtl(frame, FrameRecord.ttl(frame));
        return header.popReserved(frame, (batch.popped & bit) != 0) == null;
    }

    /** Says whether the label was popped to look up again. */
    private boolean follow(long frame, long bit, int entry) {
        long address = WorkerEntries.entry(bank.base(), Math.min(Mpls.label(entry), labels - 1));
        long word = WorkerEntries.wordPlain(address);
        if (word != TargetWord.POP_AND_LOOK_UP) {
            word = VersionedWords.readOwn(address, batch.version);
        }
        if (word == TargetWord.NONE) {
            return false;
        }
        FrameRecord.addCounted(frame);
        bank.count(address, FrameRecord.bytes(frame));
        long next = FrameRecord.top(frame) + Mpls.BYTES;
        if (word != TargetWord.POP_AND_LOOK_UP || TopHeader.faultBeneath(entry, next, FrameRecord.end(frame)) != null) {
            sort(batch, frame, bit, word);
            return false;
        }
        if ((batch.popped & bit) == 0) {
            FrameRecord.setCarriedTtl(frame, Mpls.ttl(entry) - 1);
        }
        FrameRecord.setTop(frame, next);
        return true;
    }

    /** Sorts a frame by a word that the tight loops left aside. One with no entry stays for the per-packet path. */
    static void sort(Batch batch, long frame, long bit, long word) {
        if (word == TargetWord.HOST) {
            batch.punt(bit);
        } else if (word == TargetWord.DISCARD) {
            batch.drop(bit, DropReason.DISCARDED);
        } else if (!TargetWord.isSpecial(word)) {
            FrameRecord.setTarget(frame, word);
            batch.matched |= bit;
            batch.grouped |= TargetWord.isGroup(word) ? bit : 0;
        }
    }
}
