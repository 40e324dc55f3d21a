package dev.switchback.planner.scheme.internal.standard;

import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Scenario;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.Solution;
import dev.switchback.planner.scheme.internal.DeclaredLosses;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Follows each demand down its LSP and through the repairs on the way, to find those that a scenario loses. */
final class LspLosses {
    private final Problem problem;
    private final Network network;
    private final List<List<Hop>> hopsByLink = new ArrayList<>();

    private record Hop(Lsp lsp, int router) {}

    LspLosses(Problem problem, List<Lsp> lsps) {
        this.problem = problem;
        network = problem.network();
        network.links().forEach(link -> hopsByLink.add(new ArrayList<>()));
        for (Lsp lsp : lsps) {
            lsp.arcs.forEach(
                    (router, arc) -> hopsByLink.get(Network.linkOf(arc)).add(new Hop(lsp, router)));
        }
    }

    void declare(Solution solution) {
        for (int index = 0; index < problem.scenarios().size(); index++) {
            problem.budget()
                    .progress("checking scenarios", index, problem.scenarios().size());
            Scenario scenario = problem.scenarios().get(index);
            BitSet dead = scenario.deadLinks();
            DeclaredLosses losses = new DeclaredLosses(problem, solution, index);
            deadEnds(scenario, dead).forEach((lsp, reasons) -> {
                for (int demand : lsp.demands) {
                    int at = problem.demands().get(demand).source();
                    while (at != lsp.tail() && !reasons.containsKey(at)) {
                        at = step(lsp, at, dead);
                    }
                    String reason = reasons.get(at);
                    if (reason != null) {
                        losses.declare(demand, reason);
                    }
                }
            });
        }
    }

    private int step(Lsp lsp, int router, BitSet dead) {
        int arc = lsp.arcAt(router);
        return dead.get(Network.linkOf(arc))
                ? Objects.requireNonNull(lsp.repairs.get(router)).target()
                : network.to(arc);
    }

    /** The routers of each LSP that have lost both their next hop and their repair, with the reason. */
    private Map<Lsp, Map<Integer, String>> deadEnds(Scenario scenario, BitSet dead) {
        Map<Lsp, Map<Integer, String>> deadEnds = new LinkedHashMap<>();
        for (int link : scenario.links()) {
            for (Hop hop : hopsByLink.get(link)) {
                ArcPath repair = hop.lsp().repairs.get(hop.router());
                if (repair == null || repair.crosses(dead)) {
                    deadEnds.computeIfAbsent(hop.lsp(), unused -> new HashMap<>())
                            .put(hop.router(), reason(scenario, hop, repair));
                }
            }
        }
        return deadEnds;
    }

    private String reason(Scenario scenario, Hop hop, @Nullable ArcPath repair) {
        String way = "from " + network.nodeName(hop.router()) + " around its link to "
                + network.nodeName(network.to(hop.lsp().arcAt(hop.router())));
        if (repair == null) {
            return "there is no repair " + way;
        }
        boolean meetsDeadNode = repair.arcs().anyMatch(arc -> scenario.nodes().contains(network.to(arc)));
        return "the repair " + way + " needs a " + (meetsDeadNode ? "router" : "link") + " that is down as well";
    }
}
