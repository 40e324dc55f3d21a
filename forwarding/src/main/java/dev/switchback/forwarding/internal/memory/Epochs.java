package dev.switchback.forwarding.internal.memory;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Epoch-based reclamation for one editor and a fixed set of readers.
 *
 * <p>A reader announces the epoch before it reads any table, and withdraws afterwards. The editor unlinks a thing,
 * then advances the epoch and stamps the thing with the old one. Both steps are full fences, so a reader either is
 * seen by the editor or sees the unlinking. The thing is free once each reader is idle or announces a later epoch.
 */
public final class Epochs {
    private static final long IDLE = Long.MAX_VALUE;
    private static final long CLOSED = Long.MAX_VALUE - 1;

    private final AtomicLong epoch = new AtomicLong();
    private final Reader[] readers;
    private final ArrayDeque<Deferred> deferred = new ArrayDeque<>();
    private boolean collecting;

    public Epochs(int readerCount) {
        readers = new Reader[readerCount];
        Arrays.setAll(readers, i -> new Reader(epoch));
    }

    public Reader reader(int index) {
        return readers[index];
    }

    /** The stamp for whatever has just been unlinked. */
    public long advance() {
        return epoch.getAndIncrement();
    }

    /** Whether no reader can still see what bears this stamp. */
    public boolean hasPassed(long stamp) {
        for (Reader reader : readers) {
            if (reader.state.get(Reader.EPOCH) <= stamp) {
                return false;
            }
        }
        return true;
    }

    /** Waits for the readers that are reading now, and then runs what was deferred. */
    public void awaitReaders() {
        requireOutsideReaders();
        long stamp = advance();
        while (!hasPassed(stamp)) {
            Thread.onSpinWait();
        }
        collect();
    }

    /** A plugged-in hash runs within a reader, and would wait for itself. */
    public void requireOutsideReaders() {
        for (Reader reader : readers) {
            if (reader.state.getPlain(Reader.THREAD) == Thread.currentThread().getId()) {
                throw new IllegalStateException("a hash must not make its router wait for the burst that it serves");
            }
        }
    }

    /** Runs {@code reclaim} on the editor's thread once no reader can see what has just been unlinked. */
    public void defer(Runnable reclaim) {
        deferred.add(new Deferred(advance(), reclaim));
        collect();
    }

    /** Runs what has become safe. Never waits. */
    public void collect() {
        if (collecting) {
            return;
        }
        collecting = true;
        try {
            while (!deferred.isEmpty() && hasPassed(deferred.element().stamp)) {
                deferred.remove().reclaim.run();
            }
        } finally {
            collecting = false;
        }
    }

    /** Waits for each reader to leave, and keeps it out for ever. What is still deferred is forgotten. */
    public void close() {
        for (Reader reader : readers) {
            reader.closing = true;
            while (reader.state.compareAndExchange(Reader.EPOCH, IDLE, CLOSED) < CLOSED) {
                Thread.onSpinWait();
            }
        }
        deferred.clear();
    }

    private record Deferred(long stamp, Runnable reclaim) {}

    /** One reader's announcement. */
    public static final class Reader {
        /** In the middle of the array, so that no other reader's state shares the cache line. */
        private static final int EPOCH = 7;

        /** The id of the thread that is reading, or 0. */
        private static final int THREAD = 8;

        private final AtomicLongArray state = new AtomicLongArray(16);
        private final AtomicLong epoch;

        /** Keeps a reader that re-enters at once from starving {@link Epochs#close}. */
        private volatile boolean closing;

        private Reader(AtomicLong epoch) {
            this.epoch = epoch;
            state.set(EPOCH, IDLE);
        }

        /** Starts reading. Throws if the tables are gone, or if this reader is reading already. */
        public void enter() {
            if (closing || !state.compareAndSet(EPOCH, IDLE, epoch.get())) {
                throw new IllegalStateException(
                        closing ? "the router is closed" : "the worker is in use; give each thread its own");
            }
            state.setPlain(THREAD, Thread.currentThread().getId());
        }

        public void exit() {
            state.setPlain(THREAD, 0);
            state.setRelease(EPOCH, IDLE);
        }
    }
}
