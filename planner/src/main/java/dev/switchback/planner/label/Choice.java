package dev.switchback.planner.label;

import dev.switchback.control.plan.Group;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/**
 * How a router chooses among routes: by weight within tiers, with other weights for given failures. A route that only
 * a case names joins the first tier with weight 0, so it serves when every weighted route of that tier is dead, ahead
 * of any backup. Not thread-safe.
 */
public final class Choice {
    final List<Option> options = new ArrayList<>(1);
    final List<Case> cases = new ArrayList<>();
    boolean exact;
    int buckets = Group.DEFAULT_BUCKETS;

    record Option(Route route, double weight, int tier) {}

    record Case(List<Integer> deadLinks, List<Route> deadRoutes, List<Group.Share> shares) {}

    /** A choice with no route yet. */
    public Choice() {}

    /** A choice that starts with one route of weight 1. */
    public static Choice of(Route route) {
        return new Choice().add(route, 1);
    }

    /** Adds a route to the first tier. */
    public Choice add(Route route, double weight) {
        return add(route, weight, 0);
    }

    /** Adds a route to a tier, which serves only when all lower tiers are dead. */
    public Choice add(Route route, double weight, int tier) {
        options.add(new Option(route, checked(weight), tier));
        return this;
    }

    /** Adds a route of weight 1 to the second tier. */
    public Choice backup(Route route) {
        return add(route, 1, 1);
    }

    /** Sets the weights for when the router knows that all of these links are down. The largest such case wins. */
    public Choice whenLinksDown(Collection<Integer> links, Map<Route, Double> weights) {
        cases.add(new Case(List.copyOf(new TreeSet<>(links)), List.of(), shares(weights)));
        return this;
    }

    /** Sets the weights for when exactly these {@linkplain Route#monitored monitored} routes are down. */
    public Choice whenRoutesDown(Collection<Route> routes, Map<Route, Double> weights) {
        exact = true;
        cases.add(new Case(List.of(), inOrder(routes), shares(weights)));
        return this;
    }

    /** Sets the number of hash buckets. */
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
