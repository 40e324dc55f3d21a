package dev.switchback.testbed.measure;

import dev.switchback.planner.verdict.Evidence;
import dev.switchback.planner.verdict.Finding;
import dev.switchback.planner.verdict.Judge;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A run in a few figures. The counts are of data packets, and {@code sent} is {@code delivered} plus all of {@code
 * dropped}.
 *
 * @param dropped by reason
 * @param firstDetectionMs from the first fault to the first signal that fell, or null if none did
 * @param worstOutageMs the longest outage of any flow; read it together with {@code unrecoveredDemands}
 * @param lossOverRateMs that same flow's lost probes divided by its rate, as a check
 * @param resolutionMs the time between that flow's probes
 * @param worstReversionMs the longest gap on switching back, or null if no flow went back
 * @param unrecoveredDemands demands that still have a path, and a flow that never came back
 * @param partitionedDemands demands that have no path left, those of dead routers apart
 * @param affectedFlows flows that lost a probe or changed their path
 * @param untimedFlows flows that lost probes but send too rarely to count toward the worst outage or as unrecovered
 * @param microloopPackets probes that came to a router twice with the same labels, delivered or not; of several runs, the most in any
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
        int untimedFlows,
        long microloopPackets)
        implements Evidence {
    /** From mild to bad: by unrecovered demands, then by outage. */
    public static final Comparator<Summary> SEVERITY =
            Comparator.comparingInt(Summary::unrecoveredDemands).thenComparingDouble(Summary::worstOutageMs);

    public Summary {
        dropped = Collections.unmodifiableMap(new TreeMap<>(dropped));
    }

    /** Of a run in which no probe went round a loop. */
    public Summary(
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
        this(
                sent,
                delivered,
                dropped,
                reordered,
                duplicated,
                firstDetectionMs,
                worstOutageMs,
                lossOverRateMs,
                resolutionMs,
                worstReversionMs,
                worstAddedDelayMs,
                unrecoveredDemands,
                partitionedDemands,
                flows,
                affectedFlows,
                untimedFlows,
                0);
    }

    /** All of {@code dropped}. */
    public long lost() {
        return dropped.values().stream().mapToLong(Long::longValue).sum();
    }

    /**
     * Whether the {@link Judge} finds that every demand with a path recovered within this time. A summary knows only the
     * flows that were sent. Judge the whole result to cover rejected demands and loads too.
     */
    public boolean recoversWithin(double outageMs) {
        return outageMs >= 0
                && Judge.LENIENT.withMaxOutageMs(outageMs).judge(this).passed();
    }

    @Override
    public List<Finding> findings() {
        if (flows == 0) {
            return List.of(Finding.of(Finding.Kind.NOT_RUN, "no demand was sent"));
        }
        return List.of(
                finding(Finding.Kind.UNRECOVERED, unrecoveredDemands),
                finding(Finding.Kind.OUTAGE, worstOutageMs),
                finding(Finding.Kind.REVERSION, worstReversionMs == null ? 0 : worstReversionMs),
                finding(Finding.Kind.RESOLUTION, untimedFlows > 0 ? Double.POSITIVE_INFINITY : resolutionMs));
    }

    private static Finding finding(Finding.Kind kind, double value) {
        return new Finding(kind, Finding.WHOLE_RESULT, value, "");
    }
}
