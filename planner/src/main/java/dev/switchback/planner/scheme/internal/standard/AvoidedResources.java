package dev.switchback.planner.scheme.internal.standard;

import java.util.BitSet;

/**
 * What a repair keeps clear of.
 *
 * @param links the protected links, and those of the next router and of shared risks as far as that is possible
 * @param node whether it keeps clear of the next router
 * @param risks whether it keeps clear of every risk group of the protected links
 */
record AvoidedResources(BitSet links, boolean node, boolean risks) {
    /** This and a risk group's links. */
    AvoidedResources with(BitSet risk) {
        BitSet wider = (BitSet) links.clone();
        wider.or(risk);
        return new AvoidedResources(wider, node, risks);
    }

    /** This, after a risk group proved unavoidable. */
    AvoidedResources exposed() {
        return new AvoidedResources(links, node, false);
    }
}
