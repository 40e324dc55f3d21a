package dev.switchback.testbed.sweep;

import dev.switchback.control.plan.Network;
import dev.switchback.testbed.emulation.Result;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.internal.fault.Faults;
import dev.switchback.testbed.measure.FlowResult;
import dev.switchback.testbed.measure.Summary;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One row of a sweep. Immutable.
 *
 * @param index the scenario's place in the list that was swept
 * @param arguments the faults with their times, as options of {@code emulate}
 * @param worstFlow the ends of a flow that never came back, or else of the one with the longest outage; null if no flow
 *     lost anything
 */
public record ScenarioResult(
        int index,
        String scenario,
        Summary summary,
        String digest,
        List<String> arguments,
        @Nullable String worstFlow,
        List<String> warnings) {
    public ScenarioResult {
        Objects.requireNonNull(scenario);
        Objects.requireNonNull(summary);
        Objects.requireNonNull(digest);
        arguments = List.copyOf(arguments);
        warnings = List.copyOf(warnings);
    }

    /**
     * The faults and repairs of this row. A row is stored without its network, so it keeps them as {@link #arguments}.
     *
     * @throws dev.switchback.control.plan.InputException if the row is not of this network
     */
    public List<Fault> faults(Network network) {
        return Faults.parseArguments(network, arguments);
    }

    static ScenarioResult of(int index, String scenario, Result result) {

        String worstFlow = result.flows().stream()
                .filter(flow -> flow.state() == FlowResult.State.UNRECOVERED || flow.outage() != null)
                .max(FlowResult.SEVERITY)
                .map(FlowResult::flow)
                .map(flow -> result.network().nodeName(flow.source()) + " > "
                        + result.network().nodeName(flow.target()))
                .orElse(null);
        return new ScenarioResult(
                index, scenario, result.summary(), result.digest(), result.arguments(), worstFlow, result.warnings());
    }
}
