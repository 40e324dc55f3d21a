package dev.switchback.planner.graph.internal;

import dev.switchback.control.plan.Network;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jgrapht.Graph;
import org.jgrapht.graph.DirectedWeightedMultigraph;

/** A network as JGraphT sees it, for Yen's paths, flows and cuts. */
public final class JGraphs {
    private JGraphs() {}

    /** Vertices are nodes and edges are arcs, each with its weight. Arcs of infinite weight are left out. */
    public static Graph<Integer, Integer> directed(Network network, IntToDoubleFunction weight) {
        Graph<Integer, Integer> graph = new DirectedWeightedMultigraph<>(null, null);
        IntStream.range(0, network.nodes().size()).forEach(graph::addVertex);
        for (int arc = 0; arc < network.arcCount(); arc++) {
            double value = weight.applyAsDouble(arc);
            if (value < Double.POSITIVE_INFINITY) {
                graph.addEdge(network.from(arc), network.to(arc), arc);
                graph.setEdgeWeight(arc, value);
            }
        }
        return graph;
    }
}
