package dev.switchback.testbed.measure;

import java.util.List;

/**
 * What a failover cost besides its worst outage. Immutable.
 *
 * @param writes those of the busiest router, for one failover
 * @param repairWrites the same for going back after one repair
 * @param disturbedFlows flows that changed their path although it was never broken
 * @param convergence the outages of the flows that were hit
 */
public record FailoverCost(Writes writes, Writes repairWrites, long disturbedFlows, ConvergenceCurve convergence) {
    /** Returns the cost over several scenarios: the busiest writes of any, and the flows of all. */
    public static FailoverCost ofAll(List<FailoverCost> costs) {
        return new FailoverCost(
                costs.stream().map(FailoverCost::writes).max(Writes.BUSYNESS).orElse(Writes.NONE),
                costs.stream()
                        .map(FailoverCost::repairWrites)
                        .max(Writes.BUSYNESS)
                        .orElse(Writes.NONE),
                costs.stream().mapToLong(FailoverCost::disturbedFlows).sum(),
                ConvergenceCurve.ofAll(
                        costs.stream().map(FailoverCost::convergence).toList()));
    }
}
