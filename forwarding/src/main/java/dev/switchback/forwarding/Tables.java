package dev.switchback.forwarding;

import dev.switchback.forwarding.internal.Require;
import dev.switchback.forwarding.internal.compiled.GroupRecord;
import dev.switchback.forwarding.internal.compiled.TargetWord;
import dev.switchback.forwarding.internal.table.Entries;
import dev.switchback.forwarding.internal.table.RouteTable;
import dev.switchback.forwarding.packet.Prefix;
import dev.switchback.forwarding.packet.internal.Mpls;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * A router's incoming labels (the ILM), routes (the FEC table) and bypasses. Each edit takes effect on its own while
 * workers forward, and no packet sees half of it; {@link #atomically} makes many into one. An edit costs what it changes,
 * whatever the size of the tables.
 *
 * <p>Any thread may call these methods, and they exclude each other: see {@link Router}. An edit that is refused changes
 * nothing. It throws {@link IllegalArgumentException} for a value out of range or an object of another router, and
 * {@link IllegalStateException} if a table is full or the router is closed.
 */
public final class Tables {
    /** In place of a traffic class: for packets whose own class has no matching route, or no bypass. */
    public static final int ANY_CLASS = RouteTable.ANY_CLASS;

    /** The route number of an address that no prefix covers. */
    public static final int NO_ROUTE = RouteTable.NO_ROUTE;

    private final RouterState state;
    private final EditorLock lock;
    private final Entries labels;
    private final RouteTable routes;
    private final Targets targets;
    private final Edits edits;
    private final Bypasses bypasses;

    Tables(RouterState state, EditorLock lock, Rerouter rerouter) {
        this.state = state;
        this.lock = lock;
        labels = state.tables.labels;
        routes = state.tables.routes;
        targets = new Targets(state, rerouter);
        edits = new Edits(state, targets, rerouter);
        bypasses = new Bypasses(state, targets, edits);
    }

    /** Adds or replaces the entry of an incoming label, from 16 to one less than {@link RouterConfig#labels}. */
    public void setLabel(int label, Target target) {
        edit(() -> {
            checkLabel(label);
            long word = targets.acquire(target);
            edits.acquired(word);
            return release(labels.set(label, word));
        });
    }

    /** Removes an incoming label's entry, and says whether it had one. */
    public boolean removeLabel(int label) {
        return edit(() -> release(labels.set(checkLabel(label), TargetWord.NONE)));
    }

    /** Adds or replaces a route for {@link #ANY_CLASS}, and returns its number. */
    public int setRoute(Prefix prefix, Target target) {
        return setRoute(prefix, ANY_CLASS, target);
    }

    /**
     * Adds or replaces a route for one traffic class.
     *
     * @param trafficClass the top three bits of a packet's DSCP, from 0 to 7, or {@link #ANY_CLASS}
     * @return the number by which {@link Worker#lookup4} names the route until it is removed: from 1 to twice the
     *     configured number of prefixes. If the router counts by leg, it names the route's target, and may be one more
     */
    public int setRoute(Prefix prefix, int trafficClass, Target target) {
        return edit(() -> {
            int route = routes.find(prefix, checkClass(trafficClass));
            long old = route == NO_ROUTE ? TargetWord.NONE : routes.entries().get(route);
            long word = targets.acquireForRoute(target);
            long unused = word;
            try {
                route = route == NO_ROUTE
                        ? routes.add(prefix, trafficClass, word)
                        : routes.replace(prefix, trafficClass, route, word);
                unused = TargetWord.NONE;
            } finally {
                targets.release(unused);
            }
            edits.acquired(word);
            state.tables.routeEdited(prefix, trafficClass);
            edits.release(old);
            return route;
        });
    }

    /** Removes a route for {@link #ANY_CLASS}, and says whether it was there. */
    public boolean removeRoute(Prefix prefix) {
        return removeRoute(prefix, ANY_CLASS);
    }

    /** Removes a route for one traffic class, and says whether it was there. */
    public boolean removeRoute(Prefix prefix, int trafficClass) {
        return edit(() -> {
            int route = routes.find(prefix, checkClass(trafficClass));
            if (route == NO_ROUTE) {
                return false;
            }
            long old = routes.entries().get(route);
            routes.remove(prefix, trafficClass, route);
            state.tables.routeEdited(prefix, trafficClass);
            return release(old);
        });
    }

    /**
     * Sets the group that takes a next hop's packets of one class while its signal is down, as a PLR's bypass tunnel
     * does (RFC 4090). Its legs push on top of what the packet's own leg produced, so they must {@link Leg#keep}, and
     * lead to next hops or to groups of such legs.
     */
    public void setBypass(NextHop hop, int trafficClass, Group bypass) {
        Objects.requireNonNull(bypass, "bypass");
        atomically(() -> bypasses.set(state.check(hop), checkClass(trafficClass), bypass));
    }

    /** Removes the bypass that was set for this next hop and class, if there is one. */
    public void removeBypass(NextHop hop, int trafficClass) {
        atomically(() -> bypasses.set(state.check(hop), checkClass(trafficClass), null));
    }

    /** Removes every label, route and bypass at once. Ports, next hops and signals stay. */
    public void clear() {
        atomically(() -> {
            for (int label = Mpls.FIRST_UNRESERVED; label < state.config.labels(); label++) {
                edits.release(labels.set(label, TargetWord.NONE));
            }
            routes.clear(edits::release);
            bypasses.clear();
        });
    }

    /**
     * Runs edits of these tables out of sight, then publishes them with one store: each burst is forwarded wholly by
     * the old tables or wholly by the new. If {@code changes} throws, none of its edits takes effect, even where an
     * enclosing call catches the exception and goes on. Entries that stay keep their counters.
     *
     * <p>Signals, ports and next hops are no part of it: {@code changes} may set them, and that takes effect at once.
     */
    public void atomically(Runnable changes) {
        lock.call(() -> edits.transact(() -> {
            changes.run();
            return true;
        }));
    }

    /** What has matched a label since the router was made, whichever entries it had. */
    public Traffic labelTraffic(int label) {
        return lock.call(() -> traffic(labels, checkLabel(label)));
    }

    /**
     * What has matched a route since it was added; nothing if there is no such route.
     *
     * @throws IllegalStateException if the router {@linkplain RouterConfig.Builder#countByLeg counts by leg}
     */
    public Traffic routeTraffic(Prefix prefix, int trafficClass) {
        return lock.call(() -> {
            requireCountByLeg(false, "legTraffic");
            int route = routes.find(prefix, checkClass(trafficClass));
            return route == NO_ROUTE ? new Traffic(0, 0) : traffic(routes.entries(), route);
        });
    }

    /**
     * What routes have sent by each leg of their target since it was installed: one element for each leg of a group, or
     * one for a lone leg. All are zero if the target is not installed.
     *
     * @throws IllegalStateException unless the router {@linkplain RouterConfig.Builder#countByLeg counts by leg}
     */
    public List<Traffic> legTraffic(Target target) {
        return lock.call(() -> {
            requireCountByLeg(true, "routeTraffic");
            InstalledGroup installed = targets.find(Objects.requireNonNull(target, "target"));
            return IntStream.range(0, target instanceof Group group ? group.legs.length : 1)
                    .mapToObj(leg -> installed == null ? new Traffic(0, 0) : traffic(installed.record, leg))
                    .toList();
        });
    }

    private void requireCountByLeg(boolean wanted, String otherMethod) {
        if (state.config.countByLeg() != wanted) {
            throw new IllegalStateException(
                    "countByLeg is " + (wanted ? "off" : "on") + " in the router's RouterConfig; ask " + otherMethod);
        }
    }

    private Traffic traffic(long group, int leg) {
        long packets = 0;
        long bytes = 0;
        for (int worker = 0; worker < state.config.workers(); worker++) {
            packets += GroupRecord.packets(group, worker, leg);
            bytes += GroupRecord.bytes(group, worker, leg);
        }
        return new Traffic(packets, bytes);
    }

    private static Traffic traffic(Entries entries, int index) {
        return new Traffic(entries.packets(index), entries.bytes(index));
    }

    private <T> T edit(Supplier<T> edit) {
        return lock.call(() -> edits.single(edit));
    }

    private boolean release(long word) {
        edits.release(word);
        return word != TargetWord.NONE;
    }

    private int checkLabel(int label) {
        return Require.below("the incoming label", label, Mpls.FIRST_UNRESERVED, state.config.labels(), "labels");
    }

    private static int checkClass(int trafficClass) {
        return Require.range("the traffic class", trafficClass, ANY_CLASS, Mpls.CLASSES - 1);
    }
}
