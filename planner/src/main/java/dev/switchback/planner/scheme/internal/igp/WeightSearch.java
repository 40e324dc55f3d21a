package dev.switchback.planner.scheme.internal.igp;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.internal.FailureState;
import dev.switchback.planner.graph.internal.Loads;
import dev.switchback.planner.scheme.Budget;
import dev.switchback.planner.scheme.Problem;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A local search for link weights that lower equation (1) of Suchara et al. over the planned failures, in the manner of
 * Fortz and Thorup ("Robust optimization of OSPF/IS-IS weights", 2003): small whole weights, so that ties are common,
 * one change at a time, and on a large network only the costliest states.
 *
 * <p>It stops after a fixed amount of counted work, not of time, and judges its moves in batches of a fixed size, so a
 * seed gives the same weights on any machine.
 */
final class WeightSearch {
    private static final int MAX_WEIGHT = 40;
    private static final int BATCH = 4;
    private static final int MOVES_PER_ARC = 150;

    /** Work is counted in visits of one arc for one target. */
    private static final double MAX_WORK = 1.5e9;

    private static final double MAX_WORK_PER_MOVE = 3e6;
    private static final int WORK_OF_SHORTEST_PATHS = 8;
    private static final int MIN_STATES = 5;

    /** A move is given up once the costliest states are together this much worse. */
    private static final double HOPELESS = 0.03;

    /** At first a move is taken even if it is this much worse, which gets the search out of shallow dips. */
    private static final double FIRST_TOLERANCE = 0.004;

    private static final double TIME_SHARE = 0.7;

    private final Network network;
    private final Budget budget;
    private final SortedMap<Integer, double[]> byTarget;
    private final List<FailureState> allStates;
    private final SplittableRandom random;
    private final double workPerState;
    private List<FailureState> states = List.of();
    private double[] stateWeights = {};
    private boolean cutShort;

    /**
     * Weights as judged.
     *
     * @param sums the objective over the first state, the first two, and so on, as far as it was judged
     * @param blame each arc's part in the objective
     */
    private record Trial(double[] weights, double objective, double[] sums, double[] blame) {}

    WeightSearch(Problem problem) {
        network = problem.network();
        budget = problem.budget();
        byTarget = Loads.byTarget(network, problem.demands());
        allStates = IgpTables.states(problem);
        random = new SplittableRandom(problem.seed());
        workPerState = (double) byTarget.size() * network.arcCount();
    }

    /** The best weights found, which are the given ones unless others beat them over all the states. */
    double[] improve(double[] given) {
        if (byTarget.isEmpty() || given.length == 0) {
            return given;
        }
        long startNs = budget.remainingNs();
        double before = watchCostliest(given);
        Trial start = starts(given)
                .map(weights -> judge(weights, null))
                .min(Comparator.comparingDouble(Trial::objective))
                .orElseThrow();
        double[] found = search(start, startNs).weights();
        return watchCostliest(found) < before ? found : given;
    }

    boolean wasCutShort() {
        return cutShort;
    }

    private Trial search(Trial start, long startNs) {
        Trial best = start;
        Trial present = start;
        double work = 0;
        double progress = 0;
        for (int moves = BATCH; progress < 1; moves += BATCH) {
            Trial from = present;
            List<double[]> neighbours =
                    Stream.generate(() -> move(from)).limit(BATCH).toList();
            List<Trial> trials = neighbours.parallelStream()
                    .map(weights -> judge(weights, from))
                    .toList();
            Trial next = Collections.min(trials, Comparator.comparingDouble(Trial::objective));
            if (next.objective() <= present.objective() * (1 + FIRST_TOLERANCE * Math.max(0, 1 - 1.25 * progress))) {
                present = next;
            }
            best = next.objective() < best.objective() ? next : best;
            for (Trial trial : trials) {
                work += workPerState * (WORK_OF_SHORTEST_PATHS + trial.sums().length);
            }
            double done = Math.max(work / MAX_WORK, (double) moves / MOVES_PER_ARC / network.arcCount());
            double spent = budget.limited() ? (1 - budget.remainingNs() / (startNs + 1.0)) / TIME_SHARE : 0;
            progress = Math.max(done, spent);
            cutShort = done < 1;
            budget.progress("searching for weights, percent", (long) Math.min(100, 100 * progress), 100);
        }
        return best;
    }

