package dev.switchback.planner.scheme.internal.rbpc;

import java.util.List;

/** How far a restored packet goes from its source to its destination, and the repairs that it takes on the way. */
record Journey(int hops, double weight, List<Concatenation> repairs) {
    /** One repair, all the way. */
    static Journey along(Concatenation repair) {
        return new Journey(repair.hops(), repair.weight(), List.of(repair));
    }
}
