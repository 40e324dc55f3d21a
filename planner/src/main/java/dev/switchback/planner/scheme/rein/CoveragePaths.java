package dev.switchback.planner.scheme.rein;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.graph.internal.WidestPath;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Turns one pair's flow routing into a few paths (section 3.4.2): again and again, the widest path within a delay bound
 * leaves the flow. By Lemma 1, paths that cover a share Q of the flow load no arc more than 1 / Q times as much as the
 * flow did. A path costs O(log m) runs of Dijkstra, and there are at most m. Immutable.
 *
 * @param coverage stop once this share of the flow is covered
 * @param maxPaths stop at so many paths
 * @param maxDelayMs leave out any slower path
 */
public record CoveragePaths(double coverage, int maxPaths, double maxDelayMs) {
    /** A share too small to be worth an LSP. */
    private static final double NOISE = 1e-6;

    /** Each path, widest first, with the share of the flow that it covers; the flow is a share for each arc. */
    public Map<ArcPath, Double> cover(Network network, int source, int target, double[] flow) {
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

    /** The same paths with shares that add up to 1. */
    static Map<ArcPath, Double> normalized(Map<ArcPath, Double> paths) {
        double covered =
                paths.values().stream().mapToDouble(Double::doubleValue).sum();
        Map<ArcPath, Double> shares = new LinkedHashMap<>();
        paths.forEach((path, width) -> shares.put(path, width / covered));
        return shares;
    }
}