    /** Chooses the states that moves are judged by, and returns the objective over all states. */
    private double watchCostliest(double[] weights) {
        EcmpLoads traffic = new EcmpLoads(network, byTarget, weights);
        double[] costs = allStates.parallelStream()
                .mapToDouble(state -> state.scenario().weight() * Loads.penalty(network, traffic.loadsBps(state)))
                .toArray();
        Stream<FailureState> failures = IntStream.range(1, costs.length)
                .boxed()
                .sorted(Comparator.comparingDouble(state -> -costs[state]))
                .limit((long) Math.max(MIN_STATES, MAX_WORK_PER_MOVE / workPerState))
                .map(allStates::get);
        states = Stream.concat(Stream.of(allStates.get(0)), failures).toList();
        stateWeights =
                states.stream().mapToDouble(state -> state.scenario().weight()).toArray();
        // The states that are left out are the mild ones, which look most like the intact network.
        stateWeights[0] += Math.max(0, 1 - Arrays.stream(stateWeights).sum());
        return Arrays.stream(costs).sum();
    }

    private Trial judge(double[] weights, @Nullable Trial rival) {
        EcmpLoads traffic = new EcmpLoads(network, byTarget, weights);
        double[] sums = new double[states.size()];
        double[] blame = new double[weights.length];
        double sum = 0;
        for (int state = 0; state < sums.length; state++) {
            double[] loadsBps = traffic.loadsBps(states.get(state));
            for (int arc = 0; arc < loadsBps.length; arc++) {
                double cost = stateWeights[state]
                        * Loads.penalty(loadsBps[arc] / network.arc(arc).capacityBps());
                blame[arc] += cost;
                sum += cost;
            }
            sums[state] = sum;
            if (rival != null && sum > rival.sums()[state] + HOPELESS * rival.objective()) {
                return new Trial(weights, Double.POSITIVE_INFINITY, Arrays.copyOf(sums, state + 1), blame);
            }
        }
        return new Trial(weights, sum, sums, blame);
    }

    /** Makes a congested arc dearer, or another way out of its router cheaper, or changes any arc. */
    private double[] move(Trial from) {
        double[] weights = from.weights().clone();
        int step = 1 + random.nextInt(1 << random.nextInt(5));
        int arc = blamed(from);
        switch (random.nextInt(4)) {
            case 0 -> weights[arc] += step;
            case 1 -> {
                int router = network.from(arc);
                arc = network.arcOut(router, random.nextInt(network.degree(router)));
                weights[arc] -= step;
            }
            default -> {
                arc = random.nextInt(weights.length);
                weights[arc] += random.nextBoolean() ? step : -step;
            }
        }
        weights[arc] = Math.max(1, Math.min(MAX_WEIGHT, weights[arc]));
        return weights;
    }

    private int blamed(Trial trial) {
        double left = random.nextDouble() * trial.objective();
        int arc = 0;
        for (; arc < trial.blame().length - 1 && left >= trial.blame()[arc]; arc++) {
            left -= trial.blame()[arc];
        }
        return arc;
    }

    /** The given weights, equal ones and the inverse of capacity, each brought into the range of the search. */
    private Stream<double[]> starts(double[] given) {
        return Stream.<IntToDoubleFunction>of(
                        arc -> given[arc], arc -> 1, arc -> 1 / network.arc(arc).capacityBps())
                .map(weight -> {
                    double[] weights =
                            IntStream.range(0, given.length).mapToDouble(weight).toArray();
                    double median = Arrays.stream(weights).sorted().toArray()[weights.length / 2];
                    return Arrays.stream(weights)
                            .map(value ->
                                    Math.max(1, Math.min(MAX_WEIGHT, Math.rint(MAX_WEIGHT / 5.0 * value / median))))
                            .toArray();
                });
    }
}
