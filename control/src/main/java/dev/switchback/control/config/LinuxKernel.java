package dev.switchback.control.config;

import dev.switchback.control.internal.subnet.Subnet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * The devices, routes and nexthop objects, and what Linux does to each when another changes: an address brings a route,
 * and a device that goes down or loses its last IPv4 address takes routes with it.
 */
final class LinuxKernel {
    private static final long IPV6_CONNECTED_METRIC = 256;

    final LinuxDevices links = new LinuxDevices();
    final Routes routes = new Routes();
    final NextHopObjects nextHops = new NextHopObjects();

    /** The devices, or {@code all}, for which the sysctl of this name is on. */
    final Set<String> promoteSecondaries = new HashSet<>();

    final Set<String> keepAddrOnDown = new HashSet<>();

    private final Map<Subnet, Optional<LinuxDevice>> devicesOfGateways = new HashMap<>();
    private final Map<LinuxDevice, List<DeviceAddress>> lapsedAddresses = new HashMap<>();
    private final Set<LinuxDevice> withDeadPaths = new HashSet<>();
    private long gatewaysAsOf;

    /** Whether Linux still has a route. */
    boolean isPresent(LinuxRoute route) {
        return !route.lapsed && !(route.hasObject() && nextHops.isLapsed(route.attributes.nextHopId()));
    }

    /** A path with the device that now reaches its gateway, if it names none and one does. */
    RoutePath withDevice(RoutePath path) {
        Subnet gateway = path.gateway();
        if (path.link() != null || gateway == null) {
            return path;
        }
        if (gatewaysAsOf != routes.onLinkChanges()) {
            devicesOfGateways.clear();
            gatewaysAsOf = routes.onLinkChanges();
        }
        return path.on(
                devicesOfGateways.computeIfAbsent(gateway, this::deviceOf).orElse(null));
    }

    private Optional<LinuxDevice> deviceOf(Subnet gateway) {
        for (int length = gateway.length(); length >= 0; length--) {
            Routes.Key key = Routes.Key.of(gateway.withLength(length).network());
            for (LinuxRoute route : routes.of(key)) {
                LinuxDevice link = route.isOnLink() ? route.paths.get(0).link() : null;
                if (link != null && !route.lapsed && !link.isLoopback() && !links.isInVrf(link)) {
                    return Optional.of(link);
                }
            }
        }
        return Optional.empty();
    }

    boolean hasAddress(LinuxDevice link, DeviceAddress address) {
        List<DeviceAddress> lapsed = lapsedAddresses.getOrDefault(link, List.of());
        return link.addresses.stream().anyMatch(other -> other.isSameAs(address) && !lapsed.contains(other));
    }

    /** Adds an address, or changes the one that it is the same as. */
    void putAddress(LinuxDevice link, DeviceAddress address, int line) {
        lapsedAddresses.computeIfPresent(
                link,
                (unused, lapsed) -> lapsed.stream()
                        .filter(other -> !other.isSameAs(address))
                        .toList());
        DeviceAddress old = link.addresses.stream()
                .filter(other -> other.isSameAs(address)
                        || other.equals(DeviceAddress.bare(address.local().host())))
                .findFirst()
                .orElse(null);
        if (old == null) {
            link.addresses.add(address);
        } else if (!old.equals(address)) {
            removePrefixRoute(link, old);
            link.addresses.set(link.addresses.indexOf(old), address);
        } else {
            return;
        }
        addPrefixRoute(link, address, line);
        if (!address.isIpv6() && !link.isDown()) {
            revive(link, true);
        }
    }

    /** Adds an address that a listing shows. Whether it still has its route is for the listing of routes to say. */
    void putListedAddress(LinuxDevice link, DeviceAddress address, int line) {
        Routes.Key key = Routes.Key.of(address.prefix());
        List<LinuxRoute> before = routes.of(key);
        putAddress(link, address, line);
        LinuxRoute added = routes.first(key, route -> !before.contains(route));
        if (added != null) {
            added.implied = true;
            routes.replace(key, added, before.stream().anyMatch(route -> route.listed) ? null : added);
        }
    }

    void removeAddress(LinuxDevice link, DeviceAddress address) {
        List<DeviceAddress> alike = link.addresses.stream()
                .filter(other -> other.prefix().equals(address.prefix()) && !other.equals(address))
                .toList();
        boolean primary = isPrimary(link, address);
        link.addresses.remove(address);
        if (address.isIpv6()) {
            if (alike.isEmpty()) {
                removePrefixRoute(link, address);
            }
            return;
        }
        removePrefixRoute(link, address);
        if (primary && !alike.isEmpty() && isOn(promoteSecondaries, link)) {
            addPrefixRoute(link, alike.get(0), link.line);
        } else if (primary) {
            link.addresses.removeAll(alike);
        }
        Set<Subnet> gone = new HashSet<>(List.of(address.local().host()));
        alike.forEach(other -> gone.add(other.local().host()));
        links.all()
                .forEach(other ->
                        other.addresses.forEach(own -> gone.remove(own.local().host())));
        routes.removeIf((key, route) -> route.attributes.source() != null && gone.contains(route.attributes.source()));
        if (link.addresses.stream().allMatch(DeviceAddress::isIpv6)) {
            routes.removeIf((key, route) -> key.isIpv4() && kill(route, link));
        }
    }

    void setUp(LinuxDevice device, boolean up) {
        if (device.down != up || device.isLoopback()) {
            return;
        }
        List<LinuxDevice> affected =
                above(device).stream().filter(link -> up || !link.isDown()).toList();
        device.down = !up;
        for (LinuxDevice link : affected) {
            if (!up) {
                lapse(link);
            } else if (!link.isDown()) {
                restart(link);
            }
        }
    }

