package dev.switchback.testbed.replay;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Holds what a device sent against what we send. It sees every input frame in order, and is then asked once. */
interface Comparer extends AutoCloseable {
    /**
     * What a comparison found.
     *
     * @param agreed the device's frames that are right
     * @param first the first difference, if there is one
     * @param flows null unless flows were compared
     */
    record Findings(
            long agreed,
            @Nullable Difference first,
            @Nullable FlowComparison flows,
            List<String> reasons,
            List<String> warnings) {}

    /** @param timeNs from the first input frame */
    void check(long index, long timeNs, MergedCaptures.Arrival arrival, FrameOutcome ours);

    /** @param settledNs as {@link ReplayRouter#settledNs} */
    Findings finish(List<Long> settledNs);

    @Override
    void close();
}
