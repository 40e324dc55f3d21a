package dev.switchback.planner.label;

import dev.switchback.control.internal.plan.Addressing;
import dev.switchback.control.internal.plan.Members;
import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.Link;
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
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Collects one router's tables. Port 0 faces the hosts, and next hop {@code p} is the neighbour on port {@code p}. */
final class RouterBuilder {
    private static final int HOST_MTU = 1500;

    /** Room for the deepest label stack above a host's largest packet. */
    private static final int LINK_MTU = 1600;

    private final Routing routing;
    private final Network network;
    private final Members members;
    private final int node;
    private final Map<List<Integer>, Integer> groupByBundle = new HashMap<>();
    private final Map<Integer, Integer> signalByBundle = new HashMap<>();
    private final Set<List<Integer>> bypassed;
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

    RouterBuilder(Routing routing, Members members, int node) {
        this.members = members;
        this.routing = routing;
        this.network = routing.network;
        this.node = node;
        bypassed = IntStream.range(0, network.degree(node)).allMatch(i -> !isBundle(network.arcOut(node, i)))
                ? Set.of()
                : routing.bypasses.keySet().stream()
                        .filter(key -> network.from(key.arc()) == node)
                        .map(key -> List.of(key.arc(), key.mergePoint()))
                        .collect(Collectors.toSet());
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
            int arc = network.arcOut(node, i);
            portByArc.put(arc, ports.size());
            for (int member = 0; member < members.count(Network.linkOf(arc)); member++) {
                addPort(arc, member);
            }
        }
    }

    /** A leg that sends over an arc, protected by the arc's bypass to a merge point if it has one. */
    Leg over(int arc, int mergePoint, Leg operations) {
        if (isBundle(arc)) {
            return operations.viaGroup(bundleGroup(arc, mergePoint == Route.NEIGHBOUR ? network.to(arc) : mergePoint));
        }
        return new Leg(
                operations.pop(),
                operations.push(),
                nextHop(arc, mergePoint),
                operations.signals(),
                operations.rateLimitBps(),
                false);
    }

    /** The port of an arc, or of its first member, which is also the position of the next hop on it. */
    int firstPort(int arc) {
        Integer port = portByArc.get(arc);
        if (port == null) {
            throw new IllegalArgumentException("arc " + arc + " does not leave " + network.nodeName(node));
        }
        return port;
    }

    /** The next hop that holds an arc's bypass to a merge point. A bundle's stands for the link as a whole. */
    private int nextHop(int arc, int mergePoint) {
        int port = firstPort(arc);
        if (!isBundle(arc) && (mergePoint == Route.NEIGHBOUR || mergePoint == network.to(arc))) {
            return port;
        }
        return nextHopByMergePoint.computeIfAbsent(List.of(port, mergePoint), unused -> {
            NextHop hop = nextHops.get(port);
            int signal = isBundle(arc) ? bundleSignal(Network.linkOf(arc)) : hop.signal();
            return append(nextHops, new NextHop(port, hop.address(), hop.mac(), hop.vlans(), signal, List.of()));
        });
    }

    /**
     * A group over a bundle's members, which is dead below their minimum. Where more must happen then than that its legs
     * die, an outer group falls back on the next hop of the whole link: that has the bypass, or waits for the IGP.
     */
    private int bundleGroup(int arc, int mergePoint) {
        return groupByBundle.computeIfAbsent(List.of(arc, mergePoint), unused -> {
            Link link = network.links().get(Network.linkOf(arc));
            List<Group.Member> legs = IntStream.range(0, link.members())
                    .mapToObj(member -> new Group.Member(new Leg(false, List.of(), firstPort(arc) + member), 1, 0))
                    .toList();
            int buckets = Math.max(1, Group.DEFAULT_BUCKETS / legs.size()) * legs.size();
            int lag = addGroup(new Group(legs, List.of(), false, buckets, null)
                    .withMinLiveLegs(link.minLinks() > 1 ? link.minLinks() : 0));
            if (routing.detection != Routing.Detection.NOTICE && !bypassed.contains(List.of(arc, mergePoint))) {
                return lag;
            }
            Leg whole = new Leg(false, List.of(), nextHop(arc, mergePoint));
            return addGroup(
                    new Group(List.of(new Group.Member(whole.viaGroup(lag), 1, 0), new Group.Member(whole, 1, 1))));
        });
    }

    /** A router announces its own bundle to itself at once. */
    private int bundleSignal(int link) {
        return routing.detection == Routing.Detection.NOTICE
                ? noticeSignal(link)
                : signalByBundle.computeIfAbsent(
                        link,
                        unused -> addSignal(
                                new Signal("bundle-" + network.links().get(link).id(), new Signal.Notice(link))));
    }

    private boolean isBundle(int arc) {
        return members.count(Network.linkOf(arc)) > 1;
    }

    int noticeSignal(int link) {
        return noticeByLink.computeIfAbsent(
                link,
                unused -> addSignal(new Signal(
                        "link-" + network.links().get(link).id(),
                        new Signal.Notice(link),
                        routing.noticeHoldOffNs
                                + (network.from(network.arcFrom(node, link)) == node ? routing.ownNoticeDelayNs : 0),
                        routing.noticeWaitToRestoreNs)));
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

    private void addPort(int arc, int member) {
        int port = ports.size();
        int link = Network.linkOf(arc);
        int span = members.spanArc(arc, member);
        String name = "eth" + port;
        String peer = Addressing.nearEnd(Network.opposite(span));
        ports.add(new Port(
                name,
                Addressing.portMac(node, port),
                LINK_MTU,
                List.of(Addressing.nearEnd(span) + "/31"),
                link,
                network.links().get(link).minLinks()));
        // A bundle heals itself beneath whatever the scheme does, by BFD on each member (RFC 7130).
        Routing.Detection detection = isBundle(arc) ? Routing.Detection.LINK_BFD : routing.detection;
        boolean runsBfd = detection != Routing.Detection.CARRIER || routing.noticeHops > 0;
        int bfd = runsBfd ? addSignal(new Signal("bfd-" + name, new Signal.LinkBfd(port, peer))) : RouterTables.NONE;
        int signal =
                switch (detection) {
                    case CARRIER -> addSignal(new Signal("carrier-" + name, new Signal.Carrier(port)));
                    case LINK_BFD -> bfd;
                    case NOTICE -> noticeSignal(link);
                };
        nextHops.add(new NextHop(port, peer, farMac(arc, member), List.of(), signal, List.of()));
    }

    private String farMac(int arc, int member) {
        int neighbour = network.to(arc);
        int port = 1 + member;
        for (int i = 0; network.arcOut(neighbour, i) != Network.opposite(arc); i++) {
            port += members.count(Network.linkOf(network.arcOut(neighbour, i)));
        }
        return Addressing.portMac(neighbour, port);
    }

    private static NextHop with(NextHop hop, List<NextHop.Bypass> bypasses) {
        return new NextHop(hop.port(), hop.address(), hop.mac(), hop.vlans(), hop.signal(), bypasses);
    }

    private static <T> int append(List<T> list, T item) {
        list.add(item);
        return list.size() - 1;
    }
}
