package dev.switchback.testbed.internal.tester;

import dev.switchback.control.internal.text.Units;
import dev.switchback.planner.verdict.Finding;
import dev.switchback.planner.verdict.Finding.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;

/**
 * The flows of one pair of captures, or of one fault or one repair.
 *
 * @param flaws why its figures cannot be held against a target, each as a clause
 */
public record DeviceTrial(String name, boolean repair, List<MeasuredFlow> flows, List<String> flaws) {
    private static final double NOTABLE_DELAY_MS = 25;

    public double outageMs() {
        return highest(MeasuredFlow::outageMs);
    }

    public long unrecoveredFlows() {
        return total(flow -> flow.recovered() ? 0 : 1);
    }

    double highest(ToDoubleFunction<MeasuredFlow> figure) {
        return flows.stream().mapToDouble(figure).max().orElse(0);
    }

    long total(ToLongFunction<MeasuredFlow> figure) {
        return flows.stream().mapToLong(figure).sum();
    }

    List<Finding> findings() {
        List<Finding> findings = new ArrayList<>();
        flaws.forEach(flaw -> findings.add(new Finding(Kind.NOT_RUN, name, 0, flaw)));
        if (flows.stream().anyMatch(flow -> flow.outAtStart() && flow.delivered() > 0)) {
            findings.add(new Finding(
                    Kind.NOT_RUN,
                    name,
                    0,
                    "the first packets of a flow were lost, so its outage may have begun earlier"));
        }
        findings.add(new Finding(Kind.UNRECOVERED, name, unrecoveredFlows(), "flow"));
        findings.add(new Finding(repair ? Kind.REVERSION : Kind.OUTAGE, name, outageMs(), ""));
        boolean timed = flows.stream().anyMatch(flow -> flow.sent() > 1);
        findings.add(new Finding(
                Kind.RESOLUTION, name, timed ? highest(MeasuredFlow::longestPauseMs) : Double.POSITIVE_INFINITY, ""));
        double heldMs = highest(MeasuredFlow::addedDelayMs);
        if (heldMs > Math.max(outageMs(), NOTABLE_DELAY_MS)) {
            findings.add(Finding.of(
                    Kind.CAVEAT,
                    "Some packets arrived up to " + Units.show(heldMs)
                            + " ms later than others of their flow. Only losses count as an outage."));
        }
        return findings;
    }
}
