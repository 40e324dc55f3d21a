package dev.switchback.forwarding;

import dev.switchback.forwarding.group.Preference;
import dev.switchback.forwarding.group.ReroutePolicy;
import dev.switchback.forwarding.group.Split;
import dev.switchback.forwarding.group.StandardPolicy;
import dev.switchback.forwarding.group.internal.Liveness;
import dev.switchback.forwarding.internal.compiled.ChoiceTables;
import dev.switchback.forwarding.internal.compiled.GroupRecord;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.agrona.collections.Int2ObjectHashMap;
import org.agrona.collections.IntHashSet;
import org.jspecify.annotations.Nullable;

/**
 * Asks each group's policy for its orders when something that it watches changes, and publishes the answer. Groups
 * whose policy does not react, such as standard ones without cases, cost nothing here, and standard ones with cases are
 * asked once for each {@link CaseCohort}. For the editor only.
 */
final class Rerouter {
    final PolicyCalls policies;

    private final RouterState state;
    private final ChoiceTables choices;
    private final Int2ObjectHashMap<Set<InstalledGroup>> groupsBySignal = new Int2ObjectHashMap<>();
    private final Map<CaseCohort.Key, CaseCohort> cohorts = new HashMap<>();
    private final Int2ObjectHashMap<Set<CaseCohort>> cohortsBySignal = new Int2ObjectHashMap<>();
    private final TreeSet<InstalledGroup> timers = new TreeSet<>(
            Comparator.<InstalledGroup>comparingLong(group -> group.wakeNs).thenComparingInt(group -> group.id));
    private @Nullable Throwable failure;

    Rerouter(RouterState state) {
        this.state = state;
        choices = state.tables.choices;
        policies = new PolicyCalls(state);
    }

    /** Makes a new group's first decision. */
    void attach(InstalledGroup installed) {
        Group group = installed.group;
        if (group.policy() instanceof StandardPolicy && group.split().cases() > 0) {
            startWatching();
            joinCohort(installed);
            return;
        }
        ReroutePolicy.Decider decider = policies.guarded(() -> group.policy().attach(group.split()));
        publish(installed, policies.decide(installed, decider));
        if (policies.guarded(() -> group.policy().reacts(group.split()))) {
            installed.decider = decider;
            setTimer(installed, policies.requestedWakeNs());
            startWatching();
            watch(groupsBySignal, signalsOf(group), installed);
        }
    }

    private void joinCohort(InstalledGroup installed) {
        CaseCohort.Key key = CaseCohort.Key.of(installed);
        CaseCohort cohort = cohorts.get(key);
        if (cohort == null) {
            Group group = installed.group;
            cohort = new CaseCohort(key, signalsOf(group), choices, group.split(), policies.activeCase(installed));
            cohorts.put(key, cohort);
            watch(cohortsBySignal, cohort.signals, cohort);
        }
        cohort.add(installed);
    }

    /** While no group watched, nobody kept track of the bypasses. */
    private void startWatching() {
        if (isIdle()) {
            followBypasses();
        }
    }

    private boolean isIdle() {
        return groupsBySignal.isEmpty() && cohortsBySignal.isEmpty();
    }

    /** For a group that has just been unlinked. */
    void detach(InstalledGroup installed) {
        installed.tables.forEachOrderedLong(choices::release);
        CaseCohort cohort = installed.cohort;
        if (cohort != null) {
            cohort.remove(installed);
            if (cohort.isEmpty()) {
                cohorts.remove(cohort.key);
                unwatch(cohortsBySignal, cohort.signals, cohort);
            }
        } else if (installed.decider != null) {
            installed.decider = null;
            setTimer(installed, Long.MAX_VALUE);
            unwatch(groupsBySignal, signalsOf(installed.group), installed);
        }
    }

    private static <T> void watch(Int2ObjectHashMap<Set<T>> bySignal, int[] signals, T watcher) {
        for (int signal : signals) {
            bySignal.computeIfAbsent(signal, (int unwatched) -> new LinkedHashSet<>())
                    .add(watcher);
        }
    }

    private static <T> void unwatch(Int2ObjectHashMap<Set<T>> bySignal, int[] signals, T watcher) {
        for (int signal : signals) {
            Set<T> watchers = bySignal.get(signal);
            if (watchers != null && watchers.remove(watcher) && watchers.isEmpty()) {
                bySignal.remove(signal);
            }
        }
    }

    /** Those of its cases, and those on which its legs' liveness depends, apart from their bypasses. */
    private static int[] signalsOf(Group group) {
        IntHashSet signals = new IntHashSet();
        Arrays.stream(group.split().watchedSignals()).forEach(signals::add);
        addSignalsOfLegs(group, signals);
        return signals.stream().mapToInt(Integer::intValue).toArray();
    }

