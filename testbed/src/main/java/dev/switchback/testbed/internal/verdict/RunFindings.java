package dev.switchback.testbed.internal.verdict;

import dev.switchback.control.plan.Plan;
import dev.switchback.planner.verdict.Finding;
import dev.switchback.planner.verify.ScenarioCheck;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.measure.Flow;
import dev.switchback.testbed.measure.FlowResult;
import dev.switchback.testbed.measure.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** What one run shows, whether it is a fresh result, a stored row of a sweep or a run on real interfaces. */
public final class RunFindings {
    private static final String QUEUE_FULL = "queue_full";
    private static final Set<Finding.Kind> FROM_WALKS = Set.of(
            Finding.Kind.TABLE_LOSS,
            Finding.Kind.UNDECLARED_LOSS,
            Finding.Kind.UTILIZATION,
            Finding.Kind.STRANDED_LOOP);

    private RunFindings() {}

    /**
     * The findings of the probes and of the tables.
     *
     * @param resolutionMs from {@link #resolutionMs}, or 0 if only the summary is known
     * @param sampledDemands how many demands were sent, if they are a sample; else 0
     */
    public static List<Finding> of(
            String scenario, Summary summary, double resolutionMs, List<ScenarioCheck> checks, int sampledDemands) {
        List<Finding> findings = new ArrayList<>();
        for (Finding each : summary.findings()) {
            double value = each.kind() == Finding.Kind.RESOLUTION && resolutionMs > 0 ? resolutionMs : each.value();
            findings.add(new Finding(each.kind(), scenario, value, each.detail()));
        }
        long queueDrops = summary.dropped().getOrDefault(QUEUE_FULL, 0L);
        for (ScenarioCheck check : checks) {
            findings.addAll(check.findings());
            if (queueDrops > 0 && check.lastsMs() == null && check.busiest().utilization() > 1) {
                findings.add(new Finding(
                        Finding.Kind.CONGESTION,
                        scenario,
                        queueDrops,
                        String.valueOf(check.busiest().link())));
            }
        }
        if (sampledDemands > 0) {
            findings.add(Finding.of(
                    Finding.Kind.CAVEAT,
                    "Outages are judged on a sample of " + sampledDemands
                            + " of the demands, which may miss the worst."));
        }
        return findings;
    }

    /** What is left of those findings where routers run a packet program, which no walk of the tables can follow. */
    public static List<Finding> underProgram(List<Finding> findings) {
        List<Finding> kept = new ArrayList<>(findings);
        kept.removeIf(finding -> FROM_WALKS.contains(finding.kind()));
        kept.add(
                Finding.of(
                        Finding.Kind.CAVEAT,
                        "A packet program is judged only on the probes that were sent. The figures from the tables leave it out."));
        return kept;
    }

    /**
     * The shortest target that these flows can be checked against. Under scaled traffic a small demand sends so rarely
     * that an outage fits between two of its frames, and the summary leaves its gaps out.
     */
    public static double resolutionMs(List<FlowResult> flows, Summary summary, List<Fault> faults) {
        long lastFaultNs = faults.stream().mapToLong(Fault::timeNs).reduce(0, Math::max);
        boolean repaired = faults.stream().anyMatch(Fault::repair);
        double coarsestMs = summary.resolutionMs();
        for (FlowResult result : flows) {
            Flow flow = result.flow();
            boolean sentSinceFault = result.sent() > 0 && flow.sentNs(result.sent() - 1) >= lastFaultNs;
            double ownMs =
                    switch (result.state()) {
                        case UNKNOWN -> Double.POSITIVE_INFINITY;
                        case PARTITIONED, END_FAILED -> 0;
                        case UNAFFECTED -> sentSinceFault && !repaired ? 0 : flow.intervalMs();
                        case MOVED, RECOVERED, UNRECOVERED -> flow.intervalMs();
                    };
            double untimedMs = result.outageMs() > summary.worstOutageMs() ? result.outageMs() : 0;
            coarsestMs = Math.max(coarsestMs, Math.max(ownMs, untimedMs));
        }
        return coarsestMs;
    }

    /** How many demands these flows are of, if the plan carries more than those; else 0. */
    public static int sampledDemands(Plan plan, List<FlowResult> flows) {
        int sent = (int) flows.stream()
                .mapToInt(result -> result.flow().demand())
                .distinct()
                .count();
        return sent < plan.demands().size() - plan.rejected().size() ? sent : 0;
    }
}
