package dev.switchback.router.internal.live;

import dev.switchback.control.SignalEvent;
import dev.switchback.forwarding.Burst;

/** Hears what a running router does, on the router's own threads. It must not block. */
public interface Observer {
    Observer NONE = new Observer() {};

    default void signalChanged(String signal, SignalEvent event, long nowNs) {}

    default void dropped(Burst burst, int i) {}
}
