package dev.switchback.forwarding;

import dev.switchback.forwarding.packet.DropReason;
import dev.switchback.forwarding.packet.IpAddress;
import dev.switchback.forwarding.packet.Prefix;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;

/** The tables of a slow and obvious router: maps and lists, searched from end to end. {@link NaiveTrip} forwards. */
final class NaiveRouter {
    record Hop(int port, long mac, int signal, int mtu, List<Integer> vlans) {}

    /** A leg. Without a {@code hop} or a {@code group} it looks up again; {@code limit} is -1 for none. */
    record Way(
            boolean pop,
            List<Integer> push,
            Hop hop,
            NaiveGroup group,
            List<Integer> guards,
            boolean entropy,
            int limit) {}

    record Route(Prefix prefix, int trafficClass) {}

    record Protected(Hop hop, int trafficClass) {}

    /** Ends a frame's trip. */
    static final class Drop extends RuntimeException {
        Drop(DropReason reason) {
            super(reason.id(), null, false, false);
        }
    }

    final RouterConfig config;
    /** Values are a {@link Way}, a {@link NaiveGroup}, or one of the two constant targets. */
    final Map<Integer, Object> labels = new HashMap<>();

    final Map<Route, Object> routes = new HashMap<>();
    final Map<Protected, NaiveGroup> bypasses = new HashMap<>();
    final Set<Integer> down = new HashSet<>();
    final Map<Object, Traffic> traffic = new HashMap<>();

    /** The bytes that each rate limit still lets pass. Time stands still. */
    final List<Integer> tokens = new ArrayList<>();

    NaiveRouter(RouterConfig config) {
        this.config = config;
    }

    /** Returns a way back to the tables as they are now. */
    Runnable checkpoint() {
        List<Runnable> each = List.of(saved(labels), saved(routes), saved(bypasses), saved(traffic));
        return () -> each.forEach(Runnable::run);
    }

    private static <K, V> Runnable saved(Map<K, V> map) {
        Map<K, V> copy = new HashMap<>(map);
        return () -> {
            map.clear();
            map.putAll(copy);
        };
    }

    void clear() {
        traffic.keySet().removeAll(routes.keySet());
        List.of(labels, routes, bypasses).forEach(Map::clear);
    }

    Route route(IpAddress destination, int trafficClass) {
        return routes.keySet().stream()
                .filter(route -> route.trafficClass == trafficClass || route.trafficClass == Tables.ANY_CLASS)
                .filter(route -> route.prefix.contains(destination))
                .max(Comparator.comparing(Route::trafficClass).thenComparing(route -> route.prefix.length()))
                .orElseThrow(() -> new Drop(DropReason.NO_ROUTE));
    }

    void count(Object entry, int bytes) {
        traffic.merge(entry, new Traffic(1, bytes), (a, b) -> new Traffic(a.packets() + 1, a.bytes() + bytes));
    }

    NaiveGroup bypass(Hop hop, int trafficClass) {
        return bypasses.getOrDefault(
                new Protected(hop, trafficClass), bypasses.get(new Protected(hop, Tables.ANY_CLASS)));
    }

    boolean isLive(Way way, int trafficClass, boolean inBypass) {
        if (way.guards.stream().anyMatch(down::contains)) {
            return false;
        }
        if (way.group != null) {
            return isLive(way.group, trafficClass, inBypass);
        }
        if (way.hop == null || !down.contains(way.hop.signal)) {
            return true;
        }
        NaiveGroup bypass = inBypass ? null : bypass(way.hop, trafficClass);
        return bypass != null && isLive(bypass, trafficClass, true);
    }

    private boolean isLive(NaiveGroup group, int trafficClass, boolean inBypass) {
        return group.ways().stream()
                        .filter(way -> isLive(way, trafficClass, inBypass))
                        .count()
                >= group.minLive();
    }

    /** The legs that a packet passes from a target down, before any bypass. */
    List<Way> chain(Object target, int trafficClass, boolean inBypass, IntSupplier hash) {
        Way way = target instanceof NaiveGroup group ? choose(group, trafficClass, inBypass, hash) : (Way) target;
        NaiveIp.require(isLive(way, trafficClass, inBypass), DropReason.NO_LIVE_LEG);
        List<Way> ways = new ArrayList<>(List.of(way));
        if (way.group != null) {
            ways.addAll(chain(way.group, trafficClass, inBypass, hash));
        }
        return ways;
    }

    void charge(Way way, int bytes) {
        if (way.limit >= 0) {
            NaiveIp.require(tokens.get(way.limit) >= bytes, DropReason.RATE_LIMITED);
            tokens.set(way.limit, tokens.get(way.limit) - bytes);
        }
    }

    private Way choose(NaiveGroup group, int trafficClass, boolean inBypass, IntSupplier hash) {
        double[] active = group.activeWeights(
                down,
                leg -> IntStream.range(0, 8).anyMatch(any -> isLive(group.ways().get(leg), any, inBypass)));
        List<Integer> live = group.order(active, 0).stream()
                .filter(leg -> isLive(group.ways().get(leg), trafficClass, inBypass))
                .toList();
        if (live.size() < group.minLive()) {
            throw new Drop(DropReason.NO_LIVE_LEG);
        }
        boolean hashMatters =
                live.size() > 1 && group.stratum(active, live.get(0)) == group.stratum(active, live.get(1));
        int bucket = hashMatters ? NaiveGroup.bucket(hash.getAsInt(), config.seed(), group.salt(), group.buckets()) : 0;
        return group.ways()
                .get(group.order(active, bucket).stream()
                        .filter(live::contains)
                        .findFirst()
                        .orElseThrow());
    }
}
