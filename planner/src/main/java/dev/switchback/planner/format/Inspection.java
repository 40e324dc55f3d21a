package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.Limits;
import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.ShortestTree;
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
 * A network in figures. Immutable.
 *
 * @param links two-way links, parallel ones separately
 * @param demands ordered pairs of distinct nodes with traffic
 * @param parts the connected parts, lone nodes included
 * @param parallelLinks links beyond the first between the same two nodes
 * @param bridges links whose cut splits the network, so that no backup can protect them
 * @param lowConnectivityLinks links whose ends can be separated by cutting at most two links
 * @param risks risk groups
 * @param matrices 1 unless the demands are a series
 * @param unreachableDemands pairs with traffic and no path
 * @param ecmpUtilization the intact network's peak under equal-cost multipath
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
                Loads.peak(
                        network, Loads.ecmp(network, demands, ShortestTree.weights(network, new BitSet()), progress)),
                input.assumptions(),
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
