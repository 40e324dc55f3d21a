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
import dev.switchback.forwarding.packet.Prefix;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.agrona.collections.Int2IntCounterMap;
import org.jspecify.annotations.Nullable;

/** Makes changes in the engine, and keeps the engine's object for each id of the {@link TableIds}. */
final class Installer {
    private static final int CUSTOMER_TAG = 0x8100;
    private static final int TAG_BYTES = 4;

    private static final double BURST_SECONDS = 0.01;

    private final Router engine;
    private final Callbacks callbacks;
    private final double rateLimitScale;
    private final Map<Integer, Integer> interfaceMtus;
    private final Map<Integer, NextHop> hops = new HashMap<>();
    private final Map<Integer, Integer> portMtus = new HashMap<>();
    private final Map<Integer, Group> groups = new HashMap<>();
    private final Int2IntCounterMap saltsInUse = new Int2IntCounterMap(0);
    private final Map<NeighbourAddress, Map<NextHop, List<Integer>>> hopsToResolve = new HashMap<>();
    private final Map<Integer, NeighbourAddress> addressByHopId = new HashMap<>();
    private final Map<Neighbour, Long> learnedMacs = new HashMap<>();
    private @Nullable IdentityHashMap<Group, Integer> groupPositions;
    private int minBurstBytes;
    private TableIds installed = TableIds.EMPTY;
    private boolean entriesEdited;

    private record NeighbourAddress(int port, IpAddress address) {}

    private record Neighbour(NeighbourAddress address, List<Integer> vlans) {}

    Installer(Router engine, Callbacks callbacks, ControlSettings.Builder settings) {
        this.engine = engine;
        this.callbacks = callbacks;
        rateLimitScale = settings.rateLimitScale;
        interfaceMtus = settings.interfaceMtus;
    }

    NextHop hopById(int id) {
        return Objects.requireNonNull(hops.get(id));
    }

    TableIds installed() {
        return installed;
    }

    boolean isSaltInUse(int salt) {
        return saltsInUse.get(salt) > 0;
    }

    /** The first call after a change reads all groups. */
    int position(Group group) {
        if (groupPositions == null) {
            groupPositions = new IdentityHashMap<>();
            for (int position = 0; position < installed.groupIds.size(); position++) {
                groupPositions.put(groups.get(installed.groupIds.get(position)), position);
            }
        }
        return groupPositions.getOrDefault(group, RouterTables.NONE);
    }

    /** All that can fail comes before the one store that publishes the entries, and is undone if it does. */
    void apply(EngineChanges changes) {
        int minBurstBefore = minBurstBytes;
        minBurstBytes = changes.minBurstBytes() > 0 ? changes.minBurstBytes() : minBurstBytes;
        boolean published = false;
        try {
            setPorts(changes.ports(), changes.next().tables);
            changes.hops()
                    .forEach(position -> addHop(
                            changes.next().hopIds.get(position), changes.next().hop(position)));
            changes.groups().forEach(this::addGroup);
            publish(changes);
            published = true;
        } catch (IllegalArgumentException | IllegalStateException e) {
            InputException refusal = new InputException(
                    "the engine of router " + changes.next().tables.address() + " refuses the tables: "
                            + e.getMessage(),
                    "Mend them, or start it with larger tables");
            refusal.initCause(e);
            throw refusal;
        } finally {
            if (!published) {
                minBurstBytes = minBurstBefore;
                setPorts(changes.ports(), changes.base().tables);
                changes.groups().forEach(group -> removeGroup(group.id()));
                changes.hops()
                        .forEach(position -> removeHop(changes.next().hopIds.get(position)));
            }
        }
        installed = changes.next();
        groupPositions = null;
    }

    /** Frees what the changes have left unused, once no BFD session sends by it either. */
    void retire(EngineChanges changes) {
        changes.retiredGroupIds().forEach(this::removeGroup);
        changes.retiredHopIds().forEach(this::removeHop);
    }

    /** With no list of VLANs, on all of them. */
    void setNeighbour(int port, @Nullable List<Integer> vlans, IpAddress address, long mac) {
        NeighbourAddress neighbour = new NeighbourAddress(port, address);
        hopsToResolve.getOrDefault(neighbour, Map.of()).forEach((hop, own) -> {
            if (vlans == null || vlans.equals(own)) {
                engine.setMac(hop, mac);
                learnedMacs.put(new Neighbour(neighbour, own), mac);
            }
        });
    }

    private void setPorts(List<Integer> numbers, RouterTables tables) {
        for (int number : numbers) {
            if (number < tables.ports().size()) {
                var port = tables.ports().get(number);
                List<InterfaceAddress> own =
                        port.addresses().stream().map(InterfaceAddress::parse).toList();
                List<IpAddress> addresses = Stream.concat(
                                own.stream().map(InterfaceAddress::address),
                                Stream.of(IpAddress.parse(tables.address())))
                        .toList();
                List<Prefix> subnets =
                        own.stream().map(InterfaceAddress::subnet).toList();
                portMtus.put(number, port.mtu());
                engine.setPort(number, new Port(MacAddress.parse(port.mac()), port.mtu(), addresses, subnets));
            } else {
                engine.setPort(number, Port.of(0, Port.MIN_MTU));
            }
        }
    }

