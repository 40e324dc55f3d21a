package dev.switchback.planner.verify;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What overloaded links drop. Each passes its capacity and cuts all its traffic alike, as a drop-tail queue does. What it
 * drops is not offered to the links after it, so the shares are found by repeating the flows until they hold still.
 */
final class Congestion {
    private static final int MAX_ROUNDS = 400;
    private static final double STILL = 1e-9;
    private static final double STEP_GROWTH = 1.25;

    private Congestion() {}

    /** The arcs that are offered more than their capacity. */
    static int[] overloaded(double[] capacitiesBps, double[] loadsBps) {
        return IntStream.range(0, loadsBps.length)
                .filter(arc -> loadsBps[arc] > capacitiesBps[arc] * (1 + STILL))
                .toArray();
    }

    /**
     * The rate that would arrive over links of no limit, and does not.
     *
     * @param flows at least every demand that crosses an overloaded arc
     */
    static double droppedBps(double[] capacitiesBps, int[] overloaded, List<FlowGraph> flows) {
        double[] passing = new double[capacitiesBps.length];
        Arrays.fill(passing, 1);
        double[] offeredBps = new double[passing.length];
        FlowGraph all = new FlowGraph(flows);
        double unlimitedBps = all.flow(passing, offeredBps);
        double deliveredBps = unlimitedBps;
        double[] steps = new double[overloaded.length];
        Arrays.fill(steps, 1);
        double[] lastErrors = new double[overloaded.length];
        boolean moved = true;
        for (int round = 0; moved && round < MAX_ROUNDS; round++) {
            moved = false;
            for (int i = 0; i < overloaded.length; i++) {
                int arc = overloaded[i];
                double wanted = Math.min(1, capacitiesBps[arc] / offeredBps[arc]);
                double error = Math.log(wanted / passing[arc]);
                // Around a loop, what an arc passes comes back to it many times, and full steps would swing for ever.
                steps[i] = error * lastErrors[i] < 0 && round > 1 ? steps[i] / 2 : Math.min(1, steps[i] * STEP_GROWTH);
                lastErrors[i] = error;
                passing[arc] *= Math.exp(steps[i] * error);
                moved |= Math.abs(error) > STILL;
            }
            Arrays.fill(offeredBps, 0);
            deliveredBps = all.flow(passing, offeredBps);
        }
        return unlimitedBps - deliveredBps;
    }
}
