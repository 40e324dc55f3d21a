package dev.switchback.control.plan;

import java.util.List;

/**
 * One NHLFE: label operations, and then a next hop, a nested group or another lookup. A swap is a pop and a push.
 *
 * @param pop whether the incoming label goes; false in FEC entries and bypasses, which have none
 * @param push the labels to add, top first, each from 0 to 1,048,575
 * @param nextHop the position of one of the router's next hops, {@link #LOOK_UP_AGAIN} or {@link #VIA_GROUP}
 * @param signals the leg is dead while any of the signals at these positions is down
 * @param rateLimitBps traffic above this many bit/s is dropped; 0 for no limit
 * @param entropy whether an entropy label goes beneath the pushed labels
 * @param nextGroup with {@link #VIA_GROUP}, the position of the group that takes the packet; otherwise 0
 */
public record Leg(
        boolean pop,
        List<Integer> push,
        int nextHop,
        List<Integer> signals,
        double rateLimitBps,
        boolean entropy,
        int nextGroup)
        implements Action {
    /** In place of a next hop: the same router looks up whatever is now on top. */
    public static final int LOOK_UP_AGAIN = -1;

    /** In place of a next hop: {@link #nextGroup} takes the packet, and the leg is live only while that group is. */
    public static final int VIA_GROUP = -2;

    public Leg {
        push = List.copyOf(push);
        signals = List.copyOf(signals);
    }

    /** A leg that leads to a next hop or to another lookup. */
    public Leg(
            boolean pop, List<Integer> push, int nextHop, List<Integer> signals, double rateLimitBps, boolean entropy) {
        this(pop, push, nextHop, signals, rateLimitBps, entropy, 0);
    }

    /** A leg with no signals of its own, no rate limit and no entropy label. */
    public Leg(boolean pop, List<Integer> push, int nextHop) {
        this(pop, push, nextHop, List.of(), 0, false);
    }

    /** This leg, leading to the group at a position in place of its next hop. Groups nest at most three deep. */
    public Leg viaGroup(int group) {
        return new Leg(pop, push, VIA_GROUP, signals, rateLimitBps, entropy, group);
    }
}
