package dev.switchback.control;

import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.Port;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A router's tables in the making. Port 0 faces hosts, and next hop {@code p} is the neighbour on port {@code p}. */
final class Draft {
    final List<Port> ports = new ArrayList<>();
    final List<Signal> signals = new ArrayList<>();
    final List<NextHop> hops = new ArrayList<>();
    final List<Group> groups = new ArrayList<>();
    final List<IlmEntry> ilm = new ArrayList<>();
    final List<FecEntry> fec = new ArrayList<>();
    final String address;
    int noticeHops;

    Draft(int node) {
        address = "172.16.0." + (node + 1);
        port(RouterTables.NONE, "10.0.0.1/24", RouterTables.NONE);
    }

    /** Adds a port whose next hop follows a signal, and returns its number. */
    int port(int link, String own, int signal) {
        int port = ports.size();
        ports.add(new Port("eth" + port, "02:00:00:00:00:01", 1600, List.of(own), link));
        hops.add(new NextHop(port, null, "02:00:00:00:00:02", List.of(), signal, List.of()));
        return port;
    }

    /** Adds a port with the signal {@code bfdN}, where N is its number. */
    int bfdPort(int link, String own, String peer) {
        return port(link, own, signal("bfd" + ports.size(), new Signal.LinkBfd(ports.size(), peer)));
    }

    int signal(String name, Signal.Source source) {
        signals.add(new Signal(name, source));
        return signals.size() - 1;
    }

    /** Label 100 goes by the first of these next hops that is up. */
    Draft protect(int... nextHops) {
        return label(
                100,
                group(IntStream.range(0, nextHops.length)
                        .mapToObj(tier -> new Group.Member(swap(200, nextHops[tier]), 1, tier))
                        .toList()));
    }

    Action group(List<Group.Member> members) {
        groups.add(new Group(members));
        return new Action.UseGroup(groups.size() - 1);
    }

    Draft label(int label, Action action) {
        ilm.add(new IlmEntry(label, action));
        return this;
    }

    void bypass(int hop, int group) {
        NextHop old = hops.get(hop);
        hops.set(
                hop,
                new NextHop(
                        old.port(),
                        null,
                        old.mac(),
                        List.of(),
                        old.signal(),
                        List.of(new NextHop.Bypass(RouterTables.ANY_CLASS, group))));
    }

    static Leg swap(int label, int nextHop) {
        return new Leg(true, List.of(label), nextHop);
    }

    RouterTables build() {
        return new RouterTables(address, ports, signals, hops, groups, ilm, fec, noticeHops);
    }

    /** A router at one end of parallel links 0, 1 and so on, on ports 1, 2 and so on, each with BFD. */
    static Draft parallel(int node, int links) {
        Draft draft = new Draft(node);
        for (int link = 0; link < links; link++) {
            draft.bfdPort(link, "192.0.2." + (1 + node) + "/24", "192.0.2." + (2 - node));
        }
        return draft;
    }
}
