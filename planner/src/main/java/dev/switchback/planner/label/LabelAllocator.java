package dev.switchback.planner.label;

import dev.switchback.control.plan.InputException;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Gives each tunnel one label for the whole domain. The first few thousand are all different, which makes plans easy
 * to read. After that, tunnels that share no router may share a label, which keeps flat tables small.
 */
final class LabelAllocator {
    private static final int FIRST = 16;
    private static final int DISTINCT = 4096;
    private static final int END = 1 << 20;

    private final BitSet[] taken;
    private final int[] lowestFree;
    private int next = FIRST;

    LabelAllocator(int nodes) {
        taken = new BitSet[nodes];
        Arrays.setAll(taken, node -> new BitSet());
        lowestFree = new int[nodes];
        Arrays.fill(lowestFree, DISTINCT);
    }

    /** A label that is free at all of these nodes. */
    int allocate(int[] nodes) {
        if (next < DISTINCT) {
            return next++;
        }
        int label = Arrays.stream(nodes).map(node -> lowestFree[node]).max().orElse(DISTINCT);
        for (int agreed = 0, i = 0; agreed < nodes.length; i = (i + 1) % nodes.length) {
            int free = taken[nodes[i]].nextClearBit(label);
            agreed = free == label ? agreed + 1 : 1;
            label = free;
        }
        if (label >= END) {
            throw new InputException(
                    "the plan needs more than the " + END + " labels that MPLS has",
                    "Plan fewer demands or fewer paths");
        }
        for (int node : nodes) {
            taken[node].set(label);
            lowestFree[node] = taken[node].nextClearBit(lowestFree[node]);
        }
        return label;
    }
}