    private static void addSignalsOfLegs(Group group, IntHashSet signals) {
        for (Leg leg : group.legs) {
            for (int signal : leg.signals) {
                signals.add(signal);
            }
            if (leg.hop != null && leg.hop.signal() != Router.NO_SIGNAL) {
                signals.add(leg.hop.signal());
            }
            if (leg.group != null) {
                addSignalsOfLegs(leg.group, signals);
            }
        }
    }

    void signalChanged(int signal) {
        if (!isIdle()) {
            redecideWatchersOf(signal);
            followBypasses();
        }
    }

    /** A next hop that is down changes its legs' liveness when its bypass dies or comes back. */
    private void followBypasses() {
        for (InstalledHop hop : state.protectedHops) {
            if (!state.tables.signals.isUp(hop.signal) && hasLiveBypass(hop) != hop.hadLiveBypass) {
                bypassEdited(hop);
            }
        }
    }

    /** After a change of a next hop's bypasses has been published. */
    void bypassEdited(InstalledHop hop) {
        if (!hop.removed && !state.tables.signals.isUp(hop.signal)) {
            hop.hadLiveBypass = hasLiveBypass(hop);
            redecideWatchersOf(hop.signal);
        }
    }

    private boolean hasLiveBypass(InstalledHop hop) {
        return policies.liveness.hasLiveBypass(hop.record, Liveness.SOME_CLASS);
    }

    /** Serves each timer that is due once, and returns the time of the next. */
    long runTimers(long nowNs) {
        if (!timers.isEmpty() && timers.first().wakeNs <= nowNs) {
            timers.stream().takeWhile(group -> group.wakeNs <= nowNs).toList().forEach(this::redecide);
        }
        return timers.isEmpty() ? Long.MAX_VALUE : timers.first().wakeNs;
    }

    private void redecideWatchersOf(int signal) {
        Set<CaseCohort> watching = cohortsBySignal.get(signal);
        if (watching != null) {
            for (CaseCohort cohort : watching) {
                redecide(cohort);
            }
        }
        Set<InstalledGroup> watchers = groupsBySignal.get(signal);
        if (watchers != null) {
            for (InstalledGroup group : watchers) {
                redecide(group);
            }
        }
    }

    /** Compiling a case's table can run out of memory, which must not keep the other cohorts in their old cases. */
    private void redecide(CaseCohort cohort) {
        try {
            cohort.enter(policies.activeCase(cohort.representative()));
        } catch (Throwable anything) {
            failure = failure == null ? anything : failure;
        }
    }

    /** One policy's failure must not keep the other groups from their decisions, so it is kept for {@link #rethrow}. */
    private void redecide(InstalledGroup installed) {
        setTimer(installed, Long.MAX_VALUE);
        ReroutePolicy.Decider decider = installed.decider;
        if (decider == null) {
            return;
        }
        try {
            publish(installed, policies.decide(installed, decider));
            setTimer(installed, policies.requestedWakeNs());
        } catch (Throwable anything) {
            failure = failure == null ? anything : failure;
        }
    }

    /** Throws the first failure of a policy since the last call, if there was one. */
    void rethrow() {
        Throwable first = failure;
        failure = null;
        if (first instanceof RuntimeException unchecked) {
            throw unchecked;
        } else if (first instanceof Error error) {
            throw error;
        } else if (first != null) {
            throw new IllegalStateException("a policy threw " + first, first);
        }
    }

    /** The table of a policy's first answer is kept. Those of its later ones come and go. */
    @SuppressWarnings("ReferenceEquality") // A split hands out the same object for a case each time.
    private void publish(InstalledGroup installed, Preference preference) {
        if (preference == installed.preference) {
            return;
        }
        int known = installed.compiled.size() - 1;
        while (known >= 0 && installed.compiled.get(known) != preference) {
            known--;
        }
        if (known < 0) {
            // The legs of a case are live while it applies, so what follows a dead one is seldom asked.
            boolean lasting = installed.preference == null
                    || preference == installed.group.split().preference(Split.BASE);
            installed.tables.addLong(choices.acquire(preference, lasting));
            installed.compiled.add(preference);
            known = installed.compiled.size() - 1;
        }
        GroupRecord.setChoicesRelease(installed.record, installed.tables.getLong(known));
        installed.preference = preference;
        if (known > 1) {
            installed.compiled.remove(1);
            choices.release(installed.tables.removeAt(1));
        }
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
}
