package dev.switchback.forwarding.internal.batch;

import dev.switchback.forwarding.packet.DropReason;
import java.util.concurrent.atomic.AtomicLongArray;

/** The totals that one worker writes and any thread reads. */
public final class WorkerCounters {
    /** The slots before this one keep another worker's data off the cache line that every burst writes. */
    public static final int RECEIVED = 7;

    public static final int PUNTED = RECEIVED + 1;
    public static final int ICMP_SENT = RECEIVED + 2;
    public static final int ICMP_SUPPRESSED = RECEIVED + 3;
    public static final int FRAGMENTS = RECEIVED + 4;
    public static final int PER_PACKET = RECEIVED + 5;
    private static final int FIRST_DROP = RECEIVED + 6;

    private final AtomicLongArray values = new AtomicLongArray(FIRST_DROP + DropReason.values().length);

    public void add(int counter, int amount) {
        values.setRelease(counter, values.getPlain(counter) + amount);
    }

    public void drop(DropReason reason) {
        add(FIRST_DROP + reason.ordinal(), 1);
    }

    public long get(int counter) {
        return values.get(counter);
    }

    public long dropped(DropReason reason) {
        return get(FIRST_DROP + reason.ordinal());
    }
}
