package dev.switchback.planner.scheme.standard;

import com.google.auto.service.AutoService;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.graph.ShortestTree;
import dev.switchback.planner.label.Choice;
import dev.switchback.planner.label.Route;
import dev.switchback.planner.label.Tunnel;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.Scheme;
import dev.switchback.planner.scheme.SchemeOption;
import dev.switchback.planner.scheme.Solution;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Facility backup (RFC 4090, section 3.2): one bypass tunnel per link and merge point carries every LSP that crosses
 * them, under one more label. One shortest-path search per arc and thing avoided.
 */
@AutoService(Scheme.class)
public final class Facility implements Scheme {
    @Override
    public String name() {
        return "facility";
    }

    @Override
    public List<SchemeOption> options() {
        return LspProtection.OPTIONS;
    }

    @Override
    public Solution solve(Problem problem) {
        Bypasses bypasses = new Bypasses(problem);
        return bypasses.solve().report("bypass_tunnels", bypasses.tunnels.size());
    }

    private static final class Bypasses extends LspProtection {
        private final Map<ArcPath, Tunnel> tunnels = new HashMap<>();

        Bypasses(Problem problem) {
            super(problem);
        }

        @Override
        Optional<ArcPath> repair(Lsp lsp, int router, Avoidance avoided) {
            int next = network.to(lsp.arcAt(router));
            int mergePoint = avoided.node() ? network.to(lsp.arcAt(next)) : next;
            ShortestTree tree = protection.around(router, avoided.links());
            return tree.reaches(mergePoint) ? Optional.of(tree.path(mergePoint)) : Optional.empty();
        }

        @Override
        Choice install(Lsp lsp, int arc, ArcPath repair) {
            Tunnel bypass = tunnels.computeIfAbsent(repair, this::signal);
            routing.bypass(arc, repair.target(), RouterTables.ANY_CLASS, unprotected(repair.arc(0), bypass));
            return Choice.of(Route.over(arc, lsp.tunnel).mergingAt(repair.target()));
        }

        private Tunnel signal(ArcPath path) {
            Tunnel bypass = routing.newLsp(path);
            for (int hop = 1; hop < path.hops(); hop++) {
                routing.forward(bypass, path.node(hop), unprotected(path.arc(hop), bypass));
            }
            return bypass;
        }

        /** No bypass merges at the router where it starts, so this next hop has none. */
        private Choice unprotected(int arc, Tunnel bypass) {
            return Choice.of(Route.over(arc, bypass).mergingAt(network.from(arc)));
        }
    }
}
