package dev.switchback.testbed.emulation;

import dev.switchback.testbed.measure.Flow;
import java.util.List;

/**
 * The way that one probe took through the engines. Immutable.
 *
 * @param fate {@code delivered}, or the reason why it was dropped at its last hop or on that hop's link
 */
public record Trace(Flow flow, List<Hop> hops, String fate) {
    public Trace {
        hops = List.copyOf(hops);
    }

    /**
     * A probe at one router. Labels are top first.
     *
     * @param timeMs since the probe was sent
     * @param arc the direction of the link that it left by, or {@link #NO_ARC} where it ended
     */
    public record Hop(int node, double timeMs, List<Integer> labelsIn, int arc, List<Integer> labelsOut) {
        /** In place of an arc, at the router where the probe ended. */
        public static final int NO_ARC = -1;

        public Hop {
            labelsIn = List.copyOf(labelsIn);
            labelsOut = List.copyOf(labelsOut);
        }
    }

    /** Whether it reached its target. */
    public boolean delivered() {
        return fate.equals("delivered");
    }
}
