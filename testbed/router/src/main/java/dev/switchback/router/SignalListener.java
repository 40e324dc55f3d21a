package dev.switchback.router;

import dev.switchback.control.SignalEvent;

/**
 * Is told when a signal of a {@link StandaloneRouter} changes, for example when a BFD session goes down.
 *
 * <p>Calls come in order, on a thread that does nothing else. A listener may therefore block, or call the router,
 * without delaying BFD or forwarding; later events wait in memory. What it throws goes to the thread's handler of
 * uncaught exceptions, and later events still arrive. Events from before {@link StandaloneRouter#close} may arrive
 * after it.
 */
@FunctionalInterface
public interface SignalListener {
    /**
     * Reports one step of a failure or a recovery.
     *
     * @param signal the signal's name, as in {@link StandaloneRouter#signals}
     * @param event the step that the signal has taken
     * @param timeNs when it happened, in nanoseconds on the clock of {@link System#nanoTime}
     */
    void signalChanged(String signal, SignalEvent event, long timeNs);
}
