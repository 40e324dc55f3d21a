package dev.switchback.planner.scheme.internal;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Scenario;
import dev.switchback.planner.internal.Components;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.Solution;
import org.jspecify.annotations.Nullable;

/** Declares what a scheme loses in one scenario, passing over the demands that no scheme could save. */
public final class DeclaredLosses {
    private final Problem problem;
    private final Solution solution;
    private final int scenario;
    private @Nullable Components parts;

    /** Starts to declare the losses of the scenario with this index in the problem. */
    public DeclaredLosses(Problem problem, Solution solution, int scenario) {
        this.problem = problem;
        this.solution = solution;
        this.scenario = scenario;
    }

    /** Declares the demand at this place in the problem, if its ends are alive and still joined. */
    public void declare(int demand, String reason) {
        Scenario state = problem.scenarios().get(scenario);
        if (parts == null) {
            parts = new Components(problem.network(), state.deadLinks());
        }
        Demand lost = problem.demands().get(demand);
        if (state.includes(lost) && parts.joins(lost)) {
            solution.leaveUnprotected(scenario, demand, reason);
        }
    }
}
