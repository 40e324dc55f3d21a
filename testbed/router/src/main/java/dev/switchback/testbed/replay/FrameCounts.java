package dev.switchback.testbed.replay;

import dev.switchback.forwarding.packet.Verdict;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What became of a router's input frames, and what each port sent. */
final class FrameCounts {
    final Map<String, Long> dropped = new TreeMap<>();
    final Map<String, Long> sent = new LinkedHashMap<>();
    long received;
    long forwarded;
    long punted;

    FrameCounts(List<String> portNames) {
        portNames.forEach(port -> sent.put(port, 0L));
    }

    void add(FrameOutcome outcome, List<String> portNames) {
        received++;
        forwarded += outcome.verdict() == Verdict.FORWARDED ? 1 : 0;
        punted += outcome.verdict() == Verdict.PUNTED ? 1 : 0;
        if (outcome.dropReason() != null) {
            dropped.merge(outcome.dropReason(), 1L, Long::sum);
        }
        for (FrameOutcome.Sent frame : outcome.sent()) {
            sent.merge(portNames.get(frame.port()), 1L, Long::sum);
        }
    }
}
