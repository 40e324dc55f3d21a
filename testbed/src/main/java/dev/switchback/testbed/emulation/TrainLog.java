package dev.switchback.testbed.emulation;

import dev.switchback.testbed.measure.Flow;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Where every flow of a finished run went, at every moment.
 *
 * @param touched the places among the intact flows of those that met a change or a fault; all others kept their paths
 * @param flows those flows and any that were added, ordered by {@link FlowLists#BY_DEMAND}
 * @param trains the trains of each of {@code flows}
 */
record TrainLog(IntactPaths intact, BitSet touched, List<Flow> flows, List<List<Train>> trains) {
    List<Train> trainsOf(Flow flow) {
        int index = FlowLists.indexOf(flows, flow);
        return index >= 0
                ? trains.get(index)
                : TrainSplitter.split(
                        intact.passages(FlowLists.indexOf(intact.flows, flow), passage -> {}), Map.of(), 0);
    }

    /** The places among the intact flows of those that kept their paths. */
    IntStream untouched() {
        return IntStream.range(0, intact.flows.size()).filter(id -> !touched.get(id));
    }
}
