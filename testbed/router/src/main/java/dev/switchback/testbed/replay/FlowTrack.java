package dev.switchback.testbed.replay;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What is known of one flow, as its frames are compared in the order of the input. */
final class FlowTrack {
    /** The device's frames, in the order of their inputs. */
    final List<DeviceFrames.Frame> delivered = new ArrayList<>(1);

    /** Its latest frames, if they have not got through. */
    final List<FlowOutages.Miss> misses = new ArrayList<>(0);

    /** The earliest state of {@link SwitchWindows} that explains its frames so far. */
    int state;

    /** Its {@link SettledStates#path}; null until a frame has shown it. */
    @Nullable
    Long path;

    final FlowMoves moves = new FlowMoves();
    int port = FrameOutcome.NO_PORT;
    long latencyNs;
    boolean onOtherLeg;

    FlowTrack(long latencyNs) {
        this.latencyNs = latencyNs;
    }
}
