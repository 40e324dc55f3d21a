package dev.switchback.planner.internal;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Network;
import java.util.BitSet;

/** Which nodes can still reach each other while some links are dead. O(n + m). */
public final class Components {
    /** Each node's component. It is empty if there is only one, since schemes keep an instance for every scenario. */
    private final int[] partOf;

    private int count;

    public Components(Network network, BitSet deadLinks) {
        int[] parts = new int[network.nodes().size()];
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
        partOf = count > 1 ? parts : new int[0];
    }

    public int count() {
        return count;
    }

    public boolean joins(int a, int b) {
        return count == 1 || partOf[a] == partOf[b];
    }

    public boolean joins(Demand demand) {
        return joins(demand.source(), demand.target());
    }
}
