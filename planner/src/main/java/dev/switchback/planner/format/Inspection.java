package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.Limits;
import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.ShortestTree;
import dev.switchback.planner.graph.internal.Capacities;
import dev.switchback.planner.graph.internal.EdgeConnectivity;
import dev.switchback.planner.graph.internal.Loads;
import dev.switchback.planner.internal.Components;
import dev.switchback.planner.internal.Progress;
import dev.switchback.planner.scheme.Budget;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The figures that describe a network and its demands, as {@code inspect} prints them. Immutable.
 *
 * @param nodes the number of routers
 * @param links the number of two-way links, with parallel ones counted separately
 * @param demands the number of ordered pairs of nodes that have traffic
 * @param totalDemandBps the sum of the demands, in bit/s
 * @param connected whether every node can reach every other
 * @param lowConnectivityLinks the number of links whose ends can be separated by cutting at most two links
 * @param parts the number of connected components, including nodes with no link
 * @param parallelLinks the number of links beyond the first between the same two nodes
 * @param bridges the number of links whose cut splits the network, so that no backup can protect them
 * @param risks the number of risk groups
 * @param matrices the number of demand matrices, which is 1 unless they are a series
 * @param unreachableDemands the number of pairs that have traffic and no path
 * @param ecmpUtilization the load of the intact network's busiest arc under ECMP, as a fraction of its capacity, or
 *     NaN if {@link #withoutRouting} left it out
 * @param assumptions what had to be assumed
 * @param warnings what was ignored or looks like a mistake
 */
public record Inspection(
        int nodes,
        int links,
        int demands,
        double totalDemandBps,
        boolean connected,
        int lowConnectivityLinks,
        int parts,
        int parallelLinks,
        int bridges,
        int risks,
        int matrices,
        int unreachableDemands,
        double ecmpUtilization,
        List<String> assumptions,
        List<String> warnings) {
    /** Copies the lists. */
    public Inspection {
        assumptions = List.copyOf(assumptions);
        warnings = List.copyOf(warnings);
    }

    /**
     * Computes the figures of a network. It blocks for one shortest-path search for each destination, and spreads them
     * over the common fork-join pool.
     *
     * @param input what was read
     */
    public static Inspection of(NetworkInput input) {
        return of(input, line -> {});
    }

    /**
     * Computes the same figures as {@link #of(NetworkInput)}, and reports its progress.
     *
     * @param input what was read
     * @param listener receives at most one line every two seconds, on the calling thread
     */
    public static Inspection of(NetworkInput input, Consumer<String> listener) {
        Progress progress = new Budget(Long.MAX_VALUE, listener)::progress;
        Network network = input.network();
        return of(
                input,
                Loads.peak(
                        network,
                        Capacities.neededBps(
                                network,
                                List.of(),
                                Loads.ecmp(
                                        network,
                                        input.demands(),
                                        ShortestTree.weights(network, new BitSet()),
                                        progress))));
    }

    /**
     * Computes the figures that need no shortest paths, in time that grows only with the size of the input.
     *
     * @param input what was read
     */
    public static Inspection withoutRouting(NetworkInput input) {
        return of(input, Double.NaN);
    }

    private static Inspection of(NetworkInput input, double ecmpUtilization) {
        Network network = input.network();
        Components parts = new Components(network, new BitSet());
        List<Demand> demands = input.demands();
        long neighbours = network.links().stream()
                .mapToLong(link -> pair(Math.min(link.source(), link.target()), Math.max(link.source(), link.target())))
                .distinct()
                .count();
        return new Inspection(
                network.nodes().size(),
                network.links().size(),
                pairs(demands.stream()),
                demands.stream().mapToDouble(Demand::rateBps).sum(),
                parts.count() == 1,
                EdgeConnectivity.lowLinks(network).cardinality(),
                parts.count(),
                network.links().size() - (int) neighbours,
                EdgeConnectivity.weakLinks(network, 1).cardinality(),
                network.risks().size(),
                input.matrices().size(),
                pairs(demands.stream().filter(demand -> !parts.joins(demand))),
                ecmpUtilization,
                Stream.concat(input.assumptions().stream(), input.remarks().stream())
                        .toList(),
                input.warnings());
    }

    private static int pairs(Stream<Demand> demands) {
        return (int) demands.mapToLong(demand -> pair(demand.source(), demand.target()))
                .distinct()
                .count();
    }

    private static long pair(int first, int second) {
        return (long) first * Limits.NODES + second;
    }
}
