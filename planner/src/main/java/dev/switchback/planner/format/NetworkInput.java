package dev.switchback.planner.format;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Scenario;
import dev.switchback.planner.failure.Scenarios;
import dev.switchback.planner.scheme.Budget;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.SchemeOptions;
import java.util.List;

/**
 * What {@link NetworkFiles} read. Immutable.
 *
 * @param demands in the order of source, target and class; of a series, the mean
 * @param matrices the whole series, or just {@code demands}
 * @param assumptions what the files left out, and what stands in its place
 * @param warnings what the files hold that was passed over or looks like a slip
 */
public record NetworkInput(
        Network network,
        List<Demand> demands,
        List<List<Demand>> matrices,
        List<String> assumptions,
        List<String> warnings,
        long seed) {
    public NetworkInput {
        demands = List.copyOf(demands);
        matrices = matrices.stream().map(List::copyOf).toList();
        assumptions = List.copyOf(assumptions);
        warnings = List.copyOf(warnings);
    }

    /** The problem of carrying the demands through failures such as {@code "links"}; see {@link Scenarios#parse}. */
    public Problem problem(String failures) {
        return problem(Scenarios.parse(network, failures));
    }

    /** The problem of carrying the demands through these scenarios, with default options and no time limit. */
    public Problem problem(List<Scenario> scenarios) {
        return new Problem(
                network, demands, matrices, scenarios, assumptions, SchemeOptions.NONE, seed, Budget.UNLIMITED);
    }
}
