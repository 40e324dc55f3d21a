package dev.switchback.planner.label;

import java.util.Collection;
import java.util.List;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * One way to send a packet on from a router: an arc, and the tunnels that it then travels, in that order. At an ingress
 * and in a bypass the tunnels' labels are pushed. In transit they replace the incoming label, so a route that is to
 * stay in its tunnel ends with that tunnel. Immutable; equal routes are one leg.
 */
public final class Route {
    static final int HERE = -1;
    static final int NEIGHBOUR = -1;

    final int arc;
    final List<Tunnel> tunnels;
    final Guard guard;

    /** What a route depends on and is bounded by, apart from its arc. */
    record Guard(boolean monitored, List<Integer> links, int mergePoint, double rateLimitBps) {
        static final Guard NONE = new Guard(false, List.of(), NEIGHBOUR, 0);
    }

    private Route(int arc, List<Tunnel> tunnels, Guard guard) {
        this.arc = arc;
        this.tunnels = List.copyOf(tunnels);
        this.guard = guard;
    }

    /** Along a tunnel whose fixed path starts at this router, and then along others. */
    public static Route along(Tunnel... tunnels) {
        return over(tunnels[0].fixedPath().arc(0), tunnels);
    }

    /** Over an arc, to a neighbour that knows the first tunnel. With no tunnel, no label is added. */
    public static Route over(int arc, Tunnel... tunnels) {
        return new Route(arc, List.of(tunnels), Guard.NONE);
    }

    /** Into tunnels at this same router, which then makes its own choice for the first of them. */
    public static Route into(Tunnel... tunnels) {
        return new Route(HERE, List.of(tunnels), Guard.NONE);
    }

    /** This route, dead while a BFD session along its first tunnel's fixed path is down. */
    public Route monitored() {
        return new Route(arc, tunnels, new Guard(true, guard.links(), guard.mergePoint(), guard.rateLimitBps()));
    }

    /** This route, dead while the router knows that any of these links is down. */
    public Route unlessDown(Collection<Integer> links) {
        return new Route(
                arc,
                tunnels,
                new Guard(
                        guard.monitored(),
                        List.copyOf(new TreeSet<>(links)),
                        guard.mergePoint(),
                        guard.rateLimitBps()));
    }

    /** This route, under its arc's bypass that ends at the given node, in place of the one that ends at the neighbour. With none there, it has none. */
    public Route mergingAt(int node) {
        return new Route(arc, tunnels, new Guard(guard.monitored(), guard.links(), node, guard.rateLimitBps()));
    }

    /** This route, dropping what exceeds a rate. */
    public Route limitedTo(double rateBps) {
        if (!(rateBps > 0)) {
            throw new IllegalArgumentException("a rate limit must be positive: " + rateBps);
        }
        return new Route(arc, tunnels, new Guard(guard.monitored(), guard.links(), guard.mergePoint(), rateBps));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Route that
                && arc == that.arc
                && tunnels.equals(that.tunnels)
                && guard.equals(that.guard);
    }

    @Override
    public int hashCode() {
        int hash = arc;
        for (Tunnel tunnel : tunnels) {
            hash = 31 * hash + tunnel.index;
        }
        return hash;
    }
}
