package dev.switchback.testbed.replay;

import dev.switchback.control.ControlHost;
import dev.switchback.control.ControlLoop;
import dev.switchback.control.ControlSettings;
import dev.switchback.control.Start;
import dev.switchback.control.config.Configuration;
import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.Explanation;
import dev.switchback.forwarding.packet.Verdict;
import dev.switchback.router.internal.capture.CapturedFrame;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One router without BFD, in the capture's time, which starts at 0 with the first frame and never runs backward. A
 * port without light neither receives nor sends, although the engine uses it until the router has switched. */
final class ReplayRouter implements AutoCloseable {
    static final int MAX_FRAME_BYTES = 65_700;
    private static final int MAX_SETTLING_STEPS = 10_000;
    private static final int MAX_FRAGMENTS = 256;
    private static final long LONG_AGO_NS = -3_600_000_000_000L;

    private final ControlLoop loop;
    private final List<String> portNames;
    private final Deque<SignalChange> changes;
    private final Burst burst = new Burst(1, MAX_FRAME_BYTES, MAX_FRAGMENTS);
    private final BitSet dark = new BitSet();
    private final List<Long> settledNs = new ArrayList<>();
    private boolean explaining = true;
    private long signalChanges;
    private int unsettled;
    private long nowNs;

    ReplayRouter(Configuration router, ControlSettings settings, List<SignalChange> changes) {
        this.changes = new ArrayDeque<>(changes);
        portNames = router.portNames();
        nowNs = router.downPorts().isEmpty() ? 0 : LONG_AGO_NS;
        loop = new ControlLoop(
                router.tables(), settings.toBuilder().start(Start.MANUAL).build(), ControlHost.NONE, nowNs);
        router.downPorts().forEach(port -> setLight(portNames.indexOf(port), false));
        runTimers(0);
        burst.explain(true);
    }

    /** Says whether to explain frames, as it does at first. That sends them down the engine's per-packet path. */
    ReplayRouter explaining(boolean on) {
        explaining = on;
        burst.explain(on);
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
            apply(change);
            unsettled++;
            noteSettling();
        }
        runTimers(untilNs);
    }

    /** Applies a change now, whatever time it has. */
    void apply(SignalChange change) {
        signalChanges++;
        if (change.port()) {
            setLight(portNames.indexOf(change.name()), change.up());
        } else {
            loop.force(change.name(), change.up(), nowNs);
        }
    }

    /** Lets time pass until the router has done all that the changes so far call for. A policy may never be done. */
    void settle() {
        for (int step = 0; step < MAX_SETTLING_STEPS && !loop.settled(); step++) {
            if (loop.nextDeadlineNs() < Long.MAX_VALUE) {
                runTimers(Math.max(nowNs, loop.nextDeadlineNs()));
            }
        }
    }

    /** For each change so far, in order, when the router had finished reacting. The latest may be missing. */
    List<Long> settledNs() {
        return settledNs;
    }

    long nowNs() {
        return nowNs;
    }

    ControlLoop loop() {
        return loop;
    }

    boolean isDark(int port) {
        return dark.get(port);
    }

    void setLight(int port, boolean light) {
        dark.set(port, !light);
        loop.setCarrier(port, light, nowNs);
    }

    /** A count that rises whenever a signal or a timer may have changed what the engine does. */
    long signalChanges() {
        return signalChanges;
    }

    /** Gives a frame to the engine, a snapped one with zeros for its missing end. Returns why it could not, or null. */
    @Nullable
    String pass(int port, CapturedFrame frame) {
        if (dark.get(port)) {
            return FrameOutcome.PORT_DOWN;
        }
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
            if (burst.verdict(i) == Verdict.FORWARDED && !dark.get(burst.outPort(i))) {
                sent.add(new FrameOutcome.Sent(burst.outPort(i), output(i, frame)));
            }
        }
        Verdict verdict = burst.verdict(0);
        Explanation explanation = explaining ? burst.explanation(0) : null;
        if (verdict == Verdict.FORWARDED && dark.get(burst.outPort(0))) {
            return new FrameOutcome(Verdict.DROPPED, FrameOutcome.PORT_DOWN, sent, explanation, burst.outPort(0));
        }
        String reason = verdict == Verdict.DROPPED ? burst.dropReason(0).id() : null;
        return new FrameOutcome(verdict, reason, sent, explanation, FrameOutcome.NO_PORT);
    }

    /** The places in the router's tables of the groups that chose for a frame. */
    List<Integer> groups(FrameOutcome outcome) {
        return outcome.choices().stream()
                .map(choice -> loop.groupIndex(choice.group()))
                .toList();
    }

    private void noteSettling() {
        for (boolean settled = unsettled > 0 && loop.settled(); settled && unsettled > 0; unsettled--) {
            settledNs.add(nowNs);
        }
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
            signalChanges++;
            noteSettling();
        }
        nowNs = Math.max(nowNs, untilNs);
    }

    @Override
    public void close() {
        loop.close();
    }
}
