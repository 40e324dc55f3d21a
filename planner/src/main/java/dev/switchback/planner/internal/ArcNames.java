package dev.switchback.planner.internal;

import dev.switchback.control.plan.Network;

/** Names one direction of a link. */
public final class ArcNames {
    private ArcNames() {}

    /** As in {@code A>B}. Parallel links share such a name. */
    public static String of(Network network, int arc) {
        return network.nodeName(network.from(arc)) + ">" + network.nodeName(network.to(arc));
    }
}
