package dev.switchback.control;

import dev.switchback.forwarding.Router;
import org.agrona.DirectBuffer;
import org.agrona.LangUtil;
import org.jspecify.annotations.Nullable;

/**
 * Every call from the control loop into code that is not its own: the host's, and through the engine a policy's. What
 * such a call throws is held until the loop has finished what it was doing, and is then thrown to the loop's caller.
 */
final class Callbacks {
    private static final int MAX_SUPPRESSED = 8;

    private ControlHost host;
    private final Router engine;
    private @Nullable Throwable held;

    Callbacks(ControlHost host, Router engine) {
        this.host = host;
        this.engine = engine;
    }

    void setHost(ControlHost next) {
        host = next;
    }

    /** Says whether the host took the frame. */
    boolean transmit(int port, DirectBuffer frame, int length) {
        try {
            host.transmit(port, frame, 0, length);
            return true;
        } catch (Throwable thrown) {
            hold(thrown);
            return false;
        }
    }

    void punted(int port, DirectBuffer frame, int length, long nowNs) {
        try {
            host.punted(port, frame, 0, length, nowNs);
        } catch (Throwable thrown) {
            hold(thrown);
        }
    }

    void signalChanged(String signal, SignalEvent event, long nowNs) {
        try {
            host.signalChanged(signal, event, nowNs);
        } catch (Throwable thrown) {
            hold(thrown);
        }
    }

    void partlyRewritten(long nowNs) {
        try {
            host.partlyRewritten(nowNs);
        } catch (Throwable thrown) {
            hold(thrown);
        }
    }

    void linksChanged(long nowNs) {
        try {
            host.linksChanged(nowNs);
        } catch (Throwable thrown) {
            hold(thrown);
        }
    }

    /** The engine stores the signal before it asks any policy, so the signal is set even if this holds something. */
    void setSignal(int signal, boolean up, long nowNs) {
        try {
            engine.setSignal(signal, up, nowNs);
        } catch (Throwable thrown) {
            hold(thrown);
        }
    }

    /** Returns the time of the next policy timer. If a policy threw, that is unknown, and so the time is now. */
    long pollEngine(long nowNs) {
        try {
            return engine.poll(nowNs);
        } catch (Throwable thrown) {
            hold(thrown);
            return nowNs;
        }
    }

    /** Keeps the first throwable, and a few later ones as suppressed by it. */
    void hold(Throwable thrown) {
        if (held == null) {
            held = thrown;
        } else if (!held.equals(thrown) && held.getSuppressed().length < MAX_SUPPRESSED) {
            held.addSuppressed(thrown);
        }
    }

    /** Starts a call of the loop. One that a callback makes must not throw what the call around it holds. */
    @Nullable
    Throwable begin() {
        Throwable outer = held;
        held = null;
        return outer;
    }

    /** Ends a call of the loop, given what {@link #begin} returned, and throws what was held in between. */
    void end(@Nullable Throwable outer) {
        Throwable thrown = held;
        held = outer;
        if (thrown != null) {
            LangUtil.rethrowUnchecked(thrown);
        }
    }
}
