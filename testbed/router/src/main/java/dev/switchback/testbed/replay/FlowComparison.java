package dev.switchback.testbed.replay;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a comparison of flows measured. It is immutable.
 *
 * @param flows the flows of the input
 * @param flowsOnOtherLegs the flows that took a leg which our hash does not give them; 0 if the device is flow-exact
 * @param lost the input frames that the device should have sent on and did not, those of a permitted outage included
 * @param duplicated the frames that it sent once more
 * @param reordered the frames that left after a later one of their flow
 * @param unchecked the input frames that may have left by a port that was not captured
 * @param worstOutageMs the longest time for which a flow lost its frames, in milliseconds
 * @param worstDelayMs the longest that a frame stayed in the device, in milliseconds; null if its captures have no times
 * @param differences every kind of fault on every port, in the order of their first frames; empty on a pass
 */
public record FlowComparison(
        long flows,
        long flowsOnOtherLegs,
        long lost,
        long duplicated,
        long reordered,
        long unchecked,
        double worstOutageMs,
        @Nullable Double worstDelayMs,
        List<FlowDifference> differences) {
    public FlowComparison {
        differences = List.copyOf(differences);
    }
}
