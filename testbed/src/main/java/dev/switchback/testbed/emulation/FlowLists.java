package dev.switchback.testbed.emulation;

import dev.switchback.testbed.measure.Flow;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** Lists of flows in the order in which results give them. */
final class FlowLists {
    static final Comparator<Flow> BY_DEMAND =
            Comparator.comparingInt(Flow::demand).thenComparingInt(Flow::number);

    private FlowLists() {}

    static List<Flow> merged(List<Flow> flows, List<Flow> more) {
        return more.isEmpty()
                ? flows
                : Stream.concat(flows.stream(), more.stream()).sorted(BY_DEMAND).toList();
    }

    /** The place of a flow in an ordered list, or a negative number. */
    static int indexOf(List<Flow> flows, Flow flow) {
        return Collections.binarySearch(flows, flow, BY_DEMAND);
    }
}
