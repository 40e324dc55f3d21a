package dev.switchback.planner.verify;

import dev.switchback.planner.verdict.Evidence;
import dev.switchback.planner.verdict.Finding;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the verifier found. The counts are of scenarios with at least one such demand. Immutable.
 *
 * @param passed the verifier's verdict. By default it is false on a device limit, or a loop or undeclared
 *     black hole in a planned scenario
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
 * @param faults one of each kind for each scenario, the fatal ones first, and a thousand at most; stranded loops only when strict
 * @param assumptions where the model departs from what the routers would do
 * @param checks what was found in each scenario, in order; {@link WalkSummary} sums them up
 * @param tables what each router's tables hold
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
        List<String> assumptions,
        List<ScenarioCheck> checks,
        List<TableUse> tables)
        implements Evidence {
    /** Copies the lists. */
    public Verification {
        limitViolations = List.copyOf(limitViolations);
        faults = List.copyOf(faults);
        assumptions = List.copyOf(assumptions);
        checks = checks == null ? List.of() : List.copyOf(checks);
        tables = tables == null ? List.of() : List.copyOf(tables);
    }

    /** A verification without the checks of its scenarios and the counts of its tables. */
    public Verification(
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
        this(
                passed,
                scenarios,
                loops,
                blackholes,
                partitioned,
                deliveredFraction,
                intactUtilization,
                worstUtilization,
                worstScenario,
                objective,
                installedObjective,
                maxStackDepth,
                limitViolations,
                faults,
                assumptions,
                List.of(),
                List.of());
    }

    @Override
    public List<Finding> findings() {
        return findings(limitViolations, checks);
    }

    static List<Finding> findings(List<LimitViolation> violations, List<ScenarioCheck> checks) {
        return Stream.concat(
                        checks.stream().flatMap(check -> check.findings().stream()),
                        violations.stream().map(over -> Finding.of(Finding.Kind.DEVICE_LIMIT, over.describe())))
                .toList();
    }

    /**
     * A router that needs more than its device has.
     *
     * @param limit the key in the device file
     * @param entry in words, the entry that needs the most, or the first that does not fit; null if that is not known
     */
    public record LimitViolation(
            String node,
            String limit,
            int needed,
            int allowed,
            @Nullable String entry) {
        /** A violation by no particular entry. */
        public LimitViolation(String node, String limit, int needed, int allowed) {
            this(node, limit, needed, allowed, null);
        }

        /** Violations are equal if they have the same router, limit and figures. The entry is only an example. */
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof LimitViolation that
                    && node.equals(that.node)
                    && limit.equals(that.limit)
                    && needed == that.needed
                    && allowed == that.allowed;
        }

        @Override
        public int hashCode() {
            return Objects.hash(node, limit, needed, allowed);
        }

        String describe() {
            return node + " needs " + limit + " " + needed + ", and has " + allowed
                    + (entry == null ? "" : ", at " + entry);
        }
    }

    /**
     * A loop or a black hole, shown for the first demand that suffers it.
     *
     * @param kind {@link #LOOP}, {@link #BLACK_HOLE} or {@link #STRANDED_LOOP}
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
        /** Traffic that has a path goes round until its TTL ends or its stack is full. */
        public static final String LOOP = "loop";

        /** The tables drop traffic that has a path. */
        public static final String BLACK_HOLE = "blackhole";

        /** Traffic for a dead or cut-off destination loops. */
        public static final String STRANDED_LOOP = "stranded_loop";

        /** Copies the list. */
        public Fault {
            trace = List.copyOf(trace);
        }

        Fault asFatal() {
            return new Fault(kind, true, declared, scenario, demand, demands, cause, trace);
        }
    }

    /** A packet as it reaches a router, its labels top first. */
    public record Hop(String node, List<Integer> labels) {
        public Hop {
            labels = List.copyOf(labels);
        }
    }
}
