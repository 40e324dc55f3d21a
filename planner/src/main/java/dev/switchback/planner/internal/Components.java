package dev.switchback.planner.internal;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Network;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Which nodes can still reach each other while some links are dead. O(n + m).
 *
 * <p>A node that carries no transit belongs to every part that it has a link to, and joins none of them together.
 */
public final class Components {
    /** Each node's part. It is empty if there is only one, since schemes keep an instance for every scenario. */
    private final int[] partOf;

    /** For each node that carries no transit, the parts of its neighbours. */
    private final Map<Integer, BitSet> touched;

    private int count;
    private int transitParts;

    public Components(Network network, BitSet deadLinks) {
        this(network, deadLinks, network::carriesTransit);
    }

    private Components(Network network, BitSet deadLinks, IntPredicate transit) {
        int[] parts = new int[network.nodes().size()];
        int[] stack = new int[parts.length];
        for (int start = 0; start < parts.length; start++) {
            if (parts[start] != 0 || !transit.test(start)) {
                continue;
            }
            parts[start] = ++count;
            stack[0] = start;
            for (int size = 1; size > 0; ) {
                int node = stack[--size];
                for (int i = 0; i < network.degree(node); i++) {
                    int arc = network.arcOut(node, i);
                    int next = network.to(arc);
                    if (parts[next] == 0 && !deadLinks.get(Network.linkOf(arc)) && transit.test(next)) {
                        parts[next] = count;
                        stack[size++] = next;
                    }
                }
            }
        }
        Map<Integer, BitSet> ends = network.allCarryTransit() ? Map.of() : attachEnds(network, deadLinks, parts);
        partOf = count > 1 ? parts : new int[0];
        touched = count > 1 ? ends : Map.of();
    }

    /** The parts that notices cross, which every router passes on. */
    public static Components ofFlooding(Network network, BitSet deadLinks) {
        return new Components(network, deadLinks, node -> true);
    }

    /** The number of parts; if it is 1, every node reaches every other. */
    public int count() {
        return count;
    }

    public boolean joins(int a, int b) {
        if (count == 1 || partOf[a] == partOf[b]) {
            return true;
        }
        BitSet ofA = touched.get(a);
        BitSet ofB = touched.get(b);
        if (ofA == null || ofB == null) {
            return ofA != null ? ofA.get(partOf[b]) : ofB != null && ofB.get(partOf[a]);
        }
        return ofA.get(partOf[b]) || ofA.stream().anyMatch(part -> part <= transitParts && ofB.get(part));
    }

    public boolean joins(Demand demand) {
        return joins(demand.source(), demand.target());
    }

    /** Gives each node that is in no part yet a number of its own, and counts it as a part if it touches no other. */
    private Map<Integer, BitSet> attachEnds(Network network, BitSet deadLinks, int[] parts) {
        transitParts = count;
        Map<Integer, BitSet> ends = new HashMap<>();
        for (int node = 0; node < parts.length; node++) {
            if (parts[node] == 0) {
                ends.put(node, new BitSet());
                parts[node] = transitParts + ends.size();
            }
        }
        ends.forEach((node, beside) -> {
            IntStream.range(0, network.degree(node))
                    .map(i -> network.arcOut(node, i))
                    .filter(arc -> !deadLinks.get(Network.linkOf(arc)))
                    .forEach(arc -> beside.set(parts[network.to(arc)]));
            count += beside.previousSetBit(transitParts) < 0 ? 1 : 0;
        });
        return ends;
    }
}
