package dev.switchback.planner.scheme.igp;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.internal.Outage;
import java.util.SortedMap;

/** The loads that shortest-path routing under one set of weights puts on the arcs, in any state. Immutable. */
final class Traffic {
    private final double[] weights;
    private final double[][] sentBps;
    private final Converged[] intact;
    private final double[][] intactByTargetBps;
    private final double[] intactBps;

    /** Takes what each node sends to each target, as {@link Loads#byTarget} gives it. */
    Traffic(Network network, SortedMap<Integer, double[]> byTarget, double[] weights) {
        this.weights = weights;
        sentBps = byTarget.values().toArray(double[][]::new);
        intact = byTarget.keySet().stream()
                .map(target -> Converged.toward(network, target, weights))
                .toArray(Converged[]::new);
        intactByTargetBps = new double[intact.length][weights.length];
        intactBps = new double[weights.length];
        for (int t = 0; t < intact.length; t++) {
            intact[t].addLoads(sentBps[t], intactByTargetBps[t]);
            add(intactByTargetBps[t], 1, intactBps);
        }
    }

    /** Demands that the state disconnects are left out. */
    double[] loadsBps(Outage state) {
        double[] loadsBps = intactBps.clone();
        double[] left = Converged.without(weights, state);
        for (int t = 0; t < intact.length; t++) {
            if (intact[t].notices(state)) {
                add(intactByTargetBps[t], -1, loadsBps);
                intact[t].after(state, left).addLoads(sentBps[t], loadsBps);
            }
        }
        return loadsBps;
    }

    private static void add(double[] terms, double sign, double[] sums) {
        for (int arc = 0; arc < sums.length; arc++) {
            sums[arc] += sign * terms[arc];
        }
    }
}
