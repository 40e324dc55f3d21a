package dev.switchback.bench.workload;

import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.Counters;
import dev.switchback.forwarding.Router;
import dev.switchback.forwarding.Worker;

/** Drives one worker from one source of frames, and counts what it offered. For one thread. */
public final class WorkerDriver {
    /** The full bursts between two readings of the clock in a race, as in the native peers. */
    public static final int BURSTS_PER_STEP = 64;

    private final Worker worker;
    private final FrameSource source;
    private long offered;
    private int framesDue;

    /** Drives the router's worker with this number. */
    public WorkerDriver(Router router, int worker, FrameSource source) {
        this.worker = router.worker(worker);
        this.source = source;
    }

    /** Resets and forwards one burst. The router's clock runs at a nanosecond a frame. */
    public Burst forwardBurst() {
        Burst burst = source.next();
        worker.forward(burst, offered);
        offered += burst.received();
        return burst;
    }

    /** Forwards {@link FlowOrder#BURST} frames on average, whatever the size of a burst. */
    public void forward() {
        for (framesDue += FlowOrder.BURST; framesDue > 0; ) {
            framesDue -= forwardBurst().received();
        }
    }

    /** Forwards the frames of {@link #BURSTS_PER_STEP} full bursts, and returns how many that was. */
    public long step() {
        long before = offered;
        while (offered - before < BURSTS_PER_STEP * FlowOrder.BURST) {
            forwardBurst();
        }
        return offered - before;
    }

    /** Does all that {@link #forward} does but the forwarding. */
    public void reset() {
        for (framesDue += FlowOrder.BURST; framesDue > 0; ) {
            framesDue -= source.next().received();
        }
    }

    /** How many frames the worker has been given. */
    public long offered() {
        return offered;
    }

    /** As {@link #checkForwarded}, and fails too if any frame took the engine's per-packet path. */
    public static void checkPipelined(Router router, long frames) {
        checkForwarded(router, frames);
        long perPacket = router.counters().perPacket();
        if (perPacket != 0) {
            throw new WorkNotDone(perPacket + " of " + frames + " ordinary frames took the per-packet path.");
        }
    }

    /** Fails unless the router's counters show so many frames forwarded, and none that was not. */
    public static void checkForwarded(Router router, long frames) {
        Counters counters = router.counters();
        if (counters.received() != frames || counters.forwarded() != frames) {
            throw new WorkNotDone("All " + frames + " frames should have been forwarded, but found " + counters + ".");
        }
    }
}
