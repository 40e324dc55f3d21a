package dev.switchback.testbed.replay;

import dev.switchback.router.internal.capture.CapturedFrame;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the true port and cause, once an input's frame is not the next on any port that it may leave by. The device's
 * next frame may be that frame gone wrong, a stray, or a later input's, and only what follows tells which.
 */
final class Culprit {
    private static final int MAX_LOOKAHEAD = 4096;

    private final Map<Integer, DeviceCapture> byPort;
    private final List<String> portNames;
    private final FrameDiff diff;
    private final long index;
    private final long flow;
    private final @Nullable Integer earlierPort;
    private final List<FrameOutcome> outcomes;
    private final List<Later> later = new ArrayList<>();

    private record Later(long index, boolean sameFlow, CapturedFrame frame) {}

    /** A frame that the device should have sent, after {@code skipped} right ones on its port. */
    private record Due(int port, int skipped, CapturedFrame frame) {}

    /** The ports by which the latest flows left. */
    static final class History {
        private static final int MAX_FLOWS = 1 << 16;

        private final Map<Long, Integer> ports = new LinkedHashMap<>(16, 0.75f, true);

        void note(MergedCaptures.Arrival arrival, int port) {
            ports.put(FrameKeys.flow(arrival.port(), arrival.frame()), port);
            if (ports.size() > MAX_FLOWS) {
                ports.remove(ports.keySet().iterator().next());
            }
        }
    }

    /** @param outcomes what may become of the input, ours first; each sends on a port that was captured */
    Culprit(
            Map<Integer, DeviceCapture> byPort,
            List<String> portNames,
            FrameDiff diff,
            History history,
            long index,
            MergedCaptures.Arrival arrival,
            List<FrameOutcome> outcomes) {
        this.byPort = byPort;
        this.portNames = portNames;
        this.diff = diff;
        this.index = index;
        this.outcomes = outcomes;
        flow = FrameKeys.flow(arrival.port(), arrival.frame());
        earlierPort = history.ports.get(flow);
    }

    /** The device's next frame on a port, which we did not send. */
    static Difference extra(DeviceCapture theirs) {
        CapturedFrame frame = Objects.requireNonNull(theirs.peek(0));
        return new Difference(
                theirs.port, theirs.taken() + 1, null, "frame", 0, "missing", DeviceCapture.identify(frame));
    }

    void follow(long laterIndex, MergedCaptures.Arrival arrival, FrameOutcome ours) {
        if (later.size() < MAX_LOOKAHEAD && !ours.sent().isEmpty()) {
            boolean sameFlow = FrameKeys.flow(arrival.port(), arrival.frame()) == flow;
            ours.sent().forEach(sent -> later.add(new Later(laterIndex, sameFlow, sent.frame())));
        }
    }

    Difference find() {
        List<Due> dues = outcomes.stream().map(this::firstWrong).toList();
        FrameKeys keys = new FrameKeys(diff, comparableBytes(dues));
        Map<Long, Later> laterPackets = new HashMap<>();
        later.forEach(each -> laterPackets.putIfAbsent(keys.packet(each.frame), each));
        return altered(dues, (ours, theirs) -> keys.packet(ours) == keys.packet(theirs))
                .or(() -> behindAnother(dues, keys, laterPackets))
                .or(() -> elsewhere(dues, keys, laterPackets))
                .or(() -> altered(
                        dues,
                        (ours, theirs) ->
                                !laterPackets.containsKey(keys.packet(theirs)) && diff.resemble(ours, theirs)))
                .orElseGet(() -> lost(dues, keys, laterPackets));
    }

    private Due firstWrong(FrameOutcome outcome) {
        Map<Integer, Integer> seen = new HashMap<>();
        for (FrameOutcome.Sent sent : outcome.sent()) {
            if (byPort.containsKey(sent.port())) {
                Due due = new Due(sent.port(), seen.merge(sent.port(), 1, Integer::sum) - 1, sent.frame());
                CapturedFrame theirs = next(due);
                if (theirs == null || diff.first(due.frame, theirs).isPresent()) {
                    return due;
                }
            }
        }
        throw new IllegalStateException("the device's frames are right");
    }

