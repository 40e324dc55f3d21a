package dev.switchback.bench.failover;

import dev.switchback.control.ControlLoop;
import dev.switchback.control.plan.TableEdit;

/**
 * Changes a control loop that is otherwise idle. Its clock jumps to each timer that a policy sets, so no hold-off, wait to
 * restore or policy's delay is in a figure. For the loop's thread.
 */
final class SignalSwitch {
    private static final int MAX_TIMERS = 64;

    private final ControlLoop loop;
    private long nowNs;

    SignalSwitch(ControlLoop loop) {
        this.loop = loop;
    }

    void set(String signal, boolean up) {
        if (up) {
            loop.release(signal, nowNs);
        } else {
            loop.force(signal, false, nowNs);
        }
    }

    /** Runs the timers that are pending, and an action after each. */
    void settle(Runnable afterEach) {
        for (int step = 0; step < MAX_TIMERS && !loop.settled() && loop.nextDeadlineNs() < Long.MAX_VALUE; step++) {
            nowNs = Math.max(nowNs, loop.nextDeadlineNs());
            loop.poll(nowNs);
            afterEach.run();
        }
    }

    void apply(TableEdit edit) {
        loop.apply(edit, nowNs);
    }
}
