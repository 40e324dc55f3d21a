package dev.switchback.forwarding.internal.batch;

import dev.switchback.forwarding.internal.compiled.LegRecord;
import dev.switchback.forwarding.internal.compiled.Signals;
import dev.switchback.forwarding.internal.compiled.TargetWord;
import dev.switchback.forwarding.internal.memory.Memory;

/**
 * Some frames of a burst on their way through the stages. Each has a {@link FrameRecord}, in the order of arrival. A
 * stage loops over one list of records and sorts them into others by arithmetic, so that the processor meets no branch
 * that depends on the kind of frame.
 */
public final class Batch {
    public static final int CAPACITY = 128;

    /** The address of the first record. */
    public final long records;

    /** The word of a leg that is never up, for a frame that the rewrite must not send. */
    public final long noLeg;

    /** The frames whose lookup gave a group. */
    public final FrameList grouped;

    /** The address past the last record. */
    public long end;

    /** The tables' version for this burst. */
    public long version;

    /** The time that the host gave with this burst. */
    public long nowNs;

    /** The first of the frames that came with a label, or 0. Their records are linked. */
    public long labelled;

    /** The same for the frames whose top header is IPv4. */
    public long ipv4;

    /** The same for IPv6. */
    public long ipv6;

    /** The same for those of another type, and for IP that came to a broadcast or multicast MAC address. */
    public long others;

    public Batch(Memory memory, Signals signals) {
        records = memory.allocateZeroed((long) CAPACITY * FrameRecord.BYTES);
        noLeg = TargetWord.leg(LegRecord.createDead(memory, signals), 0);
        grouped = new FrameList(memory);
        end = records;
    }

    /** Takes a frame that has no target out of the stages, with one of {@link FrameRecord}'s outcomes. */
    public void takeOut(long frame, int outcome) {
        FrameRecord.setTarget(frame, TargetWord.NONE);
        FrameRecord.setLeg(frame, noLeg);
        FrameRecord.setOutcome(frame, outcome);
    }

    /** Gives a frame the word that its lookup found. One that is of no use to the stages leaves them. */
    public void match(long frame, long word) {
        if (!TargetWord.isSpecial(word)) {
            FrameRecord.setTarget(frame, word);
            grouped.end = FrameList.add(grouped.end, frame, TargetWord.groupBit(word));
        } else if (word == TargetWord.HOST) {
            takeOut(frame, FrameRecord.PUNTED);
        } else {
            takeOut(frame, word == TargetWord.DISCARD ? FrameRecord.DISCARDED : FrameRecord.LEFT);
        }
    }
}
