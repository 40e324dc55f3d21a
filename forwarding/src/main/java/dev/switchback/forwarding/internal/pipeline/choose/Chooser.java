package dev.switchback.forwarding.internal.pipeline.choose;

import dev.switchback.forwarding.group.internal.Liveness;
import dev.switchback.forwarding.internal.batch.Batch;
import dev.switchback.forwarding.internal.batch.FrameList;
import dev.switchback.forwarding.internal.batch.FrameRecord;
import dev.switchback.forwarding.internal.batch.Hasher;
import dev.switchback.forwarding.internal.batch.TtlRules;
import dev.switchback.forwarding.internal.compiled.ChoiceTable;
import dev.switchback.forwarding.internal.compiled.GroupRecord;
import dev.switchback.forwarding.internal.compiled.HopRecord;
import dev.switchback.forwarding.internal.compiled.LegRecord;
import dev.switchback.forwarding.internal.compiled.RecordLiveness;
import dev.switchback.forwarding.internal.compiled.TargetWord;
import dev.switchback.forwarding.internal.memory.Raw;
import dev.switchback.forwarding.internal.table.ForwardingState;
import dev.switchback.forwarding.packet.internal.Mpls;

/**
 * Gives each frame that has a target one leg which the rewrite can take. It steps past dead legs, and joins a leg with the
 * next one in a nested group or a bypass. A frame that needs more keeps a leg which the rewrite refuses, and then goes to
 * {@link LegSearch}.
 */
public final class Chooser {
    private static final int NO_CHOICE = -1;

    private final Batch batch;
    private final Hasher hasher;
    private final RecordLiveness liveness;
    private final FrameList doubtful;
    private final boolean uniform;
    private final Joints joints;

    public Chooser(ForwardingState state, Batch batch, Hasher hasher, RecordLiveness liveness) {
        this.batch = batch;
        this.hasher = hasher;
        this.liveness = liveness;
        doubtful = new FrameList(state.memory);
        uniform = state.settings.uniform();
        joints = new Joints(state);
    }

    /** Gives each frame of a group its first choice, whether that is live or not. */
    public void chooseFirstLegs() {
        long end = batch.grouped.end;
        for (long at = batch.grouped.start; at != end; at += FrameList.ITEM_BYTES) {
            long frame = FrameList.frameAt(at);
            long group = TargetWord.record(FrameRecord.target(frame));
            int index = firstChoice(frame, group, false);
            FrameRecord.setLegIndex(frame, index);
            FrameRecord.setLeg(frame, index == NO_CHOICE ? batch.noLeg : GroupRecord.leg(group, index));
        }
    }

    /** With one bucket, the hash does not matter and need not be there. */
    private int firstChoice(long frame, long group, boolean inBypass) {
        if (GroupRecord.minLiveLegs(group) != 1
                && !liveness.isGroupLive(group, inBypass ? Liveness.NO_BYPASS : FrameRecord.trafficClass(frame))) {
            return NO_CHOICE;
        }
        long table = GroupRecord.choices(group);
        int bucket = bucket(frame, group, ChoiceTable.firstRankBuckets(table));
        return bucket == NO_CHOICE ? NO_CHOICE : ChoiceTable.firstLeg(table, bucket);
    }

    private int bucket(long frame, long group, int buckets) {
        if (buckets == 1) {
            return 0;
        }
        long hash = hasher.of(frame);
        return hash < 0 ? NO_CHOICE : hasher.bucket(group, (int) hash, buckets);
    }

    /** Whether a frame's leg is one of the router's own, and goes straight to a next hop that is up. */
    public boolean hasDirectLeg(long frame) {
        long leg = TargetWord.record(FrameRecord.leg(frame));
        return LegRecord.doubtBit(leg) == 0 && !joints.contains(leg);
    }

    /** Sees to the frames, from this one on, whose legs may not be up. Says whether there were any. Once for a batch. */
    public boolean repair(long from) {
        long end = sortOutDoubtful(from, batch.end);
        joints.clear();
        boolean any = false;
        for (long at = doubtful.start; at != end; at += FrameList.ITEM_BYTES) {
            long frame = FrameList.frameAt(at);
            long word = FrameRecord.leg(frame);
            long joint = joints.sharedBy(TargetWord.record(word));
            if (joint != Joints.NONE) {
                takeJoint(frame, word, joint, true);
            } else if (word != batch.noLeg) {
                any = true;
                if (!descend(frame, word) && TargetWord.isGroup(FrameRecord.target(frame))) {
                    stepPastDeadLegs(frame, word);
                }
            }
        }
        return any;
    }

