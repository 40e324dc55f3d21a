package dev.switchback.forwarding.group.internal;

/**
 * Says whether a leg or a group can carry a packet.
 *
 * <ul>
 *   <li>A leg is live if its own signals are up, and what it leads to is usable. Another lookup always is.
 *   <li>A next hop is usable if it is up, or if its bypass for the packet's class is live. A packet takes at most one
 *       bypass, so the legs of a bypass get none.
 *   <li>A group is live if it has its minimum of live legs.
 * </ul>
 *
 * A subclass describes one router's tables, and names their legs, next hops and groups by numbers of its own choice.
 * Nothing here allocates.
 */
public abstract class Liveness {
    /** In place of a next hop or a group that is not there. */
    public static final long NONE = -1;

    /** In place of a traffic class: a live bypass for any one class will do. Cases and policies ask this. */
    public static final int SOME_CLASS = -1;

    /** In place of a traffic class: the packet has taken a bypass already, and gets no other. */
    public static final int NO_BYPASS = -2;

    private static final int CLASSES = 8;

    /** Whether a leg can carry a packet of a class from 0 to 7, {@link #SOME_CLASS} or {@link #NO_BYPASS}. */
    public final boolean isLive(long leg, int trafficClass) {
        if (!ownSignalsAreUp(leg)) {
            return false;
        }
        long hop = nextHop(leg);
        if (hop != NONE) {
            return isUp(hop) || hasLiveBypass(hop, trafficClass);
        }
        long group = nextGroup(leg);
        return group == NONE || isGroupLive(group, trafficClass);
    }

    /** Whether a group has its minimum of live legs. */
    public final boolean isGroupLive(long group, int trafficClass) {
        int missing = minLiveLegs(group);
        int legs = legCount(group);
        for (int index = 0; index < legs; index++) {
            if (isLive(leg(group, index), trafficClass) && --missing == 0) {
                return true;
            }
        }
        return false;
    }

    /** Whether a next hop's bypass could take its packets. */
    public final boolean hasLiveBypass(long hop, int trafficClass) {
        if (trafficClass == SOME_CLASS) {
            for (int each = 0; each < CLASSES; each++) {
                if (hasLiveBypass(hop, each)) {
                    return true;
                }
            }
            return false;
        }
        long bypass = trafficClass == NO_BYPASS ? NONE : bypass(hop, trafficClass);
        return bypass != NONE && isGroupLive(bypass, NO_BYPASS);
    }

    /** Whether every signal that guards the leg itself is up. */
    protected abstract boolean ownSignalsAreUp(long leg);

    /** The leg's next hop, or {@link #NONE}. */
    protected abstract long nextHop(long leg);

    /** The group that a leg without a next hop leads to, or {@link #NONE} if it looks the packet up again. */
    protected abstract long nextGroup(long leg);

    /** Whether the next hop's signal is up, or it has none. */
    protected abstract boolean isUp(long hop);

    /** The next hop's bypass for a class from 0 to 7, or else the one for any class, or else {@link #NONE}. */
    protected abstract long bypass(long hop, int trafficClass);

    /** How many legs the group has. */
    protected abstract int legCount(long group);

    /** One of the group's legs, counted from 0. */
    protected abstract long leg(long group, int index);

    /** At least 1. */
    protected abstract int minLiveLegs(long group);
}
