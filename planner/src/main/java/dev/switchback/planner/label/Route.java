package dev.switchback.planner.label;

import java.util.Collection;
import java.util.List;
import java.util.Objects;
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
    final @Nullable Choice nested;

    /** What a route depends on and is bounded by, apart from its arc. */
    record Guard(boolean monitored, List<Integer> links, int mergePoint, double rateLimitBps) {
        static final Guard NONE = new Guard(false, List.of(), NEIGHBOUR, 0);
    }

    private Route(int arc, List<Tunnel> tunnels, Guard guard, @Nullable Choice nested) {
        this.nested = nested;
        this.arc = arc;
        this.tunnels = List.copyOf(tunnels);
        this.guard = guard;
    }

    /**
     * Returns a route into a tunnel whose fixed path starts at this router, and from its tail into the others.
     *
     * @param tunnels one or more, in the order in which the packet travels them
     * @throws IllegalArgumentException if the first has no fixed path
     */
    public static Route along(Tunnel... tunnels) {
        return over(tunnels[0].fixedPath().arc(0), tunnels);
    }

    /**
     * Returns a route over an arc, to a neighbour that knows the first tunnel's label.
     *
     * @param arc an arc that leaves this router
     * @param tunnels in the order in which the packet travels them; with none, no label is added
     */
    public static Route over(int arc, Tunnel... tunnels) {
        return new Route(arc, List.of(tunnels), Guard.NONE, null);
    }

    /**
     * Returns a route into tunnels at this same router, which then makes its own choice for the first of them.
     *
     * @param tunnels in the order in which the packet travels them
     */
    public static Route into(Tunnel... tunnels) {
        return new Route(HERE, List.of(tunnels), Guard.NONE, null);
    }

    /**
     * Returns a route that leaves the decision to another choice of this router, as a nested group. It is usable while
     * any route of that choice is. Groups nest at most three deep, and a bundle takes one level, or two if it has a bypass.
     *
     * @param choice is not copied
     */
    public static Route through(Choice choice) {
        return new Route(HERE, List.of(), Guard.NONE, choice);
    }

    /**
     * Returns a copy of this route that is unusable while a BFD session along its first tunnel's fixed path is down.
     */
    public Route monitored() {
        return new Route(
                arc, tunnels, new Guard(true, guard.links(), guard.mergePoint(), guard.rateLimitBps()), nested);
    }

    /**
     * Returns a copy of this route that is unusable while the router knows that any of some links is down.
     *
     * @param links the indexes of the links
     */
    public Route unlessDown(Collection<Integer> links) {
        return new Route(
                arc,
                tunnels,
                new Guard(
                        guard.monitored(), List.copyOf(new TreeSet<>(links)), guard.mergePoint(), guard.rateLimitBps()),
                nested);
    }

    /**
     * Returns a copy of this route that is protected by the bypass of its arc to a given merge point, as for node
     * protection. By default the merge point is the neighbour. If the arc has no such bypass, the route is unprotected.
     *
     * @param node the index of the merge point
     */
    public Route mergingAt(int node) {
        return new Route(arc, tunnels, new Guard(guard.monitored(), guard.links(), node, guard.rateLimitBps()), nested);
    }

    /**
     * Returns a copy of this route that drops traffic above a rate.
     *
     * @param rateBps the limit in bit/s, above 0
     * @throws IllegalArgumentException if the rate is not above 0
     */
    public Route limitedTo(double rateBps) {
        if (!(rateBps > 0)) {
            throw new IllegalArgumentException("a rate limit must be positive: " + rateBps);
        }
        return new Route(
                arc, tunnels, new Guard(guard.monitored(), guard.links(), guard.mergePoint(), rateBps), nested);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Route that
                && arc == that.arc
                && tunnels.equals(that.tunnels)
                && guard.equals(that.guard)
                && Objects.equals(nested, that.nested);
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
