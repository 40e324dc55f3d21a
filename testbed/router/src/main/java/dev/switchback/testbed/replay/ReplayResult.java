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
 * @param compared how many of the device's frames agreed with ours before the first difference, or in all if
 *     flows were compared
 * @param difference the first difference, or null if the device passed or none was expected
 * @param perPacket the input frames that took the engine's slower per-packet path
 * @param reasons why the device did not pass, a sentence each; empty exactly if {@code difference} is null
 * @param warnings what may make the result mislead, such as a capture of both directions
 * @param flows what a comparison of flows measured, or null if there was none
 * @param program the packet program's own counters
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
        long perPacket,
        List<String> reasons,
        List<String> warnings,
        @Nullable FlowComparison flows,
        Map<String, Long> program) {
    public ReplayResult {
        dropped = Collections.unmodifiableMap(new TreeMap<>(dropped));
        sent = Collections.unmodifiableMap(new LinkedHashMap<>(sent));
        damaged = List.copyOf(damaged);
        reasons = List.copyOf(reasons);
        warnings = List.copyOf(warnings);
        program = Collections.unmodifiableMap(new LinkedHashMap<>(program));
    }

    /** A result with no warnings, of a comparison frame by frame. */
    public ReplayResult(
            long received,
            long forwarded,
            long punted,
            Map<String, Long> dropped,
            Map<String, Long> sent,
            List<String> damaged,
            long compared,
            @Nullable Difference difference,
            long perPacket) {
        this(
                received,
                forwarded,
                punted,
                dropped,
                sent,
                damaged,
                compared,
                difference,
                perPacket,
                difference == null ? List.of() : List.of(difference.toString()),
                List.of(),
                null,
                Map.of());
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
