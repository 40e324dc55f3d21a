package dev.switchback.planner.scheme.internal.rbpc;

import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.label.Tunnel;

/**
 * A member of the base set.
 *
 * @param tunnel what follows the path from its first router
 * @param onward what follows it from the second
 */
record BaseLsp(ArcPath path, Tunnel tunnel, Tunnel onward) {
    /** One that keeps its label all the way. */
    BaseLsp(ArcPath path, Tunnel tunnel) {
        this(path, tunnel, tunnel);
    }
}
