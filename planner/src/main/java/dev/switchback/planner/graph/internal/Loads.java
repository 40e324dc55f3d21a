package dev.switchback.planner.graph.internal;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.graph.ShortestTree;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;

/** Arithmetic on the load of each arc, in bit/s. */
public final class Loads {
    /** The utilizations at which the slope of the penalty changes (Suchara et al., after Fortz and Thorup). */
    public static final List<Double> PENALTY_BREAKS = List.of(0.0, 1.0 / 3, 2.0 / 3, 0.9, 1.0, 1.1);

    /** The slope of the penalty from each break onward. */
    public static final List<Double> PENALTY_SLOPES = List.of(1.0, 3.0, 10.0, 70.0, 500.0, 5000.0);

    private Loads() {}

    /** The penalty of one arc. */
    public static double penalty(double utilization) {
        double penalty = utilization;
        for (int i = 1; i < PENALTY_BREAKS.size() && utilization > PENALTY_BREAKS.get(i); i++) {
            penalty += (PENALTY_SLOPES.get(i) - PENALTY_SLOPES.get(i - 1)) * (utilization - PENALTY_BREAKS.get(i));
        }
        return penalty;
    }

    /** The sum of the penalties of all arcs. */
    public static double penalty(Network network, double[] loadsBps) {
        double sum = 0;
        for (int arc = 0; arc < loadsBps.length; arc++) {
            sum += penalty(loadsBps[arc] / network.arc(arc).capacityBps());
        }
        return sum;
    }

    /** The highest utilization of any arc. */
    public static double peak(Network network, double[] loadsBps) {
        double peak = 0;
        for (int arc = 0; arc < loadsBps.length; arc++) {
            peak = Math.max(peak, loadsBps[arc] / network.arc(arc).capacityBps());
        }
        return peak;
    }

    /** The same paths with shares that add up to 1. */
    public static Map<ArcPath, Double> normalized(Map<ArcPath, Double> paths) {
        double total = paths.values().stream().mapToDouble(Double::doubleValue).sum();
        Map<ArcPath, Double> shares = new LinkedHashMap<>();
        paths.forEach((path, amount) -> shares.put(path, amount / total));
        return shares;
    }

    /** The rate that each node sends to each target, with no row for a target that gets nothing. */
    public static SortedMap<Integer, double[]> byTarget(Network network, List<Demand> demands) {
        SortedMap<Integer, double[]> rows = new TreeMap<>();
        for (Demand demand : demands) {
            rows.computeIfAbsent(
                                    demand.target(),
                                    unused -> new double[network.nodes().size()])[demand.source()] +=
                    demand.rateBps();
        }
        return rows;
    }

    /** The loads when every router splits evenly over its shortest next hops, parallel links apart. */
    public static double[] ecmp(Network network, List<Demand> demands, IntToDoubleFunction cost) {
        double[] loadsBps = new double[network.arcCount()];
        byTarget(network, demands)
                .forEach(
                        (target, sent) -> addEcmp(network, ShortestTree.toward(network, target, cost), sent, loadsBps));
        return loadsBps;
    }

    /** Adds the ECMP loads of what each node sends toward one tree's root. */
    public static void addEcmp(Network network, ShortestTree tree, double[] sentBps, double[] loadsBps) {
        double[] through = sentBps.clone();
        int[] order = tree.nearestFirst();
        for (int rank = order.length - 1; rank > 0; rank--) {
            int node = order[rank];
            int ways = 0;
            for (int i = 0; i < network.degree(node); i++) {
                ways += tree.isShortest(network.arcOut(node, i)) ? 1 : 0;
            }
            for (int i = 0; i < network.degree(node); i++) {
                int arc = network.arcOut(node, i);
                if (tree.isShortest(arc)) {
                    loadsBps[arc] += through[node] / ways;
                    through[network.to(arc)] += through[node] / ways;
                }
            }
        }
    }
}
