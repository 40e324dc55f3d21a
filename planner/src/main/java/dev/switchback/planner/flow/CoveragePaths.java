package dev.switchback.planner.flow;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.graph.internal.WidestPath;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Turns one pair's flow routing into a few paths, after section 3.4.2 of Wang et al., "Reliability as an Interdomain
 * Service": again and again, the widest path within a delay bound leaves the flow. By its Lemma 1, paths that cover a
 * share Q of the flow, scaled up to carry all of it, load no arc more than 1 / Q times as much as the flow did. A path
 * costs O(log m) runs of Dijkstra, and there are at most m. Immutable.
 *
 * @param coverage stop once this share of the flow is covered, above 0 and up to 1
 * @param maxPaths stop at so many paths
 * @param maxDelayMs leave out any slower path; infinite for no bound
 */
public record CoveragePaths(double coverage, int maxPaths, double maxDelayMs) {
    /** A share too small to be worth an LSP. */
    private static final double NOISE = 1e-6;

    public CoveragePaths {
        if (!(coverage > 0 && coverage <= 1 && maxPaths > 0 && maxDelayMs >= 0)) {
            throw new IllegalArgumentException("no paths have a coverage of " + coverage + ", a count of " + maxPaths
                    + " and a delay of " + maxDelayMs + " ms");
        }
    }

    /**
     * Each path, widest first, with the share of the flow that it covers. Empty if none is quick enough.
     *
     * @param flow for each arc, the share of the pair's traffic that it carries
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
