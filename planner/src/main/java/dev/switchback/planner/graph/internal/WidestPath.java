package dev.switchback.planner.graph.internal;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.graph.ShortestTree;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The widest path within a delay bound, and the quickest of those: a binary search over widths, O(log m) Dijkstras. */
public final class WidestPath {
    private WidestPath() {}

    /** Leaves out the arcs that are no wider than {@code noise}. */
    public static Optional<ArcPath> find(
            Network network, int source, int target, IntToDoubleFunction width, double noise, double maxDelayMs) {
        double[] widths = IntStream.range(0, network.arcCount())
                .mapToDouble(width)
                .filter(value -> value > noise)
                .sorted()
                .toArray();
        Optional<ArcPath> best = Optional.empty();
        int low = 0;
        int high = widths.length - 1;
        while (low <= high) {
            int middle = (low + high) >>> 1;
            ShortestTree tree = ShortestTree.from(
                    network,
                    source,
                    arc -> width.applyAsDouble(arc) >= widths[middle]
                            ? network.arc(arc).delayMs()
                            : Double.POSITIVE_INFINITY);
            if (tree.reaches(target) && tree.distance(target) <= maxDelayMs) {
                best = Optional.of(tree.path(target));
                low = middle + 1;
            } else {
                high = middle - 1;
            }
        }
        return best;
    }
}
