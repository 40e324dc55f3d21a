package dev.switchback.planner.scheme;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Devices;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Scenario;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The input of a scheme. Immutable and thread-safe, although the clock of its budget runs.
 *
 * @param network the nodes, links and risk groups
 * @param demands the traffic to carry, some of which may have no path; for a series, the mean of its matrices
 * @param matrices the whole series of demand matrices, or just {@code demands}
 * @param scenarios the states to plan for, with the intact network first
 * @param assumptions what had to be assumed while reading the input
 * @param options the scheme's options
 * @param seed seeds everything that a scheme draws at random
 * @param budget the time limit, and where progress is reported
 * @param devices the hardware that the plan should fit, or null for any
 */
public record Problem(
        Network network,
        List<Demand> demands,
        List<List<Demand>> matrices,
        List<Scenario> scenarios,
        List<String> assumptions,
        SchemeOptions options,
        long seed,
        Budget budget,
        @Nullable Devices devices) {
    /**
     * Copies and checks the lists.
     *
     * @throws IllegalArgumentException if a demand does not join two different nodes at a finite rate from 0 up, or a
     *     scenario names a link or node that the network lacks
     */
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

    /** Makes a problem for any hardware. */
    public Problem(
            Network network,
            List<Demand> demands,
            List<List<Demand>> matrices,
            List<Scenario> scenarios,
            List<String> assumptions,
            SchemeOptions options,
            long seed,
            Budget budget) {
        this(network, demands, matrices, scenarios, assumptions, options, seed, budget, null);
    }

    /** Makes a problem with one matrix, default options, seed 1 and no time limit. */
    public Problem(Network network, List<Demand> demands, List<Scenario> scenarios) {
        this(network, demands, List.of(demands), scenarios, List.of(), SchemeOptions.NONE, 1, Budget.UNLIMITED);
    }

    /**
     * Returns a copy of this problem with other options. They are checked when it is planned.
     *
     * @param values each option's value by its name without dashes, such as {@code Map.of("protect", "node")}
     */
    public Problem withOptions(Map<String, String> values) {
        return new Problem(
                network, demands, matrices, scenarios, assumptions, new SchemeOptions(values), seed, budget, devices);
    }

    /** Returns a copy of this problem with another time limit and listener for progress. */
    public Problem withBudget(Budget other) {
        return new Problem(network, demands, matrices, scenarios, assumptions, options, seed, other, devices);
    }

    /** Returns a copy of this problem whose plan should fit these devices, or with null any hardware. */
    public Problem withDevices(@Nullable Devices hardware) {
        return new Problem(network, demands, matrices, scenarios, assumptions, options, seed, budget, hardware);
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
