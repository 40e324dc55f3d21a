package dev.switchback.planner.graph.internal;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.internal.Progress;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Arithmetic on the load of each arc, in bit/s. */
public final class Loads {
    /** The utilizations at which the slope of the penalty changes (Suchara et al., after Fortz and Thorup). */
    public static final List<Double> PENALTY_BREAKS = List.of(0.0, 1.0 / 3, 2.0 / 3, 0.9, 1.0, 1.1);

    /** The slope of the penalty from each break onward. */
    public static final List<Double> PENALTY_SLOPES = List.of(1.0, 3.0, 10.0, 70.0, 500.0, 5000.0);

    private static final int TARGETS_AT_A_TIME = 32;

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

    /** Returns the paths with their shares scaled to add up to 1. */
    public static Map<ArcPath, Double> normalized(Map<ArcPath, Double> paths) {
        double total = paths.values().stream().mapToDouble(Double::doubleValue).sum();
        Map<ArcPath, Double> shares = new LinkedHashMap<>();
        paths.forEach((path, amount) -> shares.put(path, amount / total));
        return shares;
    }

    /** The rate that each node sends to each target, with no row for a target that gets nothing. */
    public static SortedMap<Integer, double[]> byTarget(Network network, List<Demand> demands) {
        SortedMap<Integer, double[]> rows = new TreeMap<>();
        groupByTarget(demands).forEach((target, arriving) -> rows.put(target, sentBps(network, arriving)));
        return rows;
    }

    /**
     * The loads when every router splits evenly over its shortest next hops, parallel links apart. One shortest-path
     * search for each target, on all cores, and memory for only a few at a time.
     */
    public static double[] ecmp(Network network, List<Demand> demands, IntToDoubleFunction cost) {
        return ecmp(network, demands, cost, Progress.NONE);
    }

    /** Does the same, and reports how many targets are done. */
    public static double[] ecmp(Network network, List<Demand> demands, IntToDoubleFunction cost, Progress progress) {
        double[] weights =
                IntStream.range(0, network.arcCount()).mapToDouble(cost).toArray();
        List<List<Demand>> targets = List.copyOf(groupByTarget(demands).values());
        double[] loadsBps = new double[weights.length];
        for (int first = 0; first < targets.size(); first += TARGETS_AT_A_TIME) {
            progress.report("ECMP loads, destinations", first, targets.size());
            // Added in the targets' order, so that the rounding is the same on any number of cores.
            targets.subList(first, Math.min(targets.size(), first + TARGETS_AT_A_TIME)).parallelStream()
                    .map(arriving -> ecmpToward(network, arriving, weights))
                    .forEachOrdered(part -> Arrays.setAll(loadsBps, arc -> loadsBps[arc] + part[arc]));
        }
        return loadsBps;
    }

    private static double[] ecmpToward(Network network, List<Demand> arriving, double[] weights) {
        double[] loadsBps = new double[weights.length];
        ShortestNextHops.toward(network, arriving.get(0).target(), weights)
                .addLoads(sentBps(network, arriving), loadsBps);
        return loadsBps;
    }

    private static SortedMap<Integer, List<Demand>> groupByTarget(List<Demand> demands) {
        return demands.stream().collect(Collectors.groupingBy(Demand::target, TreeMap::new, Collectors.toList()));
    }

    private static double[] sentBps(Network network, List<Demand> demands) {
        double[] sentBps = new double[network.nodes().size()];
        demands.forEach(demand -> sentBps[demand.source()] += demand.rateBps());
        return sentBps;
    }
}
