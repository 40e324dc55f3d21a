package dev.switchback.planner.scheme;

import dev.switchback.control.plan.RouterTables;
import java.util.Optional;
import java.util.Set;

/** Computes new tables for a router that has learnt of failures which its plan does not cover. Thread-safe. */
public interface Replanner {
    /**
     * Computes a router's tables for a failure.
     *
     * @param node the index of the router
     * @param deadLinks the indexes of the links that it knows to be down
     * @return the tables to run while those links are down, or nothing if the plan's own tables will do
     */
    Optional<RouterTables> tablesFor(int node, Set<Integer> deadLinks);
}
