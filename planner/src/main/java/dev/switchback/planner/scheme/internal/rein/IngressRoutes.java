package dev.switchback.planner.scheme.internal.rein;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Scenario;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.graph.ShortestTree;
import dev.switchback.planner.graph.internal.FailureState;
import dev.switchback.planner.label.Choice;
import dev.switchback.planner.label.Routing;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Sends each pair's traffic over its base paths. No detour can join the ends of a link that a partition or a dead node
 * has cut apart, so in such a scenario the ingress, told by notices, leaves the paths that cross it.
 */
final class IngressRoutes {
    private IngressRoutes() {}

    static void add(Routing routing, PeeringTopology layout, IntactRouting base, List<Scenario> scenarios) {
        List<Map<ArcPath, Double>> byPair = base.paths().byPair();
        List<Choice> choices = new ArrayList<>();
        for (Map<ArcPath, Double> paths : byPair) {
            Choice choice = new Choice();
            layout.routes(routing, paths).forEach(choice::add);
            paths.keySet().stream()
                    .findFirst()
                    .ifPresent(path -> routing.ingress(path.source(), path.target(), choice));
            choices.add(choice);
        }
        NetworkWithOffers domain = layout.domain;
        for (Scenario scenario : scenarios) {
            BitSet dead = domain.deadLinks(scenario);
            BitSet severed = new BitSet();
            scenario.links()
                    .forEach(link -> severed.set(
                            link, !domain.hasDetour(2 * link, dead) || !domain.hasDetour(2 * link + 1, dead)));
            for (int pair = 0; pair < byPair.size() && !severed.isEmpty(); pair++) {
                Map<ArcPath, Double> left = new LinkedHashMap<>(byPair.get(pair));
                Demand ends = base.traffic().pairs.get(pair);
                if (!left.keySet().removeIf(path -> path.crosses(severed))) {
                    continue;
                }
                ShortestTree tree = domain.shortestFrom(ends.source(), dead);
                if (tree.reaches(ends.target())) {
                    List<Integer> known = domain.own.allCarryTransit()
                            ? FailureState.heard(domain.own, scenario.links(), tree::reaches)
                            : new FailureState(layout.network, scenario).heardAt(ends.source());
                    choices.get(pair)
                            .whenLinksDown(
                                    known,
                                    layout.routes(
                                            routing, left.isEmpty() ? Map.of(tree.path(ends.target()), 1.0) : left));
                }
            }
        }
    }
}
