package dev.switchback.planner.scheme;

import java.util.function.Consumer;

/**
 * Limits how long a scheme may search for a better plan, and passes on its progress. The work that every plan needs is
 * never cut short, so planning can end after the limit. Thread-safe.
 */
public final class Budget {
    /** Has no time limit and reports nothing. */
    public static final Budget UNLIMITED = new Budget(Long.MAX_VALUE, line -> {});

    private final long startNs = System.nanoTime();
    private final long limitNs;
    private final ProgressLines lines;

    /**
     * Starts the clock.
     *
     * @param limitNs the time allowed in nanoseconds, from 0 up, or {@link Long#MAX_VALUE} for no limit
     * @param listener receives each line of progress, on any of the threads that do the work; it should return quickly
     */
    public Budget(long limitNs, Consumer<String> listener) {
        this(limitNs, new ProgressLines(listener, System.nanoTime()));
    }

    private Budget(long limitNs, ProgressLines lines) {
        this.limitNs = limitNs;
        this.lines = lines;
    }

    /**
     * Returns a budget for one step, with the same listener. If this budget has no limit, neither has the new one.
     *
     * @param fraction the step's share of the time that is left, from 0 to 1
     */
    public Budget share(double fraction) {
        return new Budget(limited() ? (long) (fraction * remainingNs()) : Long.MAX_VALUE, lines);
    }

    /** Returns whether there is a time limit. */
    public boolean limited() {
        return limitNs != Long.MAX_VALUE;
    }

    /** Returns the nanoseconds that are left, from 0 up, or {@link Long#MAX_VALUE} if there is no limit. */
    public long remainingNs() {
        return limited() ? Math.max(0, limitNs - (System.nanoTime() - startNs)) : Long.MAX_VALUE;
    }

    /** Returns whether a scheme should stop improving its plan, and finish with what it has. */
    public boolean expired() {
        return remainingNs() == 0;
    }

    /**
     * Reports how far a step has got. Call it as often as you like: the listener gets at most one line every two
     * seconds, such as {@code checking scenarios: 410 of 973, about 6 s left}. The estimate is for this step alone, and
     * assumes that it keeps its pace.
     *
     * @param step what is being done; a new name, or a {@code done} of 0, starts a new estimate
     * @param done how many units of the step are finished, from 0 up
     * @param total how many there are, or 0 if that is unknown, in which case the line has no estimate
     */
    public void progress(String step, long done, long total) {
        lines.report(step, done, total, System.nanoTime(), remainingNs());
    }

    /** Returns the listener, so that a scheme can hand it to other long work, such as verifying a draft. */
    public Consumer<String> listener() {
        return lines.listener;
    }
}
