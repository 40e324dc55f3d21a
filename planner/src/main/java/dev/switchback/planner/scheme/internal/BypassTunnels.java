package dev.switchback.planner.scheme.internal;

import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.label.Choice;
import dev.switchback.planner.label.Route;
import dev.switchback.planner.label.Routing;
import dev.switchback.planner.label.Tunnel;
import java.util.HashMap;
import java.util.Map;

/**
 * Bypass tunnels that are not themselves protected. A packet that meets a second failure inside one is dropped, so they
 * cannot loop, nor spill into another link's bypass.
 */
public final class BypassTunnels {
    private final Routing routing;
    private final Map<ArcPath, Tunnel> tunnels = new HashMap<>();

    public BypassTunnels(Routing routing) {
        this.routing = routing;
    }

    /** The route from a path's first router into its tunnel. */
    public Route along(ArcPath path) {
        return unprotected(path.arc(0), tunnels.computeIfAbsent(path, this::signal));
    }

    public int size() {
        return tunnels.size();
    }

    private Tunnel signal(ArcPath path) {
        Tunnel tunnel = routing.newLsp(path);
        for (int hop = 1; hop < path.hops(); hop++) {
            routing.forward(tunnel, path.node(hop), Choice.of(unprotected(path.arc(hop), tunnel)));
        }
        return tunnel;
    }

    /** No bypass merges at the router where it starts, so this next hop has none. */
    private Route unprotected(int arc, Tunnel tunnel) {
        return Route.over(arc, tunnel).mergingAt(routing.network().from(arc));
    }
}
