package dev.switchback.router.internal.live;

import org.jspecify.annotations.Nullable;

/**
 * What a router last told other processes.
 *
 * @param running false once it has stopped, or has not been heard from for two seconds
 * @param publishedMs since 1970
 * @param reloads how many new configurations it has taken
 * @param refusal why it refused the last one, or null if it took it
 */
public record RouterReport(
        long pid,
        boolean running,
        long publishedMs,
        long reloads,
        @Nullable String refusal,
        RouterStatus state) {}
