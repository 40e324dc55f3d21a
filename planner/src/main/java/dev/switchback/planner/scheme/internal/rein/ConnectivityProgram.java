package dev.switchback.planner.scheme.internal.rein;

import dev.switchback.control.plan.InputException;
import dev.switchback.planner.interdomain.Offer;
import dev.switchback.planner.lp.internal.LinearProgram;
import dev.switchback.planner.lp.internal.ModelSize;
import dev.switchback.planner.lp.internal.Solver;
import dev.switchback.planner.scheme.Budget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Section 4.2: the cheapest offers that bring every link's connectivity to a target, or as near as the offers allow.
 * The paper's MIP has a flow for each link; this is its cut form, with a row for each cut that a solution leaves short.
 */
final class ConnectivityProgram {
    private static final int MAX_COMBINATIONS = 1000;
    private static final double COST_RANGE = 1e12;

    private final NetworkWithOffers domain;
    private final LinkConnectivity connectivity;
    private final Budget budget;

    /** Some offers by position, their cost, and the sum of the connectivities that they reach. */
    record Chosen(BitSet offers, double cost, int reached) {}

    ConnectivityProgram(NetworkWithOffers domain, LinkConnectivity connectivity, Budget budget) {
        this.domain = domain;
        this.connectivity = connectivity;
        this.budget = budget;
    }

    /** Tries each combination of so many neighbours: the best connectivity wins, and then the lowest cost. */
    Chosen solve(int maxNeighbors) {
        List<String> neighbors =
                domain.offers.stream().map(Offer::neighbor).distinct().toList();
        List<List<String>> combinations = new ArrayList<>();
        combine(neighbors, Math.min(maxNeighbors, neighbors.size()), List.of(), combinations);
        return combinations.stream()
                .map(this::solveAmong)
                .min(Comparator.comparingInt(Chosen::reached).reversed().thenComparingDouble(Chosen::cost))
                .orElseThrow();
    }

    private static void combine(List<String> rest, int missing, List<String> taken, List<List<String>> combinations) {
        if (missing == 0) {
            combinations.add(taken);
            ModelSize.require(
                    "the choice of neighbors",
                    combinations.size(),
                    MAX_COMBINATIONS,
                    "combinations or more",
                    "Keep the offers of fewer neighbors");
        }
        for (int i = 0; missing > 0 && i + missing <= rest.size(); i++) {
            combine(
                    rest.subList(i + 1, rest.size()),
                    missing - 1,
                    Stream.concat(taken.stream(), Stream.of(rest.get(i))).toList(),
                    combinations);
        }
    }

    private Chosen solveAmong(List<String> neighbors) {
        BitSet allowed = new BitSet();
        IntStream.range(0, domain.offers.size())
                .filter(offer -> neighbors.contains(domain.offers.get(offer).neighbor()))
                .forEach(allowed::set);
        int[] required = connectivity.cuts(allowed).stream()
                .mapToInt(LinkConnectivity.Cut::failures)
                .toArray();
        double unit = costUnit();
        BitSet chosen = new BitSet();
        try (LinearProgram program = Solver.SCIP.newProgram()) {
            for (int offer = 0; offer < domain.offers.size(); offer++) {
                // A free offer is still an LSP to set up, so it is not taken for nothing.
                program.addInteger(
                        0,
                        allowed.get(offer) ? 1 : 0,
                        Math.max(1e-4, domain.offers.get(offer).cost() / unit));
            }
            for (int round = 0; addShortCuts(program, chosen, required); round++) {
                budget.progress("choosing for connectivity, round", round, 0);
                if (!program.solveFeasible(budget.remainingNs())) {
                    throw new InputException(
                            "no choice of offers was found within the time limit",
                            "Allow more time, or prune the offers");
                }
                IntStream.range(0, domain.offers.size())
                        .forEach(offer -> chosen.set(offer, program.value(offer) > 0.5));
            }
        }
        return new Chosen(
                chosen,
                chosen.stream()
                        .mapToDouble(offer -> domain.offers.get(offer).cost())
                        .sum(),
                Arrays.stream(required).sum());
    }

    /** The cheapest cost above 0, unless the dearest would then be more than the solver can count. */
    private double costUnit() {
        DoubleSummaryStatistics costs = domain.offers.stream()
                .mapToDouble(Offer::cost)
                .filter(cost -> cost > 0)
                .summaryStatistics();
        return costs.getCount() == 0 ? 1 : Math.max(costs.getMin(), costs.getMax() / COST_RANGE);
    }

    private boolean addShortCuts(LinearProgram program, BitSet chosen, int[] required) {
        List<LinkConnectivity.Cut> cuts = connectivity.cuts(chosen);
        boolean added = false;
        for (int link = 0; link < required.length; link++) {
            LinkConnectivity.Cut cut = cuts.get(link);
            if (cut.failures() < required[link]) {
                long crossing = cut.offers().stream().filter(chosen::get).count();
                int row = program.addRow((double) (required[link] - cut.failures() + crossing), LinearProgram.INFINITY);
                cut.offers().stream().forEach(offer -> program.set(row, offer, 1));
                added = true;
            }
        }
        return added;
    }
}
