package dev.switchback.control.config;

import dev.switchback.control.internal.subnet.Subnet;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Applies the commands of {@code ip route}, and what it prints, as Linux does for each family. */
final class RouteLines {
    /** Stands for the verb of a line that {@code ip} printed, which has none. */
    static final String PRINTED = "printed";

    static final Set<String> MAIN_TABLE = Set.of("main", "254");

    private final LinuxKernel kernel;
    private final Routes routes;
    private final ConfigWarnings warnings;
    private final int maxPush;
    private final Map<List<RoutePath>, List<RoutePath>> sharedPaths = new HashMap<>();
    private final Map<LinuxRoute.Attributes, LinuxRoute.Attributes> sharedAttributes = new HashMap<>();

    RouteLines(LinuxKernel kernel, ConfigWarnings warnings, int maxPush) {
        this.kernel = kernel;
        this.warnings = warnings;
        this.maxPush = maxPush;
        routes = kernel.routes;
    }

    static boolean isPrinted(StatementWords words) {
        String first = words.peek();
        return Subnet.resembles(first)
                || first.equals("default")
                || RouteLine.DISCARDING.contains(first)
                || RouteLine.OTHER_TYPES.contains(first);
    }

    RouteLine parse(StatementWords words, AddressFamily family) {
        return new RouteLine(
                words, family == AddressFamily.IPV6, () -> new RoutePathBuilder(kernel.links, maxPush), warnings);
    }

    void route(StatementWords words, String verb, AddressFamily family) {
        RouteLine line = parse(words, family);
        Routes.Key key = line.key();
        if (!isForwarding(line, key, verb, words.line())) {
            return;
        }
        if (verb.equals("delete")) {
            delete(key, line);
            return;
        }
        LinuxRoute route = route(line, key, words.line());
        if (verb.equals(PRINTED)) {
            route.listed = true;
            line.paths.stream()
                    .filter(path -> path.dead)
                    .map(RoutePathBuilder::link)
                    .filter(Objects::nonNull)
                    .forEach(link -> kernel.kill(route, link));
            routes.of(key).stream().filter(other -> other.implied).forEach(other -> routes.replace(key, other, null));
        }
        LinuxRoute lapsed = routes.first(key, other -> other.metric == route.metric && !kernel.isPresent(other));
        if (lapsed != null && !lapsed.isConnected()) {
            routes.replace(key, lapsed, null);
        }
        switch (verb) {
            case "add" -> add(key, route);
            case "replace", "change" -> replace(key, route, verb.equals("replace"));
            default -> append(key, route, verb);
        }
        if (verb.equals(PRINTED)) {
            learnFrom(key, route);
        }
    }

    private Predicate<LinuxRoute> rivalOf(LinuxRoute route) {
        return other -> other.metric == route.metric && kernel.isPresent(other);
    }

    private void add(Routes.Key key, LinuxRoute route) {
        LinuxRoute rival = routes.first(key, rivalOf(route));
        if (rival == null) {
            routes.insert(key, route, false);
        } else if (rival.isConnected() && !rival.goesTheSameWay(route)) {
            warnings.refusedByLinux(route.line, "an address has a route to " + key + " with the same metric");
        } else if (routes.first(key, rivalOf(route).and(route::goesTheSameWay)) == null) {
            throw new InputException(
                    key + " already has a route" + (rival.line > 0 ? ", from line " + rival.line : ""),
                    "Use replace, a higher metric for a backup, or nexthop ... nexthop ... to share the load");
        }
    }

    /** IPv6 prefers to replace a route that is like the new one in having a gateway or none. */
    private void replace(Routes.Key key, LinuxRoute route, boolean create) {
        LinuxRoute old =
                routes.first(key, rivalOf(route).and(other -> !key.isIpv6() || other.canJoin() == route.canJoin()));
        old = old == null ? routes.first(key, rivalOf(route)) : old;
        if (old != null) {
            routes.replace(key, old, route);
        } else if (create) {
            routes.insert(key, route, false);
        } else {
            warnings.refusedByLinux(route.line, key + " has no route of that metric to change");
        }
    }

    /** IPv6 has no prepending, and joins routes with gateways into one. */
    private void append(Routes.Key key, LinuxRoute route, String verb) {
        LinuxRoute sibling = key.isIpv6() && route.canJoin()
                ? routes.first(key, rivalOf(route).and(LinuxRoute::canJoin))
                : null;
        if (sibling != null) {
            List<RoutePath> paths = new ArrayList<>(sibling.paths);
            route.paths.stream()
                    .filter(path -> sibling.paths.stream()
                            .noneMatch(old -> old.weighing(1).equals(path.weighing(1))))
                    .forEach(paths::add);
            routes.replace(key, sibling, sibling.joinedBy(route, paths));
            return;
        }
        if (routes.first(key, rivalOf(route).and(route::isSameAs)) == null) {
            routes.insert(key, route, verb.equals("prepend") && !key.isIpv6());
        }
    }

    private void delete(Routes.Key key, RouteLine line) {
        List<RoutePath> named = line.paths.get(0).isEmpty()
                ? List.of()
                : line.paths.stream().map(RoutePathBuilder::path).toList();
        if (!key.isIpv6()) {
            deleteFirst(key, line, route -> key.isIpv4() ? fitsIpv4(route, line, named) : fitsLabel(key, route, named));
        } else if (named.isEmpty()) {
            deleteFirst(key, line, route -> true);
        } else {
            named.forEach(path -> deleteIpv6Path(key, line, path));
        }
    }

