package dev.switchback.planner.verify;

import java.util.List;

/**
 * What the verifier found. The counts are of scenarios with at least one such demand. Immutable.
 *
 * @param passed false on a device limit, or a loop or undeclared black hole in a planned scenario; when strict, on any
 * @param scenarios all that were walked, the intact network included
 * @param loops scenarios in which a packet comes back to a choice that it has made
 * @param blackholes scenarios that lose traffic which still has a path
 * @param partitioned scenarios with a demand that has no path, which is no fault
 * @param deliveredFraction the worst scenario's share of the traffic that has a path
 * @param intactUtilization of the busiest direction of any link, with nothing down
 * @param worstUtilization the same in the worst scenario
 * @param worstScenario the scenario of {@code worstUtilization}
 * @param objective the weighted sum of link penalties, by the planned weights
 * @param installedObjective the same by the engine's buckets
 * @param maxStackDepth the most labels that any packet has
 * @param faults one of each kind for each scenario, the fatal ones first, and a thousand at most
 * @param assumptions where the model departs from what the routers would do
 */
public record Verification(
        boolean passed,
        int scenarios,
        int loops,
        int blackholes,
        int partitioned,
        double deliveredFraction,
        double intactUtilization,
        double worstUtilization,
        String worstScenario,
        double objective,
        double installedObjective,
        int maxStackDepth,
        List<LimitViolation> limitViolations,
        List<Fault> faults,
        List<String> assumptions) {
    public Verification {
        limitViolations = List.copyOf(limitViolations);
        faults = List.copyOf(faults);
        assumptions = List.copyOf(assumptions);
    }

    /** A router that needs more than its device has; {@code limit} is the key in the device file. */
    public record LimitViolation(String node, String limit, int needed, int allowed) {}

    /**
     * A loop or a black hole, shown for the first demand that suffers it.
     *
     * @param kind {@code loop} or {@code blackhole}
     * @param fatal whether it fails the verification
     * @param declared whether the plan says that it leaves this unprotected
     * @param demands how many demands suffer the like in this scenario
     */
    public record Fault(
            String kind,
            boolean fatal,
            boolean declared,
            String scenario,
            String demand,
            int demands,
            String cause,
            List<Hop> trace) {
        public Fault {
            trace = List.copyOf(trace);
        }
    }

    /** A packet as it reaches a router, its labels top first. */
    public record Hop(String node, List<Integer> labels) {
        public Hop {
            labels = List.copyOf(labels);
        }
    }
}
