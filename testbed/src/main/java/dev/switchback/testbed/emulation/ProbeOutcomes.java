package dev.switchback.testbed.emulation;

import dev.switchback.testbed.measure.Delivery;
import dev.switchback.testbed.measure.FlowResult;
import dev.switchback.testbed.measure.Summary;
import java.util.List;
import java.util.function.Supplier;

/**
 * What became of the probes of one run, however they were sent.
 *
 * @param affected the flows that lost a probe or changed their path, ordered by {@link FlowLists#BY_DEMAND}
 * @param flows gives every flow
 * @param outcomeHash the sum that {@link OutcomeHash} describes
 * @param perPacket how often a probe took an engine's per-packet path, unless the engines' own counters have that
 */
record ProbeOutcomes(
        Summary summary,
        List<FlowResult> affected,
        Supplier<List<FlowResult>> flows,
        Delivery delivery,
        long outcomeHash,
        long packetHops,
        long perPacket) {
    static List<FlowResult> affectedOf(List<FlowResult> flows) {
        return flows.stream()
                .filter(flow -> flow.state() != FlowResult.State.UNAFFECTED)
                .toList();
    }
}
