package dev.switchback.testbed.replay;

import dev.switchback.control.plan.InputException;
import dev.switchback.router.internal.capture.CaptureReader;
import dev.switchback.router.internal.capture.CapturedFrame;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Compares what we send with a device's captures, frame by frame, up to the first difference. */
final class Expectations implements AutoCloseable {
    private final List<String> portNames;
    private final FrameDiff diff;
    private final Map<Integer, Lookahead> byPort = new TreeMap<>();
    private long agreed;
    private @Nullable Difference difference;

    Expectations(List<String> portNames, FrameDiff diff) {
        this.portNames = portNames;
        this.diff = diff;
    }

    void add(int port, Path file) {
        if (byPort.containsKey(port)) {
            throw new InputException(
                    "two captures are expected of " + portNames.get(port), "Join them with mergecap, and give one");
        }
        byPort.put(port, new Lookahead(CaptureReader.open(file)));
    }

    /** Accepts our outcome or, failing that, one of the others, which are computed only as far as they are needed. */
    void check(long index, FrameOutcome ours, Iterable<FrameOutcome> others) {
        if (difference != null || byPort.isEmpty()) {
            return;
        }
        Difference closest = compare(index, ours);
        if (closest == null && isWatched(ours)) {
            consume(ours);
            return;
        }
        boolean mayBeUnwatched = closest == null;
        for (FrameOutcome other : others) {
            Difference found = compare(index, other);
            if (found == null && isWatched(other)) {
                consume(other);
                return;
            }
            // A leg that loses the frame excuses nothing, or a device could lose any frame of a group with such a leg.
            mayBeUnwatched |= found == null && !other.sent().isEmpty();
            closest = found != null && closest != null && isCloser(found, closest) ? found : closest;
        }
        difference = mayBeUnwatched ? null : closest;
    }

    /** Notes a frame that the device sent after our last. */
    void finish() {
        byPort.forEach((port, theirs) -> {
            CapturedFrame extra = difference == null ? theirs.peek(0) : null;
            if (extra != null) {
                difference = new Difference(
                        portNames.get(port), theirs.taken + 1, null, "frame", 0, "missing", describe(extra));
            }
        });
    }

    long agreed() {
        return agreed;
    }

    @Nullable
    Difference difference() {
        return difference;
    }

    List<String> damage() {
        return byPort.values().stream()
                .flatMap(theirs -> theirs.reader.damage().stream())
                .toList();
    }

    private static boolean isCloser(Difference one, Difference other) {
        return one.offset() > other.offset();
    }

    private boolean isWatched(FrameOutcome outcome) {
        return outcome.sent().stream().anyMatch(sent -> byPort.containsKey(sent.port()));
    }

    private @Nullable Difference compare(long index, FrameOutcome outcome) {
        Map<Integer, Integer> seen = new HashMap<>();
        for (FrameOutcome.Sent sent : outcome.sent()) {
            Lookahead theirs = byPort.get(sent.port());
            if (theirs != null) {
                int ahead = seen.merge(sent.port(), 1, Integer::sum) - 1;
                CapturedFrame frame = theirs.peek(ahead);
                FrameDiff.Mismatch found = frame == null
                        ? new FrameDiff.Mismatch("frame", 0, describe(sent.frame()), "missing")
                        : diff.first(sent.frame(), frame).orElse(null);
                if (found != null) {
                    return new Difference(
                            portNames.get(sent.port()),
                            theirs.taken + ahead + 1,
                            index,
                            found.field(),
                            found.offset(),
                            found.ours(),
                            found.theirs());
                }
            }
        }
        return null;
    }

    private void consume(FrameOutcome outcome) {
        for (FrameOutcome.Sent sent : outcome.sent()) {
            Lookahead theirs = byPort.get(sent.port());
            if (theirs != null) {
                theirs.frames.remove(0);
                theirs.taken++;
                agreed++;
            }
        }
    }

    private static String describe(CapturedFrame frame) {
        return "a frame of " + frame.wireLength() + " bytes";
    }

    @Override
    public void close() {
        byPort.values().forEach(theirs -> theirs.reader.close());
    }

    private static final class Lookahead {
        final CaptureReader reader;
        final List<CapturedFrame> frames = new ArrayList<>();
        long taken;

        Lookahead(CaptureReader reader) {
            this.reader = reader;
        }

        @Nullable
        CapturedFrame peek(int ahead) {
            while (frames.size() <= ahead) {
                CapturedFrame next = reader.next();
                if (next == null) {
                    return null;
                }
                frames.add(next);
            }
            return frames.get(ahead);
        }
    }
}
