package dev.switchback.forwarding;

import dev.switchback.forwarding.internal.batch.WorkerCounters;
import dev.switchback.forwarding.packet.DropReason;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A router's totals over all workers. Frames received are those forwarded, punted and dropped; one whose burst is
 * under way counts as forwarded meanwhile.
 *
 * @param received input frames
 * @param forwarded those sent on, a fragmented one counting once
 * @param punted those handed to the host
 * @param dropped those dropped, for each reason that occurred, in the catalogue's order
 * @param icmpSent ICMP errors made
 * @param icmpSuppressed errors that were due, but held back by the rate limit or a full burst
 * @param fragments extra frames made by fragmentation
 * @param perPacket input frames that left the pipeline for the slower per-packet path: faulty ones, those that cause an
 *     ICMP error or fragments, those with IPv4 options, all that are explained, and all of a router with a program
 * @param program the packet program's own counters, in its order
 */
public record Counters(
        long received,
        long forwarded,
        long punted,
        Map<DropReason, Long> dropped,
        long icmpSent,
        long icmpSuppressed,
        long fragments,
        long perPacket,
        Map<String, Long> program) {
    /** Totals of a router without a program, in which no frame took the per-packet path. */
    public Counters(
            long received,
            long forwarded,
            long punted,
            Map<DropReason, Long> dropped,
            long icmpSent,
            long icmpSuppressed,
            long fragments) {
        this(received, forwarded, punted, dropped, icmpSent, icmpSuppressed, fragments, 0, Map.of());
    }

    /** Compares what happened to the frames. {@code perPacket} is left out, since it only says how they were handled. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Counters that && outcomes().equals(that.outcomes());
    }

    @Override
    public int hashCode() {
        return outcomes().hashCode();
    }

    private List<Object> outcomes() {
        return List.of(received, forwarded, punted, dropped, icmpSent, icmpSuppressed, fragments, program);
    }

    static Counters total(List<WorkerCounters> workers, Map<String, Long> program) {
        Map<DropReason, Long> dropped = new EnumMap<>(DropReason.class);
        long punted = sum(workers, WorkerCounters.PUNTED);
        long notForwarded = punted;
        for (DropReason reason : DropReason.values()) {
            long count =
                    workers.stream().mapToLong(worker -> worker.dropped(reason)).sum();
            if (count > 0) {
                dropped.put(reason, count);
                notForwarded += count;
            }
        }
        // Written first and read last, so the difference is never negative.
        long received = sum(workers, WorkerCounters.RECEIVED);
        return new Counters(
                received,
                received - notForwarded,
                punted,
                Collections.unmodifiableMap(dropped),
                sum(workers, WorkerCounters.ICMP_SENT),
                sum(workers, WorkerCounters.ICMP_SUPPRESSED),
                sum(workers, WorkerCounters.FRAGMENTS),
                sum(workers, WorkerCounters.PER_PACKET),
                program);
    }

    private static long sum(List<WorkerCounters> workers, int counter) {
        return workers.stream().mapToLong(worker -> worker.get(counter)).sum();
    }
}
