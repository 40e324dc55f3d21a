package dev.switchback.forwarding;

import dev.switchback.forwarding.group.Selection;
import dev.switchback.forwarding.hash.internal.Buckets;
import dev.switchback.forwarding.table.internal.GroupRecord;
import dev.switchback.forwarding.table.internal.Signals;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds a packet's first live leg by the signals of the moment, for one worker.
 *
 * <p>Signals can change between two readings, so that every leg looks dead although one was live throughout. A
 * negative answer therefore stands only when it came twice while at most one signal changed.
 */
final class Chooser {
    /** The flow key was needed and could not be hashed. */
    static final int UNHASHABLE = -2;

    private final Signals signals;
    private final Liveness liveness;
    private final Selection selection;

    Chooser(RouterState state) {
        signals = state.signals;
        liveness = new Liveness(state);
        selection = new Selection(state.config.maxLegs());
    }

    void use(Bypasses bypasses, int trafficClass) {
        liveness.use(bypasses, trafficClass);
    }

    boolean hasLiveBypass(NextHop hop) {
        return liveness.hasLiveBypass(hop);
    }

    /** Whether a lone leg with this signal of its own, or none, is live. */
    boolean isLive(int ownSignal, NextHop hop) {
        long changes;
        do {
            changes = signals.changes();
            for (int attempt = 0; attempt < 2; attempt++) {
                if (signals.isUp(ownSignal) && liveness.isUsable(hop, true)) {
                    return true;
                }
            }
        } while (changes != signals.changes());
        return false;
    }

    /** A leg's number, {@link Selection#NONE} or {@link #UNHASHABLE}, which it is only if the hash matters. */
    int choose(InstalledGroup group, Packet packet) {
        int first = GroupRecord.onlyFirstLeg(group.record);
        if (first == Selection.NONE && packet.hash() >= 0) {
            first = GroupRecord.firstLeg(group.record, (int) packet.hash());
        }
        return first != Selection.NONE && liveness.isLive(group.group.legs[first], !group.isBypass)
                ? first
                : search(group, packet);
    }

    private int search(InstalledGroup group, Packet packet) {
        long changes;
        do {
            changes = signals.changes();
            for (int attempt = 0; attempt < 2; attempt++) {
                selection.select(group.preference, liveness.of(group));
                int leg = selection.onlyLeg();
                if (leg == Selection.NONE && selection.size() > 0) {
                    leg = packet.hash() < 0 ? UNHASHABLE : selection.legOf(bucket(group, packet));
                }
                if (leg != Selection.NONE) {
                    return leg;
                }
            }
        } while (changes != signals.changes());
        return Selection.NONE;
    }

    private static int bucket(InstalledGroup group, Packet packet) {
        return Buckets.bucket(
                (int) packet.hash(), group.salt, group.group.split().buckets());
    }

    /** Records the choice just made, and the ports of the legs that might have been chosen. */
    void explain(
            InstalledGroup group, int leg, Packet packet, Explainer explainer, Bypasses bypasses, int trafficClass) {
        if (group.source instanceof Group) {
            explainer.chose(group.group, packet.hash() < 0 ? -1 : bucket(group, packet), leg, group.isBypass);
        }
        notePorts(group, explainer, bypasses, trafficClass);
    }

    private void notePorts(@Nullable InstalledGroup group, Explainer explainer, Bypasses bypasses, int trafficClass) {
        if (group == null) {
            return;
        }
        selection.select(group.preference, liveness.of(group));
        int[] candidates =
                IntStream.range(0, selection.size()).map(selection::leg).toArray();
        for (int leg : candidates) {
            NextHop hop = group.group.legs[leg].hop;
            if (hop != null && (group.isBypass || signals.isUp(hop.signal()))) {
                explainer.mightLeaveBy(hop.port());
            } else if (hop != null) {
                notePorts(bypasses.serving(hop.id, trafficClass), explainer, bypasses, trafficClass);
            }
        }
    }
}
