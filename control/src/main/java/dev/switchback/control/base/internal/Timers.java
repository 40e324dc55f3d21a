package dev.switchback.control.base.internal;

import java.util.Arrays;

/**
 * Timers in a four-way heap with exact deadlines: O(1) to read the next, O(log n) to schedule or cancel. Deadlines stand
 * in an array of their own, so that a node's children share a cache line. One thread.
 */
public final class Timers {
    private static final int ARITY = 4;

    private long[] deadlinesNs = new long[16];
    private Timer[] timers = new Timer[16];
    private int size;

    /** The earliest deadline, or {@link Timer#NEVER}. */
    public long nextNs() {
        return size == 0 ? Timer.NEVER : deadlinesNs[0];
    }

    /** Sets or moves a timer; {@link Timer#NEVER} cancels it. */
    public void schedule(Timer timer, long deadlineNs) {
        if (deadlineNs == Timer.NEVER) {
            cancel(timer);
        } else if (!timer.scheduled()) {
            if (size == timers.length) {
                timers = Arrays.copyOf(timers, 2 * size);
                deadlinesNs = Arrays.copyOf(deadlinesNs, 2 * size);
            }
            settle(timer, deadlineNs, size++);
        } else if (deadlinesNs[timer.slot] != deadlineNs) {
            settle(timer, deadlineNs, timer.slot);
        }
    }

    public void cancel(Timer timer) {
        if (timer.scheduled()) {
            int hole = timer.slot;
            timer.slot = Timer.IDLE;
            if (hole != --size) {
                settle(timers[size], deadlinesNs[size], hole);
            }
            timers[size] = null;
        }
    }

    /** Runs at most {@code limit} of the timers that are due, earliest first, and says how many. */
    public int run(long nowNs, int limit) {
        int ran = 0;
        for (; ran < limit && size > 0 && deadlinesNs[0] <= nowNs; ran++) {
            Timer due = timers[0];
            cancel(due);
            due.expire(nowNs);
        }
        return ran;
    }

    private void settle(Timer timer, long deadlineNs, int start) {
        int hole = start;
        while (hole > 0 && deadlinesNs[(hole - 1) / ARITY] > deadlineNs) {
            hole = fill(hole, (hole - 1) / ARITY);
        }
        for (int first = ARITY * hole + 1; first < size; first = ARITY * hole + 1) {
            int least = first;
            for (int child = first + 1; child < Math.min(first + ARITY, size); child++) {
                least = deadlinesNs[child] < deadlinesNs[least] ? child : least;
            }
            if (deadlinesNs[least] >= deadlineNs) {
                break;
            }
            hole = fill(hole, least);
        }
        timers[hole] = timer;
        deadlinesNs[hole] = deadlineNs;
        timer.slot = hole;
    }

    private int fill(int hole, int from) {
        timers[hole] = timers[from];
        deadlinesNs[hole] = deadlinesNs[from];
        timers[hole].slot = hole;
        return from;
    }
}
