package dev.switchback.router.internal.live;

import dev.switchback.control.SignalEvent;
import dev.switchback.forwarding.Burst;

/** Receives a running router's events, on the router's own threads. It must not block. */
public interface RouterObserver {
    RouterObserver NONE = new RouterObserver() {};

    default void signalChanged(String signal, SignalEvent event, long nowNs) {}

    default void dropped(Burst burst, int i) {}
}
