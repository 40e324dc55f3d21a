package dev.switchback.planner.scheme;

import dev.switchback.control.plan.RouterTables;
import java.util.Optional;
import java.util.Set;

/** Computes new tables for a router that has learnt of failures which its plan does not cover. Thread-safe. */
public interface Replanner {
    /** The tables that a node should run while these links are down, or nothing if the plan's own will do. */
    Optional<RouterTables> tablesFor(int node, Set<Integer> deadLinks);
}
