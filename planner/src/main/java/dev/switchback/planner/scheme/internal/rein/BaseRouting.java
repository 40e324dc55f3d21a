package dev.switchback.planner.scheme.internal.rein;

import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.ShortestTree;
import dev.switchback.planner.lp.internal.LinearProgram;
import dev.switchback.planner.scheme.Budget;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * Problem (8): the flow routing of the intact network. It is the oblivious one, or the one with the lowest peak over the
 * measured matrices among those whose oblivious ratio is within an envelope. A hose must fit either way.
 *
 * @param shares of each pair on each of the network's own arcs
 * @param leastRatio the least oblivious ratio that the optimized pairs allow
 * @param envelope the ratio that was allowed, if the routing was fitted to matrices
 * @param finished false if time ran out first
 */
record BaseRouting(double[][] shares, double leastRatio, OptionalDouble envelope, boolean finished) {
    /** The envelope for a series of matrices, unless one is given, as a multiple of the least ratio. */
    private static final double DEFAULT_HEADROOM = 1.1;

    static BaseRouting solve(
            NetworkWithOffers inside,
            DemandPairs traffic,
            ReinOptions settings,
            List<List<Demand>> matrices,
            Budget budget) {
        Network own = inside.own;
        int[] arcs = IntStream.range(0, own.arcCount()).toArray();
        double[][] shares = shortestPaths(inside, traffic);
        try (LazyProgram program = new LazyProgram()) {
            int[][] flows = traffic.pairs.stream()
                    .limit(traffic.chosen)
                    .map(pair -> program.addFlow(
                            own,
                            pair.source(),
                            pair.target(),
                            arc -> inside.isOpen(arc, pair.source(), new BitSet()),
                            arc -> 1.0 / traffic.chosen))
                    .toArray(int[][]::new);
            ArcShares loading = (pair, arc, terms) -> {
                if (pair < flows.length && flows[pair][arc] >= 0) {
                    terms.add(flows[pair][arc], 1);
                }
                return pair < flows.length ? 0 : shares[pair][arc];
            };
            ObliviousRatioConstraints rule = new ObliviousRatioConstraints(
                    program, inside, new BitSet(), traffic, traffic.chosen, loading, arcs);
            Optional<HoseConstraints> hose =
                    settings.hose().map(given -> new HoseConstraints(program, own, traffic, given, loading, arcs));
            LinearProgram.Outcome outcome = program.solve(budget);
            if (outcome == LinearProgram.Outcome.INFEASIBLE) {
                throw hoseDoesNotFit(own, program, rule, hose.orElseThrow());
            }
            double least = program.values()[rule.ratio];
            OptionalDouble envelope = envelope(settings, matrices.size(), least);
            if (envelope.isPresent() && outcome.hasSolution()) {
                program.aim(rule.ratio, 0, Math.max(envelope.getAsDouble(), least * (1 + LazyProgram.SLACK)));
                new MatrixConstraints(
                        program,
                        own,
                        loading,
                        matrices.stream().map(traffic::ratesBps).toList());
                outcome = program.solve(budget);
            }
            IntStream.range(0, flows.length).forEach(pair -> shares[pair] = program.valuesOf(flows[pair]));
            return new BaseRouting(shares, least, envelope, outcome.hasSolution());
        }
    }

    private static OptionalDouble envelope(ReinOptions settings, int matrices, double least) {
        if (settings.envelope().isEmpty()) {
            return matrices > 1 ? OptionalDouble.of(DEFAULT_HEADROOM * least) : OptionalDouble.empty();
        }
        double given = settings.envelope().get();
        if (given < least * (1 - LazyProgram.SLACK)) {
            throw new InputException(
                    "no routing" + (settings.hose().isPresent() ? " that carries the VPNs" : "")
                            + " stays within the envelope " + given + ": the least oblivious ratio is "
                            + Units.show(least),
                    "Give --envelope " + Units.show(Math.ceil(least * 100) / 100) + " or more");
        }
        return OptionalDouble.of(given);
    }

    private static InputException hoseDoesNotFit(
            Network own, LazyProgram program, ObliviousRatioConstraints rule, HoseConstraints hose) {
        program.aim(rule.ratio, 0, LinearProgram.INFINITY);
        program.aim(hose.peak, LazyProgram.FIRST_AIM, LinearProgram.INFINITY);
        program.solve(Budget.UNLIMITED);
        double peak = program.values()[hose.peak];
        int arc = hose.bottleneck();
        return new InputException(
                "the VPN hose does not fit: even the best routing loads the link from " + own.nodeName(own.from(arc))
                        + " to " + own.nodeName(own.to(arc)) + " to " + Units.showPercent(peak)
                        + " under some VPN matrix",
                "Add capacity there, or lower the committed rates to " + Units.showPercent(1 / peak)
                        + " of what they are");
    }

    private static double[][] shortestPaths(NetworkWithOffers inside, DemandPairs traffic) {
        Map<Integer, ShortestTree> trees = new HashMap<>();
        return traffic.pairs.stream()
                .map(pair -> trees.computeIfAbsent(pair.source(), source -> inside.shortestFrom(source, new BitSet()))
                        .path(pair.target()))
                .map(path -> inside.shares(Map.of(path, 1.0)))
                .toArray(double[][]::new);
    }
}
