package dev.switchback.router.internal.live;

import dev.switchback.control.SignalEvent;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.agrona.concurrent.ManyToManyConcurrentArrayQueue;

/** Notes what happens to a router, with the time of day. Safe for any thread, and none waits. */
public final class EventLog implements RouterObserver {
    private static final int CAPACITY = 4096;

    private final Queue<String> lines = new ManyToManyConcurrentArrayQueue<>(CAPACITY);
    private final Map<String, String> lastChanges = new ConcurrentHashMap<>();

    /** Adds a line, unless nobody has been taking them. */
    public void note(String text) {
        lines.offer(timeOfDay(System.nanoTime()) + " " + text);
    }

    /** Takes the lines that have come since the last call. */
    public List<String> take() {
        List<String> taken = new ArrayList<>();
        for (String line = lines.poll(); line != null; line = lines.poll()) {
            taken.add(line);
        }
        return taken;
    }

    /** When each signal last went down or came up. */
    Map<String, String> lastChanges() {
        return new TreeMap<>(lastChanges);
    }

    @Override
    public void signalChanged(String signal, SignalEvent event, long nowNs) {
        if (event == SignalEvent.SWITCHED || event == SignalEvent.REVERTED) {
            String time = timeOfDay(nowNs);
            lastChanges.put(signal, time);
            lines.offer(String.join(" ", time, signal, "is", event == SignalEvent.REVERTED ? "up" : "down"));
        }
    }

    private static String timeOfDay(long nanoTime) {
        return Instant.now()
                .minusNanos(System.nanoTime() - nanoTime)
                .truncatedTo(ChronoUnit.MICROS)
                .toString();
    }
}
