package dev.switchback.planner.verify;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** For each link, the numbered things whose walk rested on it while the network was intact. */
final class LinkDependents {
    private final int[][] byLink;
    private final int[] sizes;

    LinkDependents(int links) {
        byLink = new int[links][0];
        sizes = new int[links];
    }

    void add(int link, int item) {
        int size = sizes[link];
        if (size > 0 && byLink[link][size - 1] == item) {
            return;
        }
        if (size == byLink[link].length) {
            byLink[link] = Arrays.copyOf(byLink[link], 2 * size + 4);
        }
        byLink[link][sizes[link]++] = item;
    }

    /** The things that rested on any of these links. */
    BitSet of(List<Integer> links) {
        BitSet items = new BitSet();
        for (int link : links) {
            Arrays.stream(byLink[link], 0, sizes[link]).forEach(items::set);
        }
        return items;
    }
}
