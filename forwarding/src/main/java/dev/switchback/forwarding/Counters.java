package dev.switchback.forwarding;

import dev.switchback.forwarding.packet.DropReason;
import java.util.Map;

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
 */
public record Counters(
        long received,
        long forwarded,
        long punted,
        Map<DropReason, Long> dropped,
        long icmpSent,
        long icmpSuppressed,
        long fragments) {}
