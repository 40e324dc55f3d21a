package dev.switchback.planner.scheme.internal.rein;

import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Scenario;
import dev.switchback.planner.flow.CoveragePaths;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.graph.internal.Loads;
import dev.switchback.planner.internal.SolverException;
import dev.switchback.planner.lp.internal.LinearProgram;
import dev.switchback.planner.scheme.Budget;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Problems (9) and (11): for one scenario, a detour from each dead arc's near end to its far end, with the least
 * oblivious ratio. The two classes of (9) share no variable but the ratio, so each is solved alone. Thread-safe.
 */
record DetourProgram(NetworkWithOffers domain, DemandPairs traffic, BasePaths base, ReinOptions settings) {
    /** Between equally good detours, one that stays at home wins. */
    private static final double OFFER_COST = 8;

    private static final double SAFE_CAPACITY_RANGE = 1e6;

    /**
     * The paths of each dead arc whose ends are still joined, with their shares.
     *
     * @param ratio the oblivious ratio of their flows, or empty if time ran out
     */
    record Detours(Map<Integer, Map<ArcPath, Double>> byArc, OptionalDouble ratio) {}

    /** Detours that may use every live offer: problem (11), and the best-effort half of (9). */
    Detours anywhere(Scenario scenario, Budget budget) {
        return solve(scenario, domain.deadLinks(scenario), Optional.empty(), budget)
                .orElseThrow(this::lostInRounding);
    }

    /** With no hose there always are detours, so a solver that finds none has been defeated by the numbers. */
    private RuntimeException lostInRounding() {
        DoubleSummaryStatistics capacities = IntStream.range(0, domain.graph.arcCount())
                .mapToDouble(arc -> domain.graph.arc(arc).capacityBps())
                .summaryStatistics();
        return capacities.getMax() < SAFE_CAPACITY_RANGE * capacities.getMin()
                ? new SolverException("the solver found no detours where there are some")
                : new InputException(
                        "the capacities of the links and offers run from " + Units.showRate(capacities.getMin())
                                + " to " + Units.showRate(capacities.getMax()) + ", too far apart to solve for",
                        "Check their units; a rate with none is bit/s");
    }

    /** Whether the network's own links can stand in for all the dead ones that any detour can. */
    boolean holdsTogether(Scenario scenario) {
        return reroutable(scenario, homeOnly(scenario)).equals(reroutable(scenario, domain.deadLinks(scenario)));
    }

    /** The VPN half of (9): detours over the network's own links, or nothing if the hose does not fit there. */
    Optional<Detours> atHome(Scenario scenario, Budget budget) {
        return solve(scenario, homeOnly(scenario), settings.hose(), budget);
    }

    private BitSet homeOnly(Scenario scenario) {
        BitSet dead = scenario.deadLinks();
        dead.or(domain.offerLinks());
        return dead;
    }

    private List<Integer> reroutable(Scenario scenario, BitSet dead) {
        return scenario.links().stream()
                .flatMap(link -> Stream.of(2 * link, 2 * link + 1))
                .filter(arc -> domain.hasDetour(arc, dead))
                .toList();
    }

    private Optional<Detours> solve(Scenario scenario, BitSet dead, Optional<Hose> hose, Budget budget) {
        Network graph = domain.graph;
        int[] arcs =
                reroutable(scenario, dead).stream().mapToInt(Integer::intValue).toArray();
        Map<Integer, Map<ArcPath, Double>> byArc = new TreeMap<>();
        if (arcs.length == 0 || budget.expired()) {
            Arrays.stream(arcs)
                    .forEach(arc -> byArc.put(
                            arc,
                            Map.of(domain.shortestFrom(graph.from(arc), dead).path(graph.to(arc)), 1.0)));
            return Optional.of(new Detours(byArc, arcs.length == 0 ? OptionalDouble.of(1) : OptionalDouble.empty()));
        }
        try (LazyProgram program = new LazyProgram()) {
            int[][] flows = Arrays.stream(arcs)
                    .mapToObj(arc -> program.addFlow(
                            graph,
                            graph.from(arc),
                            graph.to(arc),
                            other -> domain.isOpen(other, graph.from(arc), dead),
                            other -> domain.isOffer(other) ? OFFER_COST : 1))
                    .toArray(int[][]::new);
            ArcShares loading = loading(arcs, flows);
            int[] live = IntStream.range(0, graph.arcCount())
                    .filter(arc -> !dead.get(Network.linkOf(arc)))
                    .toArray();
            ObliviousRatioConstraints rule =
                    new ObliviousRatioConstraints(program, domain, dead, traffic, traffic.chosen, loading, live);
            hose.ifPresent(given -> new HoseConstraints(program, graph, traffic, given, loading, live));
            LinearProgram.Outcome outcome = program.solve(budget);
            if (outcome == LinearProgram.Outcome.INFEASIBLE) {
                return Optional.empty();
            }
            for (int i = 0; i < arcs.length; i++) {
                byArc.put(arcs[i], paths(arcs[i], program.valuesOf(flows[i])));
            }
            return Optional.of(new Detours(
                    byArc,
                    outcome.hasSolution() ? OptionalDouble.of(program.values()[rule.ratio]) : OptionalDouble.empty()));
        }
    }

    /** A pair's share of an arc is its base share, and its share of each dead arc times that detour's. */
    private ArcShares loading(int[] deadArcs, int[][] flows) {
        ArcShares fixed = ArcShares.fixed(base.shares());
        return (pair, arc, terms) -> {
            for (int i = 0; i < deadArcs.length; i++) {
                if (flows[i][arc] >= 0 && base.shares()[pair][deadArcs[i]] > 0) {
                    terms.add(flows[i][arc], base.shares()[pair][deadArcs[i]]);
                }
            }
            return fixed.share(pair, arc, terms);
        };
    }

    /** A slow detour is better than none, so the delay bound yields when nothing meets it. */
    private Map<ArcPath, Double> paths(int arc, double[] flow) {
        Network graph = domain.graph;
        CoveragePaths rule = settings.paths();
        Map<ArcPath, Double> paths = rule.cover(graph, graph.from(arc), graph.to(arc), flow);
        if (paths.isEmpty()) {
            paths = new CoveragePaths(rule.coverage(), rule.maxPaths(), Double.POSITIVE_INFINITY)
                    .cover(graph, graph.from(arc), graph.to(arc), flow);
        }
        return Loads.normalized(paths);
    }
}
