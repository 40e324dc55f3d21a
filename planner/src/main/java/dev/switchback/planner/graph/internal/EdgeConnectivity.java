package dev.switchback.planner.graph.internal;

import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Node;
import dev.switchback.planner.internal.Components;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jgrapht.traverse.BreadthFirstIterator;

/**
 * Finds the links that lie in small cuts by sampling the cycle space (Pritchard and Thurimella, "Fast computation of
 * small cuts via cycle space sampling"). Each link outside a spanning forest gets 64 random bits, and each link in it
 * the XOR of those whose cycles cross it. A bridge then has 0, and the two links of a cut have the same bits. O(n + m);
 * a link is wrongly included with a probability of about m / 2^64, and none is ever missed.
 */
public final class EdgeConnectivity {
    private EdgeConnectivity() {}

    /** The links whose ends can be separated by cutting at most two links. */
    public static BitSet lowLinks(Network network) {
        return weakLinks(network, 2);
    }

    /** The links whose ends can be separated by so many cuts, 1 or 2, their own included. */
    public static BitSet weakLinks(Network network, int cuts) {
        if (cuts < 1 || cuts > 2) {
            throw new IllegalArgumentException("cuts must be 1 or 2, not " + cuts);
        }
        if (!network.allCarryTransit()) {
            return weakWithoutTransit(network, cuts);
        }
        long[] labels = labels(network);
        Map<Long, Integer> counts = new HashMap<>();
        Arrays.stream(labels).forEach(label -> counts.merge(label, 1, Integer::sum));
        BitSet weak = new BitSet();
        for (int link = 0; link < labels.length; link++) {
            weak.set(link, labels[link] == 0 || (cuts == 2 && counts.getOrDefault(labels[link], 0) > 1));
        }
        return weak;
    }

    /**
     * No way around a link passes a node that carries no transit. Such a node's own link is weak if it has too few others
     * into the same part of the network.
     */
    private static BitSet weakWithoutTransit(Network network, int cuts) {
        Map<Boolean, List<Integer>> inCore = IntStream.range(0, network.links().size())
                .boxed()
                .collect(Collectors.partitioningBy(link -> network.carriesTransit(network.from(2 * link))
                        && network.carriesTransit(network.to(2 * link))));
        List<Integer> coreLinks = inCore.getOrDefault(true, List.of());
        Network core = new Network(
                network.nodes().stream().map(node -> new Node(node.name())).toList(),
                coreLinks.stream().map(network.links()::get).toList(),
                List.of());
        BitSet weak = new BitSet();
        weakLinks(core, cuts).stream().forEach(link -> weak.set(coreLinks.get(link)));
        Components parts = new Components(core, new BitSet());
        for (int link : inCore.getOrDefault(false, List.of())) {
            int arc = network.carriesTransit(network.from(2 * link)) ? 2 * link + 1 : 2 * link;
            int end = network.from(arc);
            long ways = IntStream.range(0, network.degree(end))
                    .map(i -> network.to(network.arcOut(end, i)))
                    .filter(next -> parts.joins(next, network.to(arc)))
                    .limit(cuts + 1L)
                    .count();
            weak.set(link, ways <= cuts);
        }
        return weak;
    }

    private static long[] labels(Network network) {
        int[] forest = forest(network);
        BitSet inForest = new BitSet();
        Arrays.stream(forest).forEach(arc -> inForest.set(Network.linkOf(arc)));
        long[] labels = new long[network.links().size()];
        long[] leaving = new long[network.nodes().size()];
        SplittableRandom random = new SplittableRandom(1);
        for (int link = inForest.nextClearBit(0); link < labels.length; link = inForest.nextClearBit(link + 1)) {
            labels[link] = random.nextLong();
            leaving[network.from(2 * link)] ^= labels[link];
            leaving[network.to(2 * link)] ^= labels[link];
        }
        for (int i = forest.length - 1; i >= 0; i--) {
            long subtree = leaving[network.to(forest[i])];
            labels[Network.linkOf(forest[i])] = subtree;
            leaving[network.from(forest[i])] ^= subtree;
        }
        return labels;
    }

    /** The arcs of a breadth-first forest, each from a parent and after the parent's own. */
    private static int[] forest(Network network) {
        IntStream.Builder arcs = IntStream.builder();
        BreadthFirstIterator<Integer, Integer> search = new BreadthFirstIterator<>(JGraphs.directed(network, arc -> 1));
        search.forEachRemaining(
                node -> Optional.ofNullable(search.getSpanningTreeEdge(node)).ifPresent(arcs::add));
        return arcs.build().toArray();
    }
}
