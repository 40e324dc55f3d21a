package dev.switchback.control;

import dev.switchback.control.base.internal.Timer;
import dev.switchback.control.base.internal.Timers;
import dev.switchback.control.internal.plan.SignalDependents;
import dev.switchback.control.internal.plan.WriteModel;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.internal.IndexedTables;
import dev.switchback.forwarding.Router;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The time that a device takes to bring a signal's change into its tables. The base is a latency that switchovers share;
 * the writes are done for one signal at a time.
 */
final class SwitchoverQueue {
    /** Whether writes take effect as they are made. */
    boolean inOrder;

    private final Router engine;
    private final Installer installer;
    private final ControlSettings.Builder settings;
    private final Callbacks callbacks;
    private final Timers timers;
    private final Finisher finisher;
    private final Deque<Switchover> queue = new ArrayDeque<>();
    private final Timer timer = Timer.of(this::advance);

    /** The writes of the first switchover, once they have started. */
    private @Nullable OrderedRewrite rewrite;

    /** Gives the engine a signal's new state. */
    interface Finisher {
        void install(LiveSignal signal, boolean up, long nowNs);
    }

    /** Its work is by positions in {@code tables}, and is of no use once others are installed. */
    private record Switchover(LiveSignal signal, OrderedRewrite.Work work, IndexedTables index, TableIds tables) {}

    SwitchoverQueue(
            Router engine,
            Installer installer,
            ControlSettings.Builder settings,
            Callbacks callbacks,
            Timers timers,
            Finisher finisher) {
        this.engine = engine;
        this.installer = installer;
        this.settings = settings;
        this.callbacks = callbacks;
        this.timers = timers;
        this.finisher = finisher;
        inOrder = settings.rewritesInOrder;
    }

    boolean isEmpty() {
        return queue.isEmpty();
    }

    /** {@code position} is the signal's in the tables, and {@code isDown} what the router has decided of the others. */
    void start(LiveSignal signal, int position, boolean up, IndexedTables index, IntPredicate isDown, long nowNs) {
        Device.Timing timing = settings.device.timing();
        long startNs = Math.max(
                nowNs + timing.switchoverBaseNs(),
                queue.isEmpty() ? nowNs : queue.getLast().work.doneNs());
        WriteModel model = new WriteModel(index, settings.device, group -> EngineChanges.policyOf(group, settings));
        List<WriteModel.GroupWrite> groups = List.of();
        if (timing.switchoverPerGroupNs() > 0 || timing.switchoverPerBucketNs() > 0) {
            try {
                groups = model.groups(position, up, isDown, timing.switchoverPerBucketNs() > 0);
            } catch (Throwable ofPolicy) {
                callbacks.hold(ofPolicy);
                groups = model.groups(position, up, isDown, false);
            }
        }
        long doneNs =
                startNs + WriteModel.timeNs(timing, timing.flat() ? model.entries(position, route -> 1) : 0, groups);

        queue.add(new Switchover(
                signal, new OrderedRewrite.Work(position, up, groups, startNs, doneNs), index, installer.installed()));
        advance(nowNs);
    }

    /** Forgets a signal's switchovers. */
    void cancel(LiveSignal signal, long nowNs) {
        if (!queue.isEmpty() && queue.getFirst().signal.equals(signal)) {
            undoEarlyWrites();
        }
        queue.removeIf(switchover -> switchover.signal.equals(signal));
        timers.schedule(
                timer,
                queue.isEmpty()
                        ? Timer.NEVER
                        : Math.max(nowNs, queue.getFirst().work.startNs()));
    }

    /** Must precede any change of the tables. What is queued then takes effect together, at its end. */
    void undoEarlyWrites() {
        if (rewrite != null) {
            rewrite.finish();
            rewrite = null;
        }
    }

    private void advance(long nowNs) {
        while (!queue.isEmpty() && queue.getFirst().work.doneNs() <= nowNs) {
            Switchover done = queue.removeFirst();
            if (isWanted(done)) {
                finisher.install(done.signal, done.work.up(), nowNs);
            }
            undoEarlyWrites();
        }
        timers.schedule(timer, queue.isEmpty() ? Timer.NEVER : advance(queue.getFirst(), nowNs));
    }

    /** Returns when the switchover needs attention next. */
    @SuppressWarnings("ReferenceEquality") // Every change of the tables makes new ids.
    private long advance(Switchover first, long nowNs) {
        OrderedRewrite.Work work = first.work;
        if (!inOrder || first.tables != installer.installed() || !isWanted(first)) {
            return work.doneNs();
        }
        if (nowNs < work.startNs()) {
            return work.startNs();
        }
        if (rewrite == null) {
            rewrite = new OrderedRewrite(
                    engine, installer, settings, new SignalDependents(first.index, other -> false), work);
        }
        if (rewrite.advance(nowNs)) {
            callbacks.partlyRewritten(nowNs);
        }
        return rewrite.nextNs();
    }

    private static boolean isWanted(Switchover switchover) {
        return switchover.signal.forcedUp == null && !switchover.signal.removed;
    }
}