    /** A VRF restarts a device that joins or leaves it. */
    void setMaster(LinuxDevice link, String master) {
        boolean wasInVrf = links.isInVrf(link);
        link.master = master;
        if ((wasInVrf || links.isInVrf(link)) && !link.down) {
            setUp(link, false);
            setUp(link, true);
        }
    }

    void deleteLink(LinuxDevice device) {
        for (LinuxDevice link : above(device)) {
            deleteNextHops(nextHops.on(link));
            for (Routes.Key key : List.copyOf(routes.all().keySet())) {
                routes.of(key).stream()
                        .filter(route -> !route.hasObject() && uses(route, link))
                        .forEach(route -> {
                            List<RoutePath> left = route.paths.stream()
                                    .filter(path -> !key.isIpv4() && !link.equals(path.link()))
                                    .toList();
                            routes.replace(key, route, left.isEmpty() ? null : route.withPaths(left));
                        });
            }
            link.addresses.stream().toList().forEach(address -> removeAddress(link, address));
            links.remove(link);
        }
    }

    void deleteNextHops(List<Long> ids) {
        if (!ids.isEmpty()) {
            Set<Long> gone = nextHops.delete(ids);
            routes.removeIf((key, route) -> gone.contains(route.attributes.nextHopId()));
        }
    }

    private void lapse(LinuxDevice link) {
        nextHops.lapse(link);
        routes.removeIf((key, route) -> {
            route.lapsed |= key.prefix() != null && kill(route, link);
            return false;
        });
        if (!isOn(keepAddrOnDown, link)) {
            lapsedAddresses.put(
                    link, link.addresses.stream().filter(DeviceAddress::isIpv6).toList());
        }
    }

    /** What lapsed with a device does not come back with it, except for the routes of its addresses. */
    private void restart(LinuxDevice link) {
        deleteNextHops(nextHops.on(link).stream().filter(nextHops::isLapsed).toList());
        routes.removeIf((key, route) -> route.lapsed && uses(route, link));
        link.addresses.removeAll(Objects.requireNonNullElse(lapsedAddresses.remove(link), List.of()));
        link.addresses.forEach(address -> addPrefixRoute(link, address, link.line));
        revive(link, false);
    }

    /** Marks a route's paths on a device as dead, and says whether it has no others left. */
    boolean kill(LinuxRoute route, LinuxDevice link) {
        if (route.hasObject() || !uses(route, link)) {
            return false;
        }
        Set<LinuxDevice> dead = new HashSet<>(route.dead);
        dead.add(link);
        route.dead = Set.copyOf(dead);
        withDeadPaths.add(link);
        return route.paths.stream().allMatch(path -> dead.contains(path.link()));
    }

    private void revive(LinuxDevice link, boolean onlyIpv4) {
        if (withDeadPaths.contains(link)) {
            routes.removeIf((key, route) -> {
                if (route.dead.contains(link) && (key.isIpv4() || !onlyIpv4)) {
                    route.dead = Set.of(route.dead.stream()
                            .filter(other -> !other.equals(link))
                            .toArray(LinuxDevice[]::new));
                }
                return false;
            });
        }
    }

    private void addPrefixRoute(LinuxDevice link, DeviceAddress address, int line) {
        if (!address.prefixRoute()
                || address.prefix().equals(address.local().host())
                || address.prefix().isNeverForwarded()
                || link.isLoopback()
                || !(address.isIpv6() || isPrimary(link, address))) {
            return;
        }
        Routes.Key key = Routes.Key.of(address.prefix());
        long metric = address.metric() == 0 && address.isIpv6() ? IPV6_CONNECTED_METRIC : address.metric();
        Subnet source = address.isIpv6() ? null : address.local().host();
        LinuxRoute route = new LinuxRoute(
                metric,
                List.of(RoutePath.onLink(link)),
                new LinuxRoute.Attributes("unicast", LinuxRoute.NO_OBJECT, "kernel", source, 0),
                line);
        route.lapsed = link.isDown();
        if (routes.first(
                        key,
                        other -> other.metric == metric
                                && other.isOnLink(link)
                                && (address.isIpv6() || other.isSameAs(route)))
                == null) {
            routes.insert(key, route, false);
        }
    }

    private void removePrefixRoute(LinuxDevice link, DeviceAddress address) {
        Routes.Key key = Routes.Key.of(address.prefix());
        LinuxRoute route = routes.first(
                key,
                other -> other.isOnLink(link)
                        && (address.isIpv6()
                                || (other.isConnected()
                                        && address.local().host().equals(other.attributes.source()))));
        if (route != null && address.prefixRoute()) {
            routes.replace(key, route, null);
        }
    }

    private List<LinuxDevice> above(LinuxDevice device) {
        return links.all().stream().filter(link -> link.restsOn(device)).toList();
    }

    private static boolean isPrimary(LinuxDevice link, DeviceAddress address) {
        return link.addresses.stream()
                .filter(other -> other.prefix().equals(address.prefix()))
                .findFirst()
                .filter(address::equals)
                .isPresent();
    }

    private static boolean uses(LinuxRoute route, LinuxDevice link) {
        return route.paths.stream().anyMatch(path -> link.equals(path.link()));
    }

    private static boolean isOn(Set<String> sysctl, LinuxDevice link) {
        return sysctl.contains("all") || sysctl.contains("default") || sysctl.contains(link.name);
    }
}
