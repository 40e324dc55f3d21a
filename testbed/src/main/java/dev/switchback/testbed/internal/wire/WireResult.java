package dev.switchback.testbed.internal.wire;

import dev.switchback.testbed.measure.Event;
import dev.switchback.testbed.measure.FlowResult;
import dev.switchback.testbed.measure.Summary;
import java.util.List;

/**
 * What a plan did on real interfaces, beside what the emulator predicts. Immutable.
 *
 * @param predicted for the same flows and faults, on links as short as a veth
 * @param falseAlarms signals that fell here but not in the emulator
 * @param assumptions what the experiment does not reproduce, as sentences
 * @param warnings reasons to doubt this run's figures
 */
public record WireResult(
        String scenario,
        Summary measured,
        Summary predicted,
        int falseAlarms,
        List<Event> timeline,
        List<FlowResult> flows,
        List<String> assumptions,
        List<String> warnings) {
    public WireResult {
        timeline = List.copyOf(timeline);
        flows = List.copyOf(flows);
        assumptions = List.copyOf(assumptions);
        warnings = List.copyOf(warnings);
    }
}
