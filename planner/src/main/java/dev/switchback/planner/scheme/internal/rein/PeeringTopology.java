package dev.switchback.planner.scheme.internal.rein;

import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Link;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Node;
import dev.switchback.control.plan.Risk;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.graph.ShortestTree;
import dev.switchback.planner.interdomain.Offer;
import dev.switchback.planner.label.Route;
import dev.switchback.planner.label.Routing;
import dev.switchback.planner.label.Tunnel;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The routers that a plan runs on: the network's own, and its neighbours'. Given the neighbour's network, an offer runs
 * over two peering links, between routers of the same name, and the neighbour's quickest path. Otherwise one router
 * stands for all that lies behind each offer.
 */
final class PeeringTopology {
    final Network network;
    final NetworkWithOffers domain;
    private final List<Node> nodes;
    private final List<Link> links;
    private final List<List<Integer>> offerArcs = new ArrayList<>();

    PeeringTopology(NetworkWithOffers domain, Optional<Network> neighbor) {
        this.domain = domain;
        nodes = new ArrayList<>(domain.own.nodes());
        links = new ArrayList<>(domain.own.links());
        if (neighbor.isPresent() && !domain.offers.isEmpty()) {
            addNeighbor(neighbor.get());
        } else {
            domain.offers.forEach(this::addStandIn);
        }
        network = new Network(
                nodes, links, domain.own.risks().stream().map(this::withOffers).toList());
    }

    /** The route along a path of the paper's graph, with a label for each of its pieces. */
    Route route(Routing routing, ArcPath path) {
        return Route.along(pieces(path).stream().map(routing::lsp).toArray(Tunnel[]::new));
    }

    /** Returns the route of each of some paths, with that path's share. */
    Map<Route, Double> routes(Routing routing, Map<ArcPath, Double> paths) {
        Map<Route, Double> routes = new LinkedHashMap<>();
        paths.forEach((path, share) -> routes.put(route(routing, path), share));
        return routes;
    }

    /** A path of the paper's graph as the LSPs that make it: one for each offer, and one for each stretch between. */
    List<ArcPath> pieces(ArcPath path) {
        List<ArcPath> pieces = new ArrayList<>();
        int start = 0;
        for (int hop = 0; hop <= path.hops(); hop++) {
            if (hop == path.hops() || domain.isOffer(path.arc(hop))) {
                if (start < hop) {
                    pieces.add(new ArcPath(
                            network,
                            path.node(start),
                            path.slice(start, hop).arcs().toArray()));
                }
                if (hop < path.hops()) {
                    pieces.add(through(path.arc(hop)));
                }
                start = hop + 1;
            }
        }
        return pieces;
    }

    private ArcPath through(int offerArc) {
        List<Integer> arcs =
                offerArcs.get(Network.linkOf(offerArc) - domain.own.links().size());
        ArcPath forward = new ArcPath(network, network.from(arcs.get(0)), arcs);
        return offerArc % 2 == 0 ? forward : forward.reversed();
    }

    private void addStandIn(Offer offer) {
        String name = offer.neighbor() + "/" + offer.id();
        int source = domain.own.findNode(offer.source());
        int target = domain.own.findNode(offer.target());
        nodes.add(new Node(
                name,
                List.of(),
                between(nodes.get(source).location(), nodes.get(target).location())));
        int out = addLink(name + "/a", source, nodes.size() - 1, offer.capacityBps(), offer.delayMs() / 2);
        int back = addLink(name + "/b", nodes.size() - 1, target, offer.capacityBps(), offer.delayMs() / 2);
        offerArcs.add(List.of(out, back));
    }

    private void addNeighbor(Network theirs) {
        List<String> names =
                domain.offers.stream().map(Offer::neighbor).distinct().toList();
        if (names.size() > 1) {
            throw new InputException(
                    "--neighbor-network describes one neighbor, but the offers come from " + names.size(),
                    "Keep one neighbor's offers, or leave the option out");
        }
        String prefix = names.get(0) + "/";
        int firstNode = nodes.size();
        int firstArc = 2 * links.size();
        theirs.nodes().forEach(node -> nodes.add(new Node(prefix + node.name(), List.of(), node.location())));
        theirs.links()
                .forEach(link -> links.add(new Link(
                        prefix + link.id(),
                        firstNode + link.source(),
                        firstNode + link.target(),
                        link.forward(),
                        link.reverse())));
        for (Offer offer : domain.offers) {
            ShortestTree tree = ShortestTree.from(
                    theirs,
                    theirs.findNode(offer.source()),
                    arc -> Math.min(
                                            theirs.arc(arc).capacityBps(),
                                            theirs.arc(Network.opposite(arc)).capacityBps())
                                    >= offer.capacityBps()
                            ? theirs.arc(arc).delayMs()
                            : Double.POSITIVE_INFINITY);
            if (!tree.reaches(theirs.findNode(offer.target()))) {
                throw new InputException(
                        "the neighbor's network has no path wide enough for the offer " + Spelling.quote(offer.id()),
                        "Check that both files are of the same neighbor");
            }
            ArcPath inside = tree.path(theirs.findNode(offer.target()));
            List<Integer> arcs = new ArrayList<>();
            arcs.add(addLink(
                    prefix + offer.id() + "/a",
                    domain.own.findNode(offer.source()),
                    firstNode + inside.source(),
                    offer.capacityBps(),
                    0));
            inside.arcs().forEach(arc -> arcs.add(firstArc + arc));
            arcs.add(addLink(
                    prefix + offer.id() + "/b",
                    firstNode + inside.target(),
                    domain.own.findNode(offer.target()),
                    offer.capacityBps(),
                    0));
            offerArcs.add(arcs);
        }
    }

    /** Returns the new link's forward arc. */
    private int addLink(String id, int source, int target, double capacityBps, double delayMs) {
        Link.Direction both = new Link.Direction(capacityBps, delayMs, 1);
        links.add(new Link(id, source, target, both, both));
        return 2 * (links.size() - 1);
    }

    /** A risk that an offer shares cuts the offer's first link too. */
    private Risk withOffers(Risk risk) {
        List<Risk.Member> members = new ArrayList<>(risk.members());
        for (int i = 0; i < domain.offers.size(); i++) {
            if (domain.offers.get(i).risks().contains(risk.name())) {
                members.add(new Risk.Member(Network.linkOf(offerArcs.get(i).get(0)), 1));
            }
        }
        return new Risk(risk.name(), risk.probability(), members);
    }

    private static Node.@Nullable Location between(Node.@Nullable Location a, Node.@Nullable Location b) {
        return a == null || b == null
                ? null
                : new Node.Location((a.latitude() + b.latitude()) / 2, (a.longitude() + b.longitude()) / 2);
    }
}
