package dev.switchback.testbed.replay;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds the cause of a flow's leaving its leg outside any window. If it comes back, that is spraying. If it stays away,
 * it may have switched late for the event before or early for the event after.
 */
final class FlowMoves {
    private final List<DeviceFrames.Frame> strays = new ArrayList<>(0);
    private final List<DeviceFrames.Frame> lingering = new ArrayList<>(0);
    private long strayPath;
    private boolean sprays;
    private SwitchWindows.@Nullable Event unanswered;

    /** The flow is on its leg, and has been since an event that let it move, if one is given. */
    void stayed(FlowTrack flow, DeviceFrames.Frame frame, SwitchWindows.@Nullable Event passed, FaultTally faults) {
        blameSpraying(flow, faults);
        if (passed != null) {
            unanswered = passed;
            lingering.clear();
        }
        if (unanswered != null && cause(frame).timeNs >= unanswered.closesNs()) {
            lingering.add(frame);
        }
    }

    /** The flow is on another leg, which no event allows. */
    void strayed(FlowTrack flow, DeviceFrames.Frame frame, long path, FaultTally faults) {
        if (path != strayPath) {
            blameSpraying(flow, faults);
        }
        strayPath = path;
        strays.add(frame);
    }

    /** Whether the flow came to this path by a late switch, and so has yet to answer any later event. */
    boolean isLateOn(long path) {
        return isLate() && path == strayPath;
    }

    private boolean isLate() {
        return !sprays && !strays.isEmpty() && !lingering.isEmpty();
    }

    /**
     * The flow has ended, or an event lets it move.
     *
     * @param anticipated that event, if it takes away the flow's old leg
     */
    void settle(FlowTrack flow, SwitchWindows.@Nullable Event anticipated, FaultTally faults) {
        SwitchWindows.Event missed = unanswered;
        if (missed != null && isLate()) {
            lingering.forEach(frame -> blameTiming(frame, "late_switch", missed.deadline(), "the old leg", faults));
        } else if (!sprays && anticipated != null) {
            strays.forEach(frame -> blameTiming(frame, "early_switch", anticipated.opening(), "the new leg", faults));
        } else {
            blameSpraying(flow, faults);
        }
        strays.clear();
        lingering.clear();
        unanswered = null;
    }

    static void blameTiming(DeviceFrames.Frame frame, String cause, String ours, String leg, FaultTally faults) {
        InputFrame input = cause(frame);
        faults.add(frame, input.index, cause, ours, leg + " at " + FaultTally.ms(input.timeNs));
    }

    private void blameSpraying(FlowTrack flow, FaultTally faults) {
        for (DeviceFrames.Frame frame : strays) {
            String elsewhere = frame.port == flow.port ? "it on another leg" : "it on " + faults.name(frame.port);
            faults.add(
                    frame, cause(frame).index, "spraying", "the flow to stay on " + faults.name(flow.port), elsewhere);
            sprays = true;
        }
        strays.clear();
    }

    private static InputFrame cause(DeviceFrames.Frame frame) {
        return Objects.requireNonNull(frame.cause);
    }
}
