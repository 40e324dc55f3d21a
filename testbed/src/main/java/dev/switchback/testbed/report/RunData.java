package dev.switchback.testbed.report;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.verdict.Judge;
import dev.switchback.testbed.emulation.Result;
import dev.switchback.testbed.emulation.Snapshot;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.internal.meter.FaultState;
import dev.switchback.testbed.internal.text.Shell;
import dev.switchback.testbed.measure.Delivery;
import dev.switchback.testbed.measure.Event;
import dev.switchback.testbed.measure.Flow;
import dev.switchback.testbed.measure.FlowResult;
import dev.switchback.testbed.measure.FlowResult.State;
import dev.switchback.testbed.measure.OutageParts;
import dev.switchback.testbed.measure.Summary;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the page shows of one emulation.
 *
 * @param arguments the faults as options of {@code emulate}, quoted for a shell
 * @param settledMs a moment shortly before the first repair, if there is one
 * @param events how many the timeline had before it was cut short for the page
 * @param diedWithRouter the demands that were lost because one of their own ends failed
 * @param demandsByRouter for each router, how many of the affected demands start or end there
 * @param partsFlow the flow whose outage {@code parts} explains
 */
record RunData(
        String scenario,
        String arguments,
        VerdictData verdict,
        Summary summary,
        double durationMs,
        @Nullable Double settledMs,
        double bfdShare,
        List<Change> faults,
        List<Event> timeline,
        int events,
        Delivery delivery,
        OutageData outages,
        CostData cost,
        @Nullable OutageParts parts,
        @Nullable Flow partsFlow,
        List<FlowData> flows,
        int affectedDemands,
        long diedWithRouter,
        List<Integer> demandsByRouter,
        List<LoadData> loads,
        List<LoadData.LoadChange> loadChanges,
        List<String> assumptions,
        List<String> warnings,
        String digest) {
    private static final int MAX_ROUTER_EVENTS = 5000;

    /** A fault or a repair, with the links that lose frames and the nodes that are dead once it has happened. */
    record Change(double timeMs, boolean repair, String name, List<CutPlace> cuts, List<Integer> nodes) {}

    /** {@code at} is a share of the way from the link's source. */
    record CutPlace(int link, double at) {}

    static RunData of(Result result, Judge judge) {
        List<FlowResult> affected = result.affectedFlows();
        Collection<Flow> demands = affected.stream()
                .map(FlowResult::flow)
                .collect(Collectors.toMap(Flow::demand, flow -> flow, (first, other) -> first))
                .values();
        List<Event> timeline = result.timeline();
        return new RunData(
                result.scenario(),
                Shell.line(result.arguments()),
                VerdictData.of(judge, result, result.checks()),
                result.summary(),
                result.durationMs(),
                result.snapshots().stream()
                        .filter(snapshot -> snapshot.name().equals("failed"))
                        .map(Snapshot::timeMs)
                        .findFirst()
                        .orElse(null),
                result.worstBfdShare(),
                changes(result),
                IntStream.range(0, timeline.size())
                        .filter(at -> at < MAX_ROUTER_EVENTS || timeline.get(at).router() == null)
                        .mapToObj(timeline::get)
                        .toList(),
                timeline.size(),
                result.delivery(),
                outages(result.summary(), affected, Objects.requireNonNull(judge.maxOutageMs())),
                CostData.of(result.cost()),
                result.outageParts().orElse(null),
                result.worstFlow().map(FlowResult::flow).orElse(null),
                FlowData.of(result, affected),
                demands.size(),
                affected.stream()
                        .filter(flow -> flow.state() == State.END_FAILED)
                        .map(flow -> flow.flow().demand())
                        .distinct()
                        .count(),
                byRouter(result.network(), demands),
                LoadData.of(result.network(), result.walkedLoadsBps()),
                LoadData.changes(result.pathChanges()),
                result.assumptions(),
                result.warnings(),
                result.digest());
    }

    private static OutageData outages(Summary summary, List<FlowResult> affected, double targetMs) {
        Map<Ending, Long> fates = new EnumMap<>(Ending.class);
        fates.put(Ending.UNHARMED, (long) summary.flows() - affected.size());
        affected.forEach(flow -> fates.merge(FlowData.fate(flow, summary.worstOutageMs(), targetMs), 1L, Long::sum));
        return OutageData.of(
                affected.stream()
                        .filter(flow -> flow.state() != State.UNRECOVERED)
                        .mapToDouble(flow -> FlowData.timedMs(flow, summary.worstOutageMs())),
                fates);
    }

    private static List<Integer> byRouter(Network network, Collection<Flow> demands) {
        int[] counts = new int[network.nodes().size()];
        for (Flow demand : demands) {
            counts[demand.source()]++;
            counts[demand.target()]++;
        }
        return IntStream.of(counts).boxed().toList();
    }

    private static List<Change> changes(Result result) {
        Network network = result.network();
        FaultState state = new FaultState(network);
        Map<Integer, Double> places = new HashMap<>();
        List<Change> changes = new ArrayList<>();
        for (Fault fault : result.faults()) {
            state.apply(fault);
            if (!fault.repair()) {
                fault.target().links().forEach(link -> places.put(link, fault.place(network, 2 * link)));
            }
            changes.add(new Change(
                    fault.timeNs() / 1e6,
                    fault.repair(),
                    fault.subject(),
                    IntStream.range(0, network.links().size())
                            .filter(link -> state.loss(2 * link) > 0 || state.loss(2 * link + 1) > 0)
                            .mapToObj(link -> new CutPlace(link, places.getOrDefault(link, 0.5)))
                            .toList(),
                    IntStream.range(0, network.nodes().size())
                            .filter(state::isDead)
                            .boxed()
                            .toList()));
        }
        return changes;
    }
}
