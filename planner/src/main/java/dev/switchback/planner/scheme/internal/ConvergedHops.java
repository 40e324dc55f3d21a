package dev.switchback.planner.scheme.internal;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.internal.FailureState;
import dev.switchback.planner.graph.internal.ShortestNextHops;
import dev.switchback.planner.scheme.Problem;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The next hops that an IGP converges on in each scenario, where they are not simply those that survive. Thread-safe. */
public final class ConvergedHops {
    private final Network network;
    private final double[] weights;
    private final List<FailureState> smallestFirst;

    /** A router that loses its way to a target gets a case with no next hop where it needs one. */
    public ConvergedHops(Problem problem, double[] weights) {
        network = problem.network();
        this.weights = weights;
        smallestFirst = problem.scenarios().stream()
                .map(scenario -> new FailureState(network, scenario))
                .sorted(Comparator.comparingInt(
                        state -> state.scenario().links().size()))
                .toList();
    }

    /** The scenarios, those of fewer dead links first. */
    public List<FailureState> smallestFirst() {
        return smallestFirst;
    }

    /** For each router, its next hops by the dead links that it has heard of. */
    public List<Map<List<Integer>, List<Integer>>> cases(ShortestNextHops intact, int target) {
        int nodes = network.nodes().size();
        List<Map<List<Integer>, List<Integer>>> cases = new ArrayList<>();
        BitSet[] startsACase = new BitSet[nodes];
        for (int node = 0; node < nodes; node++) {
            cases.add(new LinkedHashMap<>());
            startsACase[node] = new BitSet();
        }
        for (FailureState state : smallestFirst) {
            if (!intact.notices(state)) {
                continue;
            }
            ShortestNextHops after = intact.after(state, ShortestNextHops.without(weights, state));
            List<Integer> heard = state.heardAt(target);
            for (int node = 0; node < nodes; node++) {
                // Where a smaller case would apply too, the state needs its own even if it keeps the first next hops.
                if (after.reaches(node)
                        && ((after.disturbs(node) && differs(intact, after, state, node))
                                || (heard.size() > 1 && heard.stream().anyMatch(startsACase[node]::get)))) {
                    cases.get(node).putIfAbsent(heard, nextHops(after, node));
                    startsACase[node].set(heard.get(0));
                } else if (intact.reaches(node) && !after.reaches(node)) {
                    withdraw(state, node, nextHops(intact, node), cases.get(node), startsACase[node]);
                }
            }
        }
        return cases;
    }

    /** A router that would repair the traffic, or send it where a smaller case says, could make it circle. */
    private static void withdraw(
            FailureState state,
            int node,
            List<Integer> before,
            Map<List<Integer>, List<Integer>> cases,
            BitSet startsACase) {
        List<Integer> heard = state.heardAt(node);
        if (!state.scenario().nodes().contains(node)
                && (before.stream().allMatch(state::kills) || heard.stream().anyMatch(startsACase::get))) {
            cases.putIfAbsent(heard, List.of());
            startsACase.set(heard.get(0));
        }
    }

    private boolean differs(ShortestNextHops intact, ShortestNextHops after, FailureState state, int node) {
        for (int i = 0; i < network.degree(node); i++) {
            int arc = network.arcOut(node, i);
            if (after.isNextHop(arc) != (intact.isNextHop(arc) && !state.kills(arc))) {
                return true;
            }
        }
        return false;
    }

    public List<Integer> nextHops(ShortestNextHops converged, int node) {
        return IntStream.range(0, network.degree(node))
                .map(i -> network.arcOut(node, i))
                .filter(converged::isNextHop)
                .boxed()
                .toList();
    }
}
