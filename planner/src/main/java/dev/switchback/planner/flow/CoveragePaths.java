package dev.switchback.planner.flow;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.graph.internal.WidestPath;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Turns the flow between one pair of nodes into a few paths, as in section 3.4.2 of Wang et al., "Reliability as an
 * Interdomain Service". It repeatedly takes the widest path within a delay bound out of the flow. By the paper's Lemma
 * 1, if paths that cover a share Q of the flow are scaled up to carry all of it, no arc's load grows by more than a
 * factor of 1 / Q.
 *
 * <p>Each path costs O(log m) runs of Dijkstra's algorithm, and there are at most m paths. Immutable and thread-safe.
 *
 * @param coverage the share of the flow at which to stop, above 0 and up to 1
 * @param maxPaths the number of paths at which to stop, from 1 up
 * @param maxDelayMs the longest delay that a path may have, in milliseconds from 0 up, or infinity for no bound
 */
public record CoveragePaths(double coverage, int maxPaths, double maxDelayMs) {
    /** A share too small to be worth an LSP. */
    private static final double NOISE = 1e-6;

    /**
     * Checks the values.
     *
     * @throws IllegalArgumentException if one is out of range
     */
    public CoveragePaths {
        if (!(coverage > 0 && coverage <= 1 && maxPaths > 0 && maxDelayMs >= 0)) {
            throw new IllegalArgumentException("no paths have a coverage of " + coverage + ", a count of " + maxPaths
                    + " and a delay of " + maxDelayMs + " ms");
        }
    }

    /**
     * Finds the paths.
     *
     * @param network the network that the flow runs in
     * @param source the node where the flow starts
     * @param target the node where it ends
     * @param flow for each arc, the share of the pair's traffic that it carries, from 0 to 1; it is not changed
     * @return each path with the share of the flow that it covers, widest first; empty if no path meets the delay bound
     * @throws IllegalArgumentException if the two nodes are the same, or {@code flow} does not have one value for each
     *     arc
     */
    public Map<ArcPath, Double> cover(Network network, int source, int target, double[] flow) {
        if (source == target || flow.length != network.arcCount()) {
            throw new IllegalArgumentException("a flow joins two nodes and has " + network.arcCount() + " arcs, not "
                    + source + " to " + target + " with " + flow.length);
        }
        double[] left = flow.clone();
        Map<ArcPath, Double> paths = new LinkedHashMap<>();
        for (double covered = 0; paths.isEmpty() || (paths.size() < maxPaths && covered < coverage - NOISE); ) {
            ArcPath path = WidestPath.find(network, source, target, arc -> left[arc], NOISE, maxDelayMs)
                    .orElse(null);
            if (path == null) {
                break;
            }
            double width = path.arcs().mapToDouble(arc -> left[arc]).min().orElseThrow();
            path.arcs().forEach(arc -> left[arc] -= width);
            paths.put(path, width);
            covered += width;
        }
        return paths;
    }
}
