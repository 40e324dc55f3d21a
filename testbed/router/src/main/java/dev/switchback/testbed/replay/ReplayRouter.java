package dev.switchback.testbed.replay;

import dev.switchback.control.ControlHost;
import dev.switchback.control.ControlLoop;
import dev.switchback.control.ControlSettings;
import dev.switchback.control.Start;
import dev.switchback.control.config.Configuration;
import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.packet.Verdict;
import dev.switchback.router.internal.capture.CapturedFrame;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One router without BFD, in the capture's time, which starts at 0 with the first frame and never runs backward. */
final class ReplayRouter implements AutoCloseable {
    private static final int MAX_FRAME_BYTES = 65_700;
    private static final int MAX_FRAGMENTS = 256;
    private static final long LONG_AGO_NS = -3_600_000_000_000L;

    private final ControlLoop loop;
    private final List<String> portNames;
    private final Deque<SignalChange> changes;
    private final Burst burst = new Burst(1, MAX_FRAME_BYTES, MAX_FRAGMENTS);
    private long nowNs;

    ReplayRouter(Configuration router, ControlSettings settings, List<SignalChange> changes) {
        this.changes = new ArrayDeque<>(changes);
        portNames = router.portNames();
        nowNs = router.downPorts().isEmpty() ? 0 : LONG_AGO_NS;
        loop = new ControlLoop(
                router.tables(), settings.toBuilder().start(Start.MANUAL).build(), ControlHost.NONE, nowNs);
        router.downPorts().forEach(port -> loop.setCarrier(portNames.indexOf(port), false, nowNs));
        burst.explain(true);
    }

    /** Stops explaining frames, which sends every one of them down the engine's per-packet path. */
    ReplayRouter unexplained() {
        burst.explain(false);
        return this;
    }

    /** How many frames have taken the engine's per-packet path. */
    long perPacket() {
        return loop.engine().counters().perPacket();
    }

    /** Applies every change up to and including this time, and all that the router's timers do until then. */
    void advance(long untilNs) {
        while (!changes.isEmpty() && changes.getFirst().timeNs() <= untilNs) {
            SignalChange change = changes.removeFirst();
            runTimers(change.timeNs());
            if (change.port()) {
                loop.setCarrier(portNames.indexOf(change.name()), change.up(), nowNs);
            } else {
                loop.force(change.name(), change.up(), nowNs);
            }
        }
        runTimers(untilNs);
    }

    /** How many changes are still to come. */
    int pendingChanges() {
        return changes.size();
    }

    /** Gives a frame to the engine, a snapped one with zeros for its missing end. Returns why it could not, or null. */
    @Nullable
    String pass(int port, CapturedFrame frame) {
        if (frame.wireLength() > MAX_FRAME_BYTES) {
            return "oversize_frame";
        }
        if (frame.snapped() && new Dissection(frame.bytes()).headerBytes() > frame.bytes().length) {
            return "snapped_headers";
        }
        burst.clear();
        burst.add(port, frame.snapped() ? Arrays.copyOf(frame.bytes(), frame.wireLength()) : frame.bytes());
        loop.engine().worker(0).forward(burst, nowNs);
        return null;
    }

    /** Passes a frame and explains its fate. A snapped frame comes out snapped again. */
    FrameOutcome forward(int port, CapturedFrame frame) {
        String refusal = pass(port, frame);
        if (refusal != null) {
            return FrameOutcome.refused(refusal);
        }
        List<FrameOutcome.Sent> sent = new ArrayList<>(1);
        for (int i = 0; i < burst.size(); i++) {
            if (burst.verdict(i) == Verdict.FORWARDED) {
                sent.add(new FrameOutcome.Sent(burst.outPort(i), output(i, frame)));
            }
        }
        Verdict verdict = burst.verdict(0);
        return new FrameOutcome(
                verdict, verdict == Verdict.DROPPED ? burst.dropReason(0).id() : null, sent, burst.explanation(0));
    }

    int groupIndex(dev.switchback.forwarding.Group group) {
        return loop.groupIndex(group);
    }

    private CapturedFrame output(int i, CapturedFrame cause) {
        byte[] bytes = burst.toBytes(i);
        int known = bytes.length;
        if (cause.snapped()) {
            int missing = cause.wireLength() - cause.bytes().length;
            known = Math.min(
                    known, Math.max(new Dissection(bytes).headerBytes(), burst.size() > 1 ? 0 : known - missing));
        }
        return new CapturedFrame(
                cause.timeNs(), known < bytes.length ? Arrays.copyOf(bytes, known) : bytes, bytes.length);
    }

    private void runTimers(long untilNs) {
        while (loop.nextDeadlineNs() <= untilNs) {
            nowNs = Math.max(nowNs, loop.nextDeadlineNs());
            loop.poll(nowNs);
        }
        nowNs = Math.max(nowNs, untilNs);
    }

    @Override
    public void close() {
        loop.close();
    }
}
