package dev.switchback.testbed.replay;

import dev.switchback.control.internal.text.Units;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Counts a device's faults by port and cause, and keeps the first frame of each as its example. */
final class FaultTally {
    private final List<String> portNames;
    private final Map<List<String>, FlowDifference> found = new LinkedHashMap<>();

    FaultTally(List<String> portNames) {
        this.portNames = portNames;
    }

    static String ms(long timeNs) {
        return Units.show(timeNs / 1e6) + " ms";
    }

    String name(int port) {
        return portNames.get(port);
    }

    /** A frame that the device sent, for an input or for none. */
    void add(DeviceFrames.Frame frame, @Nullable Long index, String cause, String ours, String theirs) {
        add(new FlowDifference(name(frame.port), cause, 1, frame.number, index, 0, ours, theirs));
    }

    void add(DeviceFrames.Frame frame, long index, FrameDiff.Mismatch field) {
        add(new FlowDifference(
                name(frame.port), field.field(), 1, frame.number, index, field.offset(), field.ours(), field.theirs()));
    }

    /** Frames that are known by their port alone. */
    void add(int port, long frames, @Nullable Long index, String cause, String ours, String theirs) {
        add(new FlowDifference(name(port), cause, frames, null, index, 0, ours, theirs));
    }

    List<FlowDifference> all() {
        return found.values().stream()
                .sorted(Comparator.comparingLong(FaultTally::place))
                .toList();
    }

    private void add(FlowDifference next) {
        found.merge(List.of(next.port(), next.field()), next, (before, unused) -> {
            FlowDifference first = place(next) < place(before) ? next : before;
            return new FlowDifference(
                    first.port(),
                    first.field(),
                    before.frames() + next.frames(),
                    first.frame(),
                    first.index(),
                    first.offset(),
                    first.ours(),
                    first.theirs());
        });
    }

    private static long place(FlowDifference difference) {
        Long index = difference.index();
        return index == null ? Long.MAX_VALUE : index;
    }
}
