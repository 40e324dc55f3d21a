package dev.switchback.planner.scheme.internal.suchara;

import dev.switchback.control.plan.Demand;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.graph.internal.FailureState;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** All the traffic of one ordered pair of nodes, whatever its class, with its paths. Not thread-safe. */
final class DemandBundle {
    /** The shares of a state in which no path is alive. */
    static final double[] NO_PATH = {};

    final int source;
    final int target;

    /** Places in the problem's list of demands. */
    final List<Integer> demands = new ArrayList<>();

    final List<ArcPath> paths = new ArrayList<>();

    /**
     * For each state, the share of each path in that state's best routing. Paths past the end of a row have none, and
     * states with the same shares may have the same row.
     */
    final double[][] best;

    double rateBps;

    private DemandBundle(int source, int target, int states) {
        this.source = source;
        this.target = target;
        best = new double[states][];
    }

    /** One bundle for each pair that has a demand and a path, grouped by target. */
    static List<List<DemandBundle>> byTarget(SchemeRun run, List<Demand> demands) {
        SortedMap<Integer, SortedMap<Integer, DemandBundle>> bundles = new TreeMap<>();
        for (int d = 0; d < demands.size(); d++) {
            Demand demand = demands.get(d);
            if (run.states.get(0).joins(demand.source(), demand.target())) {
                DemandBundle bundle = bundles.computeIfAbsent(demand.target(), unused -> new TreeMap<>())
                        .computeIfAbsent(
                                demand.source(),
                                source -> new DemandBundle(source, demand.target(), run.states.size()));
                bundle.demands.add(d);
                bundle.rateBps += demand.rateBps();
            }
        }
        return bundles.values().stream().map(row -> List.copyOf(row.values())).toList();
    }

    /** The place of a path, which is added if it is new. */
    int place(ArcPath path) {
        int place = paths.indexOf(path);
        if (place < 0) {
            paths.add(path);
            return paths.size() - 1;
        }
        return place;
    }

    double bestShare(int state, int path) {
        return path < best[state].length ? best[state][path] : 0;
    }

    /** The weights of section IV-C: each path's share, averaged over the states. */
    double[] averageShares(SchemeRun run) {
        double[] average = new double[paths.size()];
        for (int state = 0; state < best.length; state++) {
            for (int path = 0; path < best[state].length; path++) {
                average[path] += run.weight(state) * best[state][path];
            }
        }
        return Shares.normalize(average);
    }

    /** The places of the paths that a state kills. */
    BitSet deadPaths(FailureState state) {
        BitSet dead = new BitSet();
        for (int path = 0; path < paths.size(); path++) {
            dead.set(path, state.kills(paths.get(path)));
        }
        return dead;
    }
}
