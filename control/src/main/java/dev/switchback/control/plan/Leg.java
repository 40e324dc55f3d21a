package dev.switchback.control.plan;

import java.util.List;

/**
 * One NHLFE: label operations, then a next hop or another lookup. A swap is a pop and a push.
 *
 * @param pop whether the incoming label goes; false in FEC entries and bypasses, which have none
 * @param push the labels to add, top first
 * @param nextHop one of the router's next hops, or {@link #LOOK_UP_AGAIN}
 * @param signals the leg is dead while any of these is down
 * @param rateLimitBps traffic above this is dropped; 0 for no limit
 * @param entropy whether an entropy label goes beneath the pushed labels
 */
public record Leg(
        boolean pop, List<Integer> push, int nextHop, List<Integer> signals, double rateLimitBps, boolean entropy)
        implements Action {
    /** In place of a next hop: the same router looks up whatever is now on top. */
    public static final int LOOK_UP_AGAIN = -1;

    public Leg {
        push = List.copyOf(push);
        signals = List.copyOf(signals);
    }

    /** A leg with no signals of its own, no rate limit and no entropy label. */
    public Leg(boolean pop, List<Integer> push, int nextHop) {
        this(pop, push, nextHop, List.of(), 0, false);
    }
}
