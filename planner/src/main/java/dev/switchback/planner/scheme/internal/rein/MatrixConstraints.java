package dev.switchback.planner.scheme.internal.rein;

import dev.switchback.control.plan.Network;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Bounds each arc's utilization, under each of some measured matrices, by a variable that it makes the first aim. */
final class MatrixConstraints implements LazyProgram.Rule {
    private final LazyProgram program;
    private final Network network;
    private final ArcShares loading;
    private final List<double[]> matrices;
    private final int peak;
    private final double unit;
    private final Set<List<Integer>> added = new HashSet<>();

    /** Counts utilization in units of the program's present peak, so that light traffic is solved as finely as heavy. */
    MatrixConstraints(LazyProgram program, Network network, ArcShares loading, List<double[]> matrices) {
        this.program = program;
        this.network = network;
        this.loading = loading;
        this.matrices = matrices;
        unit = IntStream.range(0, network.arcCount())
                .mapToDouble(arc ->
                        Arrays.stream(utilizations(arc, program.values())).max().orElse(0))
                .filter(utilization -> utilization > 0)
                .max()
                .orElse(1);
        peak = program.addVariables(1, LazyProgram.FIRST_AIM);
        program.addRule(this);
    }

    @Override
    public void enforce(double[] values) {
        for (int arc = 0; arc < network.arcCount(); arc++) {
            double[] utilizations = utilizations(arc, values);
            int worst = IntStream.range(0, utilizations.length)
                    .reduce(0, (a, b) -> utilizations[b] > utilizations[a] ? b : a);
            if (utilizations[worst] / unit > values[peak] + LazyProgram.SLACK && added.add(List.of(arc, worst))) {
                LazyProgram.Row row = new LazyProgram.Row();
                double[] ratesBps = matrices.get(worst);
                for (int pair = 0; pair < ratesBps.length; pair++) {
                    row.plus(
                            loading,
                            pair,
                            arc,
                            ratesBps[pair] / network.arc(arc).capacityBps() / unit);
                }
                row.add(peak, -1);
                program.add(row);
            }
        }
    }

    private double[] utilizations(int arc, double[] values) {
        double[] shares = IntStream.range(0, matrices.get(0).length)
                .mapToDouble(pair -> loading.share(pair, arc, values))
                .toArray();
        return matrices.stream()
                .mapToDouble(ratesBps -> IntStream.range(0, shares.length)
                                .mapToDouble(pair -> shares[pair] * ratesBps[pair])
                                .sum()
                        / network.arc(arc).capacityBps())
                .toArray();
    }
}
