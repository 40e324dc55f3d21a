package dev.switchback.forwarding.internal.pipeline.lookup;

import dev.switchback.forwarding.internal.batch.Batch;
import dev.switchback.forwarding.internal.batch.Frame;
import dev.switchback.forwarding.internal.batch.TopHeader;
import dev.switchback.forwarding.internal.compiled.VersionedWords;
import dev.switchback.forwarding.internal.compiled.Word;
import dev.switchback.forwarding.internal.table.Bank;
import dev.switchback.forwarding.internal.table.ForwardingState;
import dev.switchback.forwarding.packet.DropReason;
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
    private final Bank bank;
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
            warm(batch.labelled);
        }
        long special = match(batch.labelled);
        for (int round = 1; special != 0; round++) {
            long again = followSpecial(special);
            if (again == 0 || round == MAX_ROUNDS) {
                return;
            }
            special = match(again);
            inheritTtl(batch, header, again);
        }
    }

    /** Java has no prefetch instruction, but the misses of a very short loop of independent loads overlap as well. */
    private void warm(long frames) {
        long records = batch.records;
        long entries = bank.base();
        int last = labels - 1;
        long sum = 0;
        for (long rest = frames; rest != 0; rest &= rest - 1) {
            int label = Mpls.label(Wire.i32(Frame.top(Batch.first(records, rest))));
            sum += Bank.wordPlain(Bank.entry(entries, Math.min(label, last)));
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
            long top = Frame.top(frame);
            long end = Frame.end(frame);
            int entry = Wire.i32(top);
            if (top + Mpls.BYTES > end || Mpls.ttl(entry) <= 1 || Mpls.label(entry) >= labels) {
                declined |= Long.lowestOneBit(rest);
                continue;
            }
            long address = Bank.entry(entries, Mpls.label(entry));
            long word = Bank.wordPlain(address);
            header.enterLabel(frame, top, end, entry);
            if (Word.isSpecial(word)) {
                special |= Long.lowestOneBit(rest);
                continue;
            }
            Frame.setTarget(frame, word);
            Frame.addCounted(frame);
            bank.count(address, Frame.bytes(frame));
            grouped |= Word.groupBit(word) << Long.numberOfTrailingZeros(rest);
        }
        batch.matched |= frames & ~(declined | special);
        batch.grouped |= grouped;
        return special;
    }

    /** Returns the frames that have exposed another label. */
    private long followSpecial(long frames) {
        long labelled = 0;
        for (long rest = frames; rest != 0; rest &= rest - 1) {
            long frame = Batch.first(batch.records, rest);
            long bit = Long.lowestOneBit(rest);
            if (!popsToLookUp(frame, bit)) {
                continue;
            }
            Frame.setCarriedTtl(frame, Frame.ttl(frame));
            if (Frame.isLabelled(frame)) {
                labelled |= bit;
            } else if (TopHeader.isIpv6(frame)) {
                batch.ipv6 |= bit;
            } else {
                batch.ipv4 |= bit;
            }
        }
        return labelled;
    }

    private boolean popsToLookUp(long frame, long bit) {
        int label = Mpls.label(TopHeader.entry(frame));
        if (label < Mpls.FIRST_UNRESERVED) {
            return header.popReserved(frame, Frame.top(frame) != Frame.first(frame)) == null;
        }
        long address = Bank.entry(bank.base(), label);
        long word = VersionedWords.readOwn(address, batch.version);
        if (word == Word.NONE) {
            return false;
        }
        Frame.addCounted(frame);
        bank.count(address, Frame.bytes(frame));
        if (word == Word.POP_AND_LOOK_UP) {
            return header.pop(frame) == null;
        }
        follow(batch, frame, bit, word);
        return false;
    }

    /** Sorts a frame by a word that the tight loops left aside. One with no entry stays for the per-packet path. */
    static void follow(Batch batch, long frame, long bit, long word) {
        if (word == Word.HOST) {
            batch.punt(bit);
        } else if (word == Word.DISCARD) {
            batch.drop(bit, DropReason.DISCARDED);
        } else if (!Word.isSpecial(word)) {
            Frame.setTarget(frame, word);
            batch.matched |= bit;
            batch.grouped |= Word.isGroup(word) ? bit : 0;
        }
    }

    /** Gives headers that were looked up beneath a popped label the TTL that it handed down. */
    static void inheritTtl(Batch batch, TopHeader header, long frames) {
        if (header.popsHandDownTtl()) {
            for (long rest = frames; rest != 0; rest &= rest - 1) {
                long frame = Batch.first(batch.records, rest);
                header.setTtl(frame, Frame.carriedTtl(frame));
            }
        }
    }
}
