package dev.switchback.planner.scheme.internal.standard;

import dev.switchback.planner.scheme.internal.IgpPaths;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The alternate of each router for each destination, found when it is first asked for. Not thread-safe. */
final class Alternates {
    private final IgpPaths igp;
    private final ProtectionGoal protection;
    private final Finder finder;
    private final RepairFitter fitter;
    private final Map<Integer, Optional<ProtectionGoal.Found<Alternate>>> found = new HashMap<>();
    private final Set<Integer> lastResorts = new HashSet<>();

    /** A scheme's way to find an alternate. */
    interface Finder {
        /** The best one that keeps clear of these links, if any does. */
        Optional<Alternate> find(int router, int target, BitSet avoided);
    }

    Alternates(IgpPaths igp, ProtectionGoal protection, Finder finder, RepairFitter fitter) {
        this.fitter = fitter;
        this.igp = igp;
        this.protection = protection;
        this.finder = finder;
    }

    /**
     * Returns a PLR's alternate for a destination. It is empty if there is none, or if an equal-cost next hop survives
     * every failure that is to be protected against.
     */
    Optional<ProtectionGoal.Found<Alternate>> at(int router, int target) {
        return found.computeIfAbsent(entry(router, target), unused -> {
            int[] arcs = igp.nextArcs(router, target);
            return protection.failTogether(arcs, target)
                    ? fitter.widest(router, target, arcs, finder)
                    : Optional.empty();
        });
    }

    /** Whether packets that take this alternate get labels that no other router repairs. */
    boolean isLastResort(int router, int target) {
        return lastResorts.contains(entry(router, target));
    }

    void makeLastResort(int router, int target) {
        lastResorts.add(entry(router, target));
    }

    int lastResorts() {
        return lastResorts.size();
    }

    private int entry(int router, int target) {
        return router * igp.network().nodes().size() + target;
    }
}
