package dev.switchback.planner.scheme.internal.mrtqos;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.graph.ShortestTree;
import dev.switchback.planner.scheme.internal.IgpPaths;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The loop-free ways around one arc that keep to the bounds on hops and delay, shortest first by IGP weight.
 *
 * <p>This is Yen's algorithm in Lawler's form with the bounds inside each search, as in the proof of Theorem 1, so a
 * path that breaks a bound never takes a candidate's place. A path costs one search per hop. A search is A* that keeps
 * at each node the walks which no lighter one beats on what is bounded: Dijkstra's algorithm where nothing is.
 */
final class BoundedPathSearch {
    private static final Comparator<Walk> SHORTEST = Comparator.comparingDouble(Walk::estimate)
            .thenComparingInt(Walk::hops)
            .thenComparingInt(Walk::arc);

    private final Network network;
    private final MrtQosOptions bounds;
    private final int source;
    private final int target;
    private final IntPredicate usable;
    private final ShortestTree ahead;
    private final PriorityQueue<Branch> waiting = new PriorityQueue<>(Comparator.comparing(Branch::walk, SHORTEST));
    private @Nullable Branch taken;

    /** A walk from the source; {@code estimate} adds the least weight that is still to come. */
    private record Walk(
            @Nullable Walk before, int arc, int node, int hops, double delayMs, double weight, double estimate) {}

    /** The best of the paths that share its first {@code fixedHops} hops and do not go on by a barred arc. */
    private record Branch(Walk walk, int fixedHops, List<Integer> barred) {}

    BoundedPathSearch(Network network, MrtQosOptions bounds, int around, IntPredicate open) {
        this.network = network;
        this.bounds = bounds;
        source = network.from(around);
        target = network.to(around);
        usable =
                arc -> Network.linkOf(arc) != Network.linkOf(around) && network.mayCarry(arc, target) && open.test(arc);
        ahead = ShortestTree.toward(
                network, target, arc -> usable.test(arc) ? network.arc(arc).weight() : Double.POSITIVE_INFINITY);
        search(new Walk(null, -1, source, 0, 0, 0, 0), List.of());
    }

    /** The shortest path that has not been given yet. */
    Optional<ArcPath> next() {
        if (taken != null) {
            deviateFrom(taken);
        }
        taken = waiting.poll();
        if (taken == null) {
            return Optional.empty();
        }
        int[] arcs = new int[taken.walk().hops()];
        for (Walk at = taken.walk(); at.before() != null; at = at.before()) {
            arcs[at.hops() - 1] = at.arc();
        }
        return Optional.of(new ArcPath(network, source, arcs));
    }

    /** How many paths are already known beyond those given. */
    int pending() {
        return waiting.size();
    }

    private void deviateFrom(Branch branch) {
        for (Walk at = branch.walk(); at.before() != null && at.hops() > branch.fixedHops(); at = at.before()) {
            List<Integer> barred = new ArrayList<>(at.hops() - 1 == branch.fixedHops() ? branch.barred() : List.of());
            barred.add(at.arc());
            search(at.before(), barred);
        }
    }

    private void search(Walk root, List<Integer> barred) {
        BitSet passed = new BitSet();
        for (Walk at = root; at != null; at = at.before()) {
            passed.set(at.node());
        }
        Map<Integer, List<Walk>> settled = new HashMap<>();
        PriorityQueue<Walk> queue = new PriorityQueue<>(SHORTEST);
        for (Walk walk = root; walk != null; walk = queue.poll()) {
            if (walk.node() == target) {
                waiting.add(new Branch(walk, root.hops(), barred));
                return;
            }
            if (settle(walk, settled.computeIfAbsent(walk.node(), unused -> new ArrayList<>(1)))) {
                for (int i = 0; i < network.degree(walk.node()); i++) {
                    int arc = network.arcOut(walk.node(), i);
                    if (usable.test(arc) && !passed.get(network.to(arc)) && !barred.contains(arc)) {
                        extend(walk, arc, queue);
                    }
                }
            }
        }
    }

    /** A walk that comes back to a node is beaten by its own beginning, which keeps paths free of loops. */
    private boolean settle(Walk walk, List<Walk> lighter) {
        for (Walk other : lighter) {
            if ((bounds.maxHops() == Integer.MAX_VALUE || other.hops() <= walk.hops())
                    && (Double.isInfinite(bounds.maxDelayMs()) || other.delayMs() <= walk.delayMs())) {
                return false;
            }
        }
        lighter.add(walk);
        return true;
    }

    private void extend(Walk walk, int arc, PriorityQueue<Walk> queue) {
        int node = network.to(arc);
        double delayMs = walk.delayMs() + network.arc(arc).delayMs();
        double weight = walk.weight() + network.arc(arc).weight();
        if (ahead.reaches(node) && walk.hops() < bounds.maxHops() && IgpPaths.atMost(delayMs, bounds.maxDelayMs())) {
            queue.add(new Walk(walk, arc, node, walk.hops() + 1, delayMs, weight, weight + ahead.distance(node)));
        }
    }
}
