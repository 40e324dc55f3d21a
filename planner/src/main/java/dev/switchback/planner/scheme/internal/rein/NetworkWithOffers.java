package dev.switchback.planner.scheme.internal.rein;

import dev.switchback.control.plan.Link;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Risk;
import dev.switchback.control.plan.Scenario;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.graph.ShortestTree;
import dev.switchback.planner.interdomain.Offer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The paper's graph (V, E + E'): the network, with each offer as one more link after its own. External nodes stand for
 * other networks, which send and receive but carry no transit.
 */
final class NetworkWithOffers {
    final Network own;
    final List<Offer> offers;
    final Network graph;
    private final BitSet externals;

    NetworkWithOffers(Network own, List<Offer> offers, BitSet externals) {
        this.own = own;
        this.offers = List.copyOf(offers);
        this.externals = externals;
        List<Link> links = new ArrayList<>();
        own.links()
                .forEach(link -> links.add(
                        new Link("own " + link.id(), link.source(), link.target(), link.forward(), link.reverse())));
        double dear = IntStream.range(0, own.arcCount())
                        .mapToDouble(arc -> own.arc(arc).weight())
                        .sum()
                + 1;
        for (Offer offer : offers) {
            Link.Direction both = new Link.Direction(offer.capacityBps(), offer.delayMs(), dear);
            links.add(new Link(
                    "offer " + links.size(), own.findNode(offer.source()), own.findNode(offer.target()), both, both));
        }
        graph = new Network(own.nodes(), links, List.of());
    }

    NetworkWithOffers withOffers(List<Offer> others) {
        return new NetworkWithOffers(own, others, externals);
    }

    boolean hasExternals() {
        return !externals.isEmpty();
    }

    /** Whether a dead arc's near end can still reach its far end. */
    boolean hasDetour(int arc, BitSet dead) {
        return shortestFrom(graph.from(arc), dead).reaches(graph.to(arc));
    }

    boolean isOffer(int arc) {
        return arc >= own.arcCount();
    }

    /** All the offers, as links of the graph. */
    BitSet offerLinks() {
        BitSet links = new BitSet();
        links.set(own.links().size(), graph.links().size());
        return links;
    }

    /** A scenario's links, and the offers that end at a dead node or share a risk that has struck. */
    BitSet deadLinks(Scenario scenario) {
        BitSet dead = scenario.deadLinks();
        Set<String> struck = own.risks().stream()
                .filter(risk -> !risk.members().isEmpty()
                        && risk.members().stream().allMatch(member -> dead.get(member.link())))
                .map(Risk::name)
                .collect(Collectors.toSet());
        for (int i = 0; i < offers.size(); i++) {
            int link = own.links().size() + i;
            boolean endDead = scenario.nodes().contains(graph.from(2 * link))
                    || scenario.nodes().contains(graph.to(2 * link));
            dead.set(link, endDead || offers.get(i).risks().stream().anyMatch(struck::contains));
        }
        return dead;
    }

    /** Whether traffic from a source may take an arc. */
    boolean isOpen(int arc, int source, BitSet dead) {
        return !dead.get(Network.linkOf(arc))
                && (graph.from(arc) == source
                        || (!externals.get(graph.from(arc)) && graph.carriesTransit(graph.from(arc))));
    }

    /** The cheapest paths that a source's traffic may take. */
    ShortestTree from(int source, BitSet dead, IntToDoubleFunction cost) {
        return ShortestTree.from(
                graph, source, arc -> isOpen(arc, source, dead) ? cost.applyAsDouble(arc) : Double.POSITIVE_INFINITY);
    }

    /** Finds the shortest paths from a source by IGP weight, using an offer only as a last resort. */
    ShortestTree shortestFrom(int source, BitSet dead) {
        return from(source, dead, arc -> graph.arc(arc).weight());
    }

    /** The share of each arc in traffic that is split over paths. */
    double[] shares(Map<ArcPath, Double> paths) {
        double[] shares = new double[graph.arcCount()];
        paths.forEach((path, share) -> path.arcs().forEach(arc -> shares[arc] += share));
        return shares;
    }
}
