package dev.switchback.planner.verify;

import dev.switchback.control.plan.RouterTables;
import java.util.List;

/**
 * What one demand puts on the network: its load on each arc that it crosses, by weights and by buckets, and the rate
 * that arrives. Traffic that loops is counted once around; {@link FlowGraph} follows it until its TTL ends.
 */
record DemandLoads(int[] arcs, double[] loadsBps, double[] installedBps, double deliveredBps) {
    static final DemandLoads NOTHING = new DemandLoads(new int[0], new double[0], new double[0], 0);

    /** Lets a rate flow through a walk, from its first step to its last. */
    static DemandLoads of(Walk walk, double rateBps, RateLimits limits) {
        List<WalkStep> steps = walk.finished;
        int size = 0;
        for (WalkStep step : steps) {
            step.flow = 0;
            step.installedFlow = 0;
            for (WalkStep.Branch branch = step.branches; branch != null; branch = branch.next) {
                size += branch.arc == RouterTables.NONE ? 0 : 1;
            }
        }
        int[] arcs = new int[size];
        double[] loads = new double[size];
        double[] installed = new double[size];
        double delivered = 0;
        steps.get(steps.size() - 1).flow = rateBps;
        steps.get(steps.size() - 1).installedFlow = rateBps;
        for (int i = steps.size() - 1; i >= 0; i--) {
            WalkStep step = steps.get(i);
            for (WalkStep.Branch branch = step.branches; branch != null; branch = branch.next) {
                double passing = limits.offer(branch.leg, step.flow * branch.share);
                double flow = step.flow * branch.share * passing;
                double installedFlow = step.installedFlow * branch.installedShare * passing;
                if (branch.arc != RouterTables.NONE) {
                    arcs[--size] = branch.arc;
                    loads[size] = flow;
                    installed[size] = installedFlow;
                }
                if (branch.to != null) {
                    branch.to.flow += flow;
                    branch.to.installedFlow += installedFlow;
                } else if (branch.fate == WalkStep.Fate.DELIVERED) {
                    delivered += flow;
                }
            }
        }
        return new DemandLoads(arcs, loads, installed, delivered);
    }

    /** Adds these loads to the loads of all arcs, or with a sign of -1 takes them away. */
    void addTo(double[] allLoadsBps, double[] allInstalledBps, int sign) {
        for (int i = 0; i < arcs.length; i++) {
            allLoadsBps[arcs[i]] += sign * loadsBps[i];
            allInstalledBps[arcs[i]] += sign * installedBps[i];
        }
    }
}
