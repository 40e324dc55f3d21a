package dev.switchback.planner.scheme.internal;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.ShortestTree;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes the new shortest paths from one router, after some links have failed, as the fewest pieces of the old ones.
 *
 * <p>This is the search over surviving base paths of Afek et al., "Restoration by Path Concatenation", section 4.1. The
 * new distances are known, so it only has to count: a piece may be used where it survives and loses no distance. That
 * is O(n) candidates for each node on a new shortest path, and exact for asymmetric weights too. Not thread-safe.
 */
public final class SegmentSearch {
    private static final Chain START = new Chain(new RepairSegment(0, 0, RepairSegment.NO_ARC), null, 0);
    private static final Chain NONE = new Chain(START.last(), null, Integer.MAX_VALUE);

    private final IgpPaths igp;
    private final Network network;
    private final int source;
    private final BitSet dead;
    private final ShortestTree after;
    private final Vocabulary vocabulary;
    private final @Nullable Chain[] best;
    private final @Nullable Chain[] bestEndingInPath;

    /** The pieces that there are, apart from single arcs. */
    public enum Vocabulary {
        /** One shortest path for each pair of routers. */
        TREE_PATHS,
        /** Those, and each of them with one more arc at its end. */
        EXTENDED_TREE_PATHS,
        /** Node segments, which spread over all shortest paths. The first piece is an arc, and takes no label. */
        SEGMENTS
    }

    private record Chain(RepairSegment last, @Nullable Chain before, int labels) {}

    /** Starts from {@code after}, the shortest paths from the source without the dead links. */
    public SegmentSearch(IgpPaths igp, int source, BitSet dead, ShortestTree after, Vocabulary vocabulary) {
        this.igp = igp;
        this.source = source;
        this.dead = dead;
        this.after = after;
        this.vocabulary = vocabulary;
        network = igp.network();
        best = new Chain[network.nodes().size()];
        bestEndingInPath = new Chain[best.length];
        best[source] = START;
    }

    /** The pieces of a new shortest path to a node, in the order of travel; none if it is cut off. */
    public List<RepairSegment> to(int target) {
        List<RepairSegment> pieces = new ArrayList<>(3);
        Chain chain = after.reaches(target) ? best(target) : START;
        for (; chain.before() != null; chain = chain.before()) {
            pieces.add(0, chain.last());
        }
        return pieces;
    }

    private Chain best(int node) {
        Chain found = best[node];
        if (found == null) {
            found = endingInPath(node);
            int fewest = vocabulary == Vocabulary.SEGMENTS ? 0 : 1;
            for (int i = 0; i < network.degree(node) && found.labels() > fewest; i++) {
                int arc = Network.opposite(network.arcOut(node, i));
                if (after.arcAt(node) == arc || after.isShortest(arc)) {
                    Chain other = endingInArc(arc);
                    found = other.labels() < found.labels() ? other : found;
                }
            }
            best[node] = found;
        }
        return found;
    }

    private Chain endingInArc(int arc) {
        int from = network.from(arc);
        Chain before = best(from);
        boolean free = vocabulary == Vocabulary.SEGMENTS && from == source;
        Chain alone = new Chain(new RepairSegment(from, from, arc), before, before.labels() + (free ? 0 : 1));
        if (vocabulary == Vocabulary.EXTENDED_TREE_PATHS && from != source && after.isShortest(arc)) {
            Chain path = endingInPath(from);
            if (path.labels() < alone.labels()) {
                return new Chain(new RepairSegment(path.last().from(), from, arc), path.before(), path.labels());
            }
        }
        return alone;
    }

    private Chain endingInPath(int node) {
        Chain found = bestEndingInPath[node];
        if (found == null) {
            boolean unharmed = vocabulary != Vocabulary.SEGMENTS && survives(source, node);
            found = unharmed
                    ? new Chain(new RepairSegment(source, node, RepairSegment.NO_ARC), START, 1)
                    : joinedOnTheWay(node);
            bestEndingInPath[node] = found;
        }
        return found;
    }

    private Chain joinedOnTheWay(int node) {
        ShortestTree before = igp.toward(node);
        double distance = after.distance(node);
        int fewest = vocabulary == Vocabulary.SEGMENTS ? 1 : 2;
        Chain found = NONE;
        for (int joint = 0; joint < best.length && found.labels() > fewest; joint++) {
            if (joint != source
                    && network.carriesTransit(joint)
                    && after.distance(joint) < distance
                    && IgpPaths.atMost(after.distance(joint) + before.distance(joint), distance)
                    && survives(joint, node)) {
                Chain head = best(joint);
                if (head.labels() + 1 < found.labels()) {
                    found = new Chain(new RepairSegment(joint, node, RepairSegment.NO_ARC), head, head.labels() + 1);
                }
            }
        }
        return found;
    }

    private boolean survives(int from, int to) {
        return vocabulary == Vocabulary.SEGMENTS
                ? igp.everyPathAvoids(from, to, dead)
                : igp.treePathAvoids(from, to, dead);
    }
}
