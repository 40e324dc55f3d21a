package dev.switchback.planner.scheme.internal.mrtqos;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.graph.ShortestTree;
import dev.switchback.planner.label.Choice;
import dev.switchback.planner.label.Route;
import dev.switchback.planner.label.Routing;
import dev.switchback.planner.label.Tunnel;
import dev.switchback.planner.scheme.internal.IgpPaths;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Every demand on one shortest path. The paths toward a target merge into one LSP. */
final class BaseTraffic {
    private final double[] loadsBps;
    private final List<List<Integer>> demandsByArc = new ArrayList<>();

    /** Adds the LSPs to a routing. */
    BaseTraffic(Routing routing, List<Demand> demands) {
        Network network = routing.network();
        IgpPaths igp = new IgpPaths(network, false);
        loadsBps = new double[network.arcCount()];
        IntStream.range(0, loadsBps.length).forEach(arc -> demandsByArc.add(new ArrayList<>()));
        Map<Integer, Tunnel> tunnels = new HashMap<>();
        Map<Integer, BitSet> installed = new HashMap<>();

        for (int index = 0; index < demands.size(); index++) {
            Demand demand = demands.get(index);
            ShortestTree tree = igp.toward(demand.target());
            if (demand.source() == demand.target() || !tree.reaches(demand.source())) {
                continue;
            }
            Tunnel tunnel = tunnels.computeIfAbsent(demand.target(), routing::newTunnel);
            BitSet routers = installed.computeIfAbsent(demand.target(), unused -> new BitSet());
            ArcPath path = tree.path(demand.source());
            routing.ingress(demand.source(), demand.target(), Choice.of(Route.over(path.arc(0), tunnel)));
            for (int hop = 0; hop < path.hops(); hop++) {
                loadsBps[path.arc(hop)] += demand.rateBps();
                demandsByArc.get(path.arc(hop)).add(index);
                if (hop > 0 && !routers.get(path.node(hop))) {
                    routers.set(path.node(hop));
                    routing.forward(tunnel, path.node(hop), Choice.of(Route.over(path.arc(hop), tunnel)));
                }
            }
        }
    }

    double[] loadsBps() {
        return loadsBps.clone();
    }

    /** The places in the problem of the demands that cross an arc. */
    List<Integer> demandsOn(int arc) {
        return demandsByArc.get(arc);
    }
}
