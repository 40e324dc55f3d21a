package dev.switchback.forwarding.internal.pipeline.choose;

import dev.switchback.forwarding.group.Preference;
import dev.switchback.forwarding.group.Selection;
import dev.switchback.forwarding.group.internal.Liveness;
import dev.switchback.forwarding.internal.batch.Hasher;
import dev.switchback.forwarding.internal.batch.PacketState;
import dev.switchback.forwarding.internal.compiled.ChoiceTable;
import dev.switchback.forwarding.internal.compiled.ChoiceTables;
import dev.switchback.forwarding.internal.compiled.GroupRecord;
import dev.switchback.forwarding.internal.compiled.LegRecord;
import dev.switchback.forwarding.internal.compiled.RecordLiveness;
import dev.switchback.forwarding.internal.compiled.Signals;
import dev.switchback.forwarding.internal.compiled.TargetWord;
import dev.switchback.forwarding.internal.pipeline.program.ProgramCalls;
import dev.switchback.forwarding.internal.table.ForwardingState;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Takes the {@link PacketState} from its target down the first live leg of each group, by {@link Liveness}, and notes the chain of
 * legs in it. For one worker.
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

    /** The packet program has dropped it. */
    public static final int DROPPED_BY_PROGRAM = 5;

    private static final int BYPASS_FORBIDDEN = 6;
    private static final int NO_HASH = -2;

    private final PacketState packet;
    private final Hasher hasher;
    private final Signals signals;
    private final ChoiceTables tables;
    private final RecordLiveness liveness;
    private final Selection selection;
    private final IntPredicate isLegOfGroupLive = this::isLegOfGroupLive;
    private long selectingGroup;
    private int selectingClass;
    private @Nullable Observer observer;
    private @Nullable ProgramCalls program;

    /** Is told of each choice. */
    public interface Observer {
        /** A search starts, or starts again. What it reported before is void unless {@link #accepted} followed. */
        void started();

        /** A group's record chose a leg for a packet of a class, or for {@link Liveness#NO_BYPASS} within a bypass. */
        void chose(long group, int leg, int trafficClass);

        /** The packet takes the legs that were reported. */
        void accepted();
    }

    public LegSearch(ForwardingState state, PacketState packet, Hasher hasher, RecordLiveness liveness) {
        this.packet = packet;
        this.liveness = liveness;
        this.hasher = hasher;
        signals = state.signals;
        tables = state.choices;
        selection = new Selection(state.settings.maxLegs());
    }

    public void observe(@Nullable Observer choices) {
        observer = choices;
    }

    /** Gives the packet one leg that is known to go straight to a next hop, and returns {@link #NEXT_HOP}. */
    public int accept(long word) {
        packet.legs[0] = word;
        packet.legCount = 1;
        packet.ownLegs = 1;
        return NEXT_HOP;
    }

    /** Returns one of the outcomes above. A program that is given has been shown the packet. */
    public int resolve(@Nullable ProgramCalls calls) {
        program = calls;
        int outcome = search(packet.trafficClass());
        if (outcome == BYPASS_FORBIDDEN) {
            outcome = search(Liveness.NO_BYPASS);
        }
        if (observer != null && outcome != DEAD && outcome != DROPPED_BY_PROGRAM) {
            observer.accepted();
        }
        return outcome;
    }

    private int search(int trafficClass) {
        int outcome = walk(trafficClass);
        return outcome == DEAD ? confirmDead(trafficClass) : outcome;
    }

    /**
     * Signals can change between two readings, so that every leg looks dead although one was live throughout. Each store
     * that is under way can spoil one walk, so the answer stands after one walk more than those, if no other began.
     */
    private int confirmDead(int trafficClass) {
        long begun;
        do {
            long ended = signals.storesEnded();
            begun = signals.storesBegun();
            for (long walks = ended; walks <= begun; walks++) {
                int outcome = walk(trafficClass);
                if (outcome != DEAD) {
                    return outcome;
                }
            }
        } while (begun != signals.storesBegun());
        return DEAD;
    }

    private int walk(int packetClass) {
        startWalk();
        int trafficClass = packetClass;
        long word = packet.target;
        long group = TargetWord.isGroup(word) ? TargetWord.record(word) : Liveness.NONE;
        if (group == Liveness.NONE && !liveness.isLive(TargetWord.record(word), trafficClass)) {
            return DEAD;
        }
        int ownLegs = 0;
        for (int length = 1; ; length++) {
            if (group != Liveness.NONE) {
                int index = choose(group, trafficClass);
                if (index < 0) {
                    return failure(index, ownLegs != 0);
                }
                word = take(group, index, length, trafficClass);
            }
            packet.legs[length - 1] = word;
            packet.legCount = length;
            packet.ownLegs = ownLegs == 0 ? length : ownLegs;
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
                group = trafficClass == Liveness.NO_BYPASS ? Liveness.NONE : liveness.bypass(hop, trafficClass);
                int refusal = refusalOfBypass(group);
                if (refusal != NEXT_HOP) {
                    return refusal;
                }
                ownLegs = length;
                trafficClass = Liveness.NO_BYPASS;
            }
        }
    }

    private void startWalk() {
        if (observer != null) {
            observer.started();
        }
        if (program != null) {
            program.view.forgetOperations();
        }
    }

    /** The outcome if the packet cannot take this bypass, and otherwise {@link #NEXT_HOP}. */
    private int refusalOfBypass(long bypass) {
        if (bypass == Liveness.NONE) {
            return DEAD;
        }
        if (program == null || program.onBypass()) {
            return NEXT_HOP;
        }
        return program.fault() != null ? DROPPED_BY_PROGRAM : BYPASS_FORBIDDEN;
    }

    private int choose(long group, int trafficClass) {
        int index = firstLiveLeg(group, trafficClass);
        return program == null || index < 0 ? index : program.onChoice(group, index, trafficClass);
    }

    private static int failure(int choice, boolean inBypass) {
        if (choice == ProgramCalls.DROPPED) {
            return DROPPED_BY_PROGRAM;
        }
        if (choice != NO_HASH) {
            return DEAD;
        }
        return inBypass ? BYPASS_UNHASHABLE : UNHASHABLE;
    }

    private long take(long group, int index, int level, int trafficClass) {
        if (level == 1) {
            packet.legIndex = index;
        }
        if (observer != null) {
            observer.chose(group, index, trafficClass);
        }
        return GroupRecord.leg(group, index);
    }

    /** A leg's number, {@link Selection#NONE}, or {@link #NO_HASH}, which it is only if the hash matters. */
    private int firstLiveLeg(long group, int trafficClass) {
        if (GroupRecord.minLiveLegs(group) != 1 && !liveness.isGroupLive(group, trafficClass)) {
            return Selection.NONE;
        }
        long table = GroupRecord.choices(group);
        int buckets = ChoiceTable.buckets(table);
        int bucket = buckets == 1 ? 0 : bucket(group, buckets);
        if (bucket >= 0) {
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
        return select(group, tables.preference(table), trafficClass);
    }

    private int select(long group, Preference preference, int trafficClass) {
        selectingGroup = group;
        selectingClass = trafficClass;
        selection.select(preference, isLegOfGroupLive);
        if (selection.size() == 0 || selection.onlyLeg() != Selection.NONE) {
            return selection.onlyLeg();
        }
        int bucket = bucket(group, preference.buckets());
        return bucket < 0 ? legOfEveryBucket(preference.buckets()) : selection.legOf(bucket);
    }

    private int legOfEveryBucket(int buckets) {
        int leg = selection.legOf(0);
        for (int bucket = 1; bucket < buckets; bucket++) {
            if (selection.legOf(bucket) != leg) {
                return NO_HASH;
            }
        }
        return leg;
    }

    private int bucket(long group, int buckets) {
        return hasher.ensure() ? hasher.bucket(group, packet.hash, buckets) : -1;
    }

    private boolean isLegOfGroupLive(int index) {
        return liveness.isLive(liveness.leg(selectingGroup, index), selectingClass);
    }
}
