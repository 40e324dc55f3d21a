package dev.switchback.testbed.replay;

import dev.switchback.router.internal.capture.CapturedFrame;

/** An input frame that is kept for a comparison of flows. */
final class InputFrame {
    static final long NEVER = Long.MAX_VALUE;

    final long index;

    /** From the first input frame. */
    final long timeNs;

    final MergedCaptures.Arrival arrival;

    /** Its {@link FrameKeys#flow}. */
    final long flow;

    /** Its {@link FrameKeys#packet}, once {@link DeviceFrames} has seen it. */
    long packet;

    /** How much later its flow brings the very same packet again. */
    long repeatsAfterNs = NEVER;

    InputFrame(long index, long timeNs, MergedCaptures.Arrival arrival) {
        this.index = index;
        this.timeNs = timeNs;
        this.arrival = arrival;
        flow = FrameKeys.flow(arrival.port(), arrival.frame());
    }

    CapturedFrame frame() {
        return arrival.frame();
    }
}
