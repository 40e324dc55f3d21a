package dev.switchback.planner.format;

import dev.switchback.control.internal.csv.Limits;
import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.ShortestTree;
import dev.switchback.planner.graph.internal.Loads;
import dev.switchback.planner.internal.Components;
import dev.switchback.planner.internal.Progress;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Makes up demands by the gravity model with exponential masses (Roughan, "Simplifying the synthesis of Internet
 * traffic matrices"): the rate from A to B is in proportion to what A sends times what B receives. O(n m log n).
 */
final class GravityModel {
    private static final double ECMP_PEAK = 0.5;
    private static final int MAX_ENDPOINTS = (int) Math.sqrt(Limits.DEMANDS);

    private GravityModel() {}

    /** The number of nodes that would receive traffic. */
    static int destinations(Network network) {
        return (int) IntStream.range(0, network.nodes().size())
                .filter(node -> network.degree(node) > 0)
                .limit(MAX_ENDPOINTS)
                .count();
    }

    /** One matrix over the connected pairs, at which ECMP peaks at 50%; {@code lasting} if it is not scaled again. */
    static DemandSeries series(NetworkDraft draft, Network network, long seed, boolean lasting, Progress progress) {
        // java.util.Random, since its sequence is fixed by its specification.
        Random random = new Random(seed);
        int count = network.nodes().size();
        double[] sent = masses(random, count);
        double[] received = masses(random, count);
        int[] ends = IntStream.range(0, count)
                .filter(node -> network.degree(node) > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(node -> -sent[node] - received[node]))
                .mapToInt(Integer::intValue)
                .toArray();
        Components parts = new Components(network, new BitSet());
        int[] chosen = ends.length <= MAX_ENDPOINTS ? ends : withNeighbour(network, ends);
        Arrays.sort(chosen);
        DemandSeries series = new DemandSeries();
        DemandSeries.Matrix matrix = series.start(draft.source());
        for (int from : chosen) {
            for (int to : chosen) {
                matrix.add(0, from, to, parts.joins(from, to) ? sent[from] * received[to] : 0);
            }
        }
        double[] loadsBps = Loads.ecmp(network, series.mean(), ShortestTree.weights(network, new BitSet()), progress);
        double peak = Loads.peak(network, loadsBps);
        if (peak == 0) {
            throw draft.source().error(0, "its weights are too far apart to route by", "Bring them closer together");
        }
        series.scale(ECMP_PEAK / peak);
        draft.notes()
                .assume("demands: a gravity model with seed " + seed + " over the connected pairs"
                        + (ends.length > MAX_ENDPOINTS ? " of " + chosen.length + " nodes" : "")
                        + (lasting ? ", scaled so that ECMP peaks at 50%" : ""));
        return series;
    }

    /** The heaviest nodes that fit, with a neighbour of the first, so that at least one pair is connected. */
    private static int[] withNeighbour(Network network, int[] heaviestFirst) {
        int neighbour = network.to(network.arcOut(heaviestFirst[0], 0));
        return IntStream.concat(IntStream.of(neighbour), Arrays.stream(heaviestFirst))
                .distinct()
                .limit(MAX_ENDPOINTS)
                .toArray();
    }

    private static double[] masses(Random random, int count) {
        double[] masses = new double[count];
        Arrays.setAll(masses, unused -> -StrictMath.log(1 - random.nextDouble()));
        return masses;
    }
}
