package dev.switchback.testbed.emulation;

import dev.switchback.control.internal.text.Units;
import dev.switchback.planner.scheme.Budget;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.internal.meter.ProbeSettings;
import dev.switchback.testbed.measure.Flow;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Makes all the runs of one emulation, which are its constructed worst cases and its random trials, and joins them. */
final class RunSeries {
    private final EmulationSetup setup;
    private final SpareParts spares;
    private final List<Fault> faults;
    private final Map<Integer, Path> captures;
    private final boolean stepwise;
    private final Budget budget;
    private final List<String> warnings = new ArrayList<>();

    /** The flows for legs that only the faults bring into use. */
    private List<Flow> added = List.of();

    /** With {@code stepwise}, all routers advance one instant at a time. That is slower, and must give the same result. */
    RunSeries(
            EmulationSetup setup,
            SpareParts spares,
            List<Fault> faults,
            Map<Integer, Path> captures,
            boolean stepwise,
            Consumer<String> progress) {
        this.setup = setup;
        this.spares = spares;
        this.faults = setup.timed(faults);
        this.captures = captures;
        this.stepwise = stepwise;
        budget = new Budget(Long.MAX_VALUE, progress);
    }

    MeasuredResult run() {
        Settings settings = setup.settings;
        if (!faults.isEmpty() && faults.get(0).timeNs() < setup.warmNs() - EmulationSetup.WARM_STEP_NS) {
            warnings.add("The first fault comes before every flow has delivered a probe, so an outage may be"
                    + " understated. Put it at " + Units.show(setup.warmNs() / 1e6) + " ms or later.");
        }
        List<RunSpec> specs = new ArrayList<>(setup.worstCase ? construct() : List.of());
        int constructed = specs.size();
        if (constructed == 0 || settings.trials > 1) {
            IntStream.range(0, settings.trials)
                    .forEach(trial -> specs.add(new RunSpec(faults, BfdPhase.RANDOM, trial)));
        }
        RunJoiner joiner = new RunJoiner(constructed);
        boolean needsCurve = constructed > 0 && setup.rewritesInOrder && !faults.isEmpty();
        if (specs.size() == 1 && !needsCurve) {
            long totalMs = Math.max(0, settings.durationNs / 1_000_000);
            joiner.add(measure(
                    specs.get(0),
                    captures,
                    nowNs -> budget.progress("Milliseconds emulated", nowNs / 1_000_000, totalMs)));
            return joiner.join(warnings);
        }
        for (int i = 0; i < specs.size(); i++) {
            budget.progress("Runs", i, specs.size());
            joiner.add(measure(specs.get(i), Map.of(), nowNs -> {}));
        }
        if (needsCurve) {
            joiner.addInOrder(measure(specs.get(joiner.worstIndex()).inOrder(), Map.of(), nowNs -> {}));
        }
        if (!captures.isEmpty()) {
            joiner.replaceWorst(measure(specs.get(joiner.worstIndex()), captures, nowNs -> {}));
        }
        return joiner.join(warnings);
    }

    /** Why the probes of a run depend on each other, so that trains cannot carry them. */
    static Optional<String> obstacleToTrains(Settings settings, List<Fault> faults, boolean captured) {
        if (settings.probeSettings.trafficScale() > 0) {
            return Optional.of("they share queues and rate limits");
        }
        if (settings.code.hasProgram()) {
            return Optional.of("a packet program sees each of them");
        }
        if (settings.probeSettings.burst() > 1) {
            return Optional.of("they come in bursts");
        }
        if (faults.stream().anyMatch(fault -> fault.loss() < 1)) {
            return Optional.of("a link loses them at random");
        }
        return captured ? Optional.of("a router is recorded") : Optional.empty();
    }

