package dev.switchback.planner.label;

import dev.switchback.control.plan.Group;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/**
 * Says how a router chooses among routes. Routes are arranged in tiers. The router uses the lowest tier that has a live
 * route, and splits the traffic within it by weight. A <em>case</em> gives other weights for a given failure.
 *
 * <p>A route that only a case names joins tier 0 with weight 0. It therefore carries traffic when every weighted route
 * of that tier is down, ahead of any backup.
 *
 * <p>Each method that changes the choice returns it, so that calls can be chained. Not thread-safe.
 */
public final class Choice {
    final List<Option> options = new ArrayList<>(1);
    final List<Case> cases = new ArrayList<>();
    boolean exact;
    int buckets = Group.DEFAULT_BUCKETS;

    record Option(Route route, double weight, int tier) {}

    record Case(List<Integer> deadLinks, List<Route> deadRoutes, List<Group.Share> shares) {}

    /** Makes a choice that has no route yet. */
    public Choice() {}

    /** Returns a new choice with one route, of weight 1, in tier 0. */
    public static Choice of(Route route) {
        return new Choice().add(route, 1);
    }

    /**
     * Adds a route to tier 0.
     *
     * @param route the route to add
     * @param weight its share relative to the others of the tier; finite, from 0 up
     * @throws IllegalArgumentException if the weight is out of range
     */
    public Choice add(Route route, double weight) {
        return add(route, weight, 0);
    }

    /**
     * Adds a route to a tier, which carries traffic only when all routes of the lower tiers are down.
     *
     * @param route the route to add
     * @param weight its share relative to the others of the tier; finite, from 0 up
     * @param tier from 0 up
     * @throws IllegalArgumentException if the weight is out of range
     */
    public Choice add(Route route, double weight, int tier) {
        options.add(new Option(route, checked(weight), tier));
        return this;
    }

    /** Adds a route of weight 1 to tier 1. */
    public Choice backup(Route route) {
        return add(route, 1, 1);
    }

    /**
     * Adds a case for when the router knows that all of some links are down. If several cases apply, the one with the
     * most links wins.
     *
     * @param links the indexes of the links
     * @param weights each route's relative share; finite, from 0 up
     * @throws IllegalArgumentException if a weight is out of range
     */
    public Choice whenLinksDown(Collection<Integer> links, Map<Route, Double> weights) {
        cases.add(new Case(List.copyOf(new TreeSet<>(links)), List.of(), shares(weights)));
        return this;
    }

    /**
     * Adds a case for when exactly the given routes are down.
     *
     * @param routes {@linkplain Route#monitored monitored} routes
     * @param weights each route's relative share; finite, from 0 up
     * @throws IllegalArgumentException if a weight is out of range
     */
    public Choice whenRoutesDown(Collection<Route> routes, Map<Route, Double> weights) {
        exact = true;
        cases.add(new Case(List.of(), inOrder(routes), shares(weights)));
        return this;
    }

    /**
     * Sets the number of hash buckets, which decides how finely the weights are followed.
     *
     * @param count from 1 to 65,536; the default is {@link Group#DEFAULT_BUCKETS}
     */
    public Choice buckets(int count) {
        buckets = count;
        return this;
    }

    private List<Group.Share> shares(Map<Route, Double> weights) {
        List<Group.Share> shares = new ArrayList<>(weights.size());
        for (Route route : inOrder(weights.keySet())) {
            double weight = checked(weights.getOrDefault(route, 0.0));
            if (weight > 0) {
                shares.add(new Group.Share(position(route), weight));
            }
        }
        return List.copyOf(shares);
    }

    /** The plan's bytes must not depend on the order in which a caller's collection iterates. */
    private static List<Route> inOrder(Collection<Route> routes) {
        Comparator<Route> byArc = Comparator.comparingInt(route -> route.arc);
        return routes.stream().sorted(byArc.thenComparingInt(Route::hashCode)).toList();
    }

    private int position(Route route) {
        for (int i = 0; i < options.size(); i++) {
            if (options.get(i).tier() == 0 && options.get(i).route().equals(route)) {
                return i;
            }
        }
        add(route, 0);
        return options.size() - 1;
    }

    private static double checked(double weight) {
        if (weight < 0 || !Double.isFinite(weight)) {
            throw new IllegalArgumentException("a weight must be finite and not negative: " + weight);
        }
        return weight;
    }
}
