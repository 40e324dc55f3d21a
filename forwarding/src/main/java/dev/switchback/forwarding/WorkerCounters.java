package dev.switchback.forwarding;

import dev.switchback.forwarding.packet.DropReason;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLongArray;

/** The totals that one worker writes and any thread reads. */
final class WorkerCounters {
    /** The slots before this one keep another worker's data off the cache line that every burst writes. */
    static final int RECEIVED = 7;

    static final int PUNTED = RECEIVED + 1;
    static final int ICMP_SENT = RECEIVED + 2;
    static final int ICMP_SUPPRESSED = RECEIVED + 3;
    static final int FRAGMENTS = RECEIVED + 4;
    private static final int FIRST_DROP = RECEIVED + 5;

    private final AtomicLongArray values = new AtomicLongArray(FIRST_DROP + DropReason.values().length);

    void add(int counter, int amount) {
        values.setRelease(counter, values.getPlain(counter) + amount);
    }

    void drop(DropReason reason) {
        add(FIRST_DROP + reason.ordinal(), 1);
    }

    static Counters total(List<WorkerCounters> workers) {
        Map<DropReason, Long> dropped = new EnumMap<>(DropReason.class);
        long punted = sum(workers, PUNTED);
        long notForwarded = punted;
        for (DropReason reason : DropReason.values()) {
            long count = sum(workers, FIRST_DROP + reason.ordinal());
            if (count > 0) {
                dropped.put(reason, count);
                notForwarded += count;
            }
        }
        // Written first and read last, so the difference is never negative.
        long received = sum(workers, RECEIVED);
        return new Counters(
                received,
                received - notForwarded,
                punted,
                Collections.unmodifiableMap(dropped),
                sum(workers, ICMP_SENT),
                sum(workers, ICMP_SUPPRESSED),
                sum(workers, FRAGMENTS));
    }

    private static long sum(List<WorkerCounters> workers, int counter) {
        return workers.stream().mapToLong(worker -> worker.values.get(counter)).sum();
    }
}