    /** Makes a restated next hop, without its bypasses. */
    void addHop(int id, dev.switchback.control.plan.NextHop hop) {
        NeighbourAddress toResolve = hop.mac() != null || hop.address() == null
                ? null
                : new NeighbourAddress(hop.port(), IpAddress.parse(hop.address()));
        long mac = hop.mac() != null
                ? MacAddress.parse(hop.mac())
                : toResolve == null
                        ? NextHop.UNRESOLVED
                        : learnedMacs.getOrDefault(new Neighbour(toResolve, hop.vlans()), NextHop.UNRESOLVED);
        int signal = hop.signal() == RouterTables.NONE ? Router.NO_SIGNAL : hop.signal();
        NextHop added =
                engine.addNextHop(hop.port(), mac, signal, mtuOf(hop), ints(hop.vlans()), ints(hop.typesOfTags()));
        hops.put(id, added);
        if (toResolve != null) {
            addressByHopId.put(id, toResolve);
            hopsToResolve.computeIfAbsent(toResolve, unused -> new HashMap<>()).put(added, hop.vlans());
        }
    }

    /** Linux lets a frame exceed its interface's MTU by one 802.1Q tag, and by no other. 0 stands for the port's MTU. */
    private int mtuOf(dev.switchback.control.plan.NextHop hop) {
        Integer interfaceMtu = interfaceMtus.get(hop.port());
        if (interfaceMtu == null || hop.vlans().isEmpty()) {
            return 0;
        }
        int countedTags = hop.vlans().size() - (hop.typesOfTags().get(0) == CUSTOMER_TAG ? 1 : 0);
        return Math.max(
                Port.MIN_MTU,
                Math.min(portMtus.getOrDefault(hop.port(), interfaceMtu), interfaceMtu - TAG_BYTES * countedTags));
    }

    void removeHop(int id) {
        NextHop hop = hops.remove(id);
        if (hop != null) {
            engine.removeNextHop(hop);
            hopsToResolve.computeIfPresent(
                    addressByHopId.remove(id),
                    (address, sharing) -> sharing.remove(hop) != null && sharing.isEmpty() ? null : sharing);
        }
    }

    void addGroup(EngineChanges.NewGroup group) {
        List<Leg> legs = group.legs().stream().map(this::leg).toList();
        groups.put(group.id(), new Group(group.salt(), legs, group.split(), group.policy()));
        saltsInUse.incrementAndGet(group.salt());
    }

    void removeGroup(int id) {
        Group group = groups.remove(id);
        if (group != null) {
            saltsInUse.decrementAndGet(group.salt());
        }
    }

    /** Once every edit is made, the engine publishes them. What it throws then is from a policy that decides anew. */
    private void publish(EngineChanges changes) {
        entriesEdited = false;
        try {
            engine.tables().atomically(() -> {
                edit(engine.tables(), changes);
                entriesEdited = true;
            });
        } catch (Throwable thrown) {
            if (!entriesEdited) {
                throw thrown;
            }
            callbacks.hold(thrown);
        }
    }

    private void edit(Tables tables, EngineChanges changes) {
        changes.labels().removed().forEach(tables::removeLabel);
        for (EngineChanges.RouteKey route : changes.routes().removed()) {
            tables.removeRoute(route.prefix(), inEngine(route.trafficClass()));
        }
        for (EngineChanges.BypassKey bypass : changes.bypasses().removed()) {
            tables.removeBypass(hopById(bypass.hopId()), inEngine(bypass.trafficClass()));
        }
        for (var entry : changes.bypasses().changed()) {
            EngineChanges.BypassKey bypass = entry.getKey();
            tables.setBypass(
                    hopById(bypass.hopId()), inEngine(bypass.trafficClass()), (Group) target(entry.getValue()));
        }
        for (var entry : changes.labels().changed()) {
            tables.setLabel(entry.getKey(), target(entry.getValue()));
        }
        for (var entry : changes.routes().changed()) {
            tables.setRoute(entry.getKey().prefix(), inEngine(entry.getKey().trafficClass()), target(entry.getValue()));
        }
    }

    Target target(Action action) {
        if (action instanceof Action.UseGroup use) {
            Group group = groups.get(use.group());
            return group == null ? Target.DISCARD : group;
        }
        return leg((dev.switchback.control.plan.Leg) action);
    }

    private Leg leg(dev.switchback.control.plan.Leg planned) {
        Leg leg = (planned.pop() ? Leg.pop() : Leg.keep()).push(ints(planned.push()));
        if (planned.nextHop() >= 0) {
            leg = leg.via(hopById(planned.nextHop()));
        } else if (planned.nextHop() == dev.switchback.control.plan.Leg.VIA_GROUP) {
            leg = leg.viaGroup(Objects.requireNonNull(groups.get(planned.nextGroup())));
        }
        if (!planned.signals().isEmpty()) {
            leg = leg.guardedBy(ints(planned.signals()));
        }
        if (planned.rateLimitBps() > 0) {
            double bps = planned.rateLimitBps() * rateLimitScale;
            leg = leg.limitedBy(engine.newRateLimit(bps, (long) Math.max(minBurstBytes, bps / 8 * BURST_SECONDS)));
        }
        return planned.entropy() ? leg.withEntropy() : leg;
    }

    static int inEngine(int trafficClass) {
        return trafficClass == RouterTables.ANY_CLASS ? Tables.ANY_CLASS : trafficClass;
    }

    static int[] ints(List<Integer> values) {
        int[] ints = new int[values.size()];
        Arrays.setAll(ints, values::get);
        return ints;
    }
}
