package dev.switchback.testbed.measure;

import org.jspecify.annotations.Nullable;

/**
 * One line of a timeline.
 *
 * @param event {@code fault} or {@code repair}; or at a router, {@code source_down} (a hold-off starts), {@code
 *     detected} (the signal falls), {@code switched} (traffic avoids it), {@code source_up} (a wait starts), {@code
 *     restored}, {@code reverted} or {@code replanned}
 * @param router null for a fault or a repair
 * @param signal the router's name for the signal, if the event has one
 * @param target what failed or was repaired, or the link or the path that the signal watches
 */
public record Event(
        double timeMs,
        String event,
        @Nullable String router,
        @Nullable String signal,
        String target) {}
