package dev.switchback.planner.scheme.internal.igp;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.internal.Converged;
import dev.switchback.planner.graph.internal.Outage;
import java.util.SortedMap;

/** The loads that shortest-path routing under one set of weights puts on the arcs, in any state. Immutable. */
final class Traffic {
    private final double[] weights;
    private final Converged[] intact;
    private final double[][] intactByTargetBps;
    private final double[] intactBps;

    /** Takes what each node sends to each target, as {@link Loads#byTarget} gives it. */
    Traffic(Network network, SortedMap<Integer, double[]> byTarget, double[] weights) {
        this.weights = weights;
        double[][] sentBps = byTarget.values().toArray(double[][]::new);
        intact = byTarget.keySet().stream()
                .map(target -> Converged.toward(network, target, weights))
                .toArray(Converged[]::new);
        intactByTargetBps = new double[intact.length][weights.length];
        intactBps = new double[weights.length];
        for (int t = 0; t < intact.length; t++) {
            intact[t].addLoads(sentBps[t], intactByTargetBps[t]);
            for (int arc = 0; arc < weights.length; arc++) {
                intactBps[arc] += intactByTargetBps[t][arc];
            }
        }
    }

    /** Demands that the state disconnects are left out. */
    double[] loadsBps(Outage state) {
        double[] loadsBps = intactBps.clone();
        double[] left = Converged.without(weights, state);
        for (int t = 0; t < intact.length; t++) {
            if (intact[t].notices(state)) {
                intact[t].after(state, left).addChanges(intactByTargetBps[t], loadsBps);
            }
        }
        return loadsBps;
    }
}
