package dev.switchback.forwarding;

import dev.switchback.forwarding.hash.internal.Buckets;
import dev.switchback.forwarding.internal.Require;
import dev.switchback.forwarding.internal.compiled.GroupRecord;
import dev.switchback.forwarding.internal.compiled.HopRecord;
import dev.switchback.forwarding.internal.compiled.LegRecord;
import dev.switchback.forwarding.internal.compiled.TargetWord;
import dev.switchback.forwarding.internal.table.ForwardingState;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Compiles targets into records and {@link TargetWord}s, and counts the uses that keep those alive. For the editor only. */
final class Targets {
    private static final int NO_LIMIT = -1;

    private final RouterState state;
    private final ForwardingState tables;
    private final Rerouter rerouter;
    private final Map<Key, InstalledLeg> legs = new HashMap<>();
    private final Map<Key, InstalledGroup> groups = new HashMap<>();

    /** What serves in a bypass is installed apart, since its legs are live by another rule. */
    private record Key(Target target, boolean inBypass) {}

    /** The record of all legs that differ only in their lowest label. */
    private static final class InstalledLeg extends Installed {
        final Key key;

        InstalledLeg(Key key) {
            this.key = key;
        }
    }

    Targets(RouterState state, Rerouter rerouter) {
        this.state = state;
        tables = state.tables;
        this.rerouter = rerouter;
    }

    /** Checks a target and counts one use of it, to be ended by {@link #release}. */
    long acquire(Target target) {
        if (Objects.requireNonNull(target, "target") instanceof Terminal) {
            return target == Terminal.PUNT ? TargetWord.HOST : TargetWord.DISCARD;
        }
        if (target instanceof Leg leg) {
            return leg.equals(Leg.pop()) ? TargetWord.POP_AND_LOOK_UP : acquireLeg(leg, false);
        }
        return acquireGroup(target, false);
    }

    /** As {@link #acquire}. Legs are counted in their group's record, so a lone one then becomes a group of one. */
    long acquireForRoute(Target target) {
        return state.config.countByLeg() && target instanceof Leg ? acquireGroup(target, false) : acquire(target);
    }

    long acquireBypass(Group group) {
        return acquireGroup(group, true);
    }

    /** The group that a route's target was installed as, if it is installed. */
    @Nullable
    InstalledGroup find(Target target) {
        return groups.get(new Key(target, false));
    }

    void release(long word) {
        if (TargetWord.isLeg(word) && LegRecord.id(TargetWord.record(word)) < 0) {
            releaseHop(HopRecord.ofSwapLeg(TargetWord.record(word)));
        } else if (TargetWord.isGroup(word)) {
            InstalledGroup group = state.group(TargetWord.record(word));
            if (--group.uses == 0) {
                uninstall(group);
            }
        } else if (TargetWord.isLeg(word)) {
            InstalledLeg leg = (InstalledLeg) state.installed.get(LegRecord.id(TargetWord.record(word)));
            if (--leg.uses == 0) {
                uninstall(leg);
            }
        }
    }

    private void releaseHop(long hop) {
        state.installed.get(HopRecord.id(hop)).uses--;
    }

    private long acquireLeg(Leg leg, boolean inBypass) {
        check(leg, inBypass);
        if (leg.pops && leg.labels.length == 1 && leg.hop != null && leg.isPlain()) {
            leg.hop.installed.uses++;
            return TargetWord.leg(HopRecord.swapLeg(leg.hop.installed.record), leg.lowestLabel());
        }
        Key key = new Key(leg.withoutLowestLabel(), inBypass && leg.group != null);
        InstalledLeg installed = legs.get(key);
        if (installed == null) {
            installed = install(key, leg);
        }
        installed.uses++;
        return TargetWord.leg(installed.record, leg.lowestLabel());
    }

