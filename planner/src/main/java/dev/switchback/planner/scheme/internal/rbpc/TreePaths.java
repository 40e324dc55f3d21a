package dev.switchback.planner.scheme.internal.rbpc;

import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.graph.ShortestTree;
import dev.switchback.planner.label.Routing;
import dev.switchback.planner.label.Tunnel;
import dev.switchback.planner.scheme.internal.IgpPaths;
import dev.switchback.planner.scheme.internal.RepairSegment;
import dev.switchback.planner.scheme.internal.SegmentSearch;
import dev.switchback.planner.scheme.internal.TableSize;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;

/**
 * The base set of Theorem 3, one shortest path for each pair, or that of Corollary 4, which also has each of them
 * extended by each arc at its end. A given new path need not be made of so few, so repairs come from a search.
 */
final class TreePaths extends BaseSet {
    private final SegmentSearch.Vocabulary vocabulary;
    private final Tunnel[] endingInArc;

    TreePaths(IgpPaths igp, Routing routing, boolean expanded) {
        super(igp, routing);
        vocabulary = expanded ? SegmentSearch.Vocabulary.EXTENDED_TREE_PATHS : SegmentSearch.Vocabulary.TREE_PATHS;
        endingInArc = provisionArcs(expanded);
        if (expanded) {
            TableSize.require(
                    (long) network.arcCount() * network.nodes().size(), "the expanded base set", "Use --base shortest");
            for (int arc = 0; arc < endingInArc.length; arc++) {
                extend(arc);
            }
        }
    }

    @Override
    IntFunction<List<BaseLsp>> restorer(int router, BitSet dead) {
        SegmentSearch search = new SegmentSearch(igp, router, dead, igp.from(router, dead), vocabulary);
        return target -> search.to(target).stream().map(this::lsp).toList();
    }

    private BaseLsp lsp(RepairSegment piece) {
        if (piece.arc() == RepairSegment.NO_ARC) {
            return primary(piece.from(), piece.via());
        }
        ArcPath last = new ArcPath(network, piece.via(), piece.arc());
        return new BaseLsp(igp.toward(piece.via()).path(piece.from()).then(last), endingInArc[piece.arc()]);
    }

    /** Merges the tree toward an arc into its tunnel, but for the paths that would meet the arc's far end twice. */
    private void extend(int arc) {
        if (!network.carriesTransit(network.from(arc))) {
            return;
        }
        ShortestTree tree = igp.toward(network.from(arc));
        BitSet joined = new BitSet();
        joined.set(network.from(arc));
        int[] routers = tree.nearestFirst();
        for (int rank = 1; rank < routers.length; rank++) {
            int router = routers[rank];
            if (router != network.to(arc) && joined.get(network.to(tree.arcAt(router)))) {
                joined.set(router);
                forward(endingInArc[arc], router, tree.arcAt(router), endingInArc[arc]);
            }
        }
    }
}
