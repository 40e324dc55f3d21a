package dev.switchback.planner.interdomain;

import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Risk;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.graph.ShortestTree;
import dev.switchback.planner.graph.internal.Loads;
import dev.switchback.planner.graph.internal.WidestPath;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The offering side's books. An offer reserves nothing. A commit takes all of its offers or none, each at most once, and
 * only while their links still have room. Thread-safe.
 */
final class Lender {
    static final int MAX_PAIRS = 5_000;

    private static final int MAX_OPEN_OFFERS = 50_000;
    private static final int ID_BYTES = 12;
    private static final double ROUNDING_BPS = 1;

    private final Network network;
    private final LendingPolicy policy;
    private final CommitmentLedger ledger;
    private final SecureRandom random = new SecureRandom();
    private final Map<String, CommitmentLedger.Commitment> open = new LinkedHashMap<>();
    private final Map<String, CommitmentLedger.Commitment> committed = new LinkedHashMap<>();
    private double[] roomBps;

    Lender(Network network, List<Demand> demands, LendingPolicy policy, CommitmentLedger ledger) {
        this.network = network;
        this.policy = policy;
        this.ledger = ledger;
        double[] loadsBps = Loads.ecmp(network, demands, ShortestTree.weights(network, new BitSet()));
        IntToDoubleFunction room = arc -> Math.min(
                policy.maxShare() * network.arc(arc).capacityBps(),
                policy.maxUtilization() * network.arc(arc).capacityBps() - loadsBps[arc]);
        roomBps = IntStream.range(0, network.links().size())
                .mapToDouble(link -> Math.min(room.applyAsDouble(2 * link), room.applyAsDouble(2 * link + 1)))
                .toArray();
        for (CommitmentLedger.Commitment earlier : ledger.read(network)) {
            committed.put(earlier.id(), earlier);
            linksOf(earlier).forEach(link -> roomBps[link] -= earlier.capacityBps());
        }
    }

    OfferMessage answer(OfferMessage message) {
        if (message.type().equals(OfferMessage.REQUEST) && message.sites() != null && message.capacityBps() != null) {
            return offer(message.sites(), message.capacityBps());
        }
        if (message.type().equals(OfferMessage.COMMIT) && message.ids() != null) {
            return commit(message.ids());
        }
        return OfferMessage.refused("expected a request with sites and capacity_bps, or a commit with ids");
    }

    /** A path for each pair of sites that has one: the quickest of those that carry the most, up to what is wanted. */
    synchronized OfferMessage offer(List<List<String>> sites, double wantedBps) {
        if (sites.size() > MAX_PAIRS || !(wantedBps >= 1) || sites.stream().anyMatch(pair -> pair.size() != 2)) {
            return OfferMessage.refused("a request has a capacity above 0 and up to " + MAX_PAIRS + " pairs of sites");
        }
        List<Offer> offers = new ArrayList<>();
        for (List<String> pair : sites) {
            int source = site(pair.get(0));
            int target = site(pair.get(1));
            if (source >= 0 && target >= 0 && source != target) {
                IntToDoubleFunction width = arc -> Math.min(wantedBps, roomBps[Network.linkOf(arc)]);
                WidestPath.find(network, source, target, width, ROUNDING_BPS, Double.POSITIVE_INFINITY)
                        .ifPresent(path -> offers.add(remember(
                                pair,
                                path,
                                Math.floor(path.arcs().mapToDouble(width).min().orElseThrow()))));
            }
        }
        open.keySet().stream()
                .limit(Math.max(0, open.size() - MAX_OPEN_OFFERS))
                .toList()
                .forEach(open::remove);
        return OfferMessage.available(offers);
    }

    synchronized OfferMessage commit(List<String> ids) {
        Map<String, CommitmentLedger.Commitment> after = new LinkedHashMap<>(committed);
        double[] leftBps = roomBps.clone();
        for (String id : ids) {
            CommitmentLedger.Commitment offer = open.get(id);
            if (after.containsKey(id) || offer == null) {
                return OfferMessage.refused("the offer " + Spelling.quote(id)
                        + (after.containsKey(id) ? " is already committed" : " is unknown or has lapsed"));
            }
            linksOf(offer).forEach(link -> leftBps[link] -= offer.capacityBps());
            if (linksOf(offer).anyMatch(link -> leftBps[link] < 0)) {
                return OfferMessage.refused("the offer " + Spelling.quote(id)
                        + " shares its bandwidth with another that is committed or in this commit");
            }
            after.put(id, offer);
        }
        ledger.write(List.copyOf(after.values()));
        committed.putAll(after);
        roomBps = leftBps;
        return OfferMessage.about(OfferMessage.COMMITTED, ids);
    }

    private Offer remember(List<String> pair, ArcPath path, double capacityBps) {
        byte[] bytes = new byte[ID_BYTES];
        random.nextBytes(bytes);
        String id = "p" + HexFormat.of().formatHex(bytes);
        BitSet links = new BitSet();
        path.arcs().map(Network::linkOf).forEach(links::set);
        open.put(
                id,
                new CommitmentLedger.Commitment(
                        id,
                        capacityBps,
                        links.stream()
                                .mapToObj(link -> network.links().get(link).id())
                                .toList()));
        List<String> risks = network.risks().stream()
                .filter(risk -> risk.members().stream().anyMatch(member -> links.get(member.link())))
                .map(Risk::name)
                .toList();
        return new Offer(
                id,
                pair.get(0),
                pair.get(1),
                capacityBps,
                path.delayMs(),
                policy.costPerGbps() * capacityBps / 1e9,
                policy.name(),
                risks);
    }

    /** Only a site's own name finds it, and a miss gets no hint: a borrower learns nothing of the other sites. */
    private int site(String name) {
        return IntStream.range(0, network.nodes().size())
                .filter(node -> network.nodeName(node).equalsIgnoreCase(name))
                .findFirst()
                .orElse(-1);
    }

    private IntStream linksOf(CommitmentLedger.Commitment commitment) {
        return commitment.links().stream().mapToInt(id -> Network.linkOf(network.findArc("link=" + id)));
    }
}