    private InstalledLeg install(Key key, Leg leg) {
        long group = leg.group == null ? TargetWord.NONE : acquireGroup(leg.group, key.inBypass);
        InstalledLeg installed = new InstalledLeg(key);
        installed.id = state.installed.add(installed);
        long hop = leg.hop == null ? 0 : leg.hop.installed.record;
        int limit = leg.limit == null ? NO_LIMIT : tables.limits.add(leg.limit.byWorker);
        installed.record = LegRecord.create(
                tables.memory,
                tables.signals,
                state.config.maxStackDepth(),
                new LegRecord.Parts(leg.pops, leg.labels, leg.entropy, leg.signals, hop, group, limit, installed.id));
        if (leg.hop != null) {
            leg.hop.installed.uses++;
        }
        legs.put(key, installed);
        return installed;
    }

    private void uninstall(InstalledLeg leg) {
        legs.remove(leg.key);
        if (LegRecord.hop(leg.record) != 0) {
            releaseHop(LegRecord.hop(leg.record));
        }
        release(LegRecord.group(leg.record));
        int limit = LegRecord.limit(leg.record);
        state.retire(leg, () -> {
            tables.memory.free(leg.record);
            if (limit != NO_LIMIT) {
                tables.limits.remove(limit);
            }
        });
    }

    private long acquireGroup(Target target, boolean inBypass) {
        Key key = new Key(target, inBypass);
        InstalledGroup installed = groups.get(key);
        if (installed == null) {
            installed = install(target, inBypass);
            groups.put(key, installed);
        }
        installed.uses++;
        return TargetWord.group(installed.record);
    }

    /** If a leg is refused or the policy throws, nothing is left behind. */
    private InstalledGroup install(Target target, boolean inBypass) {
        Group group = target instanceof Group given ? given : new Group((Leg) target);
        Require.atMost("the number of legs", group.legs.length, state.config.maxLegs(), "maxLegs");
        Arrays.stream(group.split().watchedSignals()).forEach(state::checkSignal);
        InstalledGroup installed = new InstalledGroup(target, group, inBypass);
        long[] words = new long[group.legs.length];
        boolean complete = false;
        try {
            Arrays.setAll(words, leg -> acquireLeg(group.legs[leg], inBypass));
            installed.id = state.installed.add(installed);
            installed.record = GroupRecord.create(
                    tables.memory,
                    installed.id,
                    Buckets.salt(state.config.seed(), group.salt()),
                    words,
                    group.split().minLiveLegs(),
                    state.config.countByLeg() ? state.config.workers() : 0);
            rerouter.attach(installed);
            complete = true;
        } finally {
            if (!complete && installed.record != 0) {
                uninstall(installed);
            } else if (!complete) {
                Arrays.stream(words).forEach(this::release);
            }
        }
        return installed;
    }

    private void uninstall(InstalledGroup installed) {
        groups.remove(new Key(installed.source, installed.inBypass));
        rerouter.detach(installed);
        for (int leg = 0; leg < installed.group.legs.length; leg++) {
            release(GroupRecord.leg(installed.record, leg));
        }
        state.retire(installed, () -> tables.memory.free(installed.record));
    }

    private void check(Leg leg, boolean inBypass) {
        Require.atMost("the number of labels pushed", leg.pushed(), state.config.maxStackDepth(), "maxStackDepth");
        for (int signal : leg.signals) {
            state.checkSignal(signal);
        }
        if (leg.hop != null) {
            state.check(leg.hop);
        }
        if (leg.limit != null && leg.limit.owner != state) {
            throw refusal(leg, "has another router's rate limit");
        }
        if (leg.labels.length == 0 && leg.entropy) {
            throw refusal(leg, "pushes no label for its entropy label to follow");
        }
        if (inBypass && (leg.pops || (leg.hop == null && leg.group == null))) {
            throw refusal(leg, "cannot serve in a bypass, whose legs only push and lead to a next hop or a group");
        }
    }

    private static IllegalArgumentException refusal(Leg leg, String why) {
        return new IllegalArgumentException("the leg '" + leg + "' " + why);
    }
}
