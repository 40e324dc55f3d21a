package dev.switchback.testbed.emulation;

import dev.switchback.forwarding.Burst;
import org.agrona.DirectBuffer;

/** The frames that one router has received and not yet forwarded, each with its own time. All routers share one. */
final class TimedBurst {
    static final int CAPACITY = 64;

    final Burst burst = new Burst(CAPACITY);
    final long[] timesNs = new long[CAPACITY];
    final long[] tags = new long[CAPACITY];
    int size;

    void add(int port, long nowNs, long tag, DirectBuffer frame, int offset, int length) {
        burst.add(port, frame, offset, length);
        note(nowNs, tag);
    }

    /** Adds a frame that the caller writes at the returned offset of the burst's buffer. */
    int reserve(int port, long nowNs, long tag, int length) {
        note(nowNs, tag);
        return burst.offset(burst.reserve(port, length));
    }

    void clear() {
        burst.clear();
        size = 0;
    }

    private void note(long nowNs, long tag) {
        timesNs[size] = nowNs;
        tags[size++] = tag;
    }
}
