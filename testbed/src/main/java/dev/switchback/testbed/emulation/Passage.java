package dev.switchback.testbed.emulation;

import dev.switchback.testbed.measure.Flow;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A train at one router: the consecutive probes of a flow that reach it by the same way, and so as the same frame and at
 * the same age. The passages of a flow form a tree, which branches wherever a router changed under a train. Its times
 * are those at which the probes were sent, on the routers' clocks.
 */
final class Passage {
    final Flow flow;
    final int node;
    final byte[] frame;
    final long ageNs;
    final @Nullable Passage before;

    /** {@link Wiring#NO_ARC} at the ingress. */
    final int inArc;

    /** In the order of time. Each holds until the next. */
    final List<Outcome> outcomes = new ArrayList<>(1);

    private final long fromNs;
    private long untilNs;

    /**
     * What the router does with the probes that were sent from a time on.
     *
     * @param fate {@link ProbeFate#NONE} if they go on to {@code next}
     */
    record Outcome(long fromNs, int fate, @Nullable Passage next, boolean perPacket) {}

    /** A whole flow, at its ingress. */
    Passage(Flow flow, byte[] frame) {
        this(flow, flow.source(), frame, 0, null, Wiring.NO_ARC, Long.MIN_VALUE, Long.MAX_VALUE);
    }

    private Passage(
            Flow flow,
            int node,
            byte[] frame,
            long ageNs,
            @Nullable Passage before,
            int inArc,
            long fromNs,
            long untilNs) {
        this.flow = flow;
        this.node = node;
        this.frame = frame;
        this.ageNs = ageNs;
        this.before = before;
        this.inArc = inArc;
        this.fromNs = fromNs;
        this.untilNs = untilNs;
    }

    Outcome latest() {
        return outcomes.get(outcomes.size() - 1);
    }

    /** Whether any of its probes reaches the router at a time or later. */
    boolean isOpen(long nowNs) {
        return untilNs > Math.max(fromNs, nowNs - ageNs);
    }

    /** The probes sent from a time on end here. */
    void end(long sentNs, int fate, boolean perPacket) {
        add(new Outcome(sentNs, fate, null, perPacket));
    }

    /** The probes sent from a time on leave by an arc. Returns their passage at its other end. */
    Passage leave(long sentNs, int arc, byte[] output, boolean perPacket, Wiring wiring) {
        Passage next = new Passage(
                flow,
                wiring.to(arc),
                output,
                ageNs + wiring.delayNs(arc),
                this,
                arc,
                Math.max(fromNs, sentNs),
                untilNs);
        add(new Outcome(sentNs, ProbeFate.NONE, next, perPacket));
        return next;
    }

    private void add(Outcome outcome) {
        if (!outcomes.isEmpty()) {
            closeNext(latest(), outcome.fromNs());
        }
        outcomes.add(outcome);
    }

    private static void closeNext(Outcome outcome, long sentNs) {
        Passage next = outcome.next();
        if (next != null && next.untilNs > sentNs) {
            next.untilNs = sentNs;
            next.outcomes.forEach(each -> closeNext(each, sentNs));
        }
    }

    /** Whether the probes that come here have come to some router twice with the same labels. */
    boolean hasLooped() {
        for (Passage later = this; later != null; later = later.before) {
            for (Passage earlier = later.before; earlier != null; earlier = earlier.before) {
                if (earlier.node == later.node && LabelStacks.of(earlier.frame).equals(LabelStacks.of(later.frame))) {
                    return true;
                }
            }
        }
        return false;
    }
}
