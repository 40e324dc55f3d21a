package dev.switchback.control;

import dev.switchback.control.base.internal.Counter;
import dev.switchback.control.base.internal.Services;
import dev.switchback.control.base.internal.Timer;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import dev.switchback.forwarding.Router;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Carries each signal from its source, through hold-off or wait to restore and the device's switchover, to the engine. */
final class SignalBoard {
    private final Router engine;
    private final Services services;
    private final ControlSettings.Builder settings;
    private final ControlHost host;
    private final Deque<Switchover> switchovers = new ArrayDeque<>();
    private final Timer device = Timer.of(this::finishSwitchovers);
    private final Set<LiveSignal> undecided = new LinkedHashSet<>();
    private Map<String, LiveSignal> byName = new LinkedHashMap<>();
    private List<LiveSignal> byPosition = List.of();
    private RouterTables tables = Layout.EMPTY.tables;
    private @Nullable Dependents dependents;

    private record Switchover(long doneNs, LiveSignal signal, boolean up) {}

    SignalBoard(Router engine, Services services, ControlSettings.Builder settings, ControlHost host) {
        this.engine = engine;
        this.services = services;
        this.settings = settings;
        this.host = host;
    }

    /** Gives the engine the state of each new signal, before any entry refers to it. Nothing else changes yet. */
    List<LiveSignal> stage(Layout next, Predicate<Signal> startsUp, long nowNs) {
        List<LiveSignal> staged = new ArrayList<>();
        for (Signal signal : next.tables.signals()) {
            LiveSignal live = byName.get(signal.name());
            if (live == null) {
                live = new LiveSignal(this, signal.name(), next.signalIds[staged.size()], startsUp.test(signal), nowNs);
                if (engine.isUp(live.id) != live.installedUp) {
                    engine.setSignal(live.id, live.installedUp, nowNs);
                }
            }
            staged.add(live);
        }
        return staged;
    }

    void adopt(RouterTables next, List<LiveSignal> staged) {
        Map<String, LiveSignal> old = byName;
        byName = new LinkedHashMap<>();
        for (LiveSignal live : staged) {
            Signal signal = next.signals().get(byName.size());
            // A notice has been through the settings' timers at the router that sent it.
            boolean local = !(signal.source() instanceof Signal.Notice);
            live.position = byName.size();
            live.holdOffNs = local ? settings.holdOffNs.orElse(signal.holdOffNs()) : signal.holdOffNs();
            live.waitToRestoreNs =
                    local ? settings.waitToRestoreNs.orElse(signal.waitToRestoreNs()) : signal.waitToRestoreNs();
            live.revertive = !local || settings.revertive;
            live.observer = nowNs -> {};
            byName.put(live.name, live);
            old.remove(live.name);
        }
        for (LiveSignal gone : old.values()) {
            gone.removed = true;
            services.timers().cancel(gone);
            undecided.remove(gone);
        }
        byPosition = staged;
        tables = next;
        dependents = null;
    }

    List<LiveSignal> all() {
        return byPosition;
    }

    LiveSignal named(String name) {
        LiveSignal signal = byName.get(name);
        if (signal == null) {
            throw new InputException(
                    "the router has no signal " + Spelling.quote(name),
                    Spelling.nearest(name, byName.keySet())
                            .map(near -> "The nearest is " + Spelling.quote(near))
                            .orElse("It has none at all"));
        }
        return signal;
    }

    boolean settled() {
        return switchovers.isEmpty() && undecided.stream().noneMatch(Timer::scheduled);
    }

    void setSource(LiveSignal signal, boolean up, long nowNs) {
        if (signal.sourceUp == up || signal.removed) {
            return;
        }
        signal.sourceUp = up;
        host.signalChanged(signal.name, up ? SignalEvent.SOURCE_UP : SignalEvent.SOURCE_DOWN, nowNs);
        if (up == signal.declaredUp) {
            services.timers().cancel(signal);
            undecided.remove(signal);
            return;
        }
        long delayNs =
                !up ? signal.holdOffNs : !signal.everUp ? 0 : signal.revertive ? signal.waitToRestoreNs : Timer.NEVER;
        if (delayNs == 0) {
            declare(signal, nowNs);
        } else {
            undecided.add(signal);
            services.timers().schedule(signal, delayNs == Timer.NEVER ? Timer.NEVER : nowNs + delayNs);
            if (up) {
                restoreLastResorts(signal, nowNs);
            }
        }
    }

