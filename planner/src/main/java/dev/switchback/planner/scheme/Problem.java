package dev.switchback.planner.scheme;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Scenario;
import java.util.List;
import java.util.Map;

/**
 * What a scheme is asked to solve. Some demands may have no path at all. Immutable, but for its budget's clock.
 *
 * @param demands what the plan is to carry; of a series, the mean
 * @param matrices the whole series of demand matrices, or just {@code demands}
 * @param scenarios the states to plan for, the intact network first
 * @param assumptions what the readers had to fill in
 * @param seed for all that a scheme draws at random
 */
public record Problem(
        Network network,
        List<Demand> demands,
        List<List<Demand>> matrices,
        List<Scenario> scenarios,
        List<String> assumptions,
        SchemeOptions options,
        long seed,
        Budget budget) {
    public Problem {
        demands = List.copyOf(demands);
        matrices = matrices.stream().map(List::copyOf).toList();
        scenarios = List.copyOf(scenarios);
        assumptions = List.copyOf(assumptions);
        demands.forEach(demand -> check(demand, network));
        matrices.forEach(matrix -> matrix.forEach(demand -> check(demand, network)));
        for (Scenario scenario : scenarios) {
            if (!within(scenario.links(), network.links().size())
                    || !within(scenario.nodes(), network.nodes().size())) {
                throw new IllegalArgumentException(scenario + " names a link or node that the network lacks");
            }
        }
    }

    /** One matrix, default options, seed 1 and no time limit. */
    public Problem(Network network, List<Demand> demands, List<Scenario> scenarios) {
        this(network, demands, List.of(demands), scenarios, List.of(), SchemeOptions.NONE, 1, Budget.UNLIMITED);
    }

    /** This problem with other options, by their names without dashes. */
    public Problem withOptions(Map<String, String> values) {
        return new Problem(network, demands, matrices, scenarios, assumptions, new SchemeOptions(values), seed, budget);
    }

    /** This problem with another time limit. */
    public Problem withBudget(Budget other) {
        return new Problem(network, demands, matrices, scenarios, assumptions, options, seed, other);
    }

    private static void check(Demand demand, Network network) {
        if (demand.source() == demand.target()
                || Math.min(demand.source(), demand.target()) < 0
                || Math.max(demand.source(), demand.target()) >= network.nodes().size()
                || !(demand.rateBps() >= 0 && Double.isFinite(demand.rateBps()))) {
            throw new IllegalArgumentException(
                    demand + " must join two of the network's nodes at a finite rate from 0 up");
        }
    }

    private static boolean within(List<Integer> places, int size) {
        return places.stream().allMatch(place -> place >= 0 && place < size);
    }
}
