package dev.switchback.planner.verify;

import dev.switchback.control.plan.RouterTables;

/** The shares of one demand's walk as flat arrays, through which its traffic can flow many times. Immutable. */
final class FlowGraph {
    private static final int DELIVERED = -1;
    private static final int ENDED = -2;

    private final double rateBps;
    private final int steps;

    // One entry for each branch, every step's after those of the steps that lead to it.
    private final int[] from;
    private final int[] to;
    private final int[] arcs;
    private final double[] shares;
    private final int[][] circling;

    /** Whether its traffic counts toward goodput, which that for a dead or cut-off destination does not. */
    final boolean hasPath;

    FlowGraph(Walk walk, double rateBps, boolean hasPath, RateLimits limits) {
        this.rateBps = rateBps;
        this.hasPath = hasPath;
        steps = walk.finished.size();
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
                        : branch.fate == WalkStep.Fate.DELIVERED ? DELIVERED : ENDED;
                arcs[size] = branch.arc;
                shares[size] = branch.share * limits.passing(branch.leg);
                circling[size] = branch.circling;
            }
        }
    }

    /**
     * Lets the traffic flow, and returns the rate that arrives.
     *
     * @param passing the share of what it is offered that each arc passes
     * @param offeredBps gets what each arc is offered, added to what is there
     */
    double flow(double[] passing, double[] offeredBps) {
        double[] atStepBps = new double[steps];
        atStepBps[steps - 1] = rateBps;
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
