package dev.switchback.control.config;

import dev.switchback.control.internal.subnet.Subnet;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.RouterTables;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The main table. A destination's routes are in Linux's order: by metric, and then as the commands placed them. */
final class Routes {
    private static final int MAX_ALTERNATIVES = 64;

    /** A label, or else a prefix in a traffic class. */
    record Key(int label, @Nullable Subnet prefix, int trafficClass) {
        static Key of(Subnet prefix) {
            return new Key(RouterTables.NONE, prefix, RouterTables.ANY_CLASS);
        }

        boolean isIpv4() {
            return prefix != null && !prefix.isIpv6();
        }

        boolean isIpv6() {
            return prefix != null && prefix.isIpv6();
        }

        @Override
        public String toString() {
            return prefix == null ? "label " + label : prefix.toString();
        }
    }

    private final Map<Key, List<LinuxRoute>> byKey = new LinkedHashMap<>();
    private long onLinkChanges;

    Map<Key, List<LinuxRoute>> all() {
        return byKey;
    }

    List<LinuxRoute> of(Key key) {
        return byKey.getOrDefault(key, List.of());
    }

    /** A count that rises whenever the device that reaches a gateway may have changed. */
    long onLinkChanges() {
        return onLinkChanges;
    }

    @Nullable
    LinuxRoute first(Key key, Predicate<LinuxRoute> fits) {
        for (LinuxRoute route : of(key)) {
            if (fits.test(route)) {
                return route;
            }
        }
        return null;
    }

    /** Puts a route before or after the others of its metric. */
    void insert(Key key, LinuxRoute route, boolean before) {
        note(route);
        List<LinuxRoute> present = byKey.putIfAbsent(key, List.of(route));
        if (present == null) {
            return;
        }
        if (present.size() == MAX_ALTERNATIVES) {
            throw new InputException(
                    key + " has more than " + MAX_ALTERNATIVES + " routes", "Join them as nexthops of one");
        }
        List<LinuxRoute> routes = new ArrayList<>(present);
        int place = 0;
        while (place < routes.size() && routes.get(place).metric < route.metric + (before ? 0 : 1)) {
            place++;
        }
        routes.add(place, route);
        byKey.put(key, routes);
    }

    /** Gives a route's place to another, or with null to none. */
    void replace(Key key, LinuxRoute old, @Nullable LinuxRoute route) {
        note(old);
        List<LinuxRoute> routes = new ArrayList<>(of(key));
        if (route == null) {
            routes.remove(old);
        } else {
            note(route);
            routes.set(routes.indexOf(old), route);
        }
        byKey.compute(key, (unused, replaced) -> routes.isEmpty() ? null : routes);
    }

    /** Reads the whole table. The test may also mark the routes that it keeps. */
    void removeIf(BiPredicate<Key, LinuxRoute> unwanted) {
        onLinkChanges++;
        byKey.entrySet().removeIf(entry -> {
            List<LinuxRoute> kept = new ArrayList<>(entry.getValue());
            if (kept.removeIf(route -> unwanted.test(entry.getKey(), route))) {
                entry.setValue(kept);
            }
            return kept.isEmpty();
        });
    }

    private void note(LinuxRoute route) {
        onLinkChanges += route.isOnLink() ? 1 : 0;
    }
}
