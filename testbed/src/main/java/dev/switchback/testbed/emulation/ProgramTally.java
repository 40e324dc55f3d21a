package dev.switchback.testbed.emulation;

import dev.switchback.forwarding.Router;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Adds up what the packet programs of several engines have counted. For one thread. */
final class ProgramTally {
    final Map<String, Long> counters = new LinkedHashMap<>();

    /** The first thing that a program threw. */
    @Nullable
    String failure;

    void add(Router engine) {
        add(
                engine.counters().program(),
                engine.programFailure().map(Throwable::toString).orElse(null));
    }

    void add(ProgramTally other) {
        add(other.counters, other.failure);
    }

    private void add(Map<String, Long> counts, @Nullable String thrown) {
        counts.forEach((name, count) -> counters.merge(name, count, Long::sum));
        failure = failure == null ? thrown : failure;
    }
}
