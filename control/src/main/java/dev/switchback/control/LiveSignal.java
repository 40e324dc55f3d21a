package dev.switchback.control;

import dev.switchback.control.base.internal.Timer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** A signal's state at each stage between its source and the engine. Its timer is the hold-off or the wait to restore. */
final class LiveSignal extends Timer {
    final String name;
    final int id;
    SignalWiring.Wire wire;

    /** Called when {@link #isUp} may have changed. */
    LongConsumer observer = nowNs -> {};

    boolean sourceUp;
    boolean declaredUp;
    boolean installedUp;
    /** Coming up for the first time is no restoration, and waits for nothing. */
    boolean everUp;

    @Nullable
    Boolean forcedUp;

    boolean removed;
    long falls;
    long changedNs;

    private final SignalBoard board;

    record Status(String name, boolean up, boolean sourceUp, boolean forced, long falls, long changedNs)
            implements SignalStatus {}

    LiveSignal(SignalBoard board, SignalWiring.Wire wire, boolean up, long nowNs) {
        this.board = board;
        this.wire = wire;
        name = wire.name();
        id = wire.id();
        sourceUp = up;
        declaredUp = up;
        installedUp = up;
        everUp = up;
        changedNs = nowNs;
    }

    /** What the router has decided, which the engine may not have yet. */
    boolean isUp() {
        return forcedUp == null ? declaredUp : forcedUp;
    }

    /** Whether it is down only because it waits to restore, or does not revert. */
    boolean waiting() {
        return sourceUp && !declaredUp;
    }

    SignalStatus status() {
        return new Status(name, installedUp, sourceUp, forcedUp != null, falls, changedNs);
    }

    @Override
    protected void expire(long nowNs) {
        board.declare(this, nowNs);
    }
}
