package dev.switchback.bench.suite;

import dev.switchback.bench.workload.BenchRouter;
import dev.switchback.bench.workload.WorkNotDone;
import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.Worker;
import dev.switchback.forwarding.packet.Verdict;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Sends one frame at a time through a worker and tells the port that it left on: on the caller's thread, or on its own. */
final class SingleFrameSender {
    private static final int DROPPED = -1;
    private static final long TIMEOUT_NS = TimeUnit.SECONDS.toNanos(10);

    private final Worker worker;
    private final Burst burst = new Burst(1);
    private @Nullable CompletableFuture<Void> thread;

    private volatile byte[] wanted = {};

    // Once there is a thread, it alone writes these, and only when they change.
    private volatile byte[] sent = {};
    private volatile int port;
    private volatile boolean lost;

    private volatile boolean stopped;

    SingleFrameSender(Worker worker) {
        this.worker = worker;
    }

    /** From now on, a thread forwards the last frame given, over and over. */
    void startThread() {
        thread = CompletableFuture.runAsync(this::repeat, task -> new Thread(task, "worker").start());
    }

    private void repeat() {
        byte[] last = sent;
        int lastPort = port;
        while (!stopped) {
            byte[] frame = wanted;
            load(frame);
            int out = forward();
            if (out != lastPort) {
                lastPort = out;
                port = out;
                lost = lost || out == DROPPED;
            }
            if (frame != last) {
                last = frame;
                sent = frame;
            }
        }
    }

    /** The port of a frame that is forwarded after this call begins. It must be another frame than the last. */
    int send(byte[] frame) {
        wanted = frame;
        if (thread == null) {
            load();
            return forward();
        }
        await(() -> sent == frame);
        return port;
    }

    /** Makes the last frame ready for {@link #forward}, unless a thread is doing so. */
    void load() {
        if (thread == null) {
            load(wanted);
        }
    }

    private void load(byte[] frame) {
        burst.clear();
        burst.add(BenchRouter.IN_PORT, frame);
    }

    int forward() {
        worker.forward(burst, 0);
        return burst.verdict(0) == Verdict.FORWARDED ? burst.outPort(0) : DROPPED;
    }

    /** Spins until the thread has sent a frame on a backup, and returns its port. */
    int awaitBackup(RepairMethod repair) {
        await(() -> repair.isBackup(port));
        return port;
    }

    private static void await(BooleanSupplier condition) {
        if (condition.getAsBoolean()) {
            return;
        }
        long startNs = System.nanoTime();
        for (int spins = 1; !condition.getAsBoolean(); spins++) {
            Thread.onSpinWait();
            if (spins % 65_536 == 0 && System.nanoTime() - startNs > TIMEOUT_NS) {
                throw new WorkNotDone("The worker's frames did not take the port that they should.");
            }
        }
    }

    /** Ends the thread, and fails if it saw a drop. */
    void stop() {
        stopped = true;
        if (thread != null) {
            thread.join();
        }
        if (lost) {
            throw new WorkNotDone("A frame was dropped during a failover.");
        }
    }
}
