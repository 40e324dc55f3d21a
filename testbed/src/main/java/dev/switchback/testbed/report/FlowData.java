package dev.switchback.testbed.report;

import dev.switchback.testbed.emulation.Result;
import dev.switchback.testbed.emulation.Snapshot;
import dev.switchback.testbed.emulation.Trace;
import dev.switchback.testbed.measure.Flow;
import dev.switchback.testbed.measure.FlowResult;
import dev.switchback.testbed.measure.FlowResult.State;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What the page shows of one flow, which stands for its demand.
 *
 * @param outageMs null if it had none, or sends too rarely for one to count
 * @param lostBits its lost probes, as the traffic that they stand for
 * @param listed whether it is among the worst of all. The others are there for their routers' details
 * @param paths each different way that its probes took, if they were traced
 * @param moves when it began to take which of those
 */
record FlowData(
        int source,
        int target,
        String state,
        boolean affected,
        boolean listed,
        @Nullable Double outageStartMs,
        @Nullable Double outageMs,
        long lostBits,
        @Nullable Double reversionMs,
        double addedDelayMs,
        long reordered,
        List<TracedPath> paths,
        List<Move> moves) {
    private static final int MAX_LISTED = 500;
    private static final int MAX_FOR_EACH_ROUTER = 8;

    record TracedPath(List<Trace.Hop> hops, String fate) {
        /** Two probes on one way differ in how long they queued. */
        private List<Object> identity() {
            return List.of(
                    fate,
                    hops.stream()
                            .map(hop -> List.of(hop.node(), hop.arc(), hop.labelsOut()))
                            .toList());
        }
    }

    record Move(double timeMs, int path) {}

    /** A flow's ways, gathered in the order of time. */
    private static final class PathHistory {
        final List<TracedPath> ways = new ArrayList<>();
        final List<Move> moves = new ArrayList<>();
        private final Map<List<Object>, Integer> numbers = new HashMap<>();

        void add(double timeMs, Trace trace) {
            TracedPath way = new TracedPath(trace.hops(), trace.fate());
            int number = numbers.computeIfAbsent(way.identity(), unused -> ways.size());
            if (number == ways.size()) {
                ways.add(way);
            }
            if (moves.isEmpty() || moves.get(moves.size() - 1).path != number) {
                moves.add(new Move(timeMs, number));
            }
        }
    }

    /** The worst flow of each of the worst demands, of each router's worst, and of those that were traced; worst first. */
    static List<FlowData> of(Result result, List<FlowResult> affected) {
        Map<Flow, PathHistory> histories = new LinkedHashMap<>();
        for (Snapshot moment : result.pathChanges()) {
            moment.traces().stream()
                    .filter(trace -> !trace.hops().isEmpty())
                    .forEach(trace -> histories
                            .computeIfAbsent(trace.flow(), unused -> new PathHistory())
                            .add(moment.timeMs(), trace));
        }
        double worstMs = result.summary().worstOutageMs();
        Comparator<FlowResult> severity = Comparator.comparing((FlowResult flow) -> flow.state() == State.UNRECOVERED)
                .thenComparingDouble(flow -> flow.state() == State.UNRECOVERED ? 0 : timedMs(flow, worstMs))
                .thenComparingLong(FlowData::lostBits);
        Comparator<FlowResult> tracedFirst = Comparator.comparing(
                        (FlowResult flow) -> histories.containsKey(flow.flow()))
                .thenComparing(severity);
        Map<Integer, FlowResult> byDemand = new LinkedHashMap<>();
        (affected.isEmpty()
                        ? result.flows().stream().filter(flow -> histories.containsKey(flow.flow()))
                        : affected.stream())
                .forEach(flow -> byDemand.merge(flow.flow().demand(), flow, BinaryOperator.maxBy(tracedFirst)));
        int[] byRouter = new int[result.network().nodes().size()];
        List<FlowData> shown = new ArrayList<>();
        for (FlowResult flow : byDemand.values().stream()
                .sorted(severity.reversed().thenComparing(tracedFirst.reversed()))
                .toList()) {
            boolean listed = shown.size() < MAX_LISTED;
            int fewest = Math.min(
                    byRouter[flow.flow().source()]++, byRouter[flow.flow().target()]++);
            if (listed || fewest < MAX_FOR_EACH_ROUTER || histories.containsKey(flow.flow())) {
                shown.add(of(flow, worstMs, listed, histories.getOrDefault(flow.flow(), new PathHistory())));
            }
        }
        return shown;
    }

    private static FlowData of(FlowResult result, double worstMs, boolean listed, PathHistory history) {
        FlowResult.Outage outage = timedMs(result, worstMs) > 0 ? result.outage() : null;
        return new FlowData(
                result.flow().source(),
                result.flow().target(),
                result.state().id(),
                result.state() != State.UNAFFECTED,
                listed,
                outage == null ? null : outage.startMs(),
                outage == null ? null : outage.lengthMs(),
                lostBits(result),
                result.reversionMs(),
                result.addedDelayMs(),
                result.reordered(),
                history.ways,
                history.moves);
    }

    /** A gap longer than the run's worst outage is one that the run did not count, since the flow sends too rarely. */
    static double timedMs(FlowResult flow, double worstMs) {
        return flow.outageMs() > worstMs ? 0 : flow.outageMs();
    }

    private static long lostBits(FlowResult flow) {
        return Math.round(flow.flow().rateBps() * flow.lossOverRateMs() / 1e3);
    }

    static Ending fate(FlowResult flow, double worstMs, double targetMs) {
        if (flow.state() == State.UNRECOVERED) {
            return Ending.LOST;
        }
        if (timedMs(flow, worstMs) > targetMs) {
            return Ending.LATE;
        }
        return switch (flow.state()) {
            case PARTITIONED, END_FAILED -> Ending.CUT_OFF;
            case UNAFFECTED, MOVED -> Ending.UNHARMED;
            case RECOVERED, UNRECOVERED, UNKNOWN -> timedMs(flow, worstMs) > 0 ? Ending.GOOD : Ending.UNTIMED;
        };
    }
}