    /** Makes a signal follow its source now. */
    void declare(LiveSignal signal, long nowNs) {
        boolean up = signal.sourceUp;
        services.timers().cancel(signal);
        undecided.remove(signal);
        signal.declaredUp = up;
        signal.everUp |= up;
        services.counters().count(up ? Counter.SIGNALS_RESTORED : Counter.SIGNALS_FALLEN);
        host.signalChanged(signal.name, up ? SignalEvent.RESTORED : SignalEvent.DETECTED, nowNs);
        startSwitchover(signal, up, nowNs);
        signal.observer.accept(nowNs);
        if (!up && !undecided.isEmpty()) {
            restoreLastResorts(signal, nowNs);
        }
    }

    /** With null, the signal follows its source again. */
    void force(LiveSignal signal, @Nullable Boolean up, long nowNs) {
        signal.forcedUp = up;
        switchovers.removeIf(switchover -> switchover.signal.equals(signal));
        install(signal, signal.isUp(), nowNs);
        signal.observer.accept(nowNs);
    }

    void revert(long nowNs) {
        restore(List.copyOf(undecided), nowNs);
    }

    /** Waiting is for the traffic's sake, so it ends when a second failure leaves a group with nothing else. */
    private void restoreLastResorts(LiveSignal changed, long nowNs) {
        for (int group : dependents().groups(changed.position)) {
            if (dependents().isStranded(group, signal -> byPosition.get(signal).isUp())) {
                restore(
                        dependents().signals(group).stream()
                                .map(byPosition::get)
                                .toList(),
                        nowNs);
            }
        }
    }

    private void restore(List<LiveSignal> signals, long nowNs) {
        for (LiveSignal signal : signals) {
            if (signal.waiting()) {
                declare(signal, nowNs);
            }
        }
    }

    /** The base is a latency that switchovers share; the work on groups and entries is done for one signal at a time. */
    private void startSwitchover(LiveSignal signal, boolean up, long nowNs) {
        Device.Timing timing = settings.device.timing();
        long doneNs = Math.max(
                nowNs + timing.switchoverBaseNs(), switchovers.isEmpty() ? nowNs : switchovers.getLast().doneNs);
        if (timing.switchoverPerGroupNs() > 0 || timing.switchoverPerEntryNs() > 0) {
            doneNs += timing.switchoverPerGroupNs()
                            * dependents().groups(signal.position).size()
                    + timing.switchoverPerEntryNs() * dependents().entries(signal.position);
        }
        switchovers.add(new Switchover(doneNs, signal, up));
        finishSwitchovers(nowNs);
    }

    private void finishSwitchovers(long nowNs) {
        while (!switchovers.isEmpty() && switchovers.getFirst().doneNs <= nowNs) {
            Switchover done = switchovers.removeFirst();
            if (done.signal.forcedUp == null && !done.signal.removed) {
                install(done.signal, done.up, nowNs);
            }
        }
        services.timers().schedule(device, switchovers.isEmpty() ? Timer.NEVER : switchovers.getFirst().doneNs);
    }

    private void install(LiveSignal signal, boolean up, long nowNs) {
        if (signal.installedUp != up) {
            engine.setSignal(signal.id, up, nowNs);
            signal.installedUp = up;
            signal.falls += up ? 0 : 1;
            signal.changedNs = nowNs;
            host.signalChanged(signal.name, up ? SignalEvent.REVERTED : SignalEvent.SWITCHED, nowNs);
        }
    }

    private Dependents dependents() {
        if (dependents == null) {
            dependents = new Dependents(tables);
        }
        return dependents;
    }
}
