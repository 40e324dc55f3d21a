package dev.switchback.planner.scheme;

import java.util.function.Consumer;

/**
 * How long a scheme may search for a better plan, and where it reports how far it is. The work that any plan needs is
 * never cut short, so planning can end after the limit. Thread-safe.
 */
public final class Budget {
    /** No time limit and no reports. */
    public static final Budget UNLIMITED = new Budget(Long.MAX_VALUE, line -> {});

    private static final long REPORT_GAP_NS = 2_000_000_000L;

    private final long startNs = System.nanoTime();
    private final long limitNs;
    private final Consumer<String> listener;
    private long reportedNs = startNs;
    private String currentStep = "";
    private long stepStartNs;
    private long doneAtStepStart;

    /**
     * Starts the clock.
     *
     * @param limitNs {@link Long#MAX_VALUE} for no limit
     * @param listener gets the lines of progress, from any thread
     */
    public Budget(long limitNs, Consumer<String> listener) {
        this.limitNs = limitNs;
        this.listener = listener;
    }

    /** A budget for one step, which ends after a share of the time that is left. */
    public Budget share(double fraction) {
        return new Budget(limited() ? (long) (fraction * remainingNs()) : Long.MAX_VALUE, listener);
    }

    /** Whether there is a time limit. */
    public boolean limited() {
        return limitNs != Long.MAX_VALUE;
    }

    /** The time that is left, never negative. */
    public long remainingNs() {
        return limited() ? Math.max(0, limitNs - (System.nanoTime() - startNs)) : Long.MAX_VALUE;
    }

    /** Whether a scheme should stop improving, and finish with what it has. */
    public boolean expired() {
        return remainingNs() == 0;
    }

    /**
     * Reports how far a step has come. Call it as often as you like: the listener gets a line every two seconds at most.
     * Where the total is known, the line estimates the time left from the step's speed since its first report.
     *
     * @param step what is being counted; a new name starts a new estimate
     * @param total the count at which the step ends, or 0 if that is unknown
     */
    public synchronized void progress(String step, long done, long total) {
        progress(step, done, total, System.nanoTime());
    }

    synchronized void progress(String step, long done, long total, long nowNs) {
        if (!step.equals(currentStep) || done < doneAtStepStart) {
            currentStep = step;
            stepStartNs = nowNs;
            doneAtStepStart = done;
        }
        if (nowNs - reportedNs < REPORT_GAP_NS) {
            return;
        }
        reportedNs = nowNs;
        String line = step + ": " + done + (total > 0 ? " of " + total : "");
        if (done > doneAtStepStart && done < total) {
            double leftNs = (double) (nowNs - stepStartNs) * (total - done) / (done - doneAtStepStart);
            line += ", about " + roughly(leftNs / 1e9) + " left";
        }
        listener.accept(line);
    }

    private static String roughly(double seconds) {
        if (seconds < 120) {
            return Math.max(1, Math.round(seconds)) + " s";
        }
        return seconds < 7200 ? Math.round(seconds / 60) + " min" : Math.round(seconds / 3600) + " h";
    }
}
