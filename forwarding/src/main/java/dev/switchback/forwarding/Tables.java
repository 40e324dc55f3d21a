package dev.switchback.forwarding;

import dev.switchback.forwarding.internal.Require;
import dev.switchback.forwarding.packet.Prefix;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.table.internal.Entries;
import dev.switchback.forwarding.table.internal.PrefixTrie;
import dev.switchback.forwarding.table.internal.RouteTable;
import dev.switchback.forwarding.table.internal.Word;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A router's incoming labels, routes and bypasses. Each edit takes effect on its own while workers forward, and no
 * packet sees half of it; {@link #atomically} makes many into one. An edit that is refused changes nothing.
 *
 * <p>These are the writer's methods: see {@link Router}.
 */
public final class Tables {
    /** In place of a traffic class: for packets whose own class has no matching route, or no bypass. */
    public static final int ANY_CLASS = RouteTable.ANY_CLASS;

    /** The route number of an address that no prefix covers. */
    public static final int NO_ROUTE = PrefixTrie.NO_ROUTE;

    private final RouterState state;
    private final Targets targets;
    private final Edits edits;

    Tables(RouterState state, Rerouter rerouter) {
        this.state = state;
        this.targets = new Targets(state, rerouter);
        this.edits = new Edits(state, targets, rerouter);
    }

    /** Adds or replaces an incoming label's entry. */
    public void setLabel(int label, Target target) {
        synchronized (state) {
            checkLabel(label);
            Entries labels = edits.labelsToEdit();
            edits.release(labels.setRelease(label, edits.acquired(targets.acquire(target))));
        }
    }

    /** Removes an incoming label's entry, and says whether it had one. */
    public boolean removeLabel(int label) {
        synchronized (state) {
            checkLabel(label);
            return release(edits.labelsToEdit().setRelease(label, Word.NONE));
        }
    }

    /** Adds or replaces a route for {@link #ANY_CLASS}, and returns its number. */
    public int setRoute(Prefix prefix, Target target) {
        return setRoute(prefix, ANY_CLASS, target);
    }

    /**
     * Adds or replaces a route for one traffic class, which is the top three bits of a packet's DSCP.
     *
     * @return the number by which {@link Worker#lookup4} names the route until it is removed: from 1 to twice the
     *     configured number of prefixes
     */
    public int setRoute(Prefix prefix, int trafficClass, Target target) {
        synchronized (state) {
            checkClass(trafficClass);
            RouteTable routes = edits.routesToEdit();
            int route = routes.find(prefix, trafficClass);
            long unused = edits.acquired(targets.acquire(target));
            try {
                if (route == NO_ROUTE) {
                    route = routes.add(prefix, trafficClass, unused);
                    unused = Word.NONE;
                } else {
                    unused = routes.entries().setRelease(route, unused);
                }
                return route;
            } finally {
                edits.release(unused);
            }
        }
    }

    /** Removes a route for {@link #ANY_CLASS}, and says whether it was there. */
    public boolean removeRoute(Prefix prefix) {
        return removeRoute(prefix, ANY_CLASS);
    }

    /** Removes a route for one traffic class, and says whether it was there. */
    public boolean removeRoute(Prefix prefix, int trafficClass) {
        synchronized (state) {
            checkClass(trafficClass);
            return release(edits.routesToEdit().remove(prefix, trafficClass));
        }
    }

    /**
     * Sets the group that takes a next hop's packets of one class while its signal is down. Its legs push on top of
     * what the packet's own leg produced, so they must {@link Leg#keep} and have next hops.
     */
    public void setBypass(NextHop hop, int trafficClass, Group bypass) {
        replaceBypass(hop, trafficClass, Objects.requireNonNull(bypass, "bypass"));
    }

    /** Removes the bypass that was set for this next hop and class, if there is one. */
    public void removeBypass(NextHop hop, int trafficClass) {
        replaceBypass(hop, trafficClass, null);
    }

    private void replaceBypass(NextHop hop, int trafficClass, @Nullable Group bypass) {
        atomically(() -> {
            checkClass(trafficClass);
            InstalledGroup old = edits.bypasses().exact(state.hops.check(hop), trafficClass);
            InstalledGroup installed = bypass == null ? null : targets.acquire(bypass, true);
            if (installed != null) {
                edits.acquired(installed.word());
                edits.acquired(targets.acquire(Leg.keep().via(hop)));
            }
            edits.setBypasses(edits.bypasses().with(hop, trafficClass, installed));
            if (old != null) {
                releaseBypass(hop, old);
            }
        });
    }

    private void releaseBypass(NextHop hop, InstalledGroup bypass) {
        edits.release(bypass.word());
        edits.release(Leg.keep().via(hop).word());
    }

    /** Removes every label, route and bypass at once. Ports, next hops and signals stay. */
    public void clear() {
        atomically(() -> {
            Entries labels = edits.labelsToEdit();
            for (int label = 0; label < state.config.labels(); label++) {
                edits.release(labels.setRelease(label, Word.NONE));
            }
            edits.routesToEdit().clearDraft(edits::release);
            edits.bypasses().forEach(this::releaseBypass);
            edits.setBypasses(new Bypasses());
        });
    }

    /**
     * Runs edits of these tables out of sight, then publishes them with one store: each burst is forwarded wholly by
     * the old tables or wholly by the new. If {@code changes} throws, none of its edits takes effect. It costs a copy
     * of each table that is edited, and entries that stay keep their counters.
     *
     * <p>Signals, ports and next hops are no part of it: {@code changes} may set them, and that takes effect at once.
     */
    public void atomically(Runnable changes) {
        synchronized (state) {
            state.checkOpen();
            edits.transact(changes);
        }
    }

    /** What has matched a label since the router was made, whichever entries it had. */
    public Traffic labelTraffic(int label) {
        synchronized (state) {
            checkLabel(label);
            return traffic(state.snapshot.labels(), label);
        }
    }

    /** What has matched a route since it was added; nothing if there is no such route. */
    public Traffic routeTraffic(Prefix prefix, int trafficClass) {
        synchronized (state) {
            checkClass(trafficClass);
            int route = edits.routes().find(prefix, trafficClass);
            return route == NO_ROUTE
                    ? new Traffic(0, 0)
                    : traffic(edits.routes().entries(), route);
        }
    }

    boolean inTransaction() {
        return edits.inTransaction();
    }

    private static Traffic traffic(Entries entries, int index) {
        return new Traffic(entries.packets(index), entries.bytes(index));
    }

    private boolean release(long word) {
        edits.release(word);
        return word != Word.NONE;
    }

    private void checkLabel(int label) {
        state.checkOpen();
        Require.range("the incoming label", label, Mpls.FIRST_UNRESERVED, state.config.labels() - 1);
    }

    private void checkClass(int trafficClass) {
        state.checkOpen();
        Require.range("the traffic class", trafficClass, ANY_CLASS, Mpls.CLASSES - 1);
    }
}
