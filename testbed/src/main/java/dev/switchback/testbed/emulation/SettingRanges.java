package dev.switchback.testbed.emulation;

import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.InputException;
import dev.switchback.testbed.fault.Fault;

/** The ranges of {@link Settings}. A value outside its range throws {@link InputException}. */
final class SettingRanges {
    private static final long MIN_BFD_INTERVAL_NS = 100_000;
    private static final long MAX_BFD_INTERVAL_NS = 60_000_000_000L;
    private static final int MAX_TRIALS = 10_000;

    private SettingRanges() {}

    static void checkBfd(long intervalNs, int multiplier) {
        if (intervalNs < MIN_BFD_INTERVAL_NS
                || intervalNs > MAX_BFD_INTERVAL_NS
                || multiplier < 1
                || multiplier > 255) {
            throw new InputException(
                    "BFD cannot run at " + Units.show(intervalNs / 1e6) + " ms x " + multiplier,
                    "Give an interval from 100us to 1min and a multiplier from 1 to 255");
        }
    }

    static int trials(int count) {
        if (count < 1 || count > MAX_TRIALS) {
            throw new InputException("there cannot be " + count + " trials", "Give 1 to " + MAX_TRIALS);
        }
        return count;
    }

    static long time(String what, long timeNs, long leastNs) {
        if (timeNs < leastNs || timeNs > Fault.MAX_TIME_NS) {
            throw new InputException(
                    "the " + what + " cannot be " + Units.show(timeNs / 1e6) + " ms",
                    "Give " + (leastNs == 0 ? "0" : "more than 0") + ", up to 1h");
        }
        return timeNs;
    }
}
