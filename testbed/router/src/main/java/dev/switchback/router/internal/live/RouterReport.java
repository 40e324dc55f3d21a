package dev.switchback.router.internal.live;

import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a router last told other processes.
 *
 * @param running false once it has stopped, or has not been heard from for two seconds
 * @param publishedMs since 1970
 * @param reloads how many new configurations it has taken
 * @param refusal why it refused the last one, or null if it took it
 * @param lastChanges when each signal that has changed last did so, in UTC as ISO 8601 writes it
 * @param warning why its configuration is not saved, or null
 * @param frr {@code followed}, or why it is not; null for a router without FRR
 */
public record RouterReport(
        long pid,
        boolean running,
        long publishedMs,
        long reloads,
        @Nullable String refusal,
        RouterStatus state,
        Map<String, String> lastChanges,
        @Nullable String warning,
        @Nullable String frr) {
    public RouterReport {
        lastChanges = Objects.requireNonNullElse(lastChanges, Map.of());
    }
}
