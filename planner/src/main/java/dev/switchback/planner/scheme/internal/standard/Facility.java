package dev.switchback.planner.scheme.internal.standard;

import com.google.auto.service.AutoService;
import dev.switchback.control.plan.Devices;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.graph.ShortestTree;
import dev.switchback.planner.internal.Fallbacks;
import dev.switchback.planner.label.Choice;
import dev.switchback.planner.label.Route;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.Scheme;
import dev.switchback.planner.scheme.SchemeOption;
import dev.switchback.planner.scheme.Solution;
import dev.switchback.planner.scheme.internal.BypassTunnels;
import dev.switchback.planner.scheme.internal.TableSize;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * Facility backup (RFC 4090, section 3.2): one bypass tunnel per link and merge point carries every LSP that crosses
 * them, under one more label. One shortest-path search per arc, merge point and thing avoided.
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
    public void checkSize(Network network, int destinations) {
        TableSize.requireTrees(network, destinations);
    }

    @Override
    public boolean plansForDevices() {
        return true;
    }

    @Override
    public Solution solve(Problem problem) {
        Bypasses bypasses = new Bypasses(problem);
        Solution solution = bypasses.solve().report("bypass_tunnels", bypasses.tunnels.size());
        return problem.devices() == null ? solution : solution.report(Fallbacks.FIGURE, bypasses.fallbacks.figure());
    }

    private static final class Bypasses extends LspProtection {
        private final BypassTunnels tunnels = new BypassTunnels(routing);
        private final Map<Search, Optional<ArcPath>> found = new HashMap<>();

        private final Fallbacks fallbacks = new Fallbacks();
        private final Devices devices;

        private record Search(int router, int mergePoint, BitSet avoided) {}

        Bypasses(Problem problem) {
            super(problem);
            devices = Objects.requireNonNullElse(problem.devices(), Devices.IDEAL);
        }

        @Override
        Optional<ArcPath> repair(Lsp lsp, int router, AvoidedResources avoided) {
            int next = network.to(lsp.arcAt(router));
            int mergePoint = avoided.node() ? network.to(lsp.arcAt(next)) : next;
            return found.computeIfAbsent(new Search(router, mergePoint, avoided.links()), unused -> {
                ShortestTree tree = igp.from(router, avoided.links());
                return tree.reaches(mergePoint) ? Optional.of(tree.path(mergePoint)) : Optional.empty();
            });
        }

        @Override
        Choice install(Lsp lsp, int arc, ArcPath repair) {

            // A bypass adds its label to the one that is swapped.
            if (devices.of(network.from(arc)).limits().maxPush() == 1) {
                fallbacks.add(Fallbacks.Kind.DETOURS, 1);
                return detour(lsp, arc, repair);
            }
            routing.bypass(arc, repair.target(), RouterTables.ANY_CLASS, Choice.of(tunnels.along(repair)));
            return Choice.of(Route.over(arc, lsp.tunnel).mergingAt(repair.target()));
        }
    }
}
