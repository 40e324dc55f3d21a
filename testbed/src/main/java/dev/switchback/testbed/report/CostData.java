package dev.switchback.testbed.report;

import dev.switchback.testbed.measure.ConvergenceCurve;
import dev.switchback.testbed.measure.FailoverCost;
import dev.switchback.testbed.measure.Writes;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * What the page shows of a failover's cost.
 *
 * @param curve from the shortest outage up, each with the share of the flows that were hit and are back by then
 * @param percentilesMs the 50th, 90th and 99th; null where that share never came back
 */
record CostData(
        Writes writes,
        Writes repairWrites,
        long disturbedFlows,
        long hitFlows,
        List<Point> curve,
        List<@Nullable Double> percentilesMs) {
    private static final int MAX_POINTS = 400;

    record Point(double outageMs, double share) {}

    static CostData of(FailoverCost cost) {
        ConvergenceCurve convergence = cost.convergence();
        List<ConvergenceCurve.Step> steps = convergence.steps();
        long flows = convergence.flows();
        int stride = steps.size() / MAX_POINTS + 1;
        List<Point> curve = new ArrayList<>();
        long back = 0;
        for (int i = 0; i < steps.size(); i++) {
            back += steps.get(i).flows();
            if ((steps.size() - 1 - i) % stride == 0) {
                curve.add(new Point(steps.get(i).outageMs(), (double) back / flows));
            }
        }
        List<@Nullable Double> percentilesMs = new ArrayList<>();
        for (int percent : List.of(50, 90, 99)) {
            OptionalDouble outageMs = convergence.percentileMs(percent);
            percentilesMs.add(outageMs.isPresent() ? Double.valueOf(outageMs.getAsDouble()) : null);
        }
        return new CostData(cost.writes(), cost.repairWrites(), cost.disturbedFlows(), flows, curve, percentilesMs);
    }
}
