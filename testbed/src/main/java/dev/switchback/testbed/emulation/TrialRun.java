package dev.switchback.testbed.emulation;

import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.InputException;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.internal.meter.FaultHistory;
import dev.switchback.testbed.internal.meter.Timeline;
import dev.switchback.testbed.measure.Flow;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One run from start to end: BFD alone until its packets are in flight, then traffic, the faults, the settling, and the
 * drain. The routers do the same whichever probes are sent, and however. Its own times run from the start of the traffic.
 */
final class TrialRun implements AutoCloseable {
    private static final long STEP_NS = 1_000_000;

    final EmulationSetup setup;
    final RunSpec spec;
    final FaultHistory history;
    final PacketAccounts accounts;
    final Timeline timeline;
    final EmulatedNetwork fabric;
    final List<String> warnings = new ArrayList<>();
    long durationNs;

    /** Whether the traffic ended, as it was told to, before the network had settled. */
    boolean cutShort;

    /** The mean rate of control packets on each arc. */
    double[] controlBps = {};

    private final Agenda agenda;
    private final List<BfdPhaseShifter> shifters = new ArrayList<>();
    private final List<CaptureRecorder> recorders = new ArrayList<>();
    private Map<Integer, WireFaults> wireFaults = Map.of();
    private @Nullable Runnable eachStep;
    private OptionalLong knownOriginNs = OptionalLong.empty();

    /**
     * Builds the network.
     *
     * @param probed the flows whose probes are sent one by one; null if trains carry them, which no rate limit polices
     * @param captures the folder for each node that is to be recorded
     */
    TrialRun(
            EmulationSetup setup,
            RunSpec spec,
            SpareParts spares,
            @Nullable List<Flow> probed,
            Map<Integer, Path> captures,
            boolean stepwise) {
        this.setup = setup;
        this.spec = spec;
        List<Flow> flows = probed == null ? List.of() : probed;
        history = new FaultHistory(setup.plan.network(), setup.warmNs(), setup.restartNs());
        spec.faults().forEach(history::add);
        accounts = new PacketAccounts(setup, flows, history);
        timeline = new Timeline(setup.signals);
        boolean policed = probed != null && setup.settings.probeSettings.trafficScale() > 0;
        SplittableRandom seeds = new SplittableRandom(
                new SplittableRandom(setup.settings.probeSettings.seed()).nextLong() + spec.trial());
        fabric = new EmulatedNetwork(setup, flows, accounts, spares.frames(), stepwise, node -> {
            CaptureRecorder recorder = null;
            if (captures.containsKey(node)) {
                recorder = new CaptureRecorder(
                        captures.get(node), setup.plan.routers().get(node), accounts);
                recorders.add(recorder);
            }
            EmulatedRouter router = new EmulatedRouter(setup, node, timeline, seeds.split(), spares, policed, recorder);
            router.rewritesTogether = spec.lastWrite();
            return router;
        });
        agenda = new Agenda(fabric);
        // They listen from the start, so that they know every session however early the first cut comes.
        spec.faults().stream()
                .filter(fault -> spec.phase().constructed())
                .flatMap(fault -> fault.target().links().stream())
                .distinct()
                .flatMapToInt(link -> IntStream.of(2 * link, 2 * link + 1))
                .flatMap(setup.wiring.members::spanArcs)
                .filter(arc -> fabric.wires[arc] != null)
                .forEach(arc -> {
                    BfdPhaseShifter shifter = new BfdPhaseShifter(setup, fabric, arc, agenda, spec.phase());
                    fabric.wires[arc].shifter = shifter;
                    shifters.add(shifter);
                });
    }

    boolean isRecorded() {
        return !recorders.isEmpty();
    }

    /** Switches the routers on. {@code progress} is told now and then for how many nanoseconds the traffic has run. */
    void start(LongConsumer progress) {
        fabric.progress = nowNs -> progress.accept(Math.max(0, nowNs - accounts.originNs));
        IntStream.range(0, fabric.schedulers.length).forEach(node -> fabric.setAlive(node, true));
    }

    /** Has the routers, which must just have been switched on, carry trains. */
    Trains sendTrains(List<Flow> added) {
        Tracer tracer = new Tracer(setup, node -> fabric.schedulers[node].router);
        Trains trains = new Trains(setup.intactPaths(tracer), added, tracer);
        Arrays.stream(fabric.schedulers)
                .forEach(scheduler -> scheduler.router.onChange(nowNs -> trains.routerChanged(scheduler.node, nowNs)));
        return trains;
    }

    /** Has something done after every millisecond, when all routers are at the same time. */
    void afterEachStep(Runnable action) {
        eachStep = action;
    }

