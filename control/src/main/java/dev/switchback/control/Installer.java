package dev.switchback.control;

import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.internal.InterfaceAddress;
import dev.switchback.forwarding.Group;
import dev.switchback.forwarding.Leg;
import dev.switchback.forwarding.NextHop;
import dev.switchback.forwarding.Port;
import dev.switchback.forwarding.Router;
import dev.switchback.forwarding.Tables;
import dev.switchback.forwarding.Target;
import dev.switchback.forwarding.packet.IpAddress;
import dev.switchback.forwarding.packet.MacAddress;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Applies updates to the engine, and keeps the engine's object for each id of a {@link Layout}. */
final class Installer {
    private static final double BURST_SECONDS = 0.01;
    private static final int LEAST_BURST_BYTES = 4096;

    private final Router engine;
    private final double rateLimitScale;
    private final Map<Integer, NextHop> hops = new HashMap<>();
    private final Map<Integer, Group> groups = new HashMap<>();
    private final IdentityHashMap<Group, Integer> groupPositions = new IdentityHashMap<>();
    private final Map<Neighbour, Long> learnedMacs = new HashMap<>();
    private int leastBurstBytes;
    private volatile Layout layout = Layout.EMPTY;

    private record Neighbour(int port, IpAddress address) {}

    Installer(Router engine, double rateLimitScale) {
        this.engine = engine;
        this.rateLimitScale = rateLimitScale;
    }

    /** Safe from any thread. */
    Layout layout() {
        return layout;
    }

    NextHop hop(int position) {
        return hopById(layout.hopIds[position]);
    }

    int position(Group group) {
        if (groupPositions.isEmpty()) {
            for (int position = 0; position < layout.groupIds.length; position++) {
                groupPositions.put(groups.get(layout.groupIds[position]), position);
            }
        }
        return groupPositions.getOrDefault(group, RouterTables.NONE);
    }

    /** All that can fail comes before the one store that publishes the entries, and is undone if it does. */
    void apply(TableUpdate update) {
        // A frame that is longer than a rate limit's burst would never pass.
        leastBurstBytes = update.tables().ports().stream()
                .mapToInt(port -> 2 * port.mtu())
                .reduce(LEAST_BURST_BYTES, Math::max);
        try {
            setPorts(update.base.tables, update.tables());
            addHops(update);
            update.groups.forEach(group -> addGroup(update.next, group));
            engine.tables().atomically(() -> edit(engine.tables(), update));
            layout = update.next;
        } catch (IllegalArgumentException | IllegalStateException e) {
            setPorts(update.tables(), update.base.tables);
            InputException refusal = new InputException(
                    "the engine of router " + update.tables().address() + " refuses the tables: " + e.getMessage(),
                    "Mend them, or start it with larger tables");
            refusal.initCause(e);
            throw refusal;
        } finally {
            removeUnused();
        }
    }

    void setNeighbour(int port, IpAddress address, long mac) {
        Neighbour neighbour = new Neighbour(port, address);
        for (int position = 0; position < layout.hopIds.length; position++) {
            if (neighbour.equals(toResolve(layout, position))) {
                learnedMacs.put(neighbour, mac);
                engine.setMac(hop(position), mac);
            }
        }
    }

    private static @Nullable Neighbour toResolve(Layout layout, int position) {
        var hop = layout.tables.nextHops().get(position);
        return hop.mac() != null || hop.address() == null
                ? null
                : new Neighbour(hop.port(), IpAddress.parse(hop.address()));
    }

    private void setPorts(RouterTables before, RouterTables after) {
        for (int number = 0; number < after.ports().size(); number++) {
            var port = after.ports().get(number);
            if (number >= before.ports().size()
                    || !port.equals(before.ports().get(number))
                    || !before.address().equals(after.address())) {
                List<IpAddress> own = Stream.concat(port.addresses().stream(), Stream.of(after.address()))
                        .map(address -> InterfaceAddress.parse(address).address())
                        .toList();
                engine.setPort(number, new Port(MacAddress.parse(port.mac()), port.mtu(), own));
            }
        }
    }

