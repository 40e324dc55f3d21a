package dev.switchback.planner.scheme.internal.rbpc;

import java.util.List;

/** How far a restored packet goes from its source to its destination, and the repairs that it takes on the way. */
record RestoredPath(int hops, double weight, List<Concatenation> repairs) {
    /** One repair, all the way. */
    static RestoredPath along(Concatenation repair) {
        return new RestoredPath(repair.hops(), repair.weight(), List.of(repair));
    }
}
