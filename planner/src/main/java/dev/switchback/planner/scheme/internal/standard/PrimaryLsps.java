package dev.switchback.planner.scheme.internal.standard;

import dev.switchback.control.plan.Demand;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.graph.ShortestTree;
import dev.switchback.planner.label.Choice;
import dev.switchback.planner.label.Route;
import dev.switchback.planner.label.Routing;
import dev.switchback.planner.scheme.internal.IgpPaths;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Puts every demand that has a path on primary LSPs: the operator's for its pair, or else the shortest path. */
final class PrimaryLsps {
    private final IgpPaths igp;
    private final Routing routing;
    private final List<Lsp> all = new ArrayList<>();
    private final Map<List<Integer>, List<Lsp>> givenByEnds = new LinkedHashMap<>();
    private final Map<Integer, Lsp> mergedByTail = new HashMap<>();
    private int uncovered;

    PrimaryLsps(IgpPaths igp, Routing routing, List<ArcPath> given, List<Demand> demands) {
        this.igp = igp;
        this.routing = routing;
        for (ArcPath path : given) {
            Lsp lsp = open(path.target());
            lsp.add(path);
            givenByEnds
                    .computeIfAbsent(List.of(path.source(), path.target()), unused -> new ArrayList<>())
                    .add(lsp);
        }
        givenByEnds.forEach((ends, lsps) -> enter(ends.get(0), lsps));
        for (int index = 0; index < demands.size(); index++) {
            place(index, demands.get(index));
        }
    }

    List<Lsp> all() {
        return all;
    }

    /** The LSPs that the operator did not pin to a path. */
    List<Lsp> onShortestPaths() {
        return List.copyOf(new TreeMap<>(mergedByTail).values());
    }

    /** How many demands are on shortest paths because no given LSP joins their ends. */
    int uncovered() {
        return uncovered;
    }

    /** Several LSPs of one pair share its traffic equally, and each repairs its own first hop. */
    private void enter(int head, List<Lsp> lsps) {
        if (lsps.size() == 1) {
            lsps.get(0).heads.add(head);
            return;
        }
        Choice split = new Choice();
        lsps.forEach(lsp -> split.add(Route.into(lsp.tunnel), 1));
        routing.ingress(head, lsps.get(0).tail(), split);
    }

    private void place(int index, Demand demand) {
        List<Lsp> given = givenByEnds.get(List.of(demand.source(), demand.target()));
        if (given != null) {
            given.forEach(lsp -> lsp.demands.add(index));
            return;
        }
        ShortestTree tree = igp.toward(demand.target());
        if (tree.reaches(demand.source())) {
            Lsp lsp = mergedByTail.computeIfAbsent(demand.target(), this::open);
            lsp.add(tree.path(demand.source()));
            lsp.heads.add(demand.source());
            lsp.demands.add(index);
            uncovered++;
        }
    }

    private Lsp open(int tail) {
        Lsp lsp = new Lsp(routing.newTunnel(tail));
        all.add(lsp);
        return lsp;
    }
}
