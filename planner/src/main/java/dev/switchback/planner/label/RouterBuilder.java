package dev.switchback.planner.label;

import dev.switchback.control.internal.plan.Addressing;
import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.Port;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Collects one router's tables. Port 0 faces the hosts, and next hop {@code p} is the neighbour on port {@code p}. */
final class RouterBuilder {
    private static final int HOST_MTU = 1500;

    /** Room for the deepest label stack above a host's largest packet. */
    private static final int LINK_MTU = 1600;

    private final Routing routing;
    private final Network network;
    private final int node;
    private final List<Port> ports = new ArrayList<>();
    private final List<Signal> signals = new ArrayList<>();
    private final List<NextHop> nextHops = new ArrayList<>();
    private final List<Group> groups = new ArrayList<>();
    private final List<IlmEntry> ilm = new ArrayList<>();
    private final List<FecEntry> fec = new ArrayList<>();
    private final Map<Integer, Integer> portByArc = new HashMap<>();
    private final Map<Integer, Integer> noticeByLink = new HashMap<>();
    private final Map<List<Integer>, Integer> nextHopByMergePoint = new HashMap<>();
    private final Map<Group, Integer> sharedGroups = new HashMap<>();

    RouterBuilder(Routing routing, int node) {
        this.routing = routing;
        this.network = routing.network;
        this.node = node;
        int host = Addressing.HOST_PORT;
        ports.add(new Port(
                "host",
                Addressing.portMac(node, host),
                HOST_MTU,
                List.of(Addressing.dotted(Addressing.host(node, 1)) + "/24"),
                RouterTables.NONE));
        nextHops.add(new NextHop(
                host,
                Addressing.dotted(Addressing.host(node, 2)),
                Addressing.hostMac(node),
                List.of(),
                RouterTables.NONE,
                List.of()));
        addFec(RouterTables.ANY_CLASS, node, new Leg(false, List.of(), host));
        for (int i = 0; i < network.degree(node); i++) {
            addPort(network.arcOut(node, i));
        }
    }

    int nextHop(int arc, int mergePoint) {
        Integer port = portByArc.get(arc);
        if (port == null) {
            throw new IllegalArgumentException("arc " + arc + " does not leave " + network.nodeName(node));
        }
        if (mergePoint == Route.NEIGHBOUR || mergePoint == network.to(arc)) {
            return port;
        }
        return nextHopByMergePoint.computeIfAbsent(
                List.of(port, mergePoint), unused -> append(nextHops, with(nextHops.get(port), List.of())));
    }

    int noticeSignal(int link) {
        return noticeByLink.computeIfAbsent(
                link,
                unused -> addSignal(new Signal(
                        "link-" + network.links().get(link).id(),
                        new Signal.Notice(link),
                        routing.noticeHoldOffNs + (network.from(network.arcFrom(node, link)) == node ? routing.ownNoticeDelayNs : 0), routing.noticeWaitToRestoreNs)));
    }

    int addSignal(Signal signal) {
        return append(signals, signal);
    }

    /** Equal groups become one, unless that would make them share a rate limit. */
    int addGroup(Group group) {
        boolean limited =
                group.members().stream().anyMatch(member -> member.leg().rateLimitBps() > 0);
        return limited ? append(groups, group) : sharedGroups.computeIfAbsent(group, unused -> append(groups, group));
    }

    void addBypass(Routing.Protected key, Group group) {
        int index = nextHop(key.arc(), key.mergePoint());
        List<NextHop.Bypass> bypasses = new ArrayList<>(nextHops.get(index).bypasses());
        bypasses.add(new NextHop.Bypass(key.trafficClass(), addGroup(group)));
        nextHops.set(index, with(nextHops.get(index), bypasses));
    }

    void addIlm(int label, Action action) {
        ilm.add(new IlmEntry(label, action));
    }

    void addFec(int trafficClass, int target, Action action) {
        fec.add(new FecEntry(trafficClass, Addressing.prefix(target), action));
    }

    RouterTables build() {
        ilm.sort(Comparator.comparingInt(IlmEntry::label));
        return new RouterTables(
                Addressing.router(node), ports, signals, nextHops, groups, ilm, fec, routing.noticeHops);
    }

    private void addPort(int arc) {
        int port = ports.size();
        String name = "eth" + port;
        String peer = Addressing.nearEnd(Network.opposite(arc));
        portByArc.put(arc, port);
        ports.add(new Port(
                name,
                Addressing.portMac(node, port),
                LINK_MTU,
                List.of(Addressing.nearEnd(arc) + "/31"),
                Network.linkOf(arc)));
        boolean runsBfd = routing.detection != Routing.Detection.CARRIER || routing.noticeHops > 0;
        int bfd = runsBfd ? addSignal(new Signal("bfd-" + name, new Signal.LinkBfd(port, peer))) : RouterTables.NONE;
        int signal =
                switch (routing.detection) {
                    case CARRIER -> addSignal(new Signal("carrier-" + name, new Signal.Carrier(port)));
                    case LINK_BFD -> bfd;
                    case NOTICE -> noticeSignal(Network.linkOf(arc));
                };
        nextHops.add(new NextHop(port, peer, farMac(arc), List.of(), signal, List.of()));
    }

    private String farMac(int arc) {
        int neighbour = network.to(arc);
        int i = 0;
        while (network.arcOut(neighbour, i) != Network.opposite(arc)) {
            i++;
        }
        return Addressing.portMac(neighbour, i + 1);
    }

    private static NextHop with(NextHop hop, List<NextHop.Bypass> bypasses) {
        return new NextHop(hop.port(), hop.address(), hop.mac(), hop.vlans(), hop.signal(), bypasses);
    }

    private static <T> int append(List<T> list, T item) {
        list.add(item);
        return list.size() - 1;
    }
}
