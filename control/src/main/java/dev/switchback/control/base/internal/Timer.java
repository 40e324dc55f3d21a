package dev.switchback.control.base.internal;

import java.util.function.LongConsumer;

/** Something to do at a time. It holds its own place in the {@link Timers}, so that scheduling allocates nothing. */
public abstract class Timer {
    /** In place of a time: not at all. */
    public static final long NEVER = Long.MAX_VALUE;

    static final int IDLE = -1;

    int slot = IDLE;

    /** A timer that runs {@code action} with the time. */
    public static Timer of(LongConsumer action) {
        return new Timer() {
            @Override
            protected void expire(long nowNs) {
                action.accept(nowNs);
            }
        };
    }

    public final boolean scheduled() {
        return slot != IDLE;
    }

    /** Called once its time has come, when it is no longer scheduled. */
    protected abstract void expire(long nowNs);
}
