package dev.switchback.testbed.sweep;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.verdict.Evidence;
import dev.switchback.planner.verdict.Finding;
import dev.switchback.planner.verify.ScenarioCheck;
import dev.switchback.testbed.emulation.Result;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.internal.fault.Faults;
import dev.switchback.testbed.internal.verdict.RunFindings;
import dev.switchback.testbed.internal.verdict.TableWalks;
import dev.switchback.testbed.measure.FailoverCost;
import dev.switchback.testbed.measure.FlowResult;
import dev.switchback.testbed.measure.OutageParts;
import dev.switchback.testbed.measure.Summary;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One row of a sweep. Immutable.
 *
 * @param index the scenario's place in the list that was swept
 * @param arguments the faults with their times, as options of {@code emulate}
 * @param worstFlow the ends of a flow that never came back, or else of the one with the longest outage; null if no flow
 *     lost anything
 * @param checks the walks of the tables in each state from the first fault on; empty in a row of version 1
 * @param checkableMs the shortest target that the row's flows are frequent enough for, or 0 if that is not known
 * @param sampledDemands how many demands were sent, if they are a sample; else 0
 * @param model the emulator's physical model, or 0 for that of release 1.0.0. Digests compare only within one model
 * @param outageParts where the time of the worst outage went; null if there was none, and in a row of version 1
 * @param cost the writes, the disturbed flows and the convergence; null in a row of version 1
 * @param programCounters the packet programs' own counters; null if no router runs a program
 */
public record ScenarioResult(
        int index,
        String scenario,
        Summary summary,
        String digest,
        List<String> arguments,
        @Nullable String worstFlow,
        List<String> warnings,
        List<ScenarioCheck> checks,
        double checkableMs,
        int sampledDemands,
        int model,
        @Nullable OutageParts outageParts,
        @Nullable FailoverCost cost,
        @Nullable Map<String, Long> programCounters)
        implements Evidence {
    /** Raise it whenever the same inputs would give other rows: folders of an earlier model are then run again. */
    static final int CURRENT_MODEL = 2;

    /** Copies the lists. */
    public ScenarioResult {
        Objects.requireNonNull(scenario);
        Objects.requireNonNull(summary);
        Objects.requireNonNull(digest);
        arguments = List.copyOf(arguments);
        warnings = List.copyOf(warnings);
        checks = checks == null ? List.of() : List.copyOf(checks);
    }

    /** A row whose tables were not walked. */
    public ScenarioResult(
            int index,
            String scenario,
            Summary summary,
            String digest,
            List<String> arguments,
            @Nullable String worstFlow,
            List<String> warnings) {
        this(index, scenario, summary, digest, arguments, worstFlow, warnings, List.of(), 0, 0, 0, null, null, null);
    }

    @Override
    public List<Finding> findings() {
        List<Finding> findings = RunFindings.of(scenario, summary, checkableMs, checks, sampledDemands);
        if (model < CURRENT_MODEL) {
            findings.add(Finding.of(
                    Finding.Kind.CAVEAT,
                    "The rows are of an earlier version, and may miss the worst case; run the sweep again."));
        }
        return programCounters == null ? findings : RunFindings.underProgram(findings);
    }

    /**
     * The faults and repairs of this row. A row is stored without its network, so it keeps them as {@link #arguments}.
     *
     * @throws dev.switchback.control.plan.InputException if the row is not of this network
     */
    public List<Fault> faults(Network network) {
        return Faults.parseArguments(network, arguments);
    }

    static ScenarioResult of(int index, String scenario, Result result, TableWalks walks, Consumer<double[]> loadsBps) {
        String worstFlow = result.affectedFlows().stream()
                .filter(flow -> flow.state() == FlowResult.State.UNRECOVERED || flow.outage() != null)
                .max(FlowResult.SEVERITY)
                .map(FlowResult::flow)
                .map(flow -> result.network().nodeName(flow.source()) + " > "
                        + result.network().nodeName(flow.target()))
                .orElse(null);
        return new ScenarioResult(
                index,
                scenario,
                result.summary(),
                result.digest(),
                result.arguments(),
                worstFlow,
                result.warnings(),
                walks.afterFaults(scenario, result.faults(), loadsBps),
                result.checkableMs(),
                result.sampledDemands(),
                CURRENT_MODEL,
                result.outageParts().orElse(null),
                result.cost(),
                result.programCounters().orElse(null));
    }
}
