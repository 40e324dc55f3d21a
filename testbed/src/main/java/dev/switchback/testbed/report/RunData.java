package dev.switchback.testbed.report;

import dev.switchback.control.plan.Network;
import dev.switchback.testbed.emulation.Result;
import dev.switchback.testbed.emulation.Snapshot;
import dev.switchback.testbed.emulation.Trace;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.internal.meter.FaultState;
import dev.switchback.testbed.internal.text.Shell;
import dev.switchback.testbed.measure.Delivery;
import dev.switchback.testbed.measure.Event;
import dev.switchback.testbed.measure.Flow;
import dev.switchback.testbed.measure.FlowResult;
import dev.switchback.testbed.measure.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the page shows of one emulation.
 *
 * @param arguments the faults as options of {@code emulate}, quoted for a shell
 * @param flows the worst of those that were affected
 * @param followed the flows whose paths are known, the worst first
 */
record RunData(
        String scenario,
        String arguments,
        Summary summary,
        double durationMs,
        double bfdShare,
        List<Change> faults,
        List<Event> timeline,
        Delivery delivery,
        OutageData outages,
        List<Row> flows,
        List<Loads> snapshots,
        List<Followed> followed,
        List<String> assumptions,
        List<String> warnings,
        String digest) {
    private static final int MAX_FLOWS = 500;

    /** A fault or a repair, with the arcs that lose frames and the nodes that are dead once it has happened. */
    record Change(double timeMs, boolean repair, String name, List<Integer> arcs, List<Integer> nodes) {}

    record Row(
            int source,
            int target,
            int number,
            String state,
            @Nullable Double outageStartMs,
            @Nullable Double outageMs,
            double lossOverRateMs,
            @Nullable Double reversionMs,
            double addedDelayMs,
            long reordered) {
        static Row of(FlowResult result) {
            FlowResult.Outage outage = result.outage();
            return new Row(
                    result.flow().source(),
                    result.flow().target(),
                    result.flow().number(),
                    result.state().id(),
                    outage == null ? null : outage.startMs(),
                    outage == null ? null : outage.lengthMs(),
                    result.lossOverRateMs(),
                    result.reversionMs(),
                    result.addedDelayMs(),
                    result.reordered());
        }
    }

    record Loads(String name, double timeMs, List<Long> loadsBps) {
        static Loads of(Snapshot snapshot) {
            return new Loads(
                    snapshot.name(),
                    snapshot.timeMs(),
                    snapshot.loadsBps().stream().map(Math::round).toList());
        }
    }

    /** A flow with its trace in each snapshot, or null where it sent no probe for one. */
    record Followed(Row flow, List<@Nullable Trace> traces) {}

    static RunData of(Result result) {
        return new RunData(
                result.scenario(),
                Shell.line(result.arguments()),
                result.summary(),
                result.durationMs(),
                result.worstBfdShare(),
                changes(result),
                result.timeline(),
                result.delivery(),
                OutageData.of(
                        in(result, FlowResult.State.RECOVERED).mapToDouble(FlowResult::outageMs),
                        in(result, FlowResult.State.UNRECOVERED).count()),
                result.flows().stream()
                        .filter(flow -> flow.state() != FlowResult.State.UNAFFECTED)
                        .sorted(FlowResult.SEVERITY.reversed())
                        .limit(MAX_FLOWS)
                        .map(Row::of)
                        .toList(),
                result.snapshots().stream().map(Loads::of).toList(),
                followed(result),
                result.assumptions(),
                result.warnings(),
                result.digest());
    }

    private static List<Change> changes(Result result) {
        Network network = result.network();
        FaultState faultState = new FaultState(network);
        List<Change> changes = new ArrayList<>();
        for (Fault fault : result.faults()) {
            faultState.apply(fault);
            changes.add(new Change(
                    fault.timeNs() / 1e6,
                    fault.repair(),
                    fault.subject(),
                    IntStream.range(0, network.arcCount())
                            .filter(arc -> faultState.loss(arc) > 0)
                            .boxed()
                            .toList(),
                    IntStream.range(0, network.nodes().size())
                            .filter(faultState::isDead)
                            .boxed()
                            .toList()));
        }
        return changes;
    }

    private static Stream<FlowResult> in(Result result, FlowResult.State state) {
        return result.flows().stream().filter(flow -> flow.state() == state);
    }

    private static List<Followed> followed(Result result) {
        List<Map<Flow, Trace>> traces = result.snapshots().stream()
                .map(snapshot -> snapshot.traces().stream().collect(Collectors.toMap(Trace::flow, trace -> trace)))
                .toList();
        return result.flows().stream()
                .filter(flow -> traces.stream().anyMatch(known -> known.containsKey(flow.flow())))
                .sorted(FlowResult.SEVERITY.reversed())
                .map(flow -> new Followed(
                        Row.of(flow),
                        traces.stream().map(known -> known.get(flow.flow())).toList()))
                .toList();
    }
}
