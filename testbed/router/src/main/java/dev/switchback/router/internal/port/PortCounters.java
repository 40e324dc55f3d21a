package dev.switchback.router.internal.port;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/** A port's frame counters. Any thread may add to them. */
final class PortCounters {
    final AtomicLong received = new AtomicLong();
    final AtomicLong sent = new AtomicLong();

    /** Lost because the socket's queue was full. */
    final AtomicLong overrun = new AtomicLong();

    /** Longer than the port's MTU allows, or from a sender that is not the peer. */
    final AtomicLong refused = new AtomicLong();

    final AtomicLong unsent = new AtomicLong();

    Map<String, Long> snapshot() {
        Map<String, Long> counts = new LinkedHashMap<>();
        counts.put("received", received.get());
        counts.put("sent", sent.get());
        counts.put("overrun", overrun.get());
        counts.put("refused", refused.get());
        counts.put("unsent", unsent.get());
        return counts;
    }
}
