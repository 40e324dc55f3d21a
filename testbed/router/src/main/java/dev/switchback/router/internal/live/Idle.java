package dev.switchback.router.internal.live;

import org.agrona.concurrent.BackoffIdleStrategy;
import org.agrona.concurrent.BusySpinIdleStrategy;
import org.agrona.concurrent.IdleStrategy;
import org.agrona.concurrent.NoOpIdleStrategy;
import org.agrona.concurrent.SleepingIdleStrategy;
import org.agrona.concurrent.YieldingIdleStrategy;

/** What a worker does when no frame has arrived. */
public enum Idle {
    /** Sleeps in the kernel until one does. */
    BLOCK,
    /** Spins, then yields, then sleeps for up to a millisecond. */
    BACKOFF,
    /** Sleeps for 100 microseconds. */
    SLEEP,
    /** Lets other threads run. */
    YIELD,
    /** Keeps its core. */
    SPIN;

    IdleStrategy strategy() {
        return switch (this) {
            case BLOCK -> NoOpIdleStrategy.INSTANCE;
            case BACKOFF -> new BackoffIdleStrategy();
            case SLEEP -> new SleepingIdleStrategy(100_000);
            case YIELD -> YieldingIdleStrategy.INSTANCE;
            case SPIN -> BusySpinIdleStrategy.INSTANCE;
        };
    }
}
