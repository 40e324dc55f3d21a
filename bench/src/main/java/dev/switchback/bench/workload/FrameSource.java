package dev.switchback.bench.workload;

import dev.switchback.control.plan.InputException;
import dev.switchback.forwarding.Burst;
import java.util.List;

/** Stands in for a NIC: puts the next frames of an endless cycle into a burst. For one thread. */
public interface FrameSource {
    /** The same burst every time, with fresh frames. */
    Burst next();

    /** The cheapest source of these frames, which arrive on {@link BenchRouter#IN_PORT}. */
    static FrameSource of(List<byte[]> frames, int burstSize) {
        if (burstSize < 1 || burstSize > FlowOrder.BURST) {
            throw new InputException(
                    "a burst of " + burstSize + " frames is out of range", "Give 1 to " + FlowOrder.BURST);
        }
        return frames.stream().allMatch(frame -> frame.length == UdpFrames.MIN_BYTES)
                ? new ResettingFrameSource(frames, burstSize)
                : new CopyingFrameSource(frames, BenchRouter.IN_PORT, burstSize);
    }
}
