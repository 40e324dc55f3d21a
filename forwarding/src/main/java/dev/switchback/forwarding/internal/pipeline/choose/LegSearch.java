package dev.switchback.forwarding.internal.pipeline.choose;

import dev.switchback.forwarding.group.Preference;
import dev.switchback.forwarding.group.Selection;
import dev.switchback.forwarding.group.internal.Liveness;
import dev.switchback.forwarding.internal.batch.Batch;
import dev.switchback.forwarding.internal.batch.FrameRecord;
import dev.switchback.forwarding.internal.batch.Hasher;
import dev.switchback.forwarding.internal.compiled.ChoiceTable;
import dev.switchback.forwarding.internal.compiled.ChoiceTables;
import dev.switchback.forwarding.internal.compiled.GroupRecord;
import dev.switchback.forwarding.internal.compiled.LegRecord;
import dev.switchback.forwarding.internal.compiled.RecordLiveness;
import dev.switchback.forwarding.internal.compiled.Signals;
import dev.switchback.forwarding.internal.compiled.TargetWord;
import dev.switchback.forwarding.internal.table.ForwardingState;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Takes one packet from its target down the first live leg of each group, by {@link Liveness}, and notes the chain of
 * legs in its record. For one worker.
 */
public final class LegSearch {
    /** The chain ends at a next hop that is up. */
    public static final int NEXT_HOP = 0;

    /** The chain ends at a leg that looks the packet up again. */
    public static final int LOOK_UP_AGAIN = 1;

    /** No leg is live. */
    public static final int DEAD = 2;

    /** A choice depends on a hash that the packet lacks. */
    public static final int UNHASHABLE = 3;

    /** The same in a bypass. The packet's own legs are noted. */
    public static final int BYPASS_UNHASHABLE = 4;

    private static final int NO_HASH = -2;

    private final Batch batch;
    private final Hasher hasher;
    private final Signals signals;
    private final ChoiceTables tables;
    private final RecordLiveness liveness = new RecordLiveness();
    private final Selection selection;
    private final IntPredicate isLegOfGroupLive = this::isLegOfGroupLive;
    private long selectingGroup;
    private int selectingClass;
    private @Nullable Observer observer;

    /** Is told of each choice. */
    public interface Observer {
        /** A search starts, or starts again. What it reported before is void unless {@link #accepted} followed. */
        void started();

        /** A group's record chose a leg for a packet of a class, or for {@link Liveness#NO_BYPASS} within a bypass. */
        void chose(long group, int leg, int trafficClass);

        /** The packet takes the legs that were reported. */
        void accepted();
    }

    public LegSearch(ForwardingState state, Batch batch, Hasher hasher) {
        this.batch = batch;
        this.hasher = hasher;
        signals = state.signals;
        tables = state.choices;
        selection = new Selection(state.settings.maxLegs());
    }

    public void observe(@Nullable Observer choices) {
        observer = choices;
    }

    /** Returns one of the outcomes above. */
    public int resolve(long frame, long bit, int trafficClass) {
        liveness.useVersion(batch.version);
        int outcome = walk(frame, bit, trafficClass);
        if (outcome == DEAD) {
            outcome = confirmDead(frame, bit, trafficClass);
        }
        if (observer != null && outcome != DEAD) {
            observer.accepted();
        }
        return outcome;
    }

    /**
     * Signals can change between two readings, so that every leg looks dead although one was live throughout. Each store
     * that is under way can spoil one walk, so the answer stands after one walk more than those, if no other began.
     */
    private int confirmDead(long frame, long bit, int trafficClass) {
        long begun;
        do {
            long ended = signals.storesEnded();
            begun = signals.storesBegun();
            for (long walks = ended; walks <= begun; walks++) {
                int outcome = walk(frame, bit, trafficClass);
                if (outcome != DEAD) {
                    return outcome;
                }
            }
        } while (begun != signals.storesBegun());
        return DEAD;
    }

    private int walk(long frame, long bit, int packetClass) {
        if (observer != null) {
            observer.started();
        }
        int trafficClass = packetClass;
        long word = FrameRecord.target(frame);
        long group = TargetWord.isGroup(word) ? TargetWord.record(word) : Liveness.NONE;
        if (group == Liveness.NONE && !liveness.isLive(TargetWord.record(word), trafficClass)) {
            return DEAD;
        }
        int ownLegs = 0;
        for (int length = 1; ; length++) {
            if (group != Liveness.NONE) {
                int index = firstLiveLeg(frame, bit, group, trafficClass);
                if (index < 0) {
                    return failure(index, ownLegs != 0);
                }
                word = take(frame, group, index, length, trafficClass);
            }
            FrameRecord.setLeg(frame, length - 1, word);
            FrameRecord.setChain(frame, length, ownLegs == 0 ? length : ownLegs);
            long leg = TargetWord.record(word);
            long hop = LegRecord.hop(leg);
            if (hop == 0) {
                if (LegRecord.group(leg) == TargetWord.NONE) {
                    return LOOK_UP_AGAIN;
                }
                group = TargetWord.record(LegRecord.group(leg));
            } else if (ownLegs != 0 || liveness.isUp(hop)) {
                return NEXT_HOP;
            } else {
                group = liveness.bypass(hop, trafficClass);
                if (group == Liveness.NONE) {
                    return DEAD;
                }
                ownLegs = length;
                trafficClass = Liveness.NO_BYPASS;
            }
        }
    }

    private static int failure(int choice, boolean inBypass) {
        if (choice != NO_HASH) {
            return DEAD;
        }
        return inBypass ? BYPASS_UNHASHABLE : UNHASHABLE;
    }

    private long take(long frame, long group, int index, int level, int trafficClass) {
        if (level == 1) {
            FrameRecord.setLegIndex(frame, index);
        }
        if (observer != null) {
            observer.chose(group, index, trafficClass);
        }
        return GroupRecord.leg(group, index);
    }

    /** A leg's number, {@link Selection#NONE}, or {@link #NO_HASH}, which it is only if the hash matters. */
    private int firstLiveLeg(long frame, long bit, long group, int trafficClass) {
        if (GroupRecord.minLiveLegs(group) != 1 && !liveness.isGroupLive(group, trafficClass)) {
            return Selection.NONE;
        }
        long table = GroupRecord.choices(group);
        int buckets = ChoiceTable.buckets(table);
        if (buckets == 1 || hasher.ensure(frame, bit)) {
            int bucket = GroupRecord.bucket(group, FrameRecord.hash(frame), buckets);
            int ranks = ChoiceTable.ranks(table);
            for (int rank = 0; rank < ranks; rank++) {
                int index = ChoiceTable.leg(table, rank, bucket);
                if (liveness.isLive(liveness.leg(group, index), trafficClass)) {
                    return index;
                }
            }
            if (ranks == GroupRecord.legCount(group)) {
                return Selection.NONE;
            }
        }
        return select(frame, bit, group, tables.preference(table), trafficClass);
    }

    private int select(long frame, long bit, long group, Preference preference, int trafficClass) {
        selectingGroup = group;
        selectingClass = trafficClass;
        selection.select(preference, isLegOfGroupLive);
        if (selection.size() == 0 || selection.onlyLeg() != Selection.NONE) {
            return selection.onlyLeg();
        }
        return hasher.ensure(frame, bit)
                ? selection.legOf(GroupRecord.bucket(group, FrameRecord.hash(frame), preference.buckets()))
                : NO_HASH;
    }

    private boolean isLegOfGroupLive(int index) {
        return liveness.isLive(liveness.leg(selectingGroup, index), selectingClass);
    }
}
