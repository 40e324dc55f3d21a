package dev.switchback.control.plan;

import dev.switchback.control.bfd.BfdTimers;
import org.jspecify.annotations.Nullable;

/**
 * A two-way link, as the IGP sees it. A bundle is one link.
 *
 * @param id unique in the network
 * @param forward from source to target
 * @param reverse from target to source
 * @param members for a bundle, the number of equal members that share its capacity, from 2 to {@link #MAX_MEMBERS};
 *     otherwise 0
 * @param minLinks for a bundle, the fewest live members with which it stays up, from 1 to {@code members}; otherwise 0
 * @param bfd the timers of its BFD sessions, or null for those of the routers
 * @param lan the name of the LAN if the link joins two of a LAN's routers, or null. A LAN has a link for each pair of its
 *     routers, and a risk group for each router's attachment
 */
public record Link(
        String id,
        int source,
        int target,
        Direction forward,
        Direction reverse,
        int members,
        int minLinks,
        @Nullable Timers bfd,
        @Nullable String lan) {
    /** The most members that a bundle may have. */
    public static final int MAX_MEMBERS = 1024;

    /** Throws {@link InputException} if the members or their minimum are out of range. */
    public Link {
        boolean bundle = members >= 2 && members <= MAX_MEMBERS && minLinks >= 1 && minLinks <= members;
        if (!bundle && (members != 0 || minLinks != 0)) {
            throw new InputException(
                    "link " + id + " has " + members + " members and needs " + minLinks,
                    "Give a bundle from 2 to " + MAX_MEMBERS + " members, and a minimum from 1 to their number");
        }
    }

    /** A point-to-point link that is no bundle, and has no timers of its own. */
    public Link(String id, int source, int target, Direction forward, Direction reverse) {
        this(id, source, target, forward, reverse, 0, 0, null, null);
    }

    /** This link with other directions. */
    public Link withDirections(Direction there, Direction back) {
        return new Link(id, source, target, there, back, members, minLinks, bfd, lan);
    }

    /**
     * The BFD timers of one link.
     *
     * @param intervalNs between packets, both ways, in nanoseconds from 1 µs to 4,294 s
     * @param multiplier the packets that may be missed, from 1 to 255
     */
    public record Timers(long intervalNs, int multiplier) {
        /** Throws {@link InputException} for a value that BFD cannot carry. */
        public Timers {
            intervalNs = BfdTimers.of(intervalNs, multiplier).transmitNs();
        }
    }

    /** One direction of a link: its capacity in bit/s, its one-way delay in milliseconds, and its IGP cost. */
    public record Direction(double capacityBps, double delayMs, double weight) {}
}
