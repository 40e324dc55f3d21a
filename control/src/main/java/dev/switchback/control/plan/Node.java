package dev.switchback.control.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A router's place in the network.
 *
 * @param name unique in the network
 * @param aliases other names that the network file has for it, such as an id, or a label that several nodes share
 * @param location where it is, if known
 */
public record Node(
        String name, List<String> aliases, @Nullable Location location) {
    public Node {
        aliases = List.copyOf(aliases);
    }

    /** A node with one name and no location. */
    public Node(String name) {
        this(name, List.of(), null);
    }

    /** A point on the map, in degrees. */
    public record Location(double latitude, double longitude) {}
}
