package dev.switchback.testbed.emulation;

import dev.switchback.testbed.internal.meter.FlowMeter;
import java.util.Arrays;

/**
 * Shows the meter the probes that arrive at one instant in the order in which they were sent, so that a result does not
 * depend on the order of the ports that they came in by.
 */
final class SimultaneousArrivals {
    private static final int FLOW = 0;
    private static final int SEQUENCE = 1;
    private static final int SENT_NS = 2;
    private static final int ROUTE = 3;
    private static final int FIELDS = 4;

    private final FlowMeter meter;
    private long[] held = new long[FIELDS];
    private int used;
    private long instantNs;

    SimultaneousArrivals(FlowMeter meter) {
        this.meter = meter;
    }

    /** As {@link FlowMeter#received}. */
    void add(int flow, long sequence, long sentNs, long nowNs, long route) {
        if (nowNs != instantNs) {
            flush();
            instantNs = nowNs;
        }
        if (used == held.length) {
            held = Arrays.copyOf(held, 2 * used);
        }
        int at = used;
        for (; at > 0 && held[at - FIELDS + SEQUENCE] > sequence; at -= FIELDS) {
            System.arraycopy(held, at - FIELDS, held, at, FIELDS);
        }
        held[at + FLOW] = flow;
        held[at + SEQUENCE] = sequence;
        held[at + SENT_NS] = sentNs;
        held[at + ROUTE] = route;
        used += FIELDS;
    }

    void flush() {
        for (int at = 0; at < used; at += FIELDS) {
            meter.received((int) held[at + FLOW], held[at + SEQUENCE], held[at + SENT_NS], instantNs, held[at + ROUTE]);
        }
        used = 0;
    }
}
