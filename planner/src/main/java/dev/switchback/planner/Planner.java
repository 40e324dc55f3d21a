package dev.switchback.planner;

import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Plan;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.Scheme;
import dev.switchback.planner.scheme.SchemeOption;
import dev.switchback.planner.scheme.SchemeOptions;
import dev.switchback.planner.scheme.Schemes;
import dev.switchback.planner.verify.Phase;
import dev.switchback.planner.verify.Verifier;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Computes plans. */
public final class Planner {
    private Planner() {}

    /** Plans with the scheme of that name, built in or on the class path. */
    public static Plan plan(String scheme, Problem problem) {
        return plan(Schemes.named(scheme), problem);
    }

    /**
     * Plans with a scheme. The plan's figures are the scheme's own and {@code max_stack_depth}, the deepest stack that
     * any packet has in a planned scenario.
     *
     * @throws InputException if an option is not the scheme's, or the scheme refuses the problem
     */
    public static Plan plan(Scheme scheme, Problem problem) {
        checkOptions(scheme, problem.options());
        Plan plan = scheme.solve(problem).toPlan(scheme.name(), problem);
        Map<String, Object> figures = new LinkedHashMap<>();
        figures.put("max_stack_depth", deepestStack(plan));
        figures.putAll(plan.origin().figures());
        Plan.Origin origin = new Plan.Origin(
                scheme.name(), plan.origin().options(), figures, plan.origin().assumptions());
        return new Plan(
                origin,
                plan.network(),
                plan.demands(),
                plan.scenarios(),
                plan.unprotected(),
                plan.rejected(),
                plan.routers());
    }

    private static int deepestStack(Plan plan) {
        boolean usesNotices = plan.routers().stream().anyMatch(tables -> tables.noticeHops() > 0);
        return (usesNotices ? Stream.of(Phase.values()) : Stream.of(Phase.SETTLED))
                .mapToInt(phase -> Verifier.of(plan).phase(phase).verify().maxStackDepth())
                .max()
                .orElse(0);
    }

    private static void checkOptions(Scheme scheme, SchemeOptions given) {
        List<String> known = scheme.options().stream().map(SchemeOption::name).toList();
        for (String name : given.values().keySet()) {
            if (!known.contains(name)) {
                throw new InputException(
                        "the scheme " + scheme.name() + " has no option --" + name,
                        known.isEmpty() ? "It takes none" : "It takes --" + String.join(", --", known));
            }
        }
    }
}
