package dev.switchback.control.config;

import dev.switchback.control.internal.subnet.Subnet;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/** Applies the commands {@code ip route} and {@code ip nexthop}, and what they print, to the routes. */
final class RouteLines {
    /** Stands for the verb of a line that {@code ip} printed, which has none. */
    static final String PRINTED = "printed";

    private final LinuxDevices links;
    private final Routes routes;
    private final ConfigWarnings warnings;
    private final int maxPush;
    private final Map<Long, List<RoutePath>> nextHopObjects = new HashMap<>();
    private final Map<List<RoutePath>, List<RoutePath>> sharedPaths = new HashMap<>();

    RouteLines(LinuxDevices links, Routes routes, ConfigWarnings warnings, int maxPush) {
        this.links = links;
        this.routes = routes;
        this.warnings = warnings;
        this.maxPush = maxPush;
    }

    static boolean isPrinted(StatementWords words) {
        String first = words.peek();
        return Subnet.resembles(first)
                || first.equals("default")
                || RouteLine.DISCARDING.contains(first)
                || RouteLine.OTHER_TYPES.contains(first);
    }

    void route(StatementWords words, String verb, boolean ipv6) {
        RouteLine line = new RouteLine(words, ipv6, () -> new RoutePathBuilder(links, maxPush), warnings);
        Routes.Key key = line.key();
        if (!isForwarding(line, key, words.line())) {
            return;
        }
        if (verb.equals("delete")) {
            routes.delete(key, route -> deletes(line, route));
            return;
        }
        Routes.Route route = new Routes.Route(line.metricFor(key), paths(line), words.line());
        boolean ipv6Route = key.prefix() != null && key.prefix().isIpv6();
        switch (verb) {
            case "add" -> routes.add(key, route);
            case "replace", "change" -> routes.replace(key, route);
            default -> {
                if (ipv6Route && route.paths().stream().anyMatch(path -> path.gateway() != null)) {
                    routes.merge(key, route);
                } else {
                    routes.insert(key, route);
                }
            }
        }
        if (verb.equals(PRINTED)) {
            learnFrom(line, key, route);
        }
    }

    /** {@code id 1 via ...}, {@code id 2 group 1,3/4,1} or {@code id 3 blackhole}. */
    void nextHopObject(StatementWords words) {
        long id = -1;
        List<RoutePath> paths = null;
        RoutePathBuilder path = new RoutePathBuilder(links, maxPush);
        while (words.more()) {
            String word = words.take("a nexthop");
            switch (word) {
                case "id" -> id = words.takeNumber("a nexthop's id", 0, Integer.MAX_VALUE);
                case "group" -> paths = group(words.take("ids, as in 1/2"));
                case "blackhole" -> paths = List.of();
                case "scope", "proto", "protocol" -> words.take("its value");
                case "onlink" -> {}
                case "via", "dev", "encap" -> path.read(word, words);
                default ->
                    throw StatementWords.unknown(word, "ip nexthop", List.of("id", "group", "via", "dev", "encap"));
            }
        }
        nextHopObjects.put(id, paths == null ? List.of(path.path()) : paths);
    }

    private List<RoutePath> group(String members) {
        List<RoutePath> paths = new ArrayList<>();
        for (String member : members.split("/", -1)) {
            String[] parts = member.split(",", 2);
            int weight = parts.length == 1 ? 1 : (int) StatementWords.number(parts[1], "a weight", 1, 65_535);
            List<RoutePath> one =
                    nextHopObject(StatementWords.number(parts[0], "a nexthop's id", 0, Integer.MAX_VALUE));
            if (one.size() != 1) {
                throw new InputException("nexthop " + parts[0] + " is not a single path", "Group only single paths");
            }
            paths.add(one.get(0).weighing(weight));
        }
        return paths;
    }

    private List<RoutePath> nextHopObject(long id) {
        List<RoutePath> paths = nextHopObjects.get(id);
        if (paths == null) {
            throw new InputException("there is no nexthop " + id, "Put its ip nexthop add line first");
        }
        return paths;
    }

    private boolean isForwarding(RouteLine line, Routes.Key key, int lineNumber) {
        Subnet prefix = key.prefix();
        if (line.type.equals("local") && prefix != null && prefix.equals(prefix.host())) {
            LinuxDevice link = line.paths.get(0).path().link();
            addOwn(link == null ? links.known("lo", lineNumber) : link, prefix);
            return false;
        }
        if (prefix != null && prefix.isNeverForwarded()) {
            return false;
        }
        if (!line.type.equals("unicast") && !RouteLine.DISCARDING.contains(line.type)) {
            return false;
        }
        if (!line.table.equals("main") && !line.table.equals("254")) {
            warnings.add(lineNumber, "routes of table " + Spelling.quote(line.table) + " are left out");
            return false;
        }
        return true;
    }

    private List<RoutePath> paths(RouteLine line) {
        if (RouteLine.DISCARDING.contains(line.type)) {
            return List.of();
        }
        if (line.nextHopId >= 0 && line.paths.get(0).isEmpty()) {
            return nextHopObject(line.nextHopId);
        }
        return sharedPaths.computeIfAbsent(
                line.paths.stream().map(RoutePathBuilder::path).toList(), Function.identity());
    }

    private static boolean deletes(RouteLine line, Routes.Route route) {
        if (line.metric >= 0 && line.metric != route.metric()) {
            return false;
        }
        if (line.paths.get(0).isEmpty()) {
            return true;
        }
        RoutePath named = line.paths.get(0).path();
        return route.paths().stream()
                .anyMatch(path -> named.gateway() != null
                        ? named.gateway().equals(path.gateway())
                        : Objects.equals(named.link(), path.link()));
    }

    /** A listing vouches for its devices, and a connected route's {@code src} is the router's own address. */
    private static void learnFrom(RouteLine line, Routes.Key key, Routes.Route route) {
        for (RoutePath path : route.paths()) {
            LinuxDevice link = path.link();
            if (link != null) {
                link.known = true;
                if (line.source != null && path.gateway() == null && key.prefix() != null) {
                    boolean inside = key.prefix().contains(line.source);
                    addOwn(link, inside ? line.source.withLength(key.prefix().length()) : line.source);
                }
            }
        }
    }

    private static void addOwn(LinuxDevice link, Subnet address) {
        if (link.addresses.stream().noneMatch(own -> own.host().equals(address.host()))) {
            link.addresses.add(address);
        }
    }
}
