package dev.switchback.testbed.cli;

import java.io.FilterWriter;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Says that a command is still working whenever it has printed nothing for a while, so that no command is silent for
 * long even where its work reports no progress of its own. Thread-safe.
 */
final class Heartbeat {
    static final long MAX_SILENCE_NS = TimeUnit.SECONDS.toNanos(4);

    private final PrintWriter err;
    private final long startNs;
    private volatile long lastOutputNs;
    private boolean stopped;

    Heartbeat(PrintWriter err, long startNs) {
        this.err = err;
        this.startNs = startNs;
        lastOutputNs = startNs;
    }

    /** Wraps one of the command's streams, so that whatever the command prints postpones the next heartbeat. */
    PrintWriter watch(Writer stream) {
        Writer watched = new FilterWriter(stream) {
            @Override
            public void write(String text, int offset, int length) throws IOException {
                lastOutputNs = System.nanoTime();
                super.write(text, offset, length);
            }
        };
        return new PrintWriter(watched, true);
    }

    /** Starts a daemon thread, which ends soon after {@link #stop}. */
    void start(String command) {
        Thread thread = new Thread(
                () -> {
                    while (poll(command, System.nanoTime())) {
                        LockSupport.parkNanos(MAX_SILENCE_NS / 16);
                    }
                },
                "switchback-heartbeat");
        thread.setDaemon(true);
        thread.start();
    }

    /**
     * Prints a line if one is due, and returns false once stopped. The silence allowed grows to a tenth of the time so
     * far, so that a job of hours does not fill its log.
     */
    synchronized boolean poll(String command, long nowNs) {
        long elapsedNs = nowNs - startNs;
        if (!stopped && nowNs - lastOutputNs >= Math.max(MAX_SILENCE_NS, elapsedNs / 10)) {
            lastOutputNs = nowNs;
            err.println(command + ": still working after " + TimeUnit.NANOSECONDS.toSeconds(elapsedNs) + " s");
            err.flush();
        }
        return !stopped;
    }

    /** No line is printed after this returns. */
    synchronized void stop() {
        stopped = true;
    }
}
