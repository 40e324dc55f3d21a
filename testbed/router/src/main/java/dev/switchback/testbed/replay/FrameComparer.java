package dev.switchback.testbed.replay;

import dev.switchback.router.internal.capture.CapturedFrame;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Compares each port's frames in order, up to the first difference, in memory that does not grow with them. */
final class FrameComparer implements Comparer {
    private final Map<Integer, DeviceCapture> byPort;
    private final List<String> portNames;
    private final FrameDiff diff;
    private final @Nullable OtherLegs others;
    private final Culprit.History history = new Culprit.History();
    private long agreed;
    private @Nullable Culprit culprit;

    /** @param others set if the device may choose any leg; it is closed with this */
    FrameComparer(
            Map<Integer, DeviceCapture> byPort, List<String> portNames, FrameDiff diff, @Nullable OtherLegs others) {
        this.byPort = byPort;
        this.portNames = portNames;
        this.diff = diff;
        this.others = others;
    }

    /** Accepts our outcome or, failing that, one of the others, which are computed only as far as they are needed. */
    @Override
    public void check(long index, long timeNs, MergedCaptures.Arrival arrival, FrameOutcome ours) {
        if (culprit != null) {
            culprit.follow(index, arrival, ours);
            return;
        }
        if (byPort.isEmpty() || accept(arrival, ours)) {
            return;
        }
        boolean excused = !isWatched(ours);
        List<FrameOutcome> tried = new ArrayList<>(List.of(ours));
        if (others != null && !ours.choices().isEmpty()) {
            others.advance(timeNs);
            for (OtherLegs.Way way : others.of(arrival)) {
                FrameOutcome other = way.outcome();
                if (accept(arrival, other)) {
                    return;
                }
                // A leg that drops the frame excuses nothing, or a device could lose any frame of such a group.
                excused |= !isWatched(other) && (!other.sent().isEmpty() || other.darkPort() != FrameOutcome.NO_PORT);
                tried.add(other);
            }
        }
        if (!excused) {
            tried.removeIf(outcome -> !isWatched(outcome));
            culprit = new Culprit(byPort, portNames, diff, history, index, arrival, tried);
        }
    }

    @Override
    public Findings finish(List<Long> settledNs) {
        Difference first = culprit == null ? null : culprit.find();
        for (DeviceCapture theirs : byPort.values()) {
            first = first == null && theirs.peek(0) != null ? Culprit.extra(theirs) : first;
        }
        return new Findings(agreed, first, null, first == null ? List.of() : List.of(first.toString()), List.of());
    }

    private boolean isWatched(FrameOutcome outcome) {
        return outcome.sent().stream().anyMatch(sent -> byPort.containsKey(sent.port()));
    }

    /** Takes the device's next frames if they are those of this outcome. */
    private boolean accept(MergedCaptures.Arrival arrival, FrameOutcome outcome) {
        Map<Integer, Integer> seen = new HashMap<>();
        for (FrameOutcome.Sent sent : outcome.sent()) {
            DeviceCapture theirs = byPort.get(sent.port());
            if (theirs != null) {
                CapturedFrame frame = theirs.peek(seen.merge(sent.port(), 1, Integer::sum) - 1);
                if (frame == null || diff.first(sent.frame(), frame).isPresent()) {
                    return false;
                }
            }
        }
        for (FrameOutcome.Sent sent : outcome.sent()) {
            DeviceCapture theirs = byPort.get(sent.port());
            if (theirs != null) {
                theirs.take();
                agreed++;
            }
        }
        if (others != null && !seen.isEmpty()) {
            history.note(arrival, outcome.port());
        }
        return !seen.isEmpty();
    }

    @Override
    public void close() {
        if (others != null) {
            others.close();
        }
    }
}
