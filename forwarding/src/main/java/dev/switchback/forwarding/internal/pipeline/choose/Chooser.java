package dev.switchback.forwarding.internal.pipeline.choose;

import dev.switchback.forwarding.internal.batch.Batch;
import dev.switchback.forwarding.internal.batch.FrameRecord;
import dev.switchback.forwarding.internal.batch.Hasher;
import dev.switchback.forwarding.internal.compiled.ChoiceTable;
import dev.switchback.forwarding.internal.compiled.GroupRecord;
import dev.switchback.forwarding.internal.compiled.HopRecord;
import dev.switchback.forwarding.internal.compiled.LegRecord;
import dev.switchback.forwarding.internal.compiled.TargetWord;
import dev.switchback.forwarding.internal.memory.Raw;
import dev.switchback.forwarding.packet.DropReason;

/**
 * Gives each matched frame its chain of legs. The loops here take first choices, and pass a frame only when the signals
 * show its whole chain to be up. They never decide that a leg is dead: that is left to {@link LegSearch}.
 */
public final class Chooser {
    private final Batch batch;
    private final Hasher hasher;
    private final LegSearch search;

    public Chooser(Batch batch, Hasher hasher, LegSearch search) {
        this.batch = batch;
        this.hasher = hasher;
        this.search = search;
    }

    /** Gives each frame of a group its first choice. Returns those for which that is not enough to go by. */
    public long chooseFirstLegs() {
        for (long rest = batch.grouped; rest != 0; rest &= rest - 1) {
            long frame = Batch.first(batch.records, rest);
            long group = TargetWord.record(FrameRecord.target(frame));
            long table = GroupRecord.choices(group);
            if (ChoiceTable.firstRankBuckets(table) == 1 || hasher.ensure(frame, Long.lowestOneBit(rest))) {
                takeFirstLeg(batch, frame, rest, group, table);
            } else {
                batch.unproven |= Long.lowestOneBit(rest);
            }
        }
        return batch.unproven;
    }

    /** Gives these frames a live chain to a next hop, or else takes them out of {@link Batch#matched}. */
    public void repair(long frames) {
        searchFor((frames & batch.unproven) | descend(frames & ~batch.unproven));
    }

    /** Gives the lowest frame of a set, which has its hash if it needs one, the first choice of its group. */
    public static void takeFirstLeg(Batch batch, long frame, long frames, long group, long table) {
        int index = firstChoice(frame, group, table);
        FrameRecord.setLeg(frame, 0, GroupRecord.leg(group, index));
        FrameRecord.setLegIndex(frame, index);
        if (GroupRecord.minLiveLegs(group) != 1) {
            batch.unproven |= Long.lowestOneBit(frames);
        }
    }

    /** With one bucket, the hash does not matter and need not be there. */
    private static int firstChoice(long frame, long group, long table) {
        return ChoiceTable.firstLeg(
                table, GroupRecord.bucket(group, FrameRecord.hash(frame), ChoiceTable.firstRankBuckets(table)));
    }

    /** Returns the frames whose leg does not surely go straight to a next hop that is up. */
    public long doubtful(long frames) {
        long records = batch.records;
        long doubtful = 0;
        for (long rest = frames; rest != 0; rest &= rest - 1) {
            long leg = TargetWord.record(FrameRecord.leg(Batch.first(records, rest), 0));
            doubtful |= LegRecord.doubtBit(leg) << Long.numberOfTrailingZeros(rest);
        }
        return doubtful;
    }

    /** Follows first choices into a nested group or a bypass, one level deep. Returns the frames that this fails. */
    private long descend(long frames) {
        long records = batch.records;
        long failed = 0;
        for (long rest = frames; rest != 0; rest &= rest - 1) {
            long frame = Batch.first(records, rest);
            long leg = TargetWord.record(FrameRecord.leg(frame, 0));
            long hop = LegRecord.hop(leg);
            long next = hop == 0 ? LegRecord.group(leg) : Raw.i64(HopRecord.commonBypassAddress(hop));
            if (next == TargetWord.NONE && hop != 0) {
                next = Raw.i64(HopRecord.bypassAddress(hop, batch.trafficClass(rest)));
            }
            if (!TargetWord.isGroup(next) || !LegRecord.isOnlyOwnSignalUp(leg) || (hop != 0 && HopRecord.isUp(hop))) {
                failed |= Long.lowestOneBit(rest);
                continue;
            }
            long group = TargetWord.record(next);
            long table = GroupRecord.choices(group);
            if (GroupRecord.minLiveLegs(group) != 1
                    || (ChoiceTable.firstRankBuckets(table) != 1 && !hasher.ensure(frame, Long.lowestOneBit(rest)))) {
                failed |= Long.lowestOneBit(rest);
                continue;
            }
            long second = GroupRecord.leg(group, firstChoice(frame, group, table));
            if (LegRecord.doubtBit(TargetWord.record(second)) != 0
                    || !LegRecord.onlyPushes(TargetWord.record(second))) {
                failed |= Long.lowestOneBit(rest);
            }
            FrameRecord.setLeg(frame, 1, second);
            FrameRecord.setChain(frame, 2, hop == 0 ? 2 : 1);
        }
        batch.paired |= frames & ~failed;
        return failed;
    }

    private void searchFor(long frames) {
        for (long rest = frames; rest != 0; rest &= rest - 1) {
            long frame = Batch.first(batch.records, rest);
            long bit = Long.lowestOneBit(rest);
            int outcome = search.resolve(frame, bit, batch.trafficClass(bit));
            if (outcome == LegSearch.NEXT_HOP) {
                batch.chained |= FrameRecord.chainLength(frame) > 1 ? bit : 0;
            } else {
                batch.matched &= ~bit;
                if (outcome == LegSearch.DEAD) {
                    batch.drop(bit, DropReason.NO_LIVE_LEG);
                }
            }
        }
    }
}
