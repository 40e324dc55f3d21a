package dev.switchback.planner;

import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.Scenario;
import dev.switchback.control.plan.Unprotected;
import dev.switchback.planner.scheme.Problem;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A problem's scenarios as a scheme sees them. A bundle hides the loss of a member until it has too few, so scenarios that
 * differ only in members are one.
 */
final class IgpScenarios {
    private IgpScenarios() {}

    /** Solves the problem without its members, and returns a plan for the problem's own scenarios. */
    static Plan solve(Problem problem, Function<Problem, Plan> solver) {
        if (problem.scenarios().stream().allMatch(scenario -> scenario.members().isEmpty())) {
            return solver.apply(problem);
        }
        Map<List<Integer>, Scenario> byLinks = new LinkedHashMap<>();
        for (Scenario scenario : problem.scenarios()) {
            byLinks.merge(
                    scenario.links(),
                    new Scenario(scenario.name(), scenario.weight(), scenario.links(), scenario.nodes()),
                    (first, later) -> (later.nodes().size() < first.nodes().size() ? later : first)
                            .named(first.name(), first.weight() + later.weight()));
        }
        List<Scenario> seen = List.copyOf(byLinks.values());
        Plan plan = solver.apply(new Problem(
                problem.network(),
                problem.demands(),
                problem.matrices(),
                seen,
                problem.assumptions(),
                problem.options(),
                problem.seed(),
                problem.budget(),
                problem.devices()));
        Map<List<Integer>, List<Unprotected>> declared = plan.unprotected().stream()
                .collect(Collectors.groupingBy(
                        entry -> seen.get(entry.scenario()).links()));
        List<Unprotected> unprotected = IntStream.range(0, problem.scenarios().size())
                .boxed()
                .flatMap(index -> declared
                        .getOrDefault(problem.scenarios().get(index).links(), List.of())
                        .stream()
                        .map(entry -> new Unprotected(index, entry.demands(), entry.reason())))
                .toList();
        return new Plan(
                plan.origin(),
                plan.network(),
                plan.demands(),
                problem.scenarios(),
                unprotected,
                plan.rejected(),
                plan.routers());
    }
}
