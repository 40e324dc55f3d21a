package dev.switchback.forwarding;

import dev.switchback.forwarding.group.Split;
import dev.switchback.forwarding.hash.internal.Buckets;
import dev.switchback.forwarding.internal.Require;
import dev.switchback.forwarding.table.internal.GroupRecord;
import dev.switchback.forwarding.table.internal.IdPool;
import dev.switchback.forwarding.table.internal.Word;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Compiles targets into {@link Word}s, and counts the uses that keep groups and next hops alive. The writer's. */
final class Targets {
    private static final Split ONE_LEG = Split.of(1);

    private final RouterState state;
    private final Rerouter rerouter;
    private final IdPool ids;
    private final Map<Target, InstalledGroup> groups = new HashMap<>();
    /** Kept apart, since a group's legs are live by another rule when it serves as a bypass. */
    private final Map<Target, InstalledGroup> bypassGroups = new HashMap<>();

    Targets(RouterState state, Rerouter rerouter) {
        this.state = state;
        this.rerouter = rerouter;
        this.ids = new IdPool(state.epochs, 0, IdPool.MAX_LIMIT);
    }

    /** Checks a target and counts one use of it, to be ended by {@link #release}. */
    long acquire(Target target) {
        if (Objects.requireNonNull(target, "target") instanceof Terminal) {
            return target == Terminal.PUNT ? Word.HOST : Word.DISCARD;
        }
        if (target instanceof Leg leg && leg.word() != Word.NONE) {
            check(leg, false);
            countUse(leg, 1);
            return leg.word();
        }
        return acquire(target, false).word();
    }

    InstalledGroup acquire(Target target, boolean asBypass) {
        Map<Target, InstalledGroup> known = asBypass ? bypassGroups : groups;
        InstalledGroup installed = known.get(target);
        if (installed == null) {
            installed = install(target, asBypass);
            known.put(target, installed);
        }
        installed.uses++;
        return installed;
    }

    void release(long word) {
        if (Word.has(word, Word.GROUP)) {
            InstalledGroup installed = state.groupOf(word);
            if (--installed.uses == 0) {
                uninstall(installed);
            }
        } else if (Word.has(word, Word.HOP)) {
            state.hops.get(Word.hop(word)).uses--;
        }
    }

    private InstalledGroup install(Target target, boolean asBypass) {
        Group group = target instanceof Group given ? given : new Group(0, List.of((Leg) target), ONE_LEG);
        Require.range("the number of legs", group.legs.length, 1, state.config.maxLegs());
        for (Leg leg : group.legs) {
            check(leg, asBypass);
        }
        for (int signal : group.split().watchedSignals()) {
            state.checkSignal(signal);
        }
        int id = ids.take();
        if (id == IdPool.EXHAUSTED) {
            throw new IllegalStateException("no room for a group: the router holds " + IdPool.MAX_LIMIT);
        }
        int salt = Buckets.salt(state.config.seed(), group.salt());
        long record = GroupRecord.create(state.memory, id, salt, group.split().buckets());
        InstalledGroup installed = new InstalledGroup(
                id, target, group, asBypass, salt, record, group.split().preference(Split.BASE));
        state.setGroup(id, installed);
        for (Leg leg : group.legs) {
            countUse(leg, 1);
        }
        try {
            rerouter.attach(installed);
        } catch (RuntimeException e) {
            uninstall(installed);
            throw e;
        }
        return installed;
    }

    private void uninstall(InstalledGroup installed) {
        (installed.isBypass ? bypassGroups : groups).remove(installed.source);
        rerouter.detach(installed);
        for (Leg leg : installed.group.legs) {
            countUse(leg, -1);
        }
        state.epochs.defer(() -> {
            GroupRecord.free(state.memory, installed.record, installed.group.legs.length);
            state.setGroup(installed.id, null);
            ids.giveBack(installed.id);
        });
    }

    private static void countUse(Leg leg, int change) {
        if (leg.hop != null) {
            leg.hop.uses += change;
        }
    }

    private void check(Leg leg, boolean asBypass) {
        Require.range("the number of labels pushed", leg.pushed(), 0, state.config.maxStackDepth());
        for (int signal : leg.signals) {
            state.checkSignal(signal);
        }
        if (leg.hop != null) {
            state.hops.check(leg.hop);
        }
        if (leg.group != null) {
            throw refusal(leg, "leads to a group, which this engine cannot follow");
        }
        if (leg.limit != null && leg.limit.owner != state) {
            throw refusal(leg, "has another router's rate limit");
        }
        if (leg.labels.length == 0 && leg.entropy) {
            throw refusal(leg, "pushes no label for its entropy label to follow");
        }
        if (asBypass && (leg.pops || leg.hop == null)) {
            throw refusal(leg, "cannot serve in a bypass, whose legs only push and have a next hop");
        }
    }

    private static IllegalArgumentException refusal(Leg leg, String why) {
        return new IllegalArgumentException("the leg '" + leg + "' " + why);
    }
}
