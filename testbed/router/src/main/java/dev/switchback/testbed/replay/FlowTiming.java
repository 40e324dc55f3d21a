package dev.switchback.testbed.replay;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Judges the order of each flow's frames, and how long they stayed in the device. */
final class FlowTiming {
    /** A device that seems to hold its fastest frame for longer is taken to have another clock. */
    private static final long MAX_SAME_CLOCK_NS = 10_000_000_000L;

    private FlowTiming() {}

    /**
     * Counts the frames that left after a later one of their flow (RFC 4737). On one port that is a fault. Across two it
     * is only counted, since any switch to a shorter queue does that.
     */
    static long reordered(Collection<FlowTrack> flows, FaultTally faults) {
        long count = 0;
        for (FlowTrack flow : flows) {
            Map<Integer, DeviceFrames.Frame> firstOnPort = new HashMap<>();
            for (int i = flow.delivered.size() - 1; i >= 0; i--) {
                DeviceFrames.Frame frame = flow.delivered.get(i);
                DeviceFrames.Frame ahead = firstOnPort.get(frame.port);
                if (ahead != null && ahead.number < frame.number) {
                    count++;
                    faults.add(
                            frame,
                            cause(frame).index,
                            "reordered",
                            "the order of the input",
                            "frame " + ahead.number + " of its flow ahead of it");
                } else {
                    boolean overtaken = firstOnPort.values().stream()
                            .anyMatch(later -> later.port != frame.port && later.timeNs() < frame.timeNs());
                    count += overtaken ? 1 : 0;
                    firstOnPort.put(frame.port, frame);
                }
            }
        }
        return count;
    }

    /** The longest delay in milliseconds, or null if it cannot be known. */
    static @Nullable Double worstDelayMs(
            DeviceFrames frames, FlowRules rules, FaultTally faults, List<String> warnings) {
        List<DeviceFrames.Frame> matched =
                frames.all.stream().filter(frame -> frame.cause != null).toList();
        if (matched.isEmpty()) {
            return null;
        }
        LongSummaryStatistics latencies =
                matched.stream().mapToLong(FlowTiming::latencyNs).summaryStatistics();
        if (matched.stream().allMatch(frame -> frame.timeNs() == 0) && latencies.getMin() != 0) {
            warnings.add("the device's captures have no times, so its delay was not checked");
            return null;
        }
        boolean ownClock = latencies.getMin() < 0 || latencies.getMin() > MAX_SAME_CLOCK_NS;
        long originNs = ownClock ? latencies.getMin() : 0;
        if (ownClock) {
            warnings.add("the device's captures have another clock than the inputs, so delays are counted from the"
                    + " fastest frame's");
        }
        for (DeviceFrames.Frame frame : matched) {
            if (latencyNs(frame) - originNs > rules.maxDelayNs) {
                faults.add(
                        frame,
                        cause(frame).index,
                        "delay",
                        "at most " + FaultTally.ms(rules.maxDelayNs),
                        FaultTally.ms(latencyNs(frame) - originNs));
            }
        }
        return (latencies.getMax() - originNs) / 1e6;
    }

    private static long latencyNs(DeviceFrames.Frame frame) {
        return frame.latencyNs(cause(frame));
    }

    private static InputFrame cause(DeviceFrames.Frame frame) {
        return Objects.requireNonNull(frame.cause);
    }
}
