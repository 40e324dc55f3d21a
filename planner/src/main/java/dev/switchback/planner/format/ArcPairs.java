package dev.switchback.planner.format;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Joins opposite arcs into two-way links. O(m). */
final class ArcPairs {
    private ArcPairs() {}

    private record Key(int source, int target, double capacityBps, double weight) {}

    /** The links, each as its first arc with the other as its way back. Among parallel arcs, like goes with like. */
    static List<DraftLink> join(List<DraftLink> arcs) {
        return pair(pair(arcs, true), false);
    }

    /** Whether there are as many edges from A to B as from B to A, for every A and B. */
    static boolean mirrored(List<DraftLink> edges) {
        Map<List<Integer>, Integer> balance = new HashMap<>();
        for (DraftLink edge : edges) {
            balance.merge(
                    List.of(Math.min(edge.source, edge.target), Math.max(edge.source, edge.target)),
                    Integer.compare(edge.source, edge.target),
                    Integer::sum);
        }
        return balance.values().stream().allMatch(surplus -> surplus == 0);
    }

    private static List<DraftLink> pair(List<DraftLink> arcs, boolean alike) {
        List<DraftLink> links = new ArrayList<>();
        Map<Key, Deque<DraftLink>> waiting = new HashMap<>();
        for (DraftLink arc : arcs) {
            if (arc.back != null) {
                links.add(arc);
                continue;
            }
            double capacityBps = alike ? arc.capacityBps : 0;
            double weight = alike ? arc.weight : 0;
            Deque<DraftLink> opposite = waiting.get(new Key(arc.target, arc.source, capacityBps, weight));
            if (opposite != null && !opposite.isEmpty()) {
                opposite.remove().back = arc;
            } else {
                links.add(arc);
                waiting.computeIfAbsent(
                                new Key(arc.source, arc.target, capacityBps, weight), unused -> new ArrayDeque<>(1))
                        .add(arc);
            }
        }
        return links;
    }
}
