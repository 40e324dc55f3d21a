package dev.switchback.planner.scheme.internal.standard;

import com.google.auto.service.AutoService;
import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.graph.ShortestTree;
import dev.switchback.planner.label.Choice;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.Scheme;
import dev.switchback.planner.scheme.SchemeOption;
import dev.switchback.planner.scheme.Solution;
import dev.switchback.planner.scheme.internal.TableSize;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * One-to-one backup (RFC 4090, sections 3.1 and 6.2): each router of each LSP has a detour of its own, the shortest way
 * to the tail that takes none of the LSP's upstream links in the LSP's direction. The detour's label replaces the
 * LSP's until the two meet again, so the stack never grows. At most one shortest-path search per detour.
 */
@AutoService(Scheme.class)
public final class OneToOne implements Scheme {
    @Override
    public String name() {
        return "one-to-one";
    }

    @Override
    public List<SchemeOption> options() {
        return LspProtection.OPTIONS;
    }

    @Override
    public void checkSize(Network network, int destinations) {
        TableSize.requireTrees(network, destinations);
    }

    @Override
    public Solution solve(Problem problem) {
        Detours detours = new Detours(problem);
        return detours.solve().report("detours", detours.count);
    }

    private static final class Detours extends LspProtection {
        private int count;
        private long entries;

        Detours(Problem problem) {
            super(problem);
        }

        @Override
        Optional<ArcPath> repair(Lsp lsp, int router, AvoidedResources avoided) {
            ShortestTree tree = protection.around(router, avoided.links());
            if (tree.reaches(lsp.tail()) && tree.path(lsp.tail()).arcs().anyMatch(arc -> upstream(lsp, arc, router))) {
                tree = ShortestTree.from(
                        network,
                        router,
                        arc -> avoided.links().get(Network.linkOf(arc)) || upstream(lsp, arc, router)
                                ? Double.POSITIVE_INFINITY
                                : igp.weight(arc));
            }
            if (!tree.reaches(lsp.tail())) {
                return Optional.empty();
            }
            ArcPath toTail = tree.path(lsp.tail());
            Set<Integer> mergePoints = clearDownstream(lsp, router, avoided.links());
            int hops = 1;
            while (!mergePoints.contains(toTail.node(hops))) {
                hops++;
            }
            return Optional.of(toTail.slice(0, hops));
        }

        @Override
        Choice install(Lsp lsp, int arc, ArcPath repair) {
            count++;
            entries += repair.hops();
            TableSize.require(entries, "the detours", "Use the facility scheme, or plan fewer demands");
            return detour(lsp, arc, repair);
        }

        private boolean upstream(Lsp lsp, int arc, int router) {
            if (lsp.arcs.getOrDefault(network.from(arc), -1) != arc) {
                return false;
            }
            int at = network.to(arc);
            while (at != router && at != lsp.tail()) {
                at = network.to(lsp.arcAt(at));
            }
            return at == router;
        }

        /** The routers downstream from which the LSP reaches its tail clear of the avoided links. */
        private Set<Integer> clearDownstream(Lsp lsp, int router, BitSet avoided) {
            Set<Integer> clear = new HashSet<>();
            for (int at = router; at != lsp.tail(); at = network.to(lsp.arcAt(at))) {
                if (avoided.get(Network.linkOf(lsp.arcAt(at)))) {
                    clear.clear();
                }
                clear.add(network.to(lsp.arcAt(at)));
            }
            return clear;
        }
    }
}
