package dev.switchback.control.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A router's place in the network.
 *
 * @param name unique in the network
 * @param aliases other names that the network file has for it, such as an id, or a label that several nodes share
 * @param location where it is, if known
 * @param site the building or town that it shares with other routers, if known
 * @param noTransit whether paths may only start or end here, as at a customer's router or one with the overload bit
 * @param deviceJson its own hardware, as {@link DeviceFile#json} gives it, or null if it has the common one
 */
public record Node(
        String name,
        List<String> aliases,
        @Nullable Location location,
        @Nullable String site,
        boolean noTransit,
        @Nullable String deviceJson) {
    public Node {
        aliases = List.copyOf(aliases);
    }

    /** A node that carries transit, and has no site and no device of its own. */
    public Node(String name, List<String> aliases, @Nullable Location location) {
        this(name, aliases, location, null, false, null);
    }

    /** A node with one name and no location. */
    public Node(String name) {
        this(name, List.of(), null);
    }

    /** A point on the map, in degrees. */
    public record Location(double latitude, double longitude) {}
}
