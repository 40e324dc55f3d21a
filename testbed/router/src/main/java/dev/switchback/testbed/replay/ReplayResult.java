package dev.switchback.testbed.replay;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The result of a {@link Replay}. It is immutable. All counts are of frames.
 *
 * @param received the input frames; this equals {@code forwarded} plus {@code punted} plus all of {@code dropped}
 * @param forwarded the input frames that were sent on
 * @param punted the input frames that were addressed to the router itself
 * @param dropped the input frames that were dropped, by reason
 * @param sent the frames written for each port, including ICMP errors and fragments
 * @param damaged a message for each truncated or damaged capture, which says where reading stopped
 * @param compared how many of the device's frames agreed with ours before the first difference
 * @param difference the first difference, or null if all frames agreed or none was expected
 * @param perPacket the input frames that took the engine's slower per-packet path
 */
public record ReplayResult(
        long received,
        long forwarded,
        long punted,
        Map<String, Long> dropped,
        Map<String, Long> sent,
        List<String> damaged,
        long compared,
        @Nullable Difference difference,
        long perPacket) {
    public ReplayResult {
        dropped = Collections.unmodifiableMap(new TreeMap<>(dropped));
        sent = Collections.unmodifiableMap(new LinkedHashMap<>(sent));
        damaged = List.copyOf(damaged);
    }

    /** A result in which no frame took the per-packet path. */
    public ReplayResult(
            long received,
            long forwarded,
            long punted,
            Map<String, Long> dropped,
            Map<String, Long> sent,
            List<String> damaged,
            long compared,
            @Nullable Difference difference) {
        this(received, forwarded, punted, dropped, sent, damaged, compared, difference, 0);
    }
}
