package dev.switchback.testbed.replay;

import dev.switchback.router.internal.capture.CapturedFrame;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that a device sent, ready to be handed out to the inputs that caused it. A frame is known by its packet. Where
 * inputs repeat a packet, its copies go to them in order, and the times tell which inputs got none.
 */
final class DeviceFrames {
    private static final int MAX_SUSPECTS = 32;
    private static final int MAX_COPIES_SEARCHED = 4096;

    final FrameKeys keys;

    /** Port by port, each in the order of its capture. */
    final List<Frame> all = new ArrayList<>();

    private final Map<Long, Copies> byPacket = new HashMap<>();
    private final List<Frame> unknown;
    private final long usualLatencyNs;

    /** One frame of the device. */
    static final class Frame {
        final int port;
        final long number;
        final CapturedFrame content;
        long packet;

        /** The input that it has been given to. */
        @Nullable
        InputFrame cause;

        Frame(int port, long number, CapturedFrame content) {
            this.port = port;
            this.number = number;
            this.content = content;
        }

        long timeNs() {
            return content.timeNs();
        }

        long latencyNs(InputFrame input) {
            return timeNs() - input.frame().timeNs();
        }
    }

    /** The frames and the inputs that carry one packet. */
    private static final class Copies {
        final List<Frame> frames = new ArrayList<>(1);
        int firstFree;
        int framesLeft;
        int inputsLeft;
        boolean inSeveralFlows;

        @Nullable
        InputFrame firstInput;

        @Nullable
        Frame earliest(Predicate<Frame> wanted) {
            while (firstFree < frames.size() && frames.get(firstFree).cause != null) {
                firstFree++;
            }
            for (int i = firstFree; i < Math.min(frames.size(), firstFree + MAX_COPIES_SEARCHED); i++) {
                if (frames.get(i).cause == null && wanted.test(frames.get(i))) {
                    return frames.get(i);
                }
            }
            return null;
        }
    }

    /** Reads the captures to their ends. */
    DeviceFrames(Map<Integer, DeviceCapture> captures, List<InputFrame> inputs, FrameDiff diff) {
        captures.forEach((port, capture) -> {
            for (CapturedFrame frame = capture.take(); frame != null; frame = capture.take()) {
                all.add(new Frame(port, capture.taken(), frame));
            }
        });
        keys = new FrameKeys(
                diff,
                Stream.concat(
                                all.stream().map(frame -> frame.content),
                                inputs.stream().map(InputFrame::frame))
                        .mapToInt(FrameKeys::comparableBytes)
                        .min()
                        .orElse(0));
        List<Frame> byTime = new ArrayList<>(all);
        byTime.sort(Comparator.comparingLong(Frame::timeNs));
        for (Frame frame : byTime) {
            frame.packet = keys.packet(frame.content);
            Copies copies = copies(frame.packet);
            copies.frames.add(frame);
            copies.framesLeft++;
        }
        inputs.forEach(this::register);
        linkRepeats(inputs);
        unknown = byTime.stream().filter(frame -> !isOfAnInput(frame)).toList();
        usualLatencyNs = medianLatencyNs();
    }

    /** The latency to assume for a flow that has shown none yet. It includes the difference of the two clocks. */
    long usualLatencyNs() {
        return usualLatencyNs;
    }

    /**
     * The frame that carries a packet on behalf of an input, or null. It stays free until {@link #give}.
     *
     * @param latencyNs that of the flow's last frame
     * @param paths those that the input may take, asked for only if other flows bring the same packet
     */
    @Nullable
    Frame find(long packet, InputFrame input, long latencyNs, Supplier<Set<Long>> paths) {
        Copies copies = byPacket.get(packet);
        if (copies == null) {
            return null;
        }
        Set<Long> allowed = copies.inSeveralFlows ? paths.get() : null;
        Frame first =
                copies.earliest(frame -> allowed == null || allowed.contains(keys.path(frame.port, frame.content)));
        boolean mayBeMissing = copies.firstInput == null
                ? copies.framesLeft < copies(input.packet).inputsLeft
                : copies.framesLeft < copies.inputsLeft;
        boolean suitsTheRepeat = first != null
                && input.repeatsAfterNs != InputFrame.NEVER
                && first.latencyNs(input) - latencyNs > input.repeatsAfterNs / 2;
        return mayBeMissing && suitsTheRepeat ? null : first;
    }

    /** The free frames that carry no input's packet, from those nearest to a time, for a frame that was damaged. */
    List<Frame> unknownAround(long timeNs) {
        int low = 0;
        for (int high = unknown.size(); low < high; ) {
            int middle = (low + high) >>> 1;
            if (unknown.get(middle).timeNs() < timeNs) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return unknown.subList(Math.max(0, low - MAX_SUSPECTS), Math.min(unknown.size(), low + MAX_SUSPECTS)).stream()
                .filter(frame -> frame.cause == null)
                .sorted(Comparator.comparingLong(frame -> Math.abs(frame.timeNs() - timeNs)))
                .toList();
    }

    void give(Frame frame, InputFrame input) {
        frame.cause = input;
        copies(frame.packet).framesLeft--;
    }

    /** Tells that an input has got all that it will. */
    void pass(InputFrame input) {
        copies(input.packet).inputsLeft--;
    }

    /** The input that got a copy of this free frame's packet, or null. */
    @Nullable
    InputFrame originalOf(Frame frame) {
        return copies(frame.packet).frames.get(0).cause;
    }

    private boolean isOfAnInput(Frame frame) {
        return copies(frame.packet).firstInput != null;
    }

    private void register(InputFrame input) {
        input.packet = keys.packet(input.frame());
        Copies copies = copies(input.packet);
        copies.inputsLeft++;
        InputFrame first = copies.firstInput == null ? input : copies.firstInput;
        copies.firstInput = first;
        copies.inSeveralFlows |= first.flow != input.flow;
    }

    private void linkRepeats(List<InputFrame> inputs) {
        Map<List<Long>, InputFrame> latest = new HashMap<>();
        for (InputFrame input : inputs) {
            InputFrame before =
                    copies(input.packet).inputsLeft > 1 ? latest.put(List.of(input.packet, input.flow), input) : null;
            if (before != null) {
                before.repeatsAfterNs = input.timeNs - before.timeNs;
            }
        }
    }

    private long medianLatencyNs() {
        long[] latencies = byPacket.values().stream()
                .flatMap(copies -> copies.firstInput == null || copies.frames.isEmpty()
                        ? Stream.empty()
                        : Stream.of(copies.frames.get(0).latencyNs(copies.firstInput)))
                .mapToLong(Long::longValue)
                .sorted()
                .toArray();
        return latencies.length == 0 ? 0 : latencies[latencies.length / 2];
    }

    private Copies copies(long packet) {
        return byPacket.computeIfAbsent(packet, unused -> new Copies());
    }
}
