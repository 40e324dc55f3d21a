package dev.switchback.control.config;

import dev.switchback.control.internal.subnet.Subnet;
import dev.switchback.control.plan.RouterTables;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/** Works out, for each destination, the paths that its packets take and those that stand behind them. */
final class RouteTiers {
    private final LinuxKernel kernel;

    /**
     * The paths of one route, each with its device.
     *
     * @param buckets those that a resilient group asks for, or 0
     */
    record Tier(List<RoutePath> paths, int buckets) {}

    RouteTiers(LinuxKernel kernel) {
        this.kernel = kernel;
    }

    /**
     * The destinations that have an entry. The engine prefers any route of a packet's class to a longer one for all
     * classes, and Linux the longer, so each such prefix gets an entry in that class too.
     */
    List<Routes.Key> destinations() {
        List<Routes.Key> keys = new ArrayList<>();
        Map<Integer, BitSet> lengthsByClass = new TreeMap<>();
        kernel.routes.all().forEach((key, routes) -> {
            if (routes.stream().anyMatch(this::isInMainTable)) {
                keys.add(key);
                if (key.prefix() != null && key.trafficClass() != RouterTables.ANY_CLASS) {
                    lengthsByClass
                            .computeIfAbsent(key.trafficClass(), unused -> new BitSet())
                            .set(key.prefix().length());
                }
            }
        });
        List<Routes.Key> copies = new ArrayList<>();
        lengthsByClass.forEach((trafficClass, lengths) -> {
            for (Routes.Key key : keys) {
                Subnet prefix = key.prefix();
                if (prefix != null
                        && key.trafficClass() == RouterTables.ANY_CLASS
                        && routes(prefix, prefix.length(), trafficClass).isEmpty()
                        && lengths.stream()
                                .anyMatch(length -> length < prefix.length()
                                        && !routes(prefix, length, trafficClass).isEmpty())) {
                    copies.add(new Routes.Key(RouterTables.NONE, prefix, trafficClass));
                }
            }
        });
        keys.addAll(copies);
        return keys;
    }

    /** The line that stands for a destination in a message. */
    int line(Routes.Key key) {
        return kernel.routes.of(key).stream()
                .mapToInt(route -> route.line)
                .findFirst()
                .orElse(0);
    }

    /**
     * The tiers of a destination; none if it discards. A prefix whose devices are all set down is gone in Linux, so the
     * routes that would then match stand behind its own.
     */
    List<Tier> of(Routes.Key key) {
        Set<Tier> tiers = new LinkedHashSet<>();
        Subnet prefix = key.prefix();
        if (prefix == null) {
            add(kernel.routes.of(key), tiers);
            return List.copyOf(tiers);
        }
        for (int length = prefix.length(); length >= 0; length--) {
            boolean ofClass = key.trafficClass() != RouterTables.ANY_CLASS;
            if ((ofClass && add(routes(prefix, length, key.trafficClass()), tiers))
                    || add(routes(prefix, length, RouterTables.ANY_CLASS), tiers)) {
                break;
            }
        }
        return List.copyOf(tiers);
    }

    /** Adds the tiers of one destination's routes, and says whether Linux would find any of them. */
    private boolean add(List<LinuxRoute> routes, Set<Tier> tiers) {
        boolean found = false;
        for (LinuxRoute route : routes.size() > 1 ? byPreference(routes) : routes) {
            if (isInMainTable(route)) {
                Tier tier = tier(route);
                if (tier.paths.isEmpty() && kernel.isPresent(route) && route.dead.isEmpty() && discards(route)) {
                    return true;
                }
                if (!tier.paths.isEmpty()) {
                    tiers.add(tier);
                    found |= tier.paths.stream()
                            .anyMatch(path -> !device(path).isDown() && !route.dead.contains(device(path)));
                }
            }
        }
        return found;
    }

    private static List<LinuxRoute> byPreference(List<LinuxRoute> routes) {
        return routes.stream()
                .sorted(Comparator.comparingLong((LinuxRoute route) -> route.metric)
                        .thenComparingInt(route -> -route.attributes.preference()))
                .toList();
    }

    private boolean discards(LinuxRoute route) {
        return paths(route).stream()
                .allMatch(path -> path.link() != null && path.link().isVrf());
    }

    /** A dead path stays only on a port that is down, where the port's signal holds it back. */
    private Tier tier(LinuxRoute route) {
        List<RoutePath> given = paths(route);
        List<RoutePath> paths = new ArrayList<>(given.size());
        for (RoutePath unresolved : given) {
            RoutePath path = kernel.withDevice(unresolved);
            if (path.link() == null) {
                path = path.on(kernel.links.reaching(Objects.requireNonNull(path.gateway())));
            }
            LinuxDevice link = device(path);
            boolean dead = link.isDown() || route.dead.contains(link);
            if (!link.isVrf() && (link.isLoopback() || !dead || link.port().down || link.port().noCarrier)) {
                paths.add(path);
            }
        }
        long id = route.attributes.nextHopId();
        return new Tier(
                paths, kernel.nextHops.isDefined(id) ? kernel.nextHops.get(id).buckets() : 0);
    }

    /** A listing prints an object's paths beside its id, so the object itself may be missing. */
    private List<RoutePath> paths(LinuxRoute route) {
        long id = route.attributes.nextHopId();
        boolean printed = !route.paths.isEmpty() || !route.attributes.type().equals("unicast");
        return route.hasObject() && (!printed || kernel.nextHops.isDefined(id))
                ? kernel.nextHops.paths(id)
                : route.paths;
    }

    private boolean isInMainTable(LinuxRoute route) {
        return !route.isConnected() || !kernel.links.isInVrf(device(route.paths.get(0)));
    }

    private List<LinuxRoute> routes(Subnet prefix, int length, int trafficClass) {
        return kernel.routes.of(
                new Routes.Key(RouterTables.NONE, prefix.withLength(length).network(), trafficClass));
    }

    static LinuxDevice device(RoutePath path) {
        return Objects.requireNonNull(path.link());
    }
}