    private static boolean fitsIpv4(LinuxRoute route, RouteLine line, List<RoutePath> named) {
        if ((line.typed && !line.type.equals(route.attributes.type()))
                || (line.source != null && !line.source.equals(route.attributes.source()))) {
            return false;
        }
        int compared = line.multipath ? route.paths.size() : 1;
        return named.isEmpty()
                || (!route.hasObject()
                        && !route.paths.isEmpty()
                        && named.size() >= compared
                        && IntStream.range(0, compared)
                                .allMatch(i -> route.paths.get(i).fits(named.get(i))));
    }

    /** Linux has one route for a label, and deletes it whatever else the command says. */
    private boolean fitsLabel(Routes.Key key, LinuxRoute route, List<RoutePath> named) {
        return named.isEmpty()
                || routes.of(key).size() == 1
                || route.paths.stream().anyMatch(path -> path.fits(named.get(0)));
    }

    /** A gateway picks one path out of a multipath route. A route with a nexthop object fits any. */
    private void deleteIpv6Path(Routes.Key key, RouteLine line, RoutePath named) {
        Predicate<LinuxRoute> fits =
                route -> route.hasObject() || route.paths.stream().anyMatch(meant(route, line, named));
        LinuxRoute route = find(key, line, fits);
        if (route != null) {
            List<RoutePath> left = new ArrayList<>(route.paths);
            route.paths.stream().filter(meant(route, line, named)).findFirst().ifPresent(left::remove);
            boolean whole = left.isEmpty() || route.hasObject() || named.gateway() == null;
            routes.replace(key, route, whole ? null : route.withPaths(left));
        }
    }

    private static Predicate<RoutePath> meant(LinuxRoute route, RouteLine line, RoutePath named) {
        return path -> path.fits(named) && (line.protocol == null || line.protocol.equals(route.protocolOf(path)));
    }

    private void deleteFirst(Routes.Key key, RouteLine line, Predicate<LinuxRoute> fits) {
        LinuxRoute route = find(key, line, fits);
        if (route != null) {
            routes.replace(key, route, null);
        }
    }

    /** The first route that a delete command means, which may be a lapsed one if Linux has none. */
    private @Nullable LinuxRoute find(Routes.Key key, RouteLine line, Predicate<LinuxRoute> fits) {
        Predicate<LinuxRoute> meant = fits.and(route -> (line.metric <= 0 || line.metric == route.metric)
                && (line.nextHopId == LinuxRoute.NO_OBJECT || line.nextHopId == route.attributes.nextHopId())
                && (line.protocol == null || route.hasProtocol(line.protocol)));
        LinuxRoute present = routes.first(key, meant.and(kernel::isPresent));
        return present != null ? present : routes.first(key, meant);
    }

    private boolean isForwarding(RouteLine line, Routes.Key key, String verb, int lineNumber) {
        Subnet prefix = key.prefix();
        if (prefix != null && prefix.isNeverForwarded()) {
            return false;
        }
        if (line.type.equals("local") && prefix != null && prefix.equals(prefix.host())) {
            LinuxDevice named = line.paths.get(0).link();
            LinuxDevice link = named == null ? kernel.links.known("lo", lineNumber) : named;
            if (verb.equals("delete")) {
                link.addresses.remove(DeviceAddress.bare(prefix));
            } else {
                addOwn(link, prefix);
            }
            return false;
        }
        if (!line.type.equals("unicast") && !RouteLine.DISCARDING.contains(line.type)) {
            if (line.type.equals("local") || !"kernel".equals(line.protocol)) {
                warnings.add(lineNumber, "a route of type " + line.type + " to " + key + " is left out");
            }
            return false;
        }
        if (!MAIN_TABLE.contains(line.table)) {
            warnings.add(lineNumber, "routes of table " + Spelling.quote(line.table) + " are left out");
            return false;
        }
        return true;
    }

    private LinuxRoute route(RouteLine line, Routes.Key key, int lineNumber) {
        boolean pathless = RouteLine.DISCARDING.contains(line.type)
                || (line.nextHopId != LinuxRoute.NO_OBJECT && line.paths.get(0).isEmpty());
        List<RoutePath> paths = pathless
                ? List.of()
                : line.paths.stream()
                        .map(path -> kernel.withDevice(path.path()))
                        .toList();
        LinuxRoute.Attributes attributes = new LinuxRoute.Attributes(
                line.type,
                line.nextHopId,
                line.protocol == null ? "boot" : line.protocol,
                line.source,
                line.preference);
        return new LinuxRoute(
                line.metricFor(key),
                sharedPaths.computeIfAbsent(paths, Function.identity()),
                sharedAttributes.computeIfAbsent(attributes, Function.identity()),
                lineNumber);
    }

    /** A listing vouches for its devices, and a connected route's {@code src} is the router's own address. */
    private static void learnFrom(Routes.Key key, LinuxRoute route) {
        Subnet source = route.attributes.source();
        for (RoutePath path : route.paths) {
            LinuxDevice link = path.link();
            if (link != null) {
                link.known = true;
                if (source != null && path.gateway() == null && key.prefix() != null) {
                    addOwn(
                            link,
                            key.prefix().contains(source)
                                    ? source.withLength(key.prefix().length())
                                    : source);
                }
            }
        }
    }

    private static void addOwn(LinuxDevice link, Subnet address) {
        if (link.addresses.stream().noneMatch(own -> own.local().host().equals(address.host()))) {
            link.addresses.add(DeviceAddress.bare(address));
        }
    }
}
