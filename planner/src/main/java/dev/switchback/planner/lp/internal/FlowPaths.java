package dev.switchback.planner.lp.internal;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.graph.ShortestTree;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Takes a flow toward one target apart into paths, the one of least delay first (Suchara et al., section IV-A). The
 * flow may come from many sources. Each path empties an arc or satisfies a source, so there are O(n + m) of them, and
 * a search is repeated only after an arc has emptied. Cycles are left behind. Not thread-safe.
 */
public final class FlowPaths {
    private final Network network;
    private final int target;
    private final double[] left;
    private final double noise;
    private @Nullable ShortestTree tree;

    /**
     * Starts from a copy of the flow on each arc, in any unit.
     *
     * @param noise the amount up to which a flow is only the solver's rounding
     */
    public FlowPaths(Network network, int target, double[] flow, double noise) {
        this.network = network;
        this.target = target;
        this.left = flow.clone();
        this.noise = noise;
    }

    /** Removes as much as the flow has along a path to the target, up to a limit, and returns the amount. */
    public double take(ArcPath path, double limit) {
        double amount = limit;
        for (int hop = 0; hop < path.hops(); hop++) {
            amount = Math.min(amount, left[path.arc(hop)]);
        }
        if (amount <= noise) {
            return 0;
        }
        for (int hop = 0; hop < path.hops(); hop++) {
            left[path.arc(hop)] -= amount;
            if (left[path.arc(hop)] <= noise) {
                tree = null;
            }
        }
        return amount;
    }

    /** Removes what a source sends, and returns each path with its amount. Noise aside, they add up to {@code sent}. */
    public Map<ArcPath, Double> takeFrom(int source, double sent) {
        Map<ArcPath, Double> paths = new LinkedHashMap<>();
        double missing = sent;
        while (missing > noise && tree().reaches(source)) {
            ArcPath path = tree().path(source);
            double amount = take(path, missing);
            paths.merge(path, amount, Double::sum);
            missing -= amount;
        }
        return paths;
    }

    private ShortestTree tree() {
        if (tree == null) {
            tree = ShortestTree.toward(
                    network, target, arc -> left[arc] > noise ? network.arc(arc).delayMs() : Double.POSITIVE_INFINITY);
        }
        return tree;
    }
}
