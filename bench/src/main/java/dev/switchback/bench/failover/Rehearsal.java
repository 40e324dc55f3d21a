package dev.switchback.bench.failover;

import dev.switchback.control.ControlLoop;
import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.Worker;
import java.util.List;
import java.util.function.Consumer;

/** Sends a capture through an idle router, one frame at a time, in each state that a failure takes the router through. */
final class Rehearsal {
    /** Far enough apart that no rate limit drops a frame. */
    private static final long FRAME_SPACING_NS = 100_000_000;

    private final Worker worker;
    private final SignalSwitch signals;
    private final List<byte[]> frames;
    private final int inPort;
    private final Burst burst;
    private long nowNs;

    Rehearsal(ControlLoop loop, List<byte[]> frames, int inPort) {
        this.frames = frames;
        this.inPort = inPort;
        worker = loop.engine().worker(0);
        signals = new SignalSwitch(loop);
        burst = new Burst(
                1,
                Math.max(
                        2048,
                        frames.stream().mapToInt(frame -> frame.length).max().orElse(0)));
    }

    /** Each frame's {@linkplain ExpectedFrames#outcome outcome} now. */
    long[] outcomes() {
        long[] outcomes = new long[frames.size()];
        for (int frame = 0; frame < outcomes.length; frame++) {
            burst.clear();
            burst.add(inPort, frames.get(frame));
            nowNs += FRAME_SPACING_NS;
            worker.forward(burst, nowNs);
            outcomes[frame] = ExpectedFrames.outcome(burst, 0);
        }
        return outcomes;
    }

    /** The outcomes once some signals have changed, but before any group has heard of it. It leaves the router as it was. */
    long[] outcomesUndecided(HeldPolicy policy, List<String> names, boolean up) {
        policy.held = true;
        names.forEach(name -> signals.set(name, up));
        long[] outcomes = outcomes();
        names.forEach(name -> signals.set(name, !up));
        policy.held = false;
        return outcomes;
    }

    /** Changes some signals in turn, and tells the outcomes of every state on the way. */
    void change(HeldPolicy policy, List<String> names, boolean up, Consumer<long[]> seen) {
        for (String name : names) {
            seen.accept(outcomesUndecided(policy, List.of(name), up));
            signals.set(name, up);
            seen.accept(outcomes());
        }
        signals.settle(() -> seen.accept(outcomes()));
    }
}
