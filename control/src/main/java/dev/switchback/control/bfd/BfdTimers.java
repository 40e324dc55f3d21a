package dev.switchback.control.bfd;

import dev.switchback.control.plan.InputException;

/**
 * What one end of a session asks for. The wire carries whole microseconds, so intervals are rounded up to them.
 *
 * @param transmitNs the Desired Min TX Interval in nanoseconds, from 1 µs to 4,294 s
 * @param receiveNs the Required Min RX Interval in nanoseconds, in the same range
 * @param multiplier the Detect Mult, from 1 to 255: how many of its packets the peer may miss
 */
public record BfdTimers(long transmitNs, long receiveNs, int multiplier) {
    private static final long MAX_NS = 0xffff_ffffL * 1000;

    /** Throws {@link InputException} for a value that BFD cannot carry. */
    public BfdTimers {
        transmitNs = interval(transmitNs);
        receiveNs = interval(receiveNs);
        if (multiplier < 1 || multiplier > 255) {
            throw new InputException("the BFD multiplier is " + multiplier, "Give one from 1 to 255");
        }
    }

    /** The same interval both ways. */
    public static BfdTimers of(long intervalNs, int multiplier) {
        return new BfdTimers(intervalNs, intervalNs, multiplier);
    }

    private static long interval(long intervalNs) {
        if (intervalNs < 1000 || intervalNs > MAX_NS) {
            throw new InputException("a BFD interval is " + intervalNs + " ns", "Give one from 1us to 4294s");
        }
        return (intervalNs + 999) / 1000 * 1000;
    }
}
