package dev.switchback.forwarding.table.internal;

import org.agrona.collections.LongArrayQueue;

/** Hands out small numbers, and reuses one only after every reader has moved on. For the writer only. */
public final class IdPool {
    /** No number is left. */
    public static final int EXHAUSTED = -1;

    private static final int ID_BITS = 24;

    /** The highest limit. */
    public static final int MAX_LIMIT = 1 << ID_BITS;

    private final Epochs epochs;
    private final int limit;
    /** Each is {@code stamp << ID_BITS | id}, oldest first. */
    private final LongArrayQueue returned = new LongArrayQueue();

    private int fresh;

    /** The numbers from {@code first} to {@code limit - 1}. */
    public IdPool(Epochs epochs, int first, int limit) {
        this.epochs = epochs;
        this.fresh = first;
        this.limit = limit;
    }

    public IdPool copy() {
        IdPool copy = new IdPool(epochs, fresh, limit);
        returned.forEachLong(copy.returned::addLong);
        return copy;
    }

    /** A number, or {@link #EXHAUSTED}. Waits for readers only if nothing else is left. */
    public int take() {
        while (!returned.isEmpty()) {
            if (epochs.hasPassed(returned.peekLong() >>> ID_BITS)) {
                return (int) returned.pollLong() & MAX_LIMIT - 1;
            }
            if (fresh < limit) {
                break;
            }
            Thread.onSpinWait();
        }
        return fresh < limit ? fresh++ : EXHAUSTED;
    }

    /** Takes back a number that has just been unlinked. */
    public void giveBack(int id) {
        returned.addLong(epochs.advance() << ID_BITS | id);
    }

    /** One more than the highest number ever handed out. */
    public int highWater() {
        return fresh;
    }
}