    /** Lets the routers that the faults cannot reach sleep. It must come before {@link #start}. */
    void restIdleRouters(long originNs) {
        knownOriginNs = OptionalLong.of(originNs);
        fabric.wakeOnly(IdleRouters.awake(setup.plan.network(), spec.faults()));
    }

    boolean someSleep() {
        return knownOriginNs.isPresent();
    }

    /** Runs BFD alone until the first packet of every session has arrived, and returns that time. */
    long awaitFirstPackets() {
        knownOriginNs.ifPresent(fabric::runUntil);
        while (!someSleep() && !accounts.firstRoundArrived(fabric.nowNs())) {
            fabric.runUntil(fabric.nowNs() + STEP_NS);
        }
        return fabric.nowNs();
    }

    /** Runs to the end. */
    RunRecord play() {
        accounts.originNs = awaitFirstPackets();
        boolean timed = setup.settings.durationNs != Settings.UNSET;
        durationNs = timed ? setup.settings.durationNs : EventSchedule.NEVER;
        sendUntil(durationNs);
        scheduleFaults();
        SettlingDetector settling = new SettlingDetector(setup, fabric, timeline, history.endsLossy());
        boolean settled = timed || settle(settling);
        advanceTo(durationNs);
        cutShort = timed && !spec.faults().isEmpty() && !settling.isSettled();
        if (cutShort || !settled) {
            advanceTo(durationNs + setup.warmNs());
        }
        controlBps = Arrays.stream(fabric.wires)
                .mapToDouble(wire -> wire == null ? 0 : 8e9 * wire.controlBytes / fabric.nowNs())
                .toArray();
        fabric.stopControl();
        while (accounts.probesInFlight > 0) {
            fabric.runUntil(fabric.nowNs() + STEP_NS);
        }
        recorders.forEach(CaptureRecorder::commit);
        return new RunRecord(accounts.originNs, timeline, wireFaults);
    }

    /** When the network last changed, or the last round of probes began if that is earlier. */
    long steadyNs() {
        return Math.min(timeline.lastChangeNs() - accounts.originNs, durationNs - setup.roundNs);
    }

    @Override
    public void close() {
        fabric.close();
        recorders.forEach(CaptureRecorder::close);
    }

    private void scheduleFaults() {
        long originNs = accounts.originNs;
        wireFaults = WireFaults.of(setup, spec.faults(), originNs);
        List<EmulatedWire> hit = wireFaults.keySet().stream()
                .map(arc -> fabric.wires[arc])
                .filter(Objects::nonNull)
                .toList();
        hit.forEach(wire -> wire.faults = wireFaults.get(wire.arc));
        shifters.forEach(BfdPhaseShifter::schedule);
        for (Fault fault : spec.faults()) {
            agenda.at(originNs + fault.timeNs(), nowNs -> {
                timeline.fault(fault, nowNs);
                fault.target().nodes().forEach(node -> fabric.setAlive(node, fault.repair()));
            });
            for (EmulatedWire wire : hit) {
                if (fault.repair() && fault.target().nodes().contains(wire.from) && wire.shifter != null) {
                    wire.shifter.senderRestarts(originNs + fault.timeNs() + wire.delayNs);
                }
            }
        }
        for (EmulatedWire wire : hit) {
            Arrays.stream(Objects.requireNonNull(wire.faults).changesNs)
                    .forEach(timeNs -> agenda.at(timeNs, nowNs -> fabric.updateLight(wire)));
        }
    }

    /** Sends until the network has settled, and says whether it did. */
    private boolean settle(SettlingDetector settling) {
        advanceTo(spec.faults().stream().mapToLong(Fault::timeNs).reduce(setup.warmNs(), Math::max));
        boolean settled = settling.isSettled();
        while (!settled && !settling.hasTimedOut()) {
            advanceTo(nowNs() + STEP_NS);
            settled = settling.isSettled();
        }
        if (!settled) {
            warnings.add("The network had not settled after " + Units.show(nowNs() / 1e6)
                    + " ms, where the run ends. Set its length with --duration.");
        }
        durationNs = nowNs() + setup.roundNs;
        sendUntil(durationNs);
        return settled;
    }

    private void advanceTo(long timeNs) {
        if (timeNs > 2 * Fault.MAX_TIME_NS) {
            throw new InputException("the run would last for more than 2h", "Shorten its timers, or set --duration");
        }
        do {
            agenda.advanceTo(accounts.originNs + (eachStep == null ? timeNs : Math.min(timeNs, nowNs() + STEP_NS)));
            if (eachStep != null) {
                eachStep.run();
            }
        } while (nowNs() < timeNs);
    }

    private void sendUntil(long untilNs) {
        Arrays.stream(fabric.schedulers).forEach(scheduler -> scheduler.sendUntil(untilNs));
    }

    private long nowNs() {
        return fabric.nowNs() - accounts.originNs;
    }
}
