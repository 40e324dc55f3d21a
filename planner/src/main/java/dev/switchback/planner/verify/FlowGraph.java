package dev.switchback.planner.verify;

import dev.switchback.control.plan.RouterTables;
import java.util.List;

/** The shares of the walks of some demands as flat arrays, through which their traffic can flow many times. Immutable. */
final class FlowGraph {
    private static final int DELIVERED = -1;
    private static final int ENDED = -2;

    /** What enters at each step. */
    private final double[] enteringBps;

    // One entry for each branch, every step's after those of the steps that lead to it.
    private final int[] from;
    private final int[] to;
    private final int[] arcs;
    private final double[] shares;
    private final int[][] circling;

    /** {@code hasPath} is false for a dead or cut-off destination, whose traffic does not count as it arrives. */
    FlowGraph(Walk walk, double rateBps, boolean hasPath, RateLimits limits) {
        enteringBps = new double[walk.finished.size()];
        enteringBps[enteringBps.length - 1] = rateBps;
        int size = 0;
        for (WalkStep step : walk.finished) {
            for (WalkStep.Branch branch = step.branches; branch != null; branch = branch.next) {
                size++;
            }
        }
        from = new int[size];
        to = new int[size];
        arcs = new int[size];
        shares = new double[size];
        circling = new int[size][];
        for (WalkStep step : walk.finished) {
            for (WalkStep.Branch branch = step.branches; branch != null; branch = branch.next) {
                from[--size] = step.position;
                to[size] = branch.to != null
                        ? branch.to.position
                        : hasPath && branch.fate == WalkStep.Fate.DELIVERED ? DELIVERED : ENDED;
                arcs[size] = branch.arc;
                shares[size] = branch.share * limits.passing(branch.leg);
                circling[size] = branch.circling;
            }
        }
    }

    /** Many graphs as one, which lies together in memory and so is several times faster to flow through. */
    FlowGraph(List<FlowGraph> parts) {
        enteringBps = new double
                [parts.stream().mapToInt(part -> part.enteringBps.length).sum()];
        int size = parts.stream().mapToInt(part -> part.from.length).sum();
        from = new int[size];
        to = new int[size];
        arcs = new int[size];
        shares = new double[size];
        circling = new int[size][];
        int firstStep = 0;
        int at = 0;
        for (FlowGraph part : parts) {
            System.arraycopy(part.enteringBps, 0, enteringBps, firstStep, part.enteringBps.length);
            for (int i = 0; i < part.from.length; i++, at++) {
                from[at] = firstStep + part.from[i];
                to[at] = part.to[i] < 0 ? part.to[i] : firstStep + part.to[i];
                arcs[at] = part.arcs[i];
                shares[at] = part.shares[i];
                circling[at] = part.circling[i];
            }
            firstStep += part.enteringBps.length;
        }
    }

    /**
     * Lets the traffic flow, and returns the rate that arrives.
     *
     * @param passing the share of what it is offered that each arc passes
     * @param offeredBps gets what each arc is offered, added to what is there
     */
    double flow(double[] passing, double[] offeredBps) {
        double[] atStepBps = enteringBps.clone();
        double deliveredBps = 0;
        for (int i = 0; i < from.length; i++) {
            double bps = atStepBps[from[i]] * shares[i];
            if (arcs[i] != RouterTables.NONE) {
                offeredBps[arcs[i]] += bps;
                bps *= passing[arcs[i]];
            }
            if (to[i] >= 0) {
                atStepBps[to[i]] += bps;
            } else if (to[i] == DELIVERED) {
                deliveredBps += bps;
            }
            for (int arc : circling[i]) {
                offeredBps[arc] += bps;
                bps *= passing[arc];
            }
        }
        return deliveredBps;
    }
}
