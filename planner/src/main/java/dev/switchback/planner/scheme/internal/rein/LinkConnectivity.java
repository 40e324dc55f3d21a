package dev.switchback.planner.scheme.internal.rein;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.internal.JGraphs;
import dev.switchback.planner.lp.internal.ModelSize;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jgrapht.alg.flow.EdmondsKarpMFImpl;

/**
 * How many failures it takes to separate the ends of a link (definition 2), where a whole risk group counts as one:
 * the least, over the sets of fewer than K risk groups, of their number plus the smallest cut in what they leave.
 */
final class LinkConnectivity {
    private static final long MAX_FLOWS = 200_000;

    private final NetworkWithOffers domain;
    private final int enough;
    private final List<Strike> strikes = new ArrayList<>();

    /** Some risk groups that fail together, and the links and offers that they kill. */
    private record Strike(int risks, BitSet dead) {}

    /**
     * A smallest way to separate a link's ends.
     *
     * @param failures how many it takes
     * @param offers those that would each add one more failure if they were chosen, or already do
     */
    record Cut(int failures, BitSet offers) {}

    /** Stops counting at {@code enough}. */
    LinkConnectivity(NetworkWithOffers domain, int enough) {
        this.domain = domain;
        this.enough = enough;
        Map<String, BitSet> groups = new TreeMap<>();
        domain.own
                .risks()
                .forEach(risk -> risk.members()
                        .forEach(member -> groups.computeIfAbsent(risk.name(), unused -> new BitSet())
                                .set(member.link())));
        for (int i = 0; i < domain.offers.size(); i++) {
            for (String risk : domain.offers.get(i).risks()) {
                groups.computeIfAbsent(risk, unused -> new BitSet())
                        .set(domain.own.links().size() + i);
            }
        }
        addStrikes(
                groups.values().stream()
                        .filter(group -> group.cardinality() > 1)
                        .distinct()
                        .toList(),
                0,
                new Strike(0, new BitSet()));
    }

    /** For each of the network's own links, its smallest cut when some offers are chosen. */
    List<Cut> cuts(BitSet chosen) {
        Network graph = domain.graph;
        int own = domain.own.links().size();
        List<Cut> cuts = new ArrayList<>(Collections.nCopies(own, new Cut(enough, new BitSet())));
        for (Strike strike : strikes) {
            IntPredicate live = link -> !strike.dead().get(link) && (link < own || chosen.get(link - own));
            EdmondsKarpMFImpl<Integer, Integer> flow = new EdmondsKarpMFImpl<>(
                    JGraphs.directed(graph, arc -> live.test(Network.linkOf(arc)) ? 1 : Double.POSITIVE_INFINITY));
            for (int link = 0; link < own; link++) {
                int failures = strike.risks()
                        + (int) Math.round(flow.calculateMinCut(graph.from(2 * link), graph.to(2 * link)));
                if (failures < cuts.get(link).failures()) {
                    Set<Integer> side = flow.getSourcePartition();
                    BitSet across = new BitSet();
                    IntStream.range(own, graph.links().size())
                            .filter(offer -> !strike.dead().get(offer)
                                    && side.contains(graph.from(2 * offer)) != side.contains(graph.to(2 * offer)))
                            .forEach(offer -> across.set(offer - own));
                    cuts.set(link, new Cut(failures, across));
                }
            }
        }
        return cuts;
    }

    private void addStrikes(List<BitSet> groups, int from, Strike strike) {
        strikes.add(strike);
        ModelSize.require(
                "the connectivity model of " + groups.size() + " risk groups",
                (long) strikes.size() * domain.own.links().size(),
                MAX_FLOWS,
                "flows or more",
                "Lower --connectivity, or keep the likeliest risk groups");
        for (int next = from; next < groups.size() && strike.risks() + 1 < enough; next++) {
            BitSet dead = (BitSet) strike.dead().clone();
            dead.or(groups.get(next));
            addStrikes(groups, next + 1, new Strike(strike.risks() + 1, dead));
        }
    }
}
