package dev.switchback.planner.scheme.internal.rbpc;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.label.Choice;
import dev.switchback.planner.label.Route;
import dev.switchback.planner.label.Routing;
import dev.switchback.planner.label.Tunnel;
import dev.switchback.planner.scheme.internal.IgpPaths;
import dev.switchback.planner.scheme.internal.TableSize;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;

/**
 * The LSPs that are provisioned before any failure. Every base set has one shortest path from each router to each
 * other, merged into a tree per destination, and every single arc. Its labels depend on the network alone, so a router
 * can make up a new concatenation at any time with no change to any other. Not thread-safe.
 */
abstract class BaseSet {
    final IgpPaths igp;
    final Network network;
    final Routing routing;
    private final Tunnel[] trees;

    BaseSet(IgpPaths igp, Routing routing) {
        TableSize.requireAllPairs(igp.network());
        this.igp = igp;
        this.routing = routing;
        network = igp.network();
        trees = new Tunnel[network.nodes().size()];
        Arrays.setAll(trees, routing::newTunnel);
        for (Tunnel tree : trees) {
            int[] routers = igp.toward(tree.tail()).nearestFirst();
            for (int rank = 1; rank < routers.length; rank++) {
                forward(tree, routers[rank], igp.toward(tree.tail()).arcAt(routers[rank]), tree);
            }
        }
    }

    /** Provisions the base set that {@code --base} names. */
    static BaseSet named(String name, IgpPaths igp, Routing routing) {
        return switch (name) {
            case "all-shortest" -> new AllShortestPaths(igp, routing);
            default -> new TreePaths(igp, routing, name.equals("expanded"));
        };
    }

    /**
     * Returns a function from each target to the base LSPs that make up a shortest path to it from a router, avoiding
     * the failed links. The list is empty if no path is left.
     */
    abstract IntFunction<List<BaseLsp>> restorer(int router, BitSet dead);

    /** The LSP that carries a pair's traffic in the intact network. The two must be joined. */
    final BaseLsp primary(int source, int target) {
        return new BaseLsp(igp.toward(target).path(source), trees[target]);
    }

    final Tunnel tree(int target) {
        return trees[target];
    }

    /** A tunnel for each arc. Unless that is to be extended, the tree serves where the arc is its own. */
    final Tunnel[] provisionArcs(boolean allApart) {
        Tunnel[] tunnels = new Tunnel[network.arcCount()];
        for (int arc = 0; arc < tunnels.length; arc++) {
            int tail = network.to(arc);
            if (allApart || igp.toward(tail).arcAt(network.from(arc)) != arc) {
                tunnels[arc] = routing.newTunnel(tail);
                forward(tunnels[arc], network.from(arc), arc, tunnels[arc]);
            } else {
                tunnels[arc] = trees[tail];
            }
        }
        return tunnels;
    }

    final void forward(Tunnel tunnel, int router, int arc, Tunnel next) {
        routing.forward(tunnel, router, Choice.of(Route.over(arc, next)));
    }
}
