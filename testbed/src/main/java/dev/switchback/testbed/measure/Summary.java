package dev.switchback.testbed.measure;

import java.util.Collections;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A run in a few figures. The counts are of data packets, and {@code sent} is {@code delivered} plus all of {@code
 * dropped}.
 *
 * @param dropped by reason
 * @param firstDetectionMs from the first fault to the first signal that fell, or null if none did
 * @param worstOutageMs the longest outage of any flow that recovered; read it together with {@code unrecoveredDemands}
 * @param lossOverRateMs that same flow's lost probes divided by its rate, as a check
 * @param resolutionMs the time between that flow's probes
 * @param worstReversionMs the longest gap on switching back, or null if no flow went back
 * @param unrecoveredDemands demands that still have a path, and a flow that never came back
 * @param partitionedDemands demands that have no path left, those of dead routers apart
 * @param affectedFlows flows that lost a probe or changed their path
 * @param untimedFlows flows that lost probes but send too rarely to count toward the worst outage or as unrecovered
 */
public record Summary(
        long sent,
        long delivered,
        Map<String, Long> dropped,
        long reordered,
        long duplicated,
        @Nullable Double firstDetectionMs,
        double worstOutageMs,
        double lossOverRateMs,
        double resolutionMs,
        @Nullable Double worstReversionMs,
        double worstAddedDelayMs,
        int unrecoveredDemands,
        int partitionedDemands,
        int flows,
        int affectedFlows,
        int untimedFlows) {
    /** From mild to bad: by unrecovered demands, then by outage. */
    public static final Comparator<Summary> SEVERITY =
            Comparator.comparingInt(Summary::unrecoveredDemands).thenComparingDouble(Summary::worstOutageMs);

    public Summary {
        dropped = Collections.unmodifiableMap(new TreeMap<>(dropped));
    }

    /** All of {@code dropped}. */
    public long lost() {
        return dropped.values().stream().mapToLong(Long::longValue).sum();
    }

    /** Whether every demand with a path recovered, and within this time. */
    public boolean recoversWithin(double outageMs) {
        return unrecoveredDemands == 0 && worstOutageMs <= outageMs;
    }
}
