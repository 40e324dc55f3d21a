package dev.switchback.testbed.replay;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a replay did. Immutable.
 * {@code received} equals {@code forwarded} plus {@code punted} plus all of {@code dropped}.
 *
 * @param dropped by reason
 * @param sent the frames written for each port, ICMP errors and fragments included
 * @param damaged where each capture that is cut short or damaged stopped
 * @param compared how many of the device's frames agreed with ours before any difference
 * @param difference null if all agreed, or nothing was expected
 */
public record ReplayResult(
        long received,
        long forwarded,
        long punted,
        Map<String, Long> dropped,
        Map<String, Long> sent,
        List<String> damaged,
        long compared,
        @Nullable Difference difference) {
    public ReplayResult {
        dropped = Collections.unmodifiableMap(new TreeMap<>(dropped));
        sent = Collections.unmodifiableMap(new LinkedHashMap<>(sent));
        damaged = List.copyOf(damaged);
    }
}
