package dev.switchback.control.config;

import dev.switchback.control.internal.subnet.OnLinkRoutes;
import dev.switchback.control.internal.subnet.Subnet;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.RouterTables;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;

/** Turns all that was read into a router's tables. Routes that do the same thing share one group. */
final class TablesBuilder {
    private static final int MAX_LEGS = 1024;
    private static final int MAX_TAGS = 2;
    private static final long IPV6_CONNECTED_METRIC = 256;

    private record Behaviour(boolean pop, List<List<RoutePath>> tiers) {}

    private final Path file;
    private final StatementDispatcher script;
    private final PortsBuilder ports;
    private final List<Group> groups = new ArrayList<>();
    private final Map<Behaviour, Action> actions = new HashMap<>();
    private final List<IlmEntry> ilm = new ArrayList<>();
    private final List<FecEntry> fec = new ArrayList<>();

    TablesBuilder(Path file, StatementDispatcher script) {
        this.file = file;
        this.script = script;
        ports = new PortsBuilder(script.links);
    }

    Configuration build() {
        script.links.all().forEach(link -> ConfigFile.atLine(file, link.line, () -> addDevice(link)));
        script.added.sessions.forEach(
                session -> ConfigFile.atLine(file, session.line(), () -> ports.addSession(session)));
        script.routes
                .all()
                .forEach((key, routes) -> ConfigFile.atLine(file, routes.get(0).line(), () -> addEntry(key, routes)));
        RouterTables tables = new RouterTables(
                ports.routerAddress(), ports.ports(), ports.signals, ports.nextHops, groups, ilm, fec, 0);
        return new Configuration(
                OnLinkRoutes.withNeighbours(tables, neighbours()),
                script.added.sessions.stream()
                        .map(ExtensionLines.Session::settings)
                        .toList(),
                List.copyOf(script.added.udpPorts.values()),
                portNames(link -> link.down),
                portNames(link -> link.mac == null),
                portNames(link -> link.mtu == 0),
                script.warnings.lines());
    }

    private void addDevice(LinuxDevice link) {
        if (link.isLoopback()) {
            return;
        }
        if (!link.known && script.links.declared()) {
            throw new InputException(
                    "there is no device " + Spelling.quote(link.name),
                    "Check its spelling, or add ip link set " + link.name + " up");
        }
        if (link.vlans().size() > MAX_TAGS) {
            throw new InputException(link.name + " has more than two VLAN tags", "Use one or two");
        }
        LinuxDevice port = link.port();
        boolean ownMac = link.mac != null && !link.mac.equals(port.mac);
        boolean ownMtu = link.mtu != 0 && link.mtu != (port.mtu == 0 ? LinuxDevice.DEFAULT_MTU : port.mtu);
        if (ownMac || ownMtu || (link.down && !port.down)) {
            script.warnings.add(link.line, "a VLAN has the MAC address, MTU and state of its port, not its own");
        }
        warnOfTags(link);
        for (Subnet subnet : link.connected) {
            if (!subnet.isNeverForwarded()) {
                long metric = subnet.isIpv6() ? IPV6_CONNECTED_METRIC : 0;
                script.routes.insert(
                        Routes.Key.of(subnet), new Routes.Route(metric, List.of(RoutePath.onLink(link)), link.line));
            }
        }
    }

    /** The engine chooses each tag's type by its place, which is not always what Linux sends. */
    private void warnOfTags(LinuxDevice link) {
        LinuxDevice parent = link.parent;
        if (link.neighbours.isEmpty()) {
            return;
        }
        if (parent == null) {
            String beneath = link.printedParent;
            if (script.links.all().stream()
                    .anyMatch(other -> other.name.equals(beneath) && link.mac != null && link.mac.equals(other.mac))) {
                script.warnings.add(
                        link.line, link.name + " is taken for a port; if it is a VLAN, give what ip -d link prints");
            }
        } else if (parent.parent == null && link.serviceTag) {
            script.warnings.add(link.line, "a single tag is sent as 802.1Q, not 802.1ad");
        } else if (parent.parent != null && !parent.serviceTag) {
            script.warnings.add(link.line, "the outer of two tags is sent as 802.1ad, not 802.1Q");
        }
    }

    private void addEntry(Routes.Key key, List<Routes.Route> routes) {
        // A route that discards hides those of a higher metric.
        List<List<RoutePath>> tiers = routes.stream()
                .map(Routes.Route::paths)
                .takeWhile(paths -> !paths.isEmpty())
                .toList();
        Subnet prefix = key.prefix();
        Action action = actions.computeIfAbsent(new Behaviour(prefix == null, tiers), this::action);
        if (prefix == null) {
            ilm.add(new IlmEntry(key.label(), action));
        } else {
            fec.add(new FecEntry(key.trafficClass(), prefix.toString(), action));
        }
    }

    private Action action(Behaviour behaviour) {
        List<Group.Member> members = new ArrayList<>();
        for (int tier = 0; tier < behaviour.tiers().size(); tier++) {
            for (RoutePath path : behaviour.tiers().get(tier)) {
                LinuxDevice link = path.link() != null
                        ? path.link()
                        : script.links.reaching(Objects.requireNonNull(path.gateway()));
                // An IP route to lo that pushes nothing would look the same packet up for ever.
                if (!link.isLoopback() || behaviour.pop() || !path.labels().isEmpty()) {
                    int nextHop =
                            link.isLoopback() ? Leg.LOOK_UP_AGAIN : ports.nextHop(link, path.gateway(), path.mac());
                    members.add(
                            new Group.Member(new Leg(behaviour.pop(), path.labels(), nextHop), path.weight(), tier));
                }
            }
        }
        if (members.size() > MAX_LEGS) {
            throw new InputException("the route has " + members.size() + " paths", "Give at most " + MAX_LEGS);
        }
        if (members.size() == 1) {
            return members.get(0).leg();
        }
        groups.add(new Group(members));
        return new Action.UseGroup(groups.size() - 1);
    }

    private List<OnLinkRoutes.Neighbour> neighbours() {
        List<OnLinkRoutes.Neighbour> neighbours = new ArrayList<>();
        for (LinuxDevice link : script.links.all()) {
            link.neighbours.forEach((address, mac) -> neighbours.add(
                    new OnLinkRoutes.Neighbour(ports.portOf(link), link.vlans(), address.address(), mac)));
        }
        return neighbours;
    }

    private List<String> portNames(Predicate<LinuxDevice> wanted) {
        return ports.portLinks.stream().filter(wanted).map(link -> link.name).toList();
    }
}
