package dev.switchback.planner.scheme.internal.standard;

import com.google.auto.service.AutoService;
import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.graph.ShortestTree;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.Scheme;
import dev.switchback.planner.scheme.SchemeOption;
import dev.switchback.planner.scheme.Solution;
import dev.switchback.planner.scheme.internal.IgpPaths;
import dev.switchback.planner.scheme.internal.RepairSegment;
import dev.switchback.planner.scheme.internal.SegmentSearch;
import dev.switchback.planner.scheme.internal.TableSize;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;

/**
 * Topology-independent LFA: a router steers the packet along the path that the IGP will converge on, with the fewest
 * node and adjacency segments that hold it there while every other router still routes as before. One shortest-path
 * search per arc and thing avoided, and O(n) for each destination.
 */
@AutoService(Scheme.class)
public final class TiLfa implements Scheme {
    @Override
    public String name() {
        return "ti-lfa";
    }

    @Override
    public List<SchemeOption> options() {
        return IgpProtection.OPTIONS;
    }

    @Override
    public void checkSize(Network network, int destinations) {
        TableSize.requireAllPairs(network);
    }

    @Override
    public boolean plansForDevices() {
        return true;
    }

    @Override
    public Solution solve(Problem problem) {
        return new IgpProtection(problem, SegmentLists::new).solve();
    }

    private static final class SegmentLists implements Alternates.Finder {
        private final IgpPaths igp;
        private final ProtectionGoal protection;
        private final IdentityHashMap<ShortestTree, SegmentSearch> searches = new IdentityHashMap<>();

        SegmentLists(IgpPaths igp, ProtectionGoal protection) {
            this.igp = igp;
            this.protection = protection;
        }

        @Override
        public Optional<Alternate> find(int router, int target, BitSet avoided) {
            ShortestTree after = protection.around(router, avoided);
            List<RepairSegment> pieces = searches.computeIfAbsent(
                            after,
                            unused -> new SegmentSearch(igp, router, avoided, after, SegmentSearch.Vocabulary.SEGMENTS))
                    .to(target);
            if (pieces.isEmpty()) {
                return Optional.empty();
            }
            // A last node segment is the destination's own label, which stays beneath every repair.
            int end = pieces.size() - (pieces.get(pieces.size() - 1).arc() == RepairSegment.NO_ARC ? 1 : 0);
            if (end > IgpPaths.MAX_LABELS) {
                return Optional.of(bound(after.path(target)));
            }
            return Optional.of(new Alternate(
                    pieces.get(0).arc(),
                    pieces.subList(1, end).stream().map(this::segment).toList()));
        }

        /** One binding segment stands in for a list that is too long to push. */
        private static Alternate bound(ArcPath path) {
            return new Alternate(path.arc(0), List.of(Alternate.Segment.along(path.slice(1, path.hops()))));
        }

        private Alternate.Segment segment(RepairSegment piece) {
            return piece.arc() == RepairSegment.NO_ARC
                    ? new Alternate.Segment(piece.via(), null)
                    : Alternate.Segment.along(new ArcPath(igp.network(), piece.from(), piece.arc()));
        }
    }
}