    private List<RunSpec> construct() {
        WorstCase worstCase = new WorstCase(setup, faults);
        TrainLog pilot = null;
        if (setup.searchesLegs || worstCase.needsPaths()) {
            OptionalLong originNs = spares.idle.originNs(setup, 0, spares);
            try (TrialRun run = new TrialRun(setup, worstCase.pilot(), spares, null, Map.of(), false)) {
                originNs.ifPresent(run::restIdleRouters);
                run.start(nowNs -> {});
                Trains trains = run.sendTrains(List.of());
                LegCoverage search = new LegCoverage(setup, trains.tracer, trains.intact.flows);
                if (setup.searchesLegs) {
                    trains.inform(search);
                    run.afterEachStep(() -> search.run(trains::add));
                }
                RunRecord record = run.play();
                pilot = worstCase.needsPaths() ? trains.finish(record.wireFaults(), record.originNs()) : null;
                added = List.copyOf(search.found);
                if (search.demandsWithUnreachedLegs() + setup.demandsWithUnreachedLegs() > 0) {
                    warnings.add("No flow could be found for some legs, among " + ProbeSettings.MAX_FLOWS_PER_DEMAND
                            + " of each demand, so they were not tried. The hash may not read the UDP ports there.");
                }
            }
        }
        List<RunSpec> runs = worstCase.runs(pilot);
        warnings.addAll(worstCase.warnings);
        return runs;
    }

    private MeasuredResult measure(RunSpec spec, Map<Integer, Path> folders, LongConsumer progress) {
        boolean oneByOne = setup.settings.everyProbe
                || obstacleToTrains(setup.settings, faults, !folders.isEmpty()).isPresent();
        List<Flow> probed = oneByOne ? FlowLists.merged(setup.intactFlows(), added) : null;
        OptionalLong originNs = spares.idle.originNs(setup, spec.trial(), spares);
        try (TrialRun run = new TrialRun(setup, spec, spares, probed, folders, stepwise)) {
            if (!oneByOne) {
                originNs.ifPresent(run::restIdleRouters);
            }
            run.start(progress);
            long startNs = System.nanoTime();
            if (oneByOne) {
                RunRecord record = run.play();
                ProbeOutcomes measured = run.accounts.measure(run);
                return ResultAssembly.of(
                        run, record, measured, pathsOf(setup, spec, added), 0, System.nanoTime() - startNs);
            }
            Trains trains = run.sendTrains(added);
            RunRecord record = run.play();
            TrainLog paths = trains.finish(record.wireFaults(), record.originNs());
            ProbeOutcomes measured = TrainMeter.measure(run, paths);
            return ResultAssembly.of(
                    run, record, measured, () -> paths, trains.tracer.passes, System.nanoTime() - startNs);
        }
    }

    /**
     * Single probes leave no record of their ways. The routers do the same in any run of one specification, so trains
     * show those ways, if anybody asks for them.
     */
    private static Supplier<TrainLog> pathsOf(EmulationSetup setup, RunSpec spec, List<Flow> added) {
        return new Lazy<>(() -> withTrains(setup, spec, added, (run, paths) -> paths));
    }

    /** What the links carry in a run if no router sleeps. */
    static List<MeasuredResult.ArcUse> arcsAwake(EmulationSetup setup, RunSpec spec) {
        return withTrains(setup, spec, List.of(), (run, paths) -> ResultAssembly.arcs(run));
    }

    /** The way of the first flow's last probe. */
    static Trace traceAtEnd(EmulationSetup setup, RunSpec spec) {
        return withTrains(
                setup,
                spec,
                List.of(),
                (run, paths) -> Train.at(
                                paths.trainsOf(setup.flows.get(0)), Math.max(0, run.durationNs - setup.roundNs))
                        .trace(setup.wiring.members));
    }

    private static <T> T withTrains(
            EmulationSetup setup, RunSpec spec, List<Flow> added, BiFunction<TrialRun, TrainLog, T> reader) {
        try (SpareParts parts = new SpareParts();
                TrialRun run = new TrialRun(setup, spec, parts, null, Map.of(), false)) {
            run.start(nowNs -> {});
            Trains trains = run.sendTrains(added);
            RunRecord record = run.play();
            return reader.apply(run, trains.finish(record.wireFaults(), record.originNs()));
        }
    }
}