    private long sortOutDoubtful(long from, long to) {
        long end = doubtful.start;
        for (long frame = from; frame != to; frame += FrameRecord.BYTES) {
            end = FrameList.add(end, frame, LegRecord.doubtBit(TargetWord.record(FrameRecord.leg(frame))));
        }
        return end;
    }

    /** If a leg leads into a nested group or a bypass whose first choice is up, gives the frame both legs as one. */
    private boolean descend(long frame, long word) {
        long leg = TargetWord.record(word);
        long hop = LegRecord.hop(leg);
        long next = hop == 0 ? LegRecord.group(leg) : Raw.i64(HopRecord.commonBypassAddress(hop));
        boolean sameForAll = hop != 0 && next != TargetWord.NONE;
        if (next == TargetWord.NONE && hop != 0) {
            next = Raw.i64(HopRecord.bypassAddress(hop, FrameRecord.trafficClass(frame)));
        }
        if (!TargetWord.isGroup(next) || !LegRecord.isOnlyOwnSignalUp(leg) || (hop != 0 && HopRecord.isUp(hop))) {
            return false;
        }
        long group = TargetWord.record(next);
        sameForAll &= ChoiceTable.firstRankBuckets(GroupRecord.choices(group)) == 1;
        int index = firstChoice(frame, group, hop != 0);
        if (index == NO_CHOICE) {
            return false;
        }
        long second = GroupRecord.leg(group, index);
        return LegRecord.doubtBit(TargetWord.record(second)) == 0 && join(frame, word, second, hop != 0, sameForAll);
    }

    private boolean join(long frame, long word, long secondWord, boolean bypass, boolean sameForAll) {
        long first = TargetWord.record(word);
        long second = TargetWord.record(secondWord);
        int ownBytes = LegRecord.labelBytes(first);
        if (ownBytes == 0 && !bypass && LegRecord.isIdle(first)) {
            FrameRecord.setLeg(frame, secondWord);
            return true;
        }
        if (!LegRecord.onlyPushes(second) || ownBytes + LegRecord.labelBytes(second) > LegRecord.NEAR_LABELS_BYTES) {
            return false;
        }
        if (bypass && ownBytes == 0 && !(uniform && (FrameRecord.kind(frame) & FrameRecord.LABEL) == 0)) {
            return false;
        }
        takeJoint(frame, word, joints.add(first, secondWord, sameForAll && ownBytes != 0), bypass);
        return true;
    }

    /** A bypass inherits the top label's TTL in every model. Above a leg's lowest label, any other does so already. */
    private void takeJoint(long frame, long word, long joint, boolean bypass) {
        if (!uniform && bypass && LegRecord.labelBytes(TargetWord.record(word)) == Mpls.BYTES) {
            FrameRecord.setLabelBits(frame, TtlRules.inherited((int) FrameRecord.labelBits(frame)));
        }
        FrameRecord.setLeg(frame, TargetWord.withRecord(word, joint));
    }

    /** Follows the bucket's order for as long as it meets dead legs. */
    private void stepPastDeadLegs(long frame, long firstWord) {
        int trafficClass = FrameRecord.trafficClass(frame);
        long group = TargetWord.record(FrameRecord.target(frame));
        long table = GroupRecord.choices(group);
        if (liveness.isLive(TargetWord.record(firstWord), trafficClass)) {
            return;
        }
        int bucket = bucket(frame, group, ChoiceTable.buckets(table));
        int dead = FrameRecord.legIndex(frame);
        for (int rank = 0; bucket != NO_CHOICE && rank < ChoiceTable.ranks(table); rank++) {
            int index = ChoiceTable.leg(table, rank, bucket);
            if (index != dead) {
                long word = GroupRecord.leg(group, index);
                FrameRecord.setLegIndex(frame, index);
                FrameRecord.setLeg(frame, word);
                if (LegRecord.doubtBit(TargetWord.record(word)) == 0
                        || descend(frame, word)
                        || liveness.isLive(TargetWord.record(word), trafficClass)) {
                    return;
                }
            }
        }
    }
}
