package dev.switchback.planner.graph.internal;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Network;
import java.util.BitSet;

/** Which nodes can still reach each other while some links are dead. O(n + m). */
public final class Components {
    private final int[] parts;
    private int count;

    public Components(Network network, BitSet deadLinks) {
        parts = new int[network.nodes().size()];
        int[] stack = new int[parts.length];
        for (int start = 0; start < parts.length; start++) {
            if (parts[start] != 0) {
                continue;
            }
            parts[start] = ++count;
            stack[0] = start;
            for (int size = 1; size > 0; ) {
                int node = stack[--size];
                for (int i = 0; i < network.degree(node); i++) {
                    int arc = network.arcOut(node, i);
                    if (parts[network.to(arc)] == 0 && !deadLinks.get(Network.linkOf(arc))) {
                        parts[network.to(arc)] = count;
                        stack[size++] = network.to(arc);
                    }
                }
            }
        }
    }

    public int count() {
        return count;
    }

    public boolean joins(int a, int b) {
        return parts[a] == parts[b];
    }

    public boolean joins(Demand demand) {
        return joins(demand.source(), demand.target());
    }
}
