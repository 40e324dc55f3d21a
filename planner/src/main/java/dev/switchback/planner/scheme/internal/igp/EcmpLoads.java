package dev.switchback.planner.scheme.internal.igp;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.internal.FailureState;
import dev.switchback.planner.graph.internal.ShortestNextHops;
import java.util.SortedMap;

/** The loads that shortest-path routing under one set of weights puts on the arcs, in any state. Immutable. */
final class EcmpLoads {
    private final double[] weights;
    private final ShortestNextHops[] intact;
    private final double[][] intactByTargetBps;
    private final double[] intactBps;

    /** Takes what each node sends to each target, as {@link Loads#byTarget} gives it. */
    EcmpLoads(Network network, SortedMap<Integer, double[]> byTarget, double[] weights) {
        this.weights = weights;
        double[][] sentBps = byTarget.values().toArray(double[][]::new);
        intact = byTarget.keySet().stream()
                .map(target -> ShortestNextHops.toward(network, target, weights))
                .toArray(ShortestNextHops[]::new);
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
    double[] loadsBps(FailureState state) {
        double[] loadsBps = intactBps.clone();
        double[] left = ShortestNextHops.without(weights, state);
        for (int t = 0; t < intact.length; t++) {
            if (intact[t].notices(state)) {
                intact[t].after(state, left).addChanges(intactByTargetBps[t], loadsBps);
            }
        }
        return loadsBps;
    }
}
