package dev.switchback.testbed.internal.meter;

import dev.switchback.testbed.measure.FlowResult;
import dev.switchback.testbed.measure.FlowResult.State;
import dev.switchback.testbed.measure.Summary;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reduces the flows of a run to a {@link Summary}, and the summaries of several trials to one. */
public final class Summaries {
    /** One lost probe of a slower flow would pass for a long outage, so such flows count only if no faster one can. */
    public static final long COARSEST_RESOLUTION_NS = 10_000_000;

    private Summaries() {}

    public static Summary of(List<FlowResult> flows, Map<String, Long> dropped, @Nullable Double firstDetectionMs) {
        return of(flows, dropped, firstDetectionMs, 0);
    }

    /** The same, where it is known how many probes went round a loop. */
    public static Summary of(
            List<FlowResult> flows,
            Map<String, Long> dropped,
            @Nullable Double firstDetectionMs,
            long microloopPackets) {
        List<FlowResult> timed = timed(flows);
        Optional<FlowResult> worst = worstFlow(timed);
        double finestMs = flows.stream()
                .mapToDouble(flow -> flow.flow().intervalMs())
                .min()
                .orElse(0);
        return new Summary(
                flows.stream().mapToLong(FlowResult::sent).sum(),
                flows.stream().mapToLong(FlowResult::delivered).sum(),
                dropped,
                flows.stream().mapToLong(FlowResult::reordered).sum(),
                flows.stream().mapToLong(FlowResult::duplicated).sum(),
                firstDetectionMs,
                worst.map(FlowResult::outageMs).orElse(0.0),
                worst.map(FlowResult::lossOverRateMs).orElse(0.0),
                worst.map(flow -> flow.flow().intervalMs()).orElse(finestMs),
                highest(flows.stream().map(FlowResult::reversionMs)),
                flows.stream().mapToDouble(FlowResult::addedDelayMs).max().orElse(0),
                demands(flows, State.UNRECOVERED),
                demands(flows, State.PARTITIONED),
                flows.size(),
                flows.size() - (int) in(flows, State.UNAFFECTED).count(),
                (int) flows.stream().filter(flow -> flow.outage() != null).count()
                        - timed.size()
                        + (int) in(flows, State.UNKNOWN).count(),
                microloopPackets);
    }

    /** The first flow with the longest outage, among those that send often enough to time one. */
    public static Optional<FlowResult> worstFlow(List<FlowResult> flows) {
        return timed(flows).stream().max(Comparator.comparingDouble(FlowResult::outageMs));
    }

    /** The flows that had an outage, and send often enough to time it. */
    public static List<FlowResult> timed(List<FlowResult> flows) {
        List<FlowResult> interrupted =
                flows.stream().filter(flow -> flow.outage() != null).toList();
        long coarsestNs = Math.max(
                COARSEST_RESOLUTION_NS,
                interrupted.stream()
                        .mapToLong(flow -> flow.flow().intervalNs())
                        .min()
                        .orElse(0));
        return interrupted.stream()
                .filter(flow -> flow.flow().intervalNs() <= coarsestNs)
                .toList();
    }

    /** A summary with more flows, which each send a probe every {@code intervalNs} and lost none of them. */
    public static Summary withUnaffected(Summary summary, int flows, long sent, long intervalNs) {
        return new Summary(
                summary.sent() + sent,
                summary.delivered() + sent,
                summary.dropped(),
                summary.reordered(),
                summary.duplicated(),
                summary.firstDetectionMs(),
                summary.worstOutageMs(),
                summary.lossOverRateMs(),
                flows > 0 ? intervalNs / 1e6 : summary.resolutionMs(),
                summary.worstReversionMs(),
                summary.worstAddedDelayMs(),
                summary.unrecoveredDemands(),
                summary.partitionedDemands(),
                summary.flows() + flows,
                summary.affectedFlows(),
                summary.untimedFlows(),
                summary.microloopPackets());
    }

    /** The counts of the most severe trial, with the worst of each time over all of them. */
    public static Summary worstOf(List<Summary> trials) {
        return join(
                Collections.max(trials, Summary.SEVERITY),
                trials,
                highest(trials.stream().map(Summary::firstDetectionMs)),
                trials.stream().mapToDouble(Summary::worstAddedDelayMs).max().orElse(0));
    }

    /** One run's summary, with the longest outage and the longest reversion of some runs. */
    public static Summary withLongestGaps(Summary run, List<Summary> runs) {
        return join(run, runs, run.firstDetectionMs(), run.worstAddedDelayMs());
    }

    private static Summary join(
            Summary worst, List<Summary> runs, @Nullable Double firstDetectionMs, double addedDelayMs) {
        Summary other = Collections.max(runs, Comparator.comparingDouble(Summary::worstOutageMs));
        Summary longest = other.worstOutageMs() > worst.worstOutageMs() ? other : worst;
        return new Summary(
                worst.sent(),
                worst.delivered(),
                worst.dropped(),
                worst.reordered(),
                worst.duplicated(),
                firstDetectionMs,
                longest.worstOutageMs(),
                longest.lossOverRateMs(),
                longest.resolutionMs(),
                highest(runs.stream().map(Summary::worstReversionMs)),
                addedDelayMs,
                worst.unrecoveredDemands(),
                worst.partitionedDemands(),
                worst.flows(),
                worst.affectedFlows(),
                worst.untimedFlows(),
                runs.stream().mapToLong(Summary::microloopPackets).max().orElse(0));
    }

    /** The highest of some values that may be missing, or null if all are. */
    public static @Nullable Double highest(Stream<@Nullable Double> values) {
        return values.filter(Objects::nonNull).max(Comparator.naturalOrder()).orElse(null);
    }

    private static Stream<FlowResult> in(List<FlowResult> flows, State state) {
        return flows.stream().filter(flow -> flow.state() == state);
    }

    private static int demands(List<FlowResult> flows, State state) {
        return (int) in(flows, state)
                .mapToInt(flow -> flow.flow().demand())
                .distinct()
                .count();
    }
}