    private void addHops(TableUpdate update) {
        for (int position = 0; position < update.next.hopIds.length; position++) {
            if (update.next.hopIds[position] >= update.base.hopsEverMade) {
                var hop = update.next.hop(position);
                long mac = hop.mac() != null
                        ? MacAddress.parse(hop.mac())
                        : learnedMacs.getOrDefault(toResolve(update.next, position), NextHop.UNRESOLVED);
                int signal = hop.signal() == RouterTables.NONE ? Router.NO_SIGNAL : hop.signal();
                hops.put(
                        update.next.hopIds[position], engine.addNextHop(hop.port(), mac, signal, 0, ints(hop.vlans())));
            }
        }
    }

    private void addGroup(Layout next, TableUpdate.NewGroup group) {
        List<Leg> legs = next.groups.get(group.position()).members().stream()
                .map(member -> leg(member.leg()))
                .toList();
        groups.put(
                next.groupIds[group.position()],
                new Group(next.salts[group.position()], legs, group.split(), group.policy()));
    }

    private void edit(Tables tables, TableUpdate update) {
        update.labels.removed().forEach(tables::removeLabel);
        update.routes.removed().forEach(route -> tables.removeRoute(route.prefix(), inEngine(route.trafficClass())));
        update.bypasses
                .removed()
                .forEach(bypass -> tables.removeBypass(hopById(bypass.hopId()), inEngine(bypass.trafficClass())));
        update.bypasses
                .changed()
                .forEach(entry -> tables.setBypass(
                        hopById(entry.getKey().hopId()), inEngine(entry.getKey().trafficClass()), (Group)
                                target(entry.getValue())));
        update.labels.changed().forEach(entry -> tables.setLabel(entry.getKey(), target(entry.getValue())));
        update.routes
                .changed()
                .forEach(entry -> tables.setRoute(
                        entry.getKey().prefix(), inEngine(entry.getKey().trafficClass()), target(entry.getValue())));
    }

    private void removeUnused() {
        groupPositions.clear();
        groups.keySet().retainAll(ids(layout.groupIds));
        Set<Integer> used = ids(layout.hopIds);
        for (Integer id : new TreeSet<>(hops.keySet())) {
            if (!used.contains(id)) {
                engine.removeNextHop(hopById(id));
                hops.remove(id);
            }
        }
    }

    private Target target(Action action) {
        if (action instanceof Action.UseGroup use) {
            Group group = groups.get(use.group());
            return group == null ? Target.DISCARD : group;
        }
        return leg((dev.switchback.control.plan.Leg) action);
    }

    private Leg leg(dev.switchback.control.plan.Leg planned) {
        Leg leg = (planned.pop() ? Leg.pop() : Leg.keep()).push(ints(planned.push()));
        if (planned.nextHop() != dev.switchback.control.plan.Leg.LOOK_UP_AGAIN) {
            leg = leg.via(hopById(planned.nextHop()));
        }
        if (!planned.signals().isEmpty()) {
            leg = leg.guardedBy(ints(planned.signals()));
        }
        if (planned.rateLimitBps() > 0) {
            double bps = planned.rateLimitBps() * rateLimitScale;
            leg = leg.limitedBy(engine.newRateLimit(bps, (long) Math.max(leastBurstBytes, bps / 8 * BURST_SECONDS)));
        }
        return planned.entropy() ? leg.withEntropy() : leg;
    }

    private NextHop hopById(int id) {
        return Objects.requireNonNull(hops.get(id));
    }

    private static int inEngine(int trafficClass) {
        return trafficClass == RouterTables.ANY_CLASS ? Tables.ANY_CLASS : trafficClass;
    }

    private static Set<Integer> ids(int[] ids) {
        return Arrays.stream(ids).boxed().collect(Collectors.toSet());
    }

    static int[] ints(List<Integer> values) {
        int[] ints = new int[values.size()];
        Arrays.setAll(ints, values::get);
        return ints;
    }
}
