package dev.switchback.planner;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.planner.internal.Progress;
import dev.switchback.planner.lp.internal.BestRouting;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.Scheme;
import dev.switchback.planner.scheme.Schemes;
import dev.switchback.planner.scheme.internal.KnownOptions;
import dev.switchback.planner.verify.internal.StackDepth;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Computes plans. Thread-safe. A call blocks, and may spread its work over the common fork-join pool. */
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
        if (problem.scenarios().isEmpty() || !problem.scenarios().get(0).intact()) {
            throw new IllegalArgumentException(
                    "the first scenario must be the intact network, as Scenarios.parse has it");
        }
        KnownOptions.require(problem.options(), scheme.options(), scheme.name());
        Plan plan = scheme.solve(problem).toPlan(scheme.name(), problem);
        Map<String, Object> figures = new LinkedHashMap<>();
        figures.put("max_stack_depth", StackDepth.of(plan, problem.budget().listener()));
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

    /**
     * The lowest peak utilization that any routing of these demands can have, as a yardstick for plans. Demands with no
     * path are left out. Needs the solver.
     *
     * @throws InputException if the model is too large
     */
    public static double bestUtilization(Network network, List<Demand> demands) {
        return BestRouting.peakUtilization(network, demands, Progress.NONE);
    }
}
