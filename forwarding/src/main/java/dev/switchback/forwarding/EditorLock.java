package dev.switchback.forwarding;

import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;

/**
 * Lets one thread at a time edit a router. A signal never waits for it: one that changes while the lock is held is
 * noted, and the holder lets the groups decide anew before it lets go.
 */
final class EditorLock {
    private final ReentrantLock lock = new ReentrantLock();
    private final RouterState state;
    private final Rerouter rerouter;

    /** A bit for each signal whose change the groups have not heard of. */
    private final AtomicLongArray unserved;

    private volatile boolean anyUnserved;

    EditorLock(RouterState state, Rerouter rerouter) {
        this.state = state;
        this.rerouter = rerouter;
        unserved = new AtomicLongArray((state.config.signals() + Long.SIZE - 1) / Long.SIZE);
    }

    /** Runs work on an open router. */
    void run(Runnable work) {
        call(() -> {
            work.run();
            return true;
        });
    }

    /** Runs work on an open router, and returns its result. */
    <T> T call(Supplier<T> work) {
        return callEvenIfClosed(() -> {
            state.checkOpen();
            return work.get();
        });
    }

    <T> T callEvenIfClosed(Supplier<T> work) {
        lock.lock();
        try {
            return work.get();
        } finally {
            unlock();
        }
    }

    /** Does the work of {@link Router#poll}. A control loop calls it for every packet, so it allocates nothing. */
    long poll(long nowNs) {
        lock.lock();
        try {
            state.checkOpen();
            state.tables.epochs.collect();
            rerouter.policies.setTime(nowNs);
            long nextNs = rerouter.runTimers(nowNs);
            rerouter.rethrow();
            return nextNs;
        } finally {
            unlock();
        }
    }

    /** Lets the groups that watch a signal decide anew: now, or else when the present editor has finished. */
    void signalChanged(int signal) {
        if (lock.tryLock()) {
            try {
                if (!state.closed) {
                    rerouter.signalChanged(signal);
                    rerouter.rethrow();
                }
            } finally {
                unlock();
            }
            return;
        }
        unserved.accumulateAndGet(signal / Long.SIZE, 1L << signal, (known, bit) -> known | bit);
        anyUnserved = true;
        if (lock.tryLock()) {
            unlock();
        }
    }

    /** A signal that is noted just before the lock is free finds it taken, so the holder looks once more afterwards. */
    private void unlock() {
        boolean outermost = lock.getHoldCount() == 1;
        do {
            try {
                if (outermost && anyUnserved) {
                    serveSignals();
                }
            } finally {
                lock.unlock();
            }
        } while (outermost && anyUnserved && lock.tryLock());
    }

    private void serveSignals() {
        anyUnserved = false;
        for (int word = 0; word < unserved.length() && !state.closed; word++) {
            long bits = unserved.get(word) == 0 ? 0 : unserved.getAndSet(word, 0);
            for (; bits != 0; bits &= bits - 1) {
                rerouter.signalChanged(word * Long.SIZE + Long.numberOfTrailingZeros(bits));
            }
        }
    }
}
