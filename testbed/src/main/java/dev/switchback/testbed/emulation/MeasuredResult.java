package dev.switchback.testbed.emulation;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.verdict.Finding;
import dev.switchback.planner.verify.ScenarioCheck;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.internal.fault.Faults;
import dev.switchback.testbed.internal.meter.ResultCsv;
import dev.switchback.testbed.internal.verdict.RunFindings;
import dev.switchback.testbed.measure.Delivery;
import dev.switchback.testbed.measure.Event;
import dev.switchback.testbed.measure.FailoverCost;
import dev.switchback.testbed.measure.FlowResult;
import dev.switchback.testbed.measure.OutageParts;
import dev.switchback.testbed.measure.Summary;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The implementation of {@link Result}, with some counters that only tests read. {@code arcs} are in the order of the
 * network's arcs.
 */
record MeasuredResult(
        EmulationSetup setup,
        List<Fault> faults,
        Summary summary,
        String digest,
        double durationMs,
        List<Event> timeline,
        List<FlowResult> affectedFlows,
        Delivery delivery,
        Details details,
        Supplier<List<ArcUse>> arcs,
        List<Result.Trial> trials,
        List<String> assumptions,
        List<String> warnings,
        Map<String, Long> counted,
        Work work)
        implements Result {
    MeasuredResult {
        faults = List.copyOf(faults);
        timeline = List.copyOf(timeline);
        affectedFlows = List.copyOf(affectedFlows);
        trials = List.copyOf(trials);
        assumptions = List.copyOf(assumptions);
        warnings = List.copyOf(warnings);
    }

    /**
     * What is worked out only if it is asked for, which a sweep mostly does not.
     *
     * @param flowsInOrder the affected flows of the worst case when it is run again with the device's writes in order
     */
    record Details(
            Supplier<List<FlowResult>> flows,
            Supplier<List<Snapshot>> snapshots,
            Supplier<List<Snapshot>> pathChanges,
            Optional<FlowResult> worstFlow,
            Supplier<Optional<OutageParts>> outageParts,
            Supplier<Long> disturbedFlows,
            @Nullable List<FlowResult> flowsInOrder) {}

    /**
     * What one direction of a link carried over the whole run.
     *
     * @param controlBps the mean rate of BFD packets and notices
     * @param controlShare that rate over the link's unscaled capacity
     * @param longestQueueMs the longest that a frame waited, which is 0 without scaled traffic
     */
    record ArcUse(double controlBps, double controlShare, long queueDrops, double longestQueueMs) {
        /** Of two members of a bundle together. */
        ArcUse beside(ArcUse other) {
            return new ArcUse(
                    controlBps + other.controlBps,
                    Math.max(controlShare, other.controlShare),
                    queueDrops + other.queueDrops,
                    Math.max(longestQueueMs, other.longestQueueMs));
        }
    }

    /**
     * What the trials cost together.
     *
     * @param packetHops how often a probe was sent onto a link
     * @param enginePasses how many frames the engines took, control packets included
     * @param runNs the time on the wall clock, without building the routers; the one figure that is not reproducible
     * @param frameBytes the most off-heap memory that frames in flight took
     * @param perPacket how many of the engines' frames took the per-packet path
     */
    record Work(long packetHops, long enginePasses, long runNs, long frameBytes, long perPacket) {
        Work plus(Work other) {
            return new Work(
                    packetHops + other.packetHops,
                    enginePasses + other.enginePasses,
                    runNs + other.runNs,
                    Math.max(frameBytes, other.frameBytes),
                    perPacket + other.perPacket);
        }
    }

    @Override
    public Network network() {
        return setup.plan.network();
    }

    @Override
    public List<FlowResult> flows() {
        return details.flows().get();
    }

    @Override
    public List<Snapshot> snapshots() {
        return details.snapshots().get();
    }

    @Override
    public List<Snapshot> pathChanges() {
        return details.pathChanges().get();
    }

    @Override
    public Optional<FlowResult> worstFlow() {
        return details.worstFlow();
    }

    @Override
    public Optional<OutageParts> outageParts() {
        return details.outageParts().get();
    }

    @Override
    public FailoverCost cost() {
        return setup.costs.of(
                timeline,
                Objects.requireNonNullElse(details.flowsInOrder(), affectedFlows),
                summary,
                details.disturbedFlows().get());
    }

    @Override
    public double checkableMs() {
        boolean allAlike = setup.settings.probeSettings.trafficScale() == 0;
        // A gap that was open when the traffic started might have begun up to a path's delay earlier.
        double unseenMs = affectedFlows.stream()
                .filter(flow -> flow.outage() != null && flow.outage().startMs() < 0 && !faults.isEmpty())
                .mapToDouble(flow ->
                        flow.outageMs() + (setup.warmNs() - faults.get(0).timeNs()) / 1e6)
                .max()
                .orElse(0);
        return Math.max(unseenMs, RunFindings.resolutionMs(allAlike ? affectedFlows : flows(), summary, faults));
    }

    @Override
    public int sampledDemands() {
        return setup.sampledDemands();
    }

    @Override
    public String scenario() {
        return Faults.scenario(faults);
    }

    @Override
    public List<String> arguments() {
        return Faults.arguments(faults);
    }

    @Override
    public List<List<Double>> walkedLoadsBps() {
        return setup.walks.loadsBps(faults());
    }

    @Override
    public List<ScenarioCheck> checks() {
        return setup.walks.ofRun(scenario(), faults);
    }

    @Override
    public List<Finding> findings() {
        List<Finding> findings = RunFindings.of(scenario(), summary, checkableMs(), checks(), sampledDemands());
        return programCounters().isPresent() ? RunFindings.underProgram(findings) : findings;
    }

    @Override
    public Optional<Map<String, Long>> programCounters() {
        return setup.settings.code.hasProgram() ? Optional.of(Collections.unmodifiableMap(counted)) : Optional.empty();
    }

    @Override
    public double worstBfdShare() {
        return arcs.get().stream().mapToDouble(ArcUse::controlShare).max().orElse(0);
    }

    @Override
    public long perPacket() {
        return work.perPacket();
    }

    @Override
    public long packetHops() {
        return work.packetHops();
    }

    @Override
    public long runNs() {
        return work.runNs();
    }

    @Override
    public void writeCsv(Path folder, String replay) {
        StringBuilder rows = new StringBuilder();
        for (int i = 0; i < trials.size(); i++) {
            String name = scenario() + (trials.size() > 1 ? " (trial " + (i + 1) + ")" : "");
            rows.append(ResultCsv.scenario(
                    name, trials.get(i).summary(), trials.get(i).digest(), replay));
        }
        ResultCsv.write(folder, rows.toString(), out -> ResultCsv.flows(scenario(), network(), flows(), out));
    }

    @Override
    public String toString() {
        return scenario() + ": " + summary;
    }
}
