package dev.switchback.forwarding.table.internal;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * Epoch-based reclamation for one writer and a fixed set of readers.
 *
 * <p>A reader announces the epoch before it reads any table, and withdraws afterwards. The writer unlinks a thing,
 * then advances the epoch and stamps the thing with the old one. Both steps are full fences, so a reader either is
 * seen by the writer or sees the unlinking. The thing is free once each reader is idle or announces a later epoch.
 */
public final class Epochs {
    private static final long IDLE = Long.MAX_VALUE;
    private static final long CLOSED = Long.MAX_VALUE - 1;

    private final AtomicLong epoch = new AtomicLong();
    private final Reader[] readers;
    private final ArrayDeque<Deferred> deferred = new ArrayDeque<>();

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
            if (reader.state.get(Reader.SLOT) <= stamp) {
                return false;
            }
        }
        return true;
    }

    /** Runs {@code reclaim} on the writer's thread once no reader can see what has just been unlinked. */
    public void defer(Runnable reclaim) {
        deferred.add(new Deferred(advance(), reclaim));
        collect();
    }

    /** Runs what has become safe. Never waits. */
    public void collect() {
        while (!deferred.isEmpty() && hasPassed(deferred.element().stamp)) {
            deferred.remove().reclaim.run();
        }
    }

    /** Waits for each reader to leave, and keeps it out for ever. What is still deferred is forgotten. */
    public void close() {
        for (Reader reader : readers) {
            reader.closing = true;
            while (reader.state.compareAndExchange(Reader.SLOT, IDLE, CLOSED) < CLOSED) {
                Thread.onSpinWait();
            }
        }
        deferred.clear();
    }

    private record Deferred(long stamp, Runnable reclaim) {}

    /** One reader's announcement. */
    public static final class Reader {
        /** The middle of the array, so that no other reader's state shares the cache line. */
        private static final int SLOT = 7;

        private final AtomicLongArray state = new AtomicLongArray(2 * SLOT + 1);
        private final AtomicLong epoch;
        /** Keeps a reader that re-enters at once from starving {@link Epochs#close}. */
        private volatile boolean closing;

        private Reader(AtomicLong epoch) {
            this.epoch = epoch;
            state.set(SLOT, IDLE);
        }

        /** Starts reading. Throws if the tables are gone, or if this reader is reading already. */
        public void enter() {
            if (closing || !state.compareAndSet(SLOT, IDLE, epoch.get())) {
                throw new IllegalStateException(
                        closing ? "the router is closed" : "the worker is in use; give each thread its own");
            }
        }

        public void exit() {
            state.setRelease(SLOT, IDLE);
        }
    }
}
