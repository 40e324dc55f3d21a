package dev.switchback.control.base.internal;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLongArray;

/** A control loop's counters. Any thread may count. */
public final class LoopCounters {
    private final AtomicLongArray counts = new AtomicLongArray(LoopCounter.values().length);

    public void count(LoopCounter counter) {
        counts.incrementAndGet(counter.ordinal());
    }

    /** Every counter by its name in lower case, in the order of the catalogue. */
    public Map<String, Long> snapshot() {
        Map<String, Long> named = new LinkedHashMap<>();
        for (LoopCounter counter : LoopCounter.values()) {
            named.put(counter.name().toLowerCase(Locale.ROOT), counts.get(counter.ordinal()));
        }
        return Collections.unmodifiableMap(named);
    }
}
