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
 * @param network the nodes, links and risk groups
 * @param demands sorted by source, target and class; for a series, the mean of its matrices
 * @param matrices the whole series, or just {@code demands}
 * @param assumptions a sentence for each thing that the files left out, with what was put in its place
 * @param warnings a sentence for each thing in the files that was ignored or looks like a mistake
 * @param seed the seed that problems get
 * @param columns which heading was taken for what
 * @param remarks a sentence for each further thing about the reading that {@code inspect} tells, and no plan keeps
 */
public record NetworkInput(
        Network network,
        List<Demand> demands,
        List<List<Demand>> matrices,
        List<String> assumptions,
        List<String> warnings,
        long seed,
        List<ColumnUse> columns,
        List<String> remarks) {
    /** Copies the lists. */
    public NetworkInput {
        demands = List.copyOf(demands);
        matrices = matrices.stream().map(List::copyOf).toList();
        assumptions = List.copyOf(assumptions);
        warnings = List.copyOf(warnings);
        columns = List.copyOf(columns);
        remarks = List.copyOf(remarks);
    }

    /** Makes an input that came from no table. */
    public NetworkInput(
            Network network,
            List<Demand> demands,
            List<List<Demand>> matrices,
            List<String> assumptions,
            List<String> warnings,
            long seed) {
        this(network, demands, matrices, assumptions, warnings, seed, List.of(), List.of());
    }

    /**
     * Returns the problem of carrying the demands through some failures, with default options and no time limit.
     *
     * @param failures such as {@code "links"}; see {@link Scenarios#parse}
     * @throws dev.switchback.control.plan.InputException if the failures cannot be read, or are too many
     */
    public Problem problem(String failures) {
        return problem(Scenarios.parse(network, failures));
    }

    /**
     * Returns the problem of carrying the demands through some scenarios, with default options and no time limit.
     *
     * @param scenarios the intact network first, and then the failures
     * @throws IllegalArgumentException if one names a link or node that the network lacks
     */
    public Problem problem(List<Scenario> scenarios) {
        return new Problem(
                network, demands, matrices, scenarios, assumptions, SchemeOptions.NONE, seed, Budget.UNLIMITED);
    }
}
