package dev.switchback.planner.graph;

import dev.switchback.control.plan.Network;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;

/**
 * The shortest paths between one node, the root, and all others, by Dijkstra's algorithm in O(m log n). Of two paths of
 * equal cost, the one with fewer hops wins, and any remaining tie is broken the same way on every run. No path passes
 * through a node that {@linkplain Network#carriesTransit carries no transit}.
 *
 * <p>Immutable and thread-safe, provided that the cost function is too.
 */
public final class ShortestTree {
    private static final double TIE = 1e-12;

    private final Network network;
    private final int root;
    private final boolean inward;
    private final IntToDoubleFunction cost;
    private final double[] distances;
    private final int[] hops;
    private final int[] arcs;
    private final int[] order;

    private ShortestTree(Network network, int root, boolean inward, IntToDoubleFunction cost) {
        this.network = network;
        this.root = root;
        this.inward = inward;
        this.cost = cost;
        int count = network.nodes().size();
        distances = new double[count];
        hops = new int[count];
        arcs = new int[count];
        Arrays.fill(distances, Double.POSITIVE_INFINITY);
        Arrays.fill(arcs, -1);
        order = grow();
    }

    /**
     * Finds the shortest path from every node to the root.
     *
     * @param network the network to search
     * @param root the index of the node where all paths end
     * @param cost gives each arc's cost, from 0 up; an infinite cost removes the arc
     */
    public static ShortestTree toward(Network network, int root, IntToDoubleFunction cost) {
        return new ShortestTree(network, root, true, cost);
    }

    /**
     * Finds the shortest path from the root to every node.
     *
     * @param network the network to search
     * @param root the index of the node where all paths start
     * @param cost gives each arc's cost, from 0 up; an infinite cost removes the arc
     */
    public static ShortestTree from(Network network, int root, IntToDoubleFunction cost) {
        return new ShortestTree(network, root, false, cost);
    }

    /**
     * Returns a cost function that gives each arc its IGP weight, or infinity if its link is down.
     *
     * @param network the network that holds the weights
     * @param deadLinks has a bit set for each link that is down; it is not copied
     */
    public static IntToDoubleFunction weights(Network network, BitSet deadLinks) {
        return arc -> deadLinks.get(Network.linkOf(arc))
                ? Double.POSITIVE_INFINITY
                : network.arc(arc).weight();
    }

    /** Returns whether a path joins the node with this index and the root. */
    public boolean reaches(int node) {
        return distances[node] < Double.POSITIVE_INFINITY;
    }

    /** Returns the cost of a node's path, in the units of the cost function, or infinity if it has none. */
    public double distance(int node) {
        return distances[node];
    }

    /** Returns the arc of a node's path that touches the node, or -1 for the root and for a node with no path. */
    public int arcAt(int node) {
        return arcs[node];
    }

    /** Returns a new array of the nodes that have a path, with the root first and the farthest last. */
    public int[] nearestFirst() {
        return order.clone();
    }

    /** Returns whether an arc lies on any shortest path, including equal-cost paths outside the tree. */
    public boolean isShortest(int arc) {
        double near = distances[inward ? network.to(arc) : network.from(arc)];
        double far = distances[inward ? network.from(arc) : network.to(arc)];
        return leadsOn(inward ? network.to(arc) : network.from(arc))
                && near < far
                && far < Double.POSITIVE_INFINITY
                && near + cost.applyAsDouble(arc) <= far * (1 + TIE);
    }

    /**
     * Returns the shortest path between the root and a node, in the direction that the tree was made for.
     *
     * @param node a node that the tree {@linkplain #reaches reaches}
     * @throws IllegalArgumentException if no path joins the two
     */
    public ArcPath path(int node) {
        if (!reaches(node)) {
            throw new IllegalArgumentException(
                    "no path joins " + network.nodeName(node) + " and " + network.nodeName(root));
        }
        int[] path = new int[hops[node]];
        int at = node;
        for (int step = 0; step < path.length; step++) {
            path[inward ? step : path.length - 1 - step] = arcs[at];
            at = inward ? network.to(arcs[at]) : network.from(arcs[at]);
        }
        return new ArcPath(network, inward ? node : root, path);
    }

    private int[] grow() {
        int[] settledOrder = new int[distances.length];
        boolean[] settled = new boolean[distances.length];
        int count = 0;
        NodeHeap frontier = new NodeHeap(hops);
        distances[root] = 0;
        frontier.offer(root, 0);
        while (!frontier.isEmpty()) {
            int node = frontier.take();
            settled[node] = true;
            settledOrder[count++] = node;
            if (!leadsOn(node)) {
                continue;
            }
            for (int i = 0; i < network.degree(node); i++) {
                int out = network.arcOut(node, i);
                int neighbour = network.to(out);
                if (!settled[neighbour] && improve(node, neighbour, inward ? Network.opposite(out) : out)) {
                    frontier.offer(neighbour, distances[neighbour]);
                }
            }
        }
        return Arrays.copyOf(settledOrder, count);
    }

    private boolean leadsOn(int node) {
        return node == root || network.carriesTransit(node);
    }

    private boolean improve(int node, int neighbour, int arc) {
        double distance = distances[node] + cost.applyAsDouble(arc);
        if (distance < distances[neighbour] || (distance == distances[neighbour] && hops[node] + 1 < hops[neighbour])) {
            distances[neighbour] = distance;
            hops[neighbour] = hops[node] + 1;
            arcs[neighbour] = arc;
            return true;
        }
        return false;
    }
}
