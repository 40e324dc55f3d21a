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
    private static final int MIN_BUCKETS_OF_A_LEG = 8;
    private static final int MAX_BUCKETS = 65_536;

    private record Behaviour(boolean pop, List<RouteTiers.Tier> tiers) {}

    private final Path file;
    private final StatementDispatcher script;
    private final LinuxDevices links;
    private final ConfigWarnings warnings;
    private final RouteTiers routes;
    private final PortsBuilder ports;
    private final List<Group> groups = new ArrayList<>();
    private final Map<Behaviour, Action> actions = new HashMap<>();
    private final List<IlmEntry> ilm = new ArrayList<>();
    private final List<FecEntry> fec = new ArrayList<>();

    TablesBuilder(Path file, StatementDispatcher script) {
        this.file = file;
        this.script = script;
        links = script.kernel.links;
        warnings = script.warnings.copy();
        routes = new RouteTiers(script.kernel);
        ports = new PortsBuilder(links);
    }

    Configuration build() {
        links.all().forEach(link -> ConfigFile.atLine(file, link.line, () -> addDevice(link)));
        script.added.sessions.forEach(
                session -> ConfigFile.atLine(file, session.line(), () -> ports.addSession(session)));
        routes.destinations().forEach(key -> ConfigFile.atLine(file, routes.line(key), () -> addEntry(key)));
        RouterTables tables = new RouterTables(
                ports.routerAddress(), ports.ports(), ports.signals, ports.nextHops, groups, ilm, fec, 0);
        return new Configuration(
                OnLinkRoutes.withNeighbours(tables, neighbours()),
                script.added.sessions.stream()
                        .map(ExtensionLines.Session::settings)
                        .toList(),
                List.copyOf(script.added.udpPorts.values()),
                portNames(link -> link.down || link.noCarrier),
                portNames(link -> link.mac == null),
                portNames(link -> link.mtu == 0),
                warnings.lines());
    }

    private void addDevice(LinuxDevice link) {
        DeviceKinds.warn(link, warnings);
        if (link.isLoopback() || link.isVrf()) {
            warnOfLocalRanges(link);
            return;
        }
        if (!link.known && links.declared()) {
            throw new InputException(
                    "there is no device " + Spelling.quote(link.name),
                    "Check its spelling, or add ip link set " + link.name + " up");
        }
        if (link.vlans().size() > MAX_TAGS) {
            throw new InputException(link.name + " has more than two VLAN tags", "Use one or two");
        }
        LinuxDevice port = link.port();
        if (ports.portOf(link) < 0) {
            throw new InputException(link.name + " is a VLAN of " + port.name + ", which is no port", "Move it to one");
        }
        warnOfVlan(link, port);
    }

    private void warnOfVlan(LinuxDevice link, LinuxDevice port) {
        boolean ownMac = link.mac != null && !link.mac.equals(port.mac);
        boolean ownMtu = link.mtu != 0 && link.mtu != (port.mtu == 0 ? LinuxDevice.DEFAULT_MTU : port.mtu);
        if (ownMac || ownMtu) {
            warnings.add(link.line, "a VLAN has the MAC address and MTU of its port, not its own");
        }
        String beneath = link.printedParent;
        boolean mayBeVlan =
                link.parent == null && link.kind.isEmpty() && link.mac != null && !link.neighbours.isEmpty();
        if (mayBeVlan
                && links.all().stream()
                        .anyMatch(other -> other.name.equals(beneath) && Objects.equals(link.mac, other.mac))) {
            warnings.add(link.line, link.name + " is taken for a port; if it is a VLAN, give what ip -d link prints");
        }
    }

    private void warnOfLocalRanges(LinuxDevice link) {
        for (DeviceAddress address : link.addresses) {
            Subnet local = address.local();
            if (link.isLoopback() && !local.isIpv6() && !local.equals(local.host()) && !local.isNeverForwarded()) {
                warnings.add(link.line, "of " + local + " on lo, only " + local.address() + " is the router's own");
            }
        }
    }

    private void addEntry(Routes.Key key) {
        Subnet prefix = key.prefix();
        Action action = actions.computeIfAbsent(new Behaviour(prefix == null, routes.of(key)), this::action);
        if (prefix == null) {
            ilm.add(new IlmEntry(key.label(), action));
        } else {
            fec.add(new FecEntry(key.trafficClass(), prefix.toString(), action));
        }
    }

    private Action action(Behaviour behaviour) {
        List<Group.Member> members = new ArrayList<>();
        for (int tier = 0; tier < behaviour.tiers().size(); tier++) {
            for (RoutePath path : behaviour.tiers().get(tier).paths()) {
                LinuxDevice link = RouteTiers.device(path);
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
        int buckets = behaviour.tiers().stream()
                .mapToInt(TablesBuilder::buckets)
                .max()
                .orElse(0);
        groups.add(new Group(members, List.of(), false, buckets == 0 ? Group.DEFAULT_BUCKETS : buckets, null));
        return new Action.UseGroup(groups.size() - 1);
    }

    /** The buckets that a tier needs so that its lightest leg gets its share, or 0 if the usual number will do. */
    private static int buckets(RouteTiers.Tier tier) {
        long total = tier.paths().stream().mapToLong(RoutePath::weight).sum();
        boolean fair = tier.paths().stream()
                .mapToLong(path -> (long) path.weight() * Group.DEFAULT_BUCKETS)
                .allMatch(share -> share % total == 0 || share / total >= MIN_BUCKETS_OF_A_LEG);
        if (tier.buckets() > 0 || fair) {
            return tier.buckets();
        }
        return (int) Math.min(MAX_BUCKETS, total * ((Group.DEFAULT_BUCKETS + total - 1) / total));
    }

    private List<OnLinkRoutes.Neighbour> neighbours() {
        List<OnLinkRoutes.Neighbour> neighbours = new ArrayList<>();
        for (LinuxDevice link : links.all()) {
            if (link.isLoopback() || link.isVrf()) {
                continue;
            }
            link.neighbours.forEach((address, mac) -> neighbours.add(
                    new OnLinkRoutes.Neighbour(ports.portOf(link), link.vlans(), address.address(), mac)));
        }
        return neighbours;
    }

    private List<String> portNames(Predicate<LinuxDevice> wanted) {
        return ports.portLinks.stream().filter(wanted).map(link -> link.name).toList();
    }
}
