package dev.switchback.planner.scheme.internal.standard;

import com.google.auto.service.AutoService;
import dev.switchback.control.plan.Network;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.Scheme;
import dev.switchback.planner.scheme.SchemeOption;
import dev.switchback.planner.scheme.Solution;
import dev.switchback.planner.scheme.internal.IgpPaths;
import dev.switchback.planner.scheme.internal.TableSize;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Remote LFA (RFC 7490): where a router has no loop-free alternate, it tunnels the packet to a PQ node, which a
 * neighbour reaches without the failure (extended P-space) and which reaches the far end of the link without it
 * (Q-space). The nearest such node wins (section 5.2.2). Its own paths to the destination must keep clear of the failure
 * too, which gives the node protection of RFC 8102. O(n) for each neighbour, link and thing avoided.
 */
@AutoService(Scheme.class)
public final class RemoteLfa implements Scheme {
    @Override
    public String name() {
        return "remote-lfa";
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
        return new IgpProtection(problem, (igp, protection) -> new PqNodes(igp)).solve();
    }

    private static final class PqNodes implements Alternates.Finder {
        private final IgpPaths igp;
        private final Network network;
        private final Map<Search, List<PqNode>> found = new HashMap<>();

        private record Search(int protectedArc, BitSet avoided) {}

        /** A PQ node, the arc by which its tunnel leaves, and the tunnel's cost. */
        private record PqNode(int node, int arc, double cost) {}

        PqNodes(IgpPaths igp) {
            this.igp = igp;
            network = igp.network();
        }

        @Override
        public Optional<Alternate> find(int router, int target, BitSet avoided) {
            return Lfa.find(igp, router, target, avoided)
                    .or(() ->
                            found
                                    .computeIfAbsent(
                                            new Search(igp.toward(target).arcAt(router), avoided), this::nearestFirst)
                                    .stream()
                                    .filter(pq -> isClear(pq.node(), target, avoided))
                                    .findFirst()
                                    .map(pq ->
                                            new Alternate(pq.arc(), List.of(new Alternate.Segment(pq.node(), null)))));
        }

        private List<PqNode> nearestFirst(Search search) {
            int router = network.from(search.protectedArc());
            BitSet link = new BitSet();
            link.set(Network.linkOf(search.protectedArc()));
            return IntStream.range(0, network.nodes().size())
                    .filter(node -> node != router
                            && network.carriesTransit(node)
                            && isClear(node, network.to(search.protectedArc()), link))
                    .mapToObj(node -> tunnel(router, node, search.avoided()))
                    .flatMap(Optional::stream)
                    .sorted(Comparator.comparingDouble(PqNode::cost))
                    .toList();
        }

        /** The cheapest way to a node by a neighbour that would itself be a loop-free alternate toward it. */
        private Optional<PqNode> tunnel(int router, int node, BitSet avoided) {
            return IntStream.range(0, network.degree(router))
                    .map(i -> network.arcOut(router, i))
                    .filter(arc -> Lfa.isLoopFree(igp, arc, node, avoided))
                    .mapToObj(arc -> new PqNode(node, arc, igp.weight(arc) + igp.distance(network.to(arc), node)))
                    .min(Comparator.comparingDouble(PqNode::cost));
        }

        private boolean isClear(int from, int to, BitSet avoided) {
            return igp.toward(to).reaches(from) && igp.everyPathAvoids(from, to, avoided);
        }
    }
}
