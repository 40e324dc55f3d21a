package dev.switchback.planner.scheme.internal;

import dev.switchback.planner.label.Choice;
import dev.switchback.planner.label.Route;
import dev.switchback.planner.label.Routing;
import dev.switchback.planner.label.Tunnel;
import org.jspecify.annotations.Nullable;

/** Routes that drop a packet where it is, as a router does once it has withdrawn a route. They share one label. */
public final class DiscardRoutes {
    private final Routing routing;
    private @Nullable Tunnel discard;

    public DiscardRoutes(Routing routing) {
        this.routing = routing;
    }

    public Route at(int router) {
        if (discard == null) {
            discard = routing.newTunnel(router);
        }
        routing.forward(discard, router, new Choice());
        return Route.into(discard);
    }
}
