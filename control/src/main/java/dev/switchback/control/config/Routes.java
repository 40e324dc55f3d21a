package dev.switchback.control.config;

import dev.switchback.control.internal.subnet.Subnet;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.RouterTables;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The routes so far. Those for one destination are kept by rising metric, and the later ones become backups. */
final class Routes {
    private static final int MAX_ALTERNATIVES = 64;

    /** A label, or else a prefix in a traffic class. */
    record Key(int label, @Nullable Subnet prefix, int trafficClass) {
        static Key of(Subnet prefix) {
            return new Key(RouterTables.NONE, prefix, RouterTables.ANY_CLASS);
        }

        @Override
        public String toString() {
            return prefix == null ? "label " + label : prefix.toString();
        }
    }

    /** A route with no paths discards. */
    record Route(long metric, List<RoutePath> paths, int line) {}

    private final Map<Key, List<Route>> byKey = new LinkedHashMap<>();

    Map<Key, List<Route>> all() {
        return byKey;
    }

    /** Refuses a second route of the same metric, as Linux does. */
    void add(Key key, Route route) {
        for (Route other : byKey.getOrDefault(key, List.of())) {
            if (other.metric() == route.metric() && !other.paths().equals(route.paths())) {
                throw new InputException(
                        key + " already has a route, from line " + other.line(),
                        "Use replace, a higher metric for a backup, or nexthop ... nexthop ... to share the load");
            }
        }
        insert(key, route);
    }

    /** Puts a route after those of its metric, unless it is there already. */
    void insert(Key key, Route route) {
        List<Route> routes = byKey.putIfAbsent(key, List.of(route));
        if (routes == null) {
            return;
        }
        if (routes.size() == MAX_ALTERNATIVES) {
            throw new InputException(
                    key + " has more than " + MAX_ALTERNATIVES + " routes", "Join them as nexthops of one");
        }
        if (routes.stream().noneMatch(other -> other.paths().equals(route.paths()))) {
            byKey.put(
                    key,
                    Stream.concat(routes.stream(), Stream.of(route))
                            .sorted(Comparator.comparingLong(Route::metric))
                            .toList());
        }
    }

    /** Adds paths to the route of the same metric, which is how Linux builds IPv6 multipath routes. */
    void merge(Key key, Route route) {
        Set<RoutePath> paths = new LinkedHashSet<>();
        byKey.getOrDefault(key, List.of()).stream()
                .filter(other -> other.metric() == route.metric())
                .forEach(other -> paths.addAll(other.paths()));
        paths.addAll(route.paths());
        replace(key, new Route(route.metric(), List.copyOf(paths), route.line()));
    }

    void replace(Key key, Route route) {
        delete(key, other -> other.metric() == route.metric());
        insert(key, route);
    }

    /** Removes the first route that fits. */
    void delete(Key key, Predicate<Route> fits) {
        byKey.computeIfPresent(key, (unused, routes) -> {
            List<Route> left = new ArrayList<>(routes);
            routes.stream().filter(fits).findFirst().ifPresent(left::remove);
            return left.isEmpty() ? null : left;
        });
    }
}
