package dev.switchback.planner.scheme.internal.standard;

import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Risk;
import dev.switchback.planner.graph.ShortestTree;
import dev.switchback.planner.scheme.SchemeOption;
import dev.switchback.planner.scheme.SchemeOptions;
import dev.switchback.planner.scheme.internal.IgpPaths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** What the user asked to be protected from, and how much of that one repair can avoid. Not thread-safe. */
final class ProtectionGoal {
    static final SchemeOption OPTION = new SchemeOption(
            "protect", "WHAT", "What a repair avoids: link (the default), or node for the next router as well.");

    private final IgpPaths igp;
    private final Network network;
    private final boolean nodes;
    private final Map<Integer, List<BitSet>> risksByLink = new HashMap<>();
    private final Map<View, ShortestTree> trees = new HashMap<>();

    /** A repair, and what it keeps clear of. */
    record Found<R>(R repair, AvoidedResources avoided) {}

    private record View(int router, BitSet avoided) {}

    ProtectionGoal(IgpPaths igp, SchemeOptions options) {
        this.igp = igp;
        network = igp.network();
        nodes = options.oneOf(OPTION.name(), "link", "node").equals("node");
        for (Risk risk : network.risks()) {
            BitSet links = new BitSet();
            risk.members().forEach(member -> links.set(member.link()));
            links.stream()
                    .forEach(link -> risksByLink
                            .computeIfAbsent(link, unused -> new ArrayList<>())
                            .add(links));
        }
    }

    boolean ofNodes() {
        return nodes;
    }

    /** The shortest paths from a router that keep clear of some links. */
    ShortestTree around(int router, BitSet avoided) {
        return trees.computeIfAbsent(new View(router, avoided), unused -> igp.from(router, avoided));
    }

    /** Whether one failure that is to be protected from takes all of these next hops toward a target. */
    boolean failTogether(int[] arcs, int target) {
        return arcs.length == 1
                || avoidsNode(arcs, target)
                || !sharedRisks(arcs).isEmpty();
    }

    /**
     * The repair of these next hops that avoids the most: their links, then the router behind them, then each risk
     * group in turn. Empty if it cannot even avoid the links.
     *
     * @param search the best repair that keeps clear of something, if there is one
     */
    <R> Optional<Found<R>> widest(int[] arcs, int target, Function<AvoidedResources, Optional<R>> search) {
        Function<AvoidedResources, Optional<Found<R>>> attempt =
                avoided -> search.apply(avoided).map(repair -> new Found<>(repair, avoided));
        Optional<Found<R>> first = Optional.empty();
        if (avoidsNode(arcs, target)) {
            int next = network.to(arcs[0]);
            BitSet links = linksOf(IntStream.range(0, network.degree(next)).map(i -> network.arcOut(next, i)));
            first = attempt.apply(new AvoidedResources(links, true, true));
        }
        first = first.or(() -> attempt.apply(new AvoidedResources(linksOf(Arrays.stream(arcs)), false, true)));
        if (first.isEmpty()) {
            return first;
        }
        Found<R> best = first.get();
        for (BitSet risk : sharedRisks(arcs)) {
            best = attempt.apply(best.avoided().with(risk))
                    .orElse(new Found<>(best.repair(), best.avoided().exposed()));
        }
        return Optional.of(best);
    }

    /** What equal-cost next hops avoid by standing in for each other; empty for a single one. */
    Optional<AvoidedResources> byEqualCost(int[] arcs) {
        return Optional.of(new AvoidedResources(
                        new BitSet(), !oneNeighbour(arcs), sharedRisks(arcs).isEmpty()))
                .filter(unused -> arcs.length > 1);
    }

    private boolean avoidsNode(int[] arcs, int target) {
        return nodes && network.to(arcs[0]) != target && oneNeighbour(arcs);
    }

    private boolean oneNeighbour(int[] arcs) {
        return Arrays.stream(arcs).allMatch(arc -> network.to(arc) == network.to(arcs[0]));
    }

    private List<BitSet> sharedRisks(int[] arcs) {
        return risksByLink.getOrDefault(Network.linkOf(arcs[0]), List.of()).stream()
                .filter(risk -> Arrays.stream(arcs).allMatch(arc -> risk.get(Network.linkOf(arc))))
                .toList();
    }

    private static BitSet linksOf(IntStream arcs) {
        BitSet links = new BitSet();
        arcs.forEach(arc -> links.set(Network.linkOf(arc)));
        return links;
    }
}
