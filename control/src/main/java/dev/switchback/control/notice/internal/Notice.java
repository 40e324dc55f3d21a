package dev.switchback.control.notice.internal;

import dev.switchback.control.plan.RouterTables;
import java.util.Comparator;

/**
 * What one end of a link says of it.
 *
 * @param origin the IPv4 address of the router at that end
 * @param hops how many routers, counting the one that holds or receives it, it may still reach. With 0 it is out of
 *     range: it displaces older notices, but nobody acts on it
 */
record Notice(int link, int origin, long sequence, boolean down, int hops) {
    static final int UNLIMITED = RouterTables.UNLIMITED_HOPS;
    static final int OUT_OF_RANGE = 0;
    /** The holder is the last router in range. */
    static final int LAST_HOP = 1;

    /** A restarted router may reuse a sequence number with the other state, so the state breaks ties. */
    static final Comparator<Notice> BY_AGE =
            Comparator.comparingLong(Notice::sequence).thenComparing(Notice::down);

    static long key(int link, int origin) {
        return (long) link << 32 | Integer.toUnsignedLong(origin);
    }

    long key() {
        return key(link, origin);
    }

    boolean takesLinkDown() {
        return down && hops != OUT_OF_RANGE;
    }

    /** This notice as a neighbour gets it. */
    Notice passedOn() {
        return hops == UNLIMITED || hops == OUT_OF_RANGE ? this : new Notice(link, origin, sequence, down, hops - 1);
    }
}
