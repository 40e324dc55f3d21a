package dev.switchback.control.config;

import dev.switchback.control.internal.subnet.Subnet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One route of the main table. Only what happens to its devices changes it. */
final class LinuxRoute {
    static final long NO_OBJECT = -1;

    final long metric;

    /** Empty if it discards. With a nexthop object, they are what a listing printed of that, if anything. */
    final List<RoutePath> paths;

    final Attributes attributes;
    final int line;

    /** The devices whose paths Linux has marked dead. */
    Set<LinuxDevice> dead = Set.of();

    /** Whether Linux has deleted it because its devices are set down. It is kept, for an event that repairs one. */
    boolean lapsed;

    /** Whether a listing of routes has it, or else only a listing of addresses suggests it. */
    boolean listed;

    boolean implied;

    /** The protocols of the IPv6 paths that have joined it, each of which is a route of its own to Linux. */
    private Map<RoutePath, String> joined = Map.of();

    /**
     * What many routes have in common.
     *
     * @param type such as {@code unicast} or {@code blackhole}
     * @param nextHopId its nexthop object, or {@link #NO_OBJECT}
     * @param source its {@code src}
     * @param preference IPv6's router preference: -1, 0 or 1
     */
    record Attributes(
            String type,
            long nextHopId,
            String protocol,
            @Nullable Subnet source,
            int preference) {}

    LinuxRoute(long metric, List<RoutePath> paths, Attributes attributes, int line) {
        this.metric = metric;
        this.paths = paths;
        this.attributes = attributes;
        this.line = line;
    }

    boolean hasObject() {
        return attributes.nextHopId != NO_OBJECT;
    }

    /** Whether Linux made it for an address. */
    boolean isConnected() {
        return attributes.protocol.equals("kernel") && isOnLink();
    }

    boolean isOnLink() {
        return !hasObject() && paths.size() == 1 && paths.get(0).gateway() == null;
    }

    boolean isOnLink(LinuxDevice link) {
        return isOnLink() && link.equals(paths.get(0).link());
    }

    /** Whether IPv6 joins it with others of its metric into one multipath route. */
    boolean canJoin() {
        return !hasObject() && !paths.isEmpty() && paths.stream().allMatch(path -> path.gateway() != null);
    }

    boolean goesTheSameWay(LinuxRoute other) {
        return attributes.nextHopId == other.attributes.nextHopId && (hasObject() || paths.equals(other.paths));
    }

    boolean isSameAs(LinuxRoute other) {
        return metric == other.metric && goesTheSameWay(other) && Objects.equals(attributes, other.attributes);
    }

    LinuxRoute withPaths(List<RoutePath> others) {
        LinuxRoute changed = new LinuxRoute(metric, others, attributes, line);
        changed.dead = dead;
        changed.lapsed = lapsed;
        changed.listed = listed;
        changed.joined = joined;
        return changed;
    }

    LinuxRoute joinedBy(LinuxRoute other, List<RoutePath> all) {
        LinuxRoute changed = withPaths(all);
        changed.joined = new HashMap<>(joined);
        all.subList(paths.size(), all.size()).forEach(path -> changed.joined.put(path, other.attributes.protocol));
        return changed;
    }

    String protocolOf(RoutePath path) {
        return joined.getOrDefault(path, attributes.protocol);
    }

    boolean hasProtocol(String protocol) {
        return paths.isEmpty()
                ? attributes.protocol.equals(protocol)
                : paths.stream().anyMatch(path -> protocolOf(path).equals(protocol));
    }
}
