package dev.switchback.forwarding;

import dev.switchback.forwarding.group.Preference;
import dev.switchback.forwarding.group.ReroutePolicy;
import dev.switchback.forwarding.group.Selection;
import dev.switchback.forwarding.group.Split;
import dev.switchback.forwarding.table.internal.GroupRecord;
import java.util.BitSet;
import java.util.Comparator;
import java.util.TreeSet;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import org.agrona.collections.Int2ObjectHashMap;
import org.agrona.collections.IntHashSet;
import org.jspecify.annotations.Nullable;

/**
 * Asks each group's policy for its orders when something that it watches changes, and publishes the answer. Groups
 * whose policy does not react, such as standard ones without cases, cost nothing here. For the writer only.
 */
final class Rerouter implements ReroutePolicy.Situation {
    private final RouterState state;
    private final Liveness liveness;
    private final Selection selection;
    private final Int2ObjectHashMap<IntHashSet> groupsBySignal = new Int2ObjectHashMap<>();
    private final TreeSet<InstalledGroup> timers = new TreeSet<>(
            Comparator.<InstalledGroup>comparingLong(group -> group.wakeNs).thenComparingInt(group -> group.id));
    /** The next hops that had a live bypass when they were last seen down. */
    private final BitSet bypassed = new BitSet();

    private long nowNs;
    private long requestedWakeNs;
    private @Nullable RuntimeException failure;

    Rerouter(RouterState state) {
        this.state = state;
        this.liveness = new Liveness(state);
        this.selection = new Selection(state.config.maxLegs());
    }

    /** Makes a new group's first decision. If its policy throws, nothing is left behind. */
    void attach(InstalledGroup installed) {
        Group group = installed.group;
        ReroutePolicy.Decider decider = group.policy().attach(group.split());
        publish(installed, ask(installed, decider));
        if (group.policy().reacts(group.split())) {
            installed.decider = decider;
            setTimer(installed, requestedWakeNs);
            if (groupsBySignal.isEmpty()) {
                // While no group watched, nobody kept track of the bypasses.
                followBypasses(state.snapshot.bypasses());
            }
            forEachSignal(
                    group,
                    signal -> groupsBySignal
                            .computeIfAbsent(signal, (int unwatched) -> new IntHashSet())
                            .add(installed.id));
        } else {
            settle(installed);
        }
    }

    void detach(InstalledGroup installed) {
        if (installed.decider == null) {
            return;
        }
        installed.decider = null;
        setTimer(installed, Long.MAX_VALUE);
        forEachSignal(installed.group, signal -> {
            IntHashSet watchers = groupsBySignal.get(signal);
            if (watchers != null && watchers.remove(installed.id) && watchers.isEmpty()) {
                groupsBySignal.remove(signal);
            }
        });
    }

    private static void forEachSignal(Group group, IntConsumer action) {
        for (int signal : group.split().watchedSignals()) {
            action.accept(signal);
        }
        for (Leg leg : group.legs) {
            for (int signal : leg.signals) {
                action.accept(signal);
            }
            if (leg.hop != null && leg.hop.signal() != Router.NO_SIGNAL) {
                action.accept(leg.hop.signal());
            }
        }
    }

    void setTime(long timeNs) {
        nowNs = timeNs;
    }

    void signalChanged(int signal) {
        if (!groupsBySignal.isEmpty()) {
            redecideWatchersOf(signal);
            followBypasses(state.snapshot.bypasses());
            rethrow();
        }
    }

    /** A next hop that is down changes its legs' liveness when its bypass dies or comes back. */
    private void followBypasses(Bypasses bypasses) {
        for (NextHop hop : bypasses.protectedHops()) {
            liveness.use(bypasses, Tables.ANY_CLASS);
            if (!state.signals.isUp(hop.signal()) && liveness.hasLiveBypass(hop) != bypassed.get(hop.id)) {
                bypassed.flip(hop.id);
                redecideWatchersOf(hop.signal());
            }
        }
    }

