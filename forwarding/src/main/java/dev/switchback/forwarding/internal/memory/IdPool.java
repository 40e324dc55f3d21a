package dev.switchback.forwarding.internal.memory;

import org.agrona.collections.LongArrayQueue;

/** Hands out small numbers, and reuses one only after every reader has moved on. For the editor only. */
public final class IdPool {
    /** No number is left. */
    public static final int EXHAUSTED = -1;

    private static final int ID_BITS = 24;

    private final Epochs epochs;
    private final int limit;

    /** Each is {@code stamp << ID_BITS | id}, oldest first. */
    private final LongArrayQueue returned = new LongArrayQueue();

    private int fresh;

    /** The numbers from {@code first} to {@code limit - 1}, which is below 2<sup>24</sup>. */
    public IdPool(Epochs epochs, int first, int limit) {
        this.epochs = epochs;
        this.fresh = first;
        this.limit = limit;
    }

    /** A number, or {@link #EXHAUSTED}. Waits for readers only if nothing else is left. */
    public int take() {
        if (returned.isEmpty() || !epochs.hasPassed(returned.peekLong() >>> ID_BITS)) {
            if (fresh < limit) {
                return fresh++;
            }
            if (returned.isEmpty()) {
                return EXHAUSTED;
            }
            epochs.awaitReaders();
        }
        return (int) returned.pollLong() & (1 << ID_BITS) - 1;
    }

    /** Takes back a number that has just been unlinked. */
    public void giveBack(int id) {
        returned.addLong(epochs.advance() << ID_BITS | id);
    }
}
