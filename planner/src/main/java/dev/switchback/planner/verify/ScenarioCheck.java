package dev.switchback.planner.verify;

import dev.switchback.planner.verdict.Evidence;
import dev.switchback.planner.verdict.Finding;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a walk of the tables found in one state of the network. Immutable.
 *
 * @param scenario the name of the scenario, which may pass through several states
 * @param busiest the direction with the highest load, by the planned weights
 * @param busiestByBuckets the same by a device's buckets, or null if no device limits them
 * @param deliveredFraction the share of the traffic with a path that arrives if no link is too small
 * @param goodputFraction the same if each link passes at most its capacity
 * @param uncarriedDemands demands that have a path, and that the scheme rejected or gave no route
 * @param faults one of each kind at most
 * @param lastsMs how long the state lasts, or null if no later fault or repair ends it
 */
public record ScenarioCheck(
        String scenario,
        Load busiest,
        @Nullable Load busiestByBuckets,
        double deliveredFraction,
        double goodputFraction,
        int uncarriedDemands,
        List<Verification.Fault> faults,
        @Nullable Double lastsMs)
        implements Evidence {
    /** Copies the list. */
    public ScenarioCheck {
        Objects.requireNonNull(scenario);
        Objects.requireNonNull(busiest);
        faults = List.copyOf(faults);
    }

    /**
     * The load on one direction of a link.
     *
     * @param link as in {@code A>B}, or null if no link has any load
     * @param utilization a fraction of its capacity
     * @param matrix the name of the traffic matrix that causes it, or null for the plan's own demands
     */
    public record Load(
            @Nullable String link,
            double utilization,
            @Nullable String matrix) {}

    /** Returns this check for a state that ends after some milliseconds. */
    public ScenarioCheck lasting(double timeMs) {
        return new ScenarioCheck(
                scenario,
                busiest,
                busiestByBuckets,
                deliveredFraction,
                goodputFraction,
                uncarriedDemands,
                faults,
                timeMs);
    }

    /** Whether it has a fault of this {@linkplain Verification.Fault#kind kind}. */
    public boolean has(String kind) {
        return faults.stream().anyMatch(fault -> fault.kind().equals(kind));
    }

    @Override
    public List<Finding> findings() {
        List<Finding> findings = new ArrayList<>();
        Load load = busiestByBuckets != null && busiestByBuckets.utilization > busiest.utilization
                ? busiestByBuckets
                : busiest;
        String link = Objects.requireNonNullElse(load.link, "")
                + (load.matrix == null ? "" : " under the matrix " + load.matrix);
        findings.add(new Finding(Finding.Kind.UTILIZATION, scenario, load.utilization, link));
        if (uncarriedDemands > 0) {
            findings.add(new Finding(Finding.Kind.UNCARRIED, scenario, uncarriedDemands, ""));
        } else if (faults.isEmpty() && deliveredFraction < 1) {
            findings.add(new Finding(Finding.Kind.RATE_LIMITED, scenario, 1 - deliveredFraction, ""));
        }
        faults.forEach(fault -> findings.add(finding(fault)));
        return findings;
    }

    private Finding finding(Verification.Fault fault) {
        String traffic = fault.demand() + (fault.demands() > 1 ? " and " + (fault.demands() - 1) + " more" : "");
        if (fault.kind().equals(Verification.Fault.STRANDED_LOOP)) {
            return new Finding(
                    Finding.Kind.STRANDED_LOOP, scenario, fault.demands(), traffic + " (" + fault.cause() + ")");
        }
        String clause = "the tables have a " + (fault.kind().equals(Verification.Fault.LOOP) ? "loop" : "black hole")
                + " for " + traffic + " (" + fault.cause() + ")";
        return fault.fatal()
                ? new Finding(Finding.Kind.UNDECLARED_LOSS, scenario, fault.demands(), clause)
                : new Finding(
                        Finding.Kind.TABLE_LOSS,
                        scenario,
                        lastsMs == null ? Double.POSITIVE_INFINITY : lastsMs,
                        clause);
    }
}