    void bypassesReplaced(Bypasses old) {
        Bypasses bypasses = state.snapshot.bypasses();
        for (Bypasses table : new Bypasses[] {old, bypasses}) {
            for (NextHop hop : table.protectedHops()) {
                if (!state.signals.isUp(hop.signal())) {
                    liveness.use(bypasses, Tables.ANY_CLASS);
                    bypassed.set(hop.id, liveness.hasLiveBypass(hop));
                    redecideWatchersOf(hop.signal());
                }
            }
        }
        rethrow();
    }

    /** Serves the timers that are due, and returns the time of the next. */
    long runTimers() {
        while (!timers.isEmpty() && timers.first().wakeNs <= nowNs) {
            redecide(timers.first());
        }
        rethrow();
        return timers.isEmpty() ? Long.MAX_VALUE : timers.first().wakeNs;
    }

    private void redecideWatchersOf(int signal) {
        IntHashSet watchers = groupsBySignal.get(signal);
        if (watchers != null) {
            for (IntHashSet.IntIterator ids = watchers.iterator(); ids.hasNext(); ) {
                redecide(state.group(ids.nextValue()));
            }
        }
    }

    /** One policy's failure must not keep the other groups from their decisions, so it is thrown afterwards. */
    private void redecide(InstalledGroup installed) {
        setTimer(installed, Long.MAX_VALUE);
        ReroutePolicy.Decider decider = installed.decider;
        if (decider == null) {
            return;
        }
        try {
            Preference preference = ask(installed, decider);
            if (!preference.equals(installed.preference)) {
                publish(installed, preference);
            }
            setTimer(installed, requestedWakeNs);
        } catch (RuntimeException e) {
            failure = failure == null ? e : failure;
        }
    }

    private void rethrow() {
        RuntimeException first = failure;
        failure = null;
        if (first != null) {
            throw first;
        }
    }

    private Preference ask(InstalledGroup installed, ReroutePolicy.Decider decider) {
        Split split = installed.group.split();
        liveness.of(installed).use(state.snapshot.bypasses(), Tables.ANY_CLASS);
        requestedWakeNs = Long.MAX_VALUE;
        Preference preference;
        state.deciding = true;
        try {
            preference = decider.decide(this);
        } finally {
            state.deciding = false;
        }
        if (preference.legs() != split.legs() || preference.buckets() != split.buckets()) {
            throw new IllegalStateException(
                    "the policy '" + installed.group.policy().name() + "' gave "
                            + preference.legs() + " legs and " + preference.buckets() + " buckets to a group with "
                            + split.legs() + " and " + split.buckets());
        }
        return preference;
    }

    private void publish(InstalledGroup installed, Preference preference) {
        Leg[] legs = installed.group.legs;
        installed.preference = preference;
        selection.select(preference, leg -> true);
        GroupRecord.publish(state.memory, installed.record, selection, legs.length, leg -> legs[leg].word());
    }

    private void settle(InstalledGroup installed) {
        Leg[] legs = installed.group.legs;
        IntFunction<Selection> without = dead -> {
            selection.select(installed.preference, leg -> leg != dead);
            return selection;
        };
        GroupRecord.settle(state.memory, installed.record, without, legs.length, leg -> legs[leg].word());
    }

    private void setTimer(InstalledGroup installed, long wakeNs) {
        if (installed.wakeNs != Long.MAX_VALUE) {
            timers.remove(installed);
        }
        installed.wakeNs = wakeNs;
        if (wakeNs != Long.MAX_VALUE) {
            timers.add(installed);
        }
    }

    @Override
    public long nowNs() {
        return nowNs;
    }

    @Override
    public boolean isDown(int signal) {
        state.checkDeciding();
        return !state.signals.isUp(state.checkSignal(signal));
    }

    @Override
    public boolean isLive(int leg) {
        state.checkDeciding();
        return liveness.test(leg);
    }

    @Override
    public void wakeAt(long timeNs) {
        requestedWakeNs = Math.min(requestedWakeNs, Math.max(timeNs, nowNs + 1));
    }
}
