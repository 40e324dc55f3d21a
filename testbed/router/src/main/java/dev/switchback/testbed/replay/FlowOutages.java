package dev.switchback.testbed.replay;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Measures and judges the runs of frames that a flow loses. A run is part of a switch if an event changes the flow's legs
 * and the flow moves or its port goes dark. Its outage lasts from the event until the input frame, of any flow, that
 * follows the run. Any other run is a plain loss.
 */
final class FlowOutages {
    private final SwitchWindows windows;
    private final FlowRules rules;
    private final FaultTally faults;
    private final long[] inputTimesNs;
    private long lost;
    private long worstNs;

    /**
     * A frame that did not get through.
     *
     * @param stale the device's frame, if it sent one by a path that was dead
     * @param event the event near it that changes its flow's legs, if there is one
     * @param pathDied whether that event takes away the flow's leg, as far as that is known
     * @param port where it belonged, unless its flow shows otherwise
     */
    record Miss(
            InputFrame input,
            DeviceFrames.@Nullable Frame stale,
            SwitchWindows.@Nullable Event event,
            boolean pathDied,
            int port) {}

    FlowOutages(SwitchWindows windows, FlowRules rules, FaultTally faults, List<InputFrame> inputs) {
        this.windows = windows;
        this.rules = rules;
        this.faults = faults;
        inputTimesNs = inputs.stream()
                .mapToLong(input -> input.timeNs)
                .sorted()
                .distinct()
                .toArray();
    }

    long lost() {
        return lost;
    }

    long worstNs() {
        return worstNs;
    }

    /**
     * Ends a flow's run of misses, before the flow is told of its next frame.
     *
     * @param path that of the next frame, or null if there is none
     * @param heldNs how much longer than its predecessor that frame stayed in the device
     */
    void end(FlowTrack flow, @Nullable Long path, int port, long heldNs) {
        if (flow.misses.isEmpty()) {
            return;
        }
        boolean moved = flow.path != null && path != null && !path.equals(flow.path);
        int blamed = flow.port != FrameOutcome.NO_PORT ? flow.port : port;
        long firstNs = flow.misses.get(0).input.timeNs;
        Miss last = flow.misses.get(flow.misses.size() - 1);
        SwitchWindows.Event event = flow.misses.stream()
                .filter(miss -> miss.event != null && isOfSwitch(miss, flow, moved, path == null))
                .map(Miss::event)
                .findFirst()
                .orElse(null);
        long startNs = event == null || !event.isFailure() ? firstNs : Math.min(firstNs, inputFrom(event.timeNs()));
        long outageNs = inputFrom(last.input.timeNs + 1) - startNs + (event == null ? 0 : Math.max(0, heldNs));
        worstNs = Math.max(worstNs, outageNs);
        boolean blamedOne = blameMisses(flow, event, blamed, outageNs);
        if (event != null && !blamedOne && rules.maxOutageNs != null && outageNs > rules.maxOutageNs) {
            blameSwitch(last, flow, event, outageNs);
        }
        flow.misses.clear();
    }

    /** Blames the misses that lie outside the event's window, and returns whether there were any. */
    private boolean blameMisses(FlowTrack flow, SwitchWindows.@Nullable Event event, int blamed, long outageNs) {
        boolean blamedOne = false;
        for (Miss miss : flow.misses) {
            lost += miss.stale == null ? 1 : 0;
            long timeNs = miss.input.timeNs;
            if (event == null || timeNs < (rules.maxOutageNs == null ? event.timeNs() : event.opensNs())) {
                blame(miss, blamed, "lost", "a frame", "none");
                blamedOne = true;
            } else if (timeNs >= event.closesNs()) {
                blameSwitch(miss, flow, event, outageNs);
                blamedOne = true;
            }
        }
        return blamedOne;
    }

    /** Why the inputs cannot show that a switch came in time. */
    List<String> blindSpots() {
        Long limitNs = rules.maxOutageNs;
        return windows.events.stream()
                .filter(event -> limitNs != null && limitNs > 0 && event.isFailure() && inputTimesNs.length > 0)
                .filter(event -> event.timeNs() <= inputTimesNs[inputTimesNs.length - 1])
                .filter(event -> inputFrom(event.timeNs()) > event.closesNs())
                .limit(1)
                .map(event -> "the outage could not be checked, because no input frame comes within "
                        + FaultTally.ms(event.closesNs() - event.timeNs()) + " of " + event)
                .toList();
    }

    private static boolean isOfSwitch(Miss miss, FlowTrack flow, boolean moved, boolean ended) {
        SwitchWindows.Event event = miss.event;
        if (event == null) {
            return false;
        }
        boolean inWindow = miss.input.timeNs < event.closesNs();
        boolean happened = miss.input.timeNs >= event.timeNs();
        if (miss.stale != null || moved) {
            return true;
        }
        if (flow.path == null) {
            return inWindow && happened;
        }
        return happened && (miss.pathDied || (ended && inWindow && !event.isFailure()));
    }

    private void blameSwitch(Miss miss, FlowTrack flow, SwitchWindows.Event event, long outageNs) {
        int port = flow.port != FrameOutcome.NO_PORT ? flow.port : event.dark().nextSetBit(0);
        blame(miss, port, "late_switch", event.deadline(), "an outage of " + FaultTally.ms(outageNs) + " in its flow");
    }

    private void blame(Miss miss, int port, String cause, String ours, String theirs) {
        if (miss.stale != null) {
            faults.add(miss.stale, miss.input.index, cause, ours, theirs);
        } else {
            faults.add(port == FrameOutcome.NO_PORT ? miss.port : port, 1, miss.input.index, cause, ours, theirs);
        }
    }

    /** The time of the first input at or after a time, or that time if there is none. */
    private long inputFrom(long timeNs) {
        int found = Arrays.binarySearch(inputTimesNs, timeNs);
        int index = found >= 0 ? found : -found - 1;
        return index < inputTimesNs.length ? inputTimesNs[index] : timeNs;
    }
}
