package dev.switchback.forwarding.internal.pipeline.lookup;

import dev.switchback.forwarding.internal.batch.Batch;
import dev.switchback.forwarding.internal.batch.FrameList;
import dev.switchback.forwarding.internal.batch.FrameRecord;
import dev.switchback.forwarding.internal.batch.PacketState;
import dev.switchback.forwarding.internal.batch.TopHeader;
import dev.switchback.forwarding.internal.batch.TtlRules;
import dev.switchback.forwarding.internal.compiled.TargetWord;
import dev.switchback.forwarding.internal.compiled.VersionedWords;
import dev.switchback.forwarding.internal.table.ForwardingState;
import dev.switchback.forwarding.internal.table.WorkerEntries;
import dev.switchback.forwarding.packet.internal.Ip;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.packet.internal.Wire;

/** Looks labels up in the ILM. A frame whose label is popped to look up again joins the list of what that exposes. */
public final class LabelLookup {
    /** A deeper stack of labels that end at this router goes to the per-packet path. */
    private static final int MAX_POPPED_BYTES = 16 * Mpls.BYTES;

    private static final int FOUR_LABELS_BYTES = 4 * Mpls.BYTES;

    /** Entries and counters for fewer labels stay in the second-level cache, and warming them only costs. */
    public static final int MIN_LABELS_TO_WARM = 32_768;

    /** Keeps the compiler from dropping the loads that warm the cache. */
    long warmed;

    private final Batch batch;
    private final PacketState packet;
    private final TopHeader header;
    private final TtlRules rules;
    private final WorkerEntries bank;
    private final int labels;

    /** A list of the frames that {@link #match} sets aside. It is a field, so that it takes no register. */
    private long special;

    public LabelLookup(ForwardingState state, int worker, Batch batch, PacketState packet, TopHeader header) {
        this.batch = batch;
        this.packet = packet;
        this.header = header;
        rules = header.rules;
        bank = state.labels.bank(worker);
        labels = Math.max(state.settings.labels(), Mpls.FIRST_UNRESERVED);
    }

    /** For the frames that arrived with a label. */
    public void lookUp() {
        if (labels >= MIN_LABELS_TO_WARM) {
            warm(batch.labelled);
        }
        for (long frames = batch.labelled; frames != 0; frames = special == 0 ? 0 : followSpecial()) {
            special = 0;
            match(frames);
        }
    }

    /** Java has no prefetch instruction, but the misses of a very short loop of independent loads overlap as well. */
    private void warm(long frames) {
        long entries = bank.base();
        int last = labels - 1;
        long sum = 0;
        for (long frame = frames; frame != 0; frame = FrameRecord.next(frame)) {
            int label = Mpls.label(Wire.i32(FrameRecord.top(frame)));
            sum += WorkerEntries.wordPlain(WorkerEntries.entry(entries, Math.min(label, last)));
        }
        warmed = sum;
    }

    private void match(long frames) {
        long entries = bank.base();
        long grouped = batch.grouped.end;
        long next;
        for (long frame = frames; frame != 0; frame = next) {
            next = FrameRecord.next(frame);
            long top = FrameRecord.top(frame);
            int entry = Wire.i32(top);
            int kind = FrameRecord.LABEL;
            if (top + FOUR_LABELS_BYTES > FrameRecord.end(frame) || !Mpls.endsWithinFour(top)) {
                kind |= FrameRecord.DEEP;
                entry = top + Mpls.BYTES > FrameRecord.end(frame) ? 0 : entry;
            }
            if (Mpls.ttl(entry) <= 1 || Mpls.label(entry) >= labels) {
                batch.takeOut(frame, FrameRecord.LEFT);
                continue;
            }
            long address = WorkerEntries.entry(entries, Mpls.label(entry));
            long word = WorkerEntries.wordPlain(address);
            if (TargetWord.isSpecial(word)) {
                special = FrameRecord.link(frame, special);
                continue;
            }
            bank.count(address, FrameRecord.bytes(frame));
            FrameRecord.setTarget(frame, word);
            FrameRecord.setLabelled(frame, top, kind, bitsOfReplacement(frame, entry));
            grouped = FrameList.add(grouped, frame, TargetWord.groupBit(word));
        }
        batch.grouped.end = grouped;
    }

    private long bitsOfReplacement(long frame, int entry) {
        int carried = FrameRecord.carriedTtl(frame);
        int bits = Mpls.bitsAfterHop(entry);
        return rules.onLabel(Integer.toUnsignedLong(carried == 0 ? bits : Mpls.withTtl(bits, carried)));
    }

    /** Returns a list of the frames that have exposed another label. */
    private long followSpecial() {
        long labelled = 0;
        long next;
        for (long frame = special; frame != 0; frame = next) {
            next = FrameRecord.next(frame);
            int entry = Wire.i32(FrameRecord.top(frame));
            int popped = Mpls.label(entry) < Mpls.FIRST_UNRESERVED ? popReserved(frame) : follow(frame, entry);
            if (popped == 0) {
                continue;
            }
            if (rules.popsHandDownTtl && FrameRecord.poppedBytes(frame) == 0) {
                FrameRecord.setCarriedTtl(frame, Math.max(1, Mpls.ttl(entry) - 1));
            }
            FrameRecord.pop(frame, popped);
            long top = FrameRecord.top(frame);
            if (FrameRecord.poppedBytes(frame) > MAX_POPPED_BYTES) {
                batch.takeOut(frame, FrameRecord.LEFT);
            } else if (!Mpls.isBottom(Wire.i32(top - Mpls.BYTES))) {
                labelled = FrameRecord.link(frame, labelled);
            } else if (Ip.version(top) == 6) {
                batch.ipv6 = FrameRecord.link(frame, batch.ipv6);
            } else {
                batch.ipv4 = FrameRecord.link(frame, batch.ipv4);
            }
        }
        return labelled;
    }

    /** This and the next return how many bytes are popped to look up again, or 0 if they have dealt with the frame. */
    private int popReserved(long frame) {
        packet.end = FrameRecord.end(frame);
        header.read(FrameRecord.top(frame), true);
        if (header.popReserved(FrameRecord.poppedBytes(frame) != 0) != null) {
            batch.takeOut(frame, FrameRecord.LEFT);
            return 0;
        }
        return (int) (packet.top - FrameRecord.top(frame));
    }

    private int follow(long frame, int entry) {
        long address = WorkerEntries.entry(bank.base(), Math.min(Mpls.label(entry), labels - 1));
        long word = WorkerEntries.wordPlain(address);
        if (word != TargetWord.POP_AND_LOOK_UP) {
            word = VersionedWords.readOwn(address, batch.version);
        }
        if (word != TargetWord.NONE) {
            bank.count(address, FrameRecord.bytes(frame));
        }
        if (word == TargetWord.POP_AND_LOOK_UP) {
            FrameRecord.addCounted(frame);
            if (TopHeader.faultBeneath(entry, FrameRecord.top(frame) + Mpls.BYTES, FrameRecord.end(frame)) == null) {
                return Mpls.BYTES;
            }
        }
        long bits = bitsOfReplacement(frame, entry);
        FrameRecord.setLabelled(frame, FrameRecord.top(frame), FrameRecord.LABEL | FrameRecord.DEEP, bits);
        batch.match(frame, word);
        return 0;
    }
}
