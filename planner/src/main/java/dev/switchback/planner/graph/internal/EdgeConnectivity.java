package dev.switchback.planner.graph.internal;

import dev.switchback.control.plan.Network;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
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
        long[] labels = labels(network);
        Map<Long, Integer> counts = new HashMap<>();
        Arrays.stream(labels).forEach(label -> counts.merge(label, 1, Integer::sum));
        BitSet weak = new BitSet();
        for (int link = 0; link < labels.length; link++) {
            weak.set(link, labels[link] == 0 || (cuts == 2 && counts.getOrDefault(labels[link], 0) > 1));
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
