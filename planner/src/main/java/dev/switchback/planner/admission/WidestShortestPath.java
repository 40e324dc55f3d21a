package dev.switchback.planner.admission;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.ArcPath;
import java.util.Arrays;
import java.util.Optional;

/** Finds the path with the most spare bandwidth among those of fewest hops that have room. It takes O(m). */
final class WidestShortestPath {
    private WidestShortestPath() {}

    static Optional<ArcPath> find(Network network, ReservedBandwidth state, int source, int target, long rateBps) {
        int count = network.nodes().size();
        int[] hops = new int[count];
        int[] arrivals = new int[count];
        long[] widths = new long[count];
        int[] queue = new int[count];
        Arrays.fill(hops, -1);
        hops[source] = 0;
        widths[source] = Long.MAX_VALUE;
        queue[0] = source;
        for (int head = 0, tail = 1; head < tail && queue[head] != target; head++) {
            int node = queue[head];
            for (int i = 0; i < network.degree(node); i++) {
                int arc = network.arcOut(node, i);
                int next = network.to(arc);
                long width = network.mayCarry(arc, target) ? Math.min(widths[node], state.residualBps(arc)) : -1;
                if (width >= rateBps && hops[next] < 0) {
                    hops[next] = hops[node] + 1;
                    queue[tail++] = next;
                }
                if (width >= rateBps && hops[next] == hops[node] + 1 && width > widths[next]) {
                    widths[next] = width;
                    arrivals[next] = arc;
                }
            }
        }
        if (hops[target] < 0) {
            return Optional.empty();
        }
        int[] arcs = new int[hops[target]];
        for (int node = target; node != source; node = network.from(arrivals[node])) {
            arcs[hops[node] - 1] = arrivals[node];
        }
        return Optional.of(new ArcPath(network, source, arcs));
    }
}