    private Optional<Difference> altered(List<Due> dues, BiPredicate<CapturedFrame, CapturedFrame> samePacket) {
        return dues.stream()
                .filter(due -> next(due) != null && samePacket.test(due.frame, Objects.requireNonNull(next(due))))
                .map(due -> Map.entry(due, diff.all(due.frame, Objects.requireNonNull(next(due)))))
                .min(Comparator.comparingInt(entry -> entry.getValue().size()))
                .map(entry -> {
                    FrameDiff.Mismatch found = entry.getValue().get(0);
                    return at(entry.getKey(), found.field(), found.offset(), found.ours(), found.theirs());
                });
    }

    /** The frame comes later on its port, and is not a later input's. */
    private Optional<Difference> behindAnother(List<Due> dues, FrameKeys keys, Map<Long, Later> laterPackets) {
        for (Due due : dues) {
            long packet = keys.packet(due.frame);
            CapturedFrame inTheWay = next(due);
            Later overtaker = inTheWay == null ? null : laterPackets.get(keys.packet(inTheWay));
            if (inTheWay != null
                    && (overtaker == null || !laterPackets.containsKey(packet))
                    && window(due.port).stream().anyMatch(frame -> keys.packet(frame) == packet)) {
                String ours = DeviceCapture.describe(due.frame);
                return Optional.of(
                        overtaker == null
                                ? new Difference(
                                        portNames.get(due.port),
                                        number(due),
                                        null,
                                        "frame",
                                        0,
                                        "missing",
                                        DeviceCapture.identify(inTheWay))
                                : at(
                                        due,
                                        "frame",
                                        0,
                                        ours,
                                        "that of input index " + overtaker.index + ", out of order"));
            }
        }
        return Optional.empty();
    }

    private Optional<Difference> elsewhere(List<Due> dues, FrameKeys keys, Map<Long, Later> laterPackets) {
        Due due = dues.get(0);
        long packet = keys.packet(due.frame);
        return byPort.keySet().stream()
                .filter(port -> port != due.port && !laterPackets.containsKey(packet))
                .filter(port -> window(port).stream().anyMatch(frame -> keys.packet(frame) == packet))
                .findFirst()
                .map(port -> at(due, "frame", 0, DeviceCapture.describe(due.frame), "on " + portNames.get(port)));
    }

    /** The frame belonged on the port by which the rest of its flow leaves. */
    private Difference lost(List<Due> dues, FrameKeys keys, Map<Long, Later> laterPackets) {
        Optional<Due> known = dues.stream()
                .filter(due -> earlierPort != null
                        ? due.port == earlierPort
                        : window(due.port).stream()
                                .map(frame -> laterPackets.get(keys.packet(frame)))
                                .anyMatch(each -> each != null && each.sameFlow))
                .findFirst();
        List<String> ports = dues.stream()
                .map(due -> portNames.get(due.port))
                .distinct()
                .sorted()
                .toList();
        Due due = known.orElse(dues.get(0));
        String where = known.isPresent() || ports.size() == 1
                ? ""
                : ports.stream().collect(Collectors.joining(", ", " on all of ", ""));
        return at(due, "frame", 0, DeviceCapture.describe(due.frame), "missing" + where);
    }

    private int comparableBytes(List<Due> dues) {
        List<CapturedFrame> frames = new ArrayList<>();
        dues.forEach(due -> frames.add(due.frame));
        later.forEach(each -> frames.add(each.frame));
        byPort.keySet().forEach(port -> frames.addAll(window(port)));
        return frames.stream().mapToInt(FrameKeys::comparableBytes).min().orElseThrow();
    }

    private List<CapturedFrame> window(int port) {
        return IntStream.range(0, MAX_LOOKAHEAD)
                .mapToObj(capture(port)::peek)
                .takeWhile(Objects::nonNull)
                .toList();
    }

    private @Nullable CapturedFrame next(Due due) {
        return capture(due.port).peek(due.skipped);
    }

    private long number(Due due) {
        return capture(due.port).taken() + due.skipped + 1;
    }

    private DeviceCapture capture(int port) {
        return Objects.requireNonNull(byPort.get(port));
    }

    private Difference at(Due due, String field, int offset, String ours, String theirs) {
        return new Difference(portNames.get(due.port), number(due), index, field, offset, ours, theirs);
    }
}
