package dev.switchback.testbed.emulation;

import dev.switchback.planner.internal.ToyTables;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.internal.meter.Summaries;
import dev.switchback.testbed.internal.meter.Timeline;
import dev.switchback.testbed.internal.text.Digests;
import dev.switchback.testbed.measure.FlowResult;
import dev.switchback.testbed.measure.Summary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Builds a result from a finished {@link TrialRun}. */
final class ResultAssembly {
    private ResultAssembly() {}

    /**
     * The result of one run.
     *
     * @param paths gives the run's trains
     * @param trainPasses how many frames of trains the engines took
     */
    static MeasuredResult of(
            TrialRun run,
            RunRecord record,
            ProbeOutcomes measured,
            Supplier<TrainLog> paths,
            long trainPasses,
            long runNs) {
        EmulationSetup setup = run.setup;
        Summary summary = measured.summary();
        if (summary.sent() != summary.delivered() + summary.lost()) {
            throw new IllegalStateException("the probes sent do not equal those delivered and dropped: " + summary);
        }
        String digest = Digests.of(Stream.of(measured.outcomeHash(), run.timeline.hash(), run.durationNs)
                .map(Long::toHexString)
                .toList());
        long perPacket = Arrays.stream(run.fabric.schedulers)
                .mapToLong(scheduler -> scheduler.router.perPacket())
                .sum();
        RunSpec spec = run.spec;
        ProgramTally programs = new ProgramTally();
        if (setup.settings.code.hasProgram()) {
            Arrays.stream(run.fabric.schedulers).forEach(scheduler -> scheduler.router.tallyProgram(programs));
        }
        List<String> warnings = warnings(run, summary);
        if (programs.failure != null) {
            warnings.add("The packet program threw " + programs.failure + ".");
        }
        List<MeasuredResult.ArcUse> arcs = run.someSleep() ? List.of() : arcs(run);
        return new MeasuredResult(
                setup,
                run.spec.faults(),
                summary,
                digest,
                run.durationNs / 1e6,
                run.timeline.events(record.originNs()),
                measured.affected(),
                measured.delivery(),
                details(setup, run.spec.faults(), run.durationNs, record, measured, paths),
                run.someSleep() ? new Lazy<>(() -> RunSeries.arcsAwake(setup, spec)) : () -> arcs,
                List.of(new Result.Trial(summary, digest)),
                Assumptions.of(setup, run.spec.faults(), run.isRecorded(), run.timeline.sawReplanning()),
                warnings,
                programs.counters,
                new MeasuredResult.Work(
                        measured.packetHops(),
                        run.accounts.enginePasses + trainPasses,
                        runNs,
                        run.fabric.pool.bytes(),
                        perPacket + measured.perPacket()));
    }

    private static MeasuredResult.Details details(
            EmulationSetup setup,
            List<Fault> faults,
            long durationNs,
            RunRecord record,
            ProbeOutcomes measured,
            Supplier<TrainLog> paths) {
        Supplier<Snapshots> snapshots =
                new Lazy<>(() -> new Snapshots(setup.plan.network(), paths.get(), measured.affected()));
        Optional<FlowResult> worst = Summaries.worstFlow(measured.affected());
        // Trains cannot retrace what a program chose for each probe.
        boolean retraced = !setup.settings.code.hasProgram();
        return new MeasuredResult.Details(
                measured.flows(),
                new Lazy<>(() -> snapshots.get().stages(setup, faults, durationNs)),
                new Lazy<>(() -> snapshots.get().changes(faults, durationNs)),
                worst,
                new Lazy<>(() -> worst.filter(flow -> retraced)
                        .map(flow -> OutageBreakdown.of(
                                setup, record, flow, paths.get().trainsOf(flow.flow())))),
                new Lazy<>(() -> retraced
                        ? CostCounter.disturbedFlows(
                                measured.affected(), faults, paths, setup.settings.probeSettings.flowsPerDemand())
                        : measured.affected().stream()
                                .filter(flow -> flow.state() == FlowResult.State.MOVED)
                                .count()),
                null);
    }

    static List<MeasuredResult.ArcUse> arcs(TrialRun run) {
        return IntStream.range(0, run.setup.plan.network().arcCount())
                .mapToObj(arc -> run.setup
                        .wiring
                        .members
                        .spanArcs(arc)
                        .mapToObj(member -> use(run, member))
                        .reduce(MeasuredResult.ArcUse::beside)
                        .orElseThrow())
                .toList();
    }

    private static MeasuredResult.ArcUse use(TrialRun run, int arc) {
        EmulatedWire wire = run.fabric.wires[arc];
        if (wire == null) {
            return new MeasuredResult.ArcUse(0, 0, 0, 0);
        }
        double share = run.controlBps[arc] / run.setup.capacityBps(arc);
        return new MeasuredResult.ArcUse(
                run.controlBps[arc], share, wire.queueDrops, Math.round(wire.longestWaitNs) / 1e6);
    }

    private static List<String> warnings(TrialRun run, Summary summary) {
        List<String> warnings = new ArrayList<>(run.warnings);
        if (summary.flows() == 0) {
            warnings.add("The plan carries no demand, so no outage can show.");
        }
        if (run.cutShort && summary.unrecoveredDemands() > 0) {
            warnings.add(
                    "The traffic ended before the network had settled, so unrecovered demands may yet recover. Raise --duration, or leave it out.");
        }
        if (summary.untimedFlows() > 0) {
            warnings.add(summary.untimedFlows() + " flows lost frames but send too rarely to time an outage, and count"
                    + " only in flows.csv. Let them send more often, or for longer.");
        }
        if (run.isRecorded()
                && (run.timeline.sawReplanning()
                        || run.setup.settings.probeSettings.trafficScale() > 0
                        || run.setup.plan.routers().stream().anyMatch(EmulatedRouter::hasRateLimits))) {
            warnings.add("A replay of the capture has the plan's own tables and unscaled rate limits, and may differ.");
        }
        if (run.isRecorded() && run.setup.rewritesInOrder && !run.spec.lastWrite()) {
            warnings.add(
                    "A replay of the capture switches all entries at once, and may differ while the device is writing.");
        }
        ToyTables.warning(run.setup.plan, run.setup.settings.devices).ifPresent(warnings::add);
        if (run.timeline.isTruncated()) {
            warnings.add("The timeline holds only " + Timeline.MAX_EVENTS + " of the routers' events.");
        }
        return warnings;
    }
}
