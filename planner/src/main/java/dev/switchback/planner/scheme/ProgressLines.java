package dev.switchback.planner.scheme;

import java.util.function.Consumer;

/** Turns frequent counts of finished work into an occasional line, with an estimate of the time left. Thread-safe. */
final class ProgressLines {
    private static final long SECOND_NS = 1_000_000_000;
    private static final long LINE_INTERVAL_NS = 2 * SECOND_NS;

    final Consumer<String> listener;
    private long lastLineNs;
    private String step = "";
    private long stepStartNs;
    private long doneAtStepStart;

    ProgressLines(Consumer<String> listener, long nowNs) {
        this.listener = listener;
        lastLineNs = nowNs;
    }

    /** Takes a count. {@code untilLimitNs} is the time until the search is stopped, or 0 if that has passed. */
    synchronized void report(String name, long done, long total, long nowNs, long untilLimitNs) {
        if (!name.equals(step) || done < doneAtStepStart || done == 0) {
            step = name;
            stepStartNs = nowNs;
            doneAtStepStart = done;
        }
        if (nowNs - lastLineNs < LINE_INTERVAL_NS) {
            return;
        }
        lastLineNs = nowNs;
        String line = name + ": " + done + (total > 0 ? " of " + total : "");
        // The pace of less than a second says little.
        if (done < total && done > doneAtStepStart && nowNs - stepStartNs >= SECOND_NS) {
            double leftNs = (double) (nowNs - stepStartNs) * (total - done) / (done - doneAtStepStart);
            line += ", about " + duration(leftNs) + " left";
            if (untilLimitNs > 0 && untilLimitNs < leftNs) {
                line += ", but the time limit is in " + duration((double) untilLimitNs);
            }
        }
        listener.accept(line);
    }

    private static String duration(double ns) {
        long seconds = (long) Math.ceil(ns / SECOND_NS);
        if (seconds < 120) {
            return seconds + " s";
        }
        return seconds < 7200 ? Math.round(seconds / 60.0) + " min" : Math.round(seconds / 3600.0) + " h";
    }
}
