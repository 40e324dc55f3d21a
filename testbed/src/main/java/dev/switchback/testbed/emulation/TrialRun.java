package dev.switchback.testbed.emulation;

import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.InputException;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.internal.meter.FaultState;
import dev.switchback.testbed.internal.meter.Timeline;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.function.LongConsumer;

/**
 * One trial from start to end: BFD alone until its packets are in flight, then traffic, the faults, the settling, and
 * the drain. Its own times run from the start of the traffic.
 */
final class TrialRun implements AutoCloseable {
    private static final long STEP_NS = 1_000_000;

    final EmulationSetup setup;
    final PacketAccounts accounts;
    final Timeline timeline;
    final FaultState faultState;
    final EmulatedNetwork fabric;
    final List<Fault> applied = new ArrayList<>();
    final List<String> warnings = new ArrayList<>();
    long durationNs;

    /** Whether the traffic ended, as it was told to, before the network had settled. */
    boolean cutShort;

    private final List<CaptureRecorder> recorders = new ArrayList<>();
    private final PriorityQueue<Step> steps =
            new PriorityQueue<>(Comparator.comparingLong(Step::timeNs).thenComparingInt(Step::order));
    private int scheduled;

    private record Step(long timeNs, int order, Runnable action) {}

    /** {@code captures} gives the folder for each node that is to be recorded. */
    TrialRun(EmulationSetup setup, int trial, Map<Integer, Path> captures, boolean stepwise) {
        this.setup = setup;
        accounts = new PacketAccounts(setup);
        timeline = new Timeline(setup.plan);
        faultState = new FaultState(setup.plan.network());
        SplittableRandom seeds =
                new SplittableRandom(new SplittableRandom(setup.settings.probeSettings.seed()).nextLong() + trial);
        fabric = new EmulatedNetwork(setup, accounts, stepwise, node -> {
            CaptureRecorder recorder = null;
            if (captures.containsKey(node)) {
                recorder = new CaptureRecorder(
                        captures.get(node), setup.plan.routers().get(node), accounts);
                recorders.add(recorder);
            }
            return new EmulatedRouter(setup, node, timeline, seeds.split(), recorder);
        });
    }

    boolean isRecorded() {
        return !recorders.isEmpty();
    }

    /** Switches the routers on. {@code progress} is told now and then for how many nanoseconds the traffic has run. */
    void start(LongConsumer progress) {
        fabric.progress = nowNs -> progress.accept(Math.max(0, nowNs - accounts.originNs));
        fabric.applyFaults(faultState);
    }

    /** Runs to the end. The faults are in the order of time, those with none first. */
    void play(List<Fault> faults) {
        while (!accounts.firstRoundArrived(fabric.nowNs())) {
            fabric.runUntil(fabric.nowNs() + STEP_NS);
        }
        accounts.originNs = fabric.nowNs();
        durationNs = setup.settings.durationNs == Settings.UNSET ? EventSchedule.NEVER : setup.settings.durationNs;
        sendUntil(durationNs);
        accounts.snapshotLog.start(SnapshotLog.BEFORE, 0);
        faults.stream()
                .filter(fault -> fault.timeNs() != Fault.ONCE_WARM)
                .forEach(fault -> at(fault.timeNs(), () -> apply(fault)));
        if (setup.settings.durationNs != Settings.UNSET) {
            at(Math.max(0, durationNs - setup.roundNs), () -> accounts.snapshotLog.start(SnapshotLog.AFTER, nowNs()));
        }
        warmUp(faults);
        while (!steps.isEmpty()) {
            advanceTo(steps.peek().timeNs());
        }
        if (setup.settings.durationNs == Settings.UNSET) {
            settle();
        }
        advanceTo(Math.max(nowNs(), durationNs));
        cutShort = setup.settings.durationNs != Settings.UNSET
                && !applied.isEmpty()
                && !new SettlingDetector(setup, fabric, timeline, faultState.isLossy()).isSettled();
        while (accounts.probesInFlight > 0) {
            advanceTo(nowNs() + STEP_NS);
        }
        recorders.forEach(CaptureRecorder::commit);
    }

    @Override
    public void close() {
        fabric.close();
        recorders.forEach(CaptureRecorder::close);
    }

    private void warmUp(List<Fault> faults) {
        while (nowNs() < setup.roundNs || accounts.snapshotLog.awaitsFirstProbes()) {
            advanceTo(nowNs() + STEP_NS);
        }
        long warmNs = nowNs();
        if (!applied.isEmpty() && applied.get(0).timeNs() < warmNs - STEP_NS) {
            warnings.add("The first fault comes before every flow has delivered a probe, so an outage may be"
                    + " understated. Put it at " + Units.show(warmNs / 1e6) + " ms or later.");
        }
        faults.stream().filter(fault -> fault.timeNs() == Fault.ONCE_WARM).forEach(fault -> apply(fault.at(warmNs)));
        // The marked probes must have crossed the network by the time of the repair.
        faults.stream()
                .filter(Fault::repair)
                .findFirst()
                .filter(repair -> repair.timeNs() > warmNs)
                .ifPresent(repair -> {
                    long lastFaultNs = faults.stream()
                            .filter(fault -> fault.timeNs() < repair.timeNs())
                            .mapToLong(Fault::timeNs)
                            .reduce(warmNs, Math::max);
                    at(
                            Math.max(lastFaultNs, repair.timeNs() - 2 * warmNs),
                            () -> accounts.snapshotLog.start(SnapshotLog.FAILED, nowNs()));
                });
    }

    private void settle() {
        SettlingDetector settling = new SettlingDetector(setup, fabric, timeline, faultState.isLossy());
        while (!settling.isSettled()) {
            if (settling.hasTimedOut()) {
                warnings.add("The network had not settled after " + Units.show(nowNs() / 1e6)
                        + " ms, where the run ends. Set its length with --duration.");
                break;
            }
            advanceTo(nowNs() + STEP_NS);
        }
        accounts.snapshotLog.start(SnapshotLog.AFTER, nowNs());
        durationNs = nowNs() + setup.roundNs;
        sendUntil(durationNs);
    }

    private void apply(Fault fault) {
        if (fault.timeNs() >= durationNs) {
            throw new InputException(
                    Spelling.quote(fault.text()) + " comes after the traffic has ended", "Raise --duration");
        }
        faultState.apply(fault);
        applied.add(fault);
        timeline.fault(fault, fabric.nowNs());
        accounts.meter.mark(fault.repair(), nowNs());
        fabric.applyFaults(faultState);
    }

    private void advanceTo(long timeNs) {
        if (timeNs > 2 * Fault.MAX_TIME_NS) {
            throw new InputException("the run would last for more than 2h", "Shorten its timers, or set --duration");
        }
        while (!steps.isEmpty() && steps.peek().timeNs() <= timeNs) {
            Step step = steps.remove();
            fabric.runUntil(accounts.originNs + step.timeNs());
            step.action().run();
        }
        fabric.runUntil(accounts.originNs + timeNs);
    }

    private void at(long timeNs, Runnable action) {
        steps.add(new Step(timeNs, scheduled++, action));
    }

    private void sendUntil(long untilNs) {
        Arrays.stream(fabric.schedulers).forEach(scheduler -> scheduler.sendUntil(untilNs));
    }

    private long nowNs() {
        return fabric.nowNs() - accounts.originNs;
    }
}
