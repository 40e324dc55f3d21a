package dev.switchback.testbed.emulation;

import dev.switchback.control.internal.plan.Members;
import dev.switchback.testbed.measure.Flow;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive probes of one flow that all met the same fate by the same way.
 *
 * @param fromNs when the first of them could have been sent, from the start of the traffic
 * @param untilNs when the next train starts, or {@link Long#MAX_VALUE}
 * @param end the router where they ended, or the one that a cut kept them from reaching
 * @param cause the passage whose router changed, and so started this train; null if a wire did, or it is the first
 */
record Train(
        long fromNs,
        long untilNs,
        int fate,
        Passage end,
        long route,
        int hops,
        int perPacket,
        @Nullable Passage cause) {
    /** How many probes a flow sends before a time. */
    static long sentBefore(Flow flow, long timeNs) {
        return timeNs <= flow.phaseNs() ? 0 : (timeNs - flow.phaseNs() - 1) / flow.intervalNs() + 1;
    }

    /** The one of a flow's trains that a probe sent at a time belongs to. */
    static Train at(List<Train> trains, long timeNs) {
        int at = 0;
        while (trains.get(at).untilNs() <= timeNs) {
            at++;
        }
        return trains.get(at);
    }

    boolean delivered() {
        return fate == ProbeFate.DELIVERED;
    }

    /** Its way, as one of its probes saw it. */
    Trace trace(Members members) {
        Deque<Trace.Hop> path = new ArrayDeque<>();
        if (fate != ProbeFate.LINK_DOWN) {
            path.add(hop(end, Trace.Hop.NO_ARC, List.of()));
        }
        for (Passage at = end; at.before != null; at = at.before) {
            path.addFirst(hop(at.before, members.arcOf(at.inArc), LabelStacks.of(at.frame)));
        }
        return new Trace(end.flow, List.copyOf(path), ProbeFate.NAMES.get(fate));
    }

    private static Trace.Hop hop(Passage at, int arc, List<Integer> labelsOut) {
        return new Trace.Hop(at.node, Math.round(at.ageNs / 1e3) / 1e3, LabelStacks.of(at.frame), arc, labelsOut);
    }
}
