package dev.switchback.planner.interdomain;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * A two-way path through a neighbouring network, between two of the borrower's routers. It reveals nothing of its
 * route. Immutable.
 *
 * @param id an opaque name that the neighbour chose
 * @param source the name of the router at one end
 * @param target the name of the router at the other end
 * @param capacityBps the capacity of each direction, in bit/s
 * @param delayMs the one-way delay, in milliseconds
 * @param cost the price, in any unit that all offers share
 * @param neighbor the name of the network that offers it
 * @param risks the names of the risk groups that it belongs to
 */
public record Offer(
        String id,
        String source,
        String target,
        double capacityBps,
        double delayMs,
        double cost,
        String neighbor,
        List<String> risks) {
    /**
     * Copies the list.
     *
     * @throws NullPointerException if a name is null
     */
    public Offer {
        Stream.of(id, source, target, neighbor).forEach(Objects::requireNonNull);
        risks = List.copyOf(risks);
    }
}
