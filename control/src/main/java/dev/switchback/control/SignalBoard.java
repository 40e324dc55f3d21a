package dev.switchback.control;

import dev.switchback.control.base.internal.LoopCounter;
import dev.switchback.control.base.internal.LoopServices;
import dev.switchback.control.base.internal.Timer;
import dev.switchback.control.internal.plan.SignalDependents;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.internal.IndexedTables;
import dev.switchback.forwarding.Router;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Carries each signal from its source, through hold-off or wait to restore and the device's switchover, to the engine. */
final class SignalBoard {
    private final Router engine;
    private final LoopServices services;
    private final Callbacks callbacks;
    final SwitchoverQueue switchovers;

    private final Set<LiveSignal> undecided = new LinkedHashSet<>();
    private final Map<String, LiveSignal> byName = new HashMap<>();
    private SignalWiring wiring = SignalWiring.EMPTY;
    private IndexedTables tables = new IndexedTables(TableIds.EMPTY.tables);

    SignalBoard(
            Router engine,
            Installer installer,
            LoopServices services,
            ControlSettings.Builder settings,
            Callbacks callbacks) {
        this.engine = engine;
        this.services = services;
        switchovers = new SwitchoverQueue(engine, installer, settings, callbacks, services.timers(), this::install);
        this.callbacks = callbacks;
    }

    /** Gives the engine the state of each new signal, before any entry refers to it. Nothing else changes yet. */
    List<LiveSignal> stage(SignalChanges changes, Predicate<SignalWiring.Wire> startsUp, long nowNs) {
        List<LiveSignal> added = new ArrayList<>();
        for (SignalWiring.Wire wire : changes.changed()) {
            if (!byName.containsKey(wire.name())) {
                LiveSignal live = new LiveSignal(this, wire, startsUp.test(wire), nowNs);
                if (engine.isUp(live.id) != live.installedUp) {
                    callbacks.setSignal(live.id, live.installedUp, nowNs);
                }
                added.add(live);
            }
        }
        return added;
    }

    /** Follows tables that the engine already has, given what {@link #stage} returned. */
    void adopt(SignalChanges changes, List<LiveSignal> added, IndexedTables next) {
        for (String name : changes.removed()) {
            LiveSignal gone = named(name);
            byName.remove(name);
            gone.removed = true;
            services.timers().cancel(gone);
            undecided.remove(gone);
        }
        added.forEach(live -> byName.put(live.name, live));
        for (SignalWiring.Wire wire : changes.changed()) {
            LiveSignal live = named(wire.name());
            live.wire = wire;
            live.observer = nowNs -> {};
        }
        wiring = changes.next();
        tables = next;
    }

    /** In the order of the tables. */
    Stream<LiveSignal> all() {
        return wiring.wires.stream().map(wire -> named(wire.name()));
    }

    LiveSignal named(String name) {
        LiveSignal signal = byName.get(name);
        if (signal == null) {
            throw new InputException(
                    "the router has no signal " + Spelling.quote(name),
                    Spelling.nearest(name, all().map(each -> each.name).toList())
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
        callbacks.signalChanged(signal.name, up ? SignalEvent.SOURCE_UP : SignalEvent.SOURCE_DOWN, nowNs);
        if (up == signal.declaredUp) {
            services.timers().cancel(signal);
            undecided.remove(signal);
            return;
        }
        SignalWiring.Wire wire = signal.wire;
        long restoreNs = !signal.everUp ? 0 : wire.revertive() ? wire.waitToRestoreNs() : Timer.NEVER;
        long delayNs = up ? restoreNs : wire.holdOffNs();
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
        services.counters().count(up ? LoopCounter.SIGNALS_RESTORED : LoopCounter.SIGNALS_FALLEN);
        callbacks.signalChanged(signal.name, up ? SignalEvent.RESTORED : SignalEvent.DETECTED, nowNs);
        switchovers.start(
                signal,
                wiring.positionOf(signal.id),
                up,
                tables,
                position -> !at(position).isUp(),
                nowNs);
        signal.observer.accept(nowNs);
        if (!up && !undecided.isEmpty()) {
            restoreLastResorts(signal, nowNs);
        }
    }

    /** With null, the signal follows its source again. */
    void force(LiveSignal signal, @Nullable Boolean up, long nowNs) {
        signal.forcedUp = up;
        switchovers.cancel(signal, nowNs);
        install(signal, signal.isUp(), nowNs);
        signal.observer.accept(nowNs);
    }

    void revert(long nowNs) {
        restore(List.copyOf(undecided), nowNs);
    }

    /** Waiting is for the traffic's sake, so it ends when a second failure leaves a group with nothing else. */
    private void restoreLastResorts(LiveSignal changed, long nowNs) {
        SignalDependents dependents = dependents();
        for (int group : dependents.outermostGroups(wiring.positionOf(changed.id))) {
            if (dependents.isStranded(group)) {
                restore(dependents.signals(group).stream().map(this::at).toList(), nowNs);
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

    private void install(LiveSignal signal, boolean up, long nowNs) {
        if (signal.installedUp != up) {
            callbacks.setSignal(signal.id, up, nowNs);
            signal.installedUp = up;
            signal.falls += up ? 0 : 1;
            signal.changedNs = nowNs;
            callbacks.signalChanged(signal.name, up ? SignalEvent.REVERTED : SignalEvent.SWITCHED, nowNs);
        }
    }

    private SignalDependents dependents() {
        return new SignalDependents(tables, position -> !at(position).isUp());
    }

    private LiveSignal at(int position) {
        return named(wiring.wires.get(position).name());
    }
}
