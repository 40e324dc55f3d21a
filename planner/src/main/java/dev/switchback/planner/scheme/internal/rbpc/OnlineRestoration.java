package dev.switchback.planner.scheme.internal.rbpc;

import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Scenario;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.Replanner;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Restores from failures that a plan has no case for (section 4.1): the router plans its own tables again with one more
 * scenario. The base set and its labels come out as before, so no other router has to change. Thread-safe.
 */
final class OnlineRestoration implements Replanner {
    private final Plan plan;
    private final RbpcVariant variant;
    private final Set<Set<Integer>> planned = new HashSet<>();

    OnlineRestoration(Plan plan, RbpcVariant variant) {
        this.plan = plan;
        this.variant = variant;
        plan.scenarios().forEach(scenario -> planned.add(Set.copyOf(scenario.links())));
    }

    @Override
    public Optional<RouterTables> tablesFor(int node, Set<Integer> deadLinks) {
        if (deadLinks.isEmpty() || planned.contains(deadLinks)) {
            return Optional.empty();
        }
        List<Scenario> scenarios = new ArrayList<>(plan.scenarios());
        scenarios.add(new Scenario("now", 0, List.copyOf(deadLinks), List.of()));
        Problem problem = new Problem(plan.network(), plan.demands(), scenarios)
                .withOptions(plan.origin().options());
        return new Restoration(problem, variant)
                .tablesOf(node, scenarios.size() - 1)
                .filter(tables -> !tables.equals(plan.routers().get(node)));
    }
}
