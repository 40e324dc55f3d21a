package dev.switchback.planner.interdomain;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * A two-way path through a neighbour, between two of the borrower's routers. It reveals nothing of its route. Immutable.
 *
 * @param id opaque, and chosen by the neighbour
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
    public Offer {
        Stream.of(id, source, target, neighbor).forEach(Objects::requireNonNull);
        risks = List.copyOf(risks);
    }
}
