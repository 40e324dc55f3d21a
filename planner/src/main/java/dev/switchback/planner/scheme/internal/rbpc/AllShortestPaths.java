package dev.switchback.planner.scheme.internal.rbpc;

import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.graph.ShortestTree;
import dev.switchback.planner.label.Routing;
import dev.switchback.planner.label.Tunnel;
import dev.switchback.planner.scheme.internal.IgpPaths;
import dev.switchback.planner.scheme.internal.TableSize;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;

/**
 * The base set of Theorems 1 and 2, every shortest path, in which any new shortest path is decomposed greedily.
 *
 * <p>A router numbers its shortest paths to a destination, by first arc and then by the number that the next router
 * gives the rest, and has one label per number. Paths with a common suffix thus share its entries, and number 0 is the
 * tree.
 */
final class AllShortestPaths extends BaseSet {
    private final Tunnel[] arcs;
    private final List<List<Tunnel>> numbered = new ArrayList<>();

    /** By destination, the number of shortest paths from each router. */
    private final int[][] counts;

    AllShortestPaths(IgpPaths igp, Routing routing) {
        super(igp, routing);
        arcs = provisionArcs(false);
        counts = new int[network.nodes().size()][network.nodes().size()];
        long entries = 0;
        for (int target = 0; target < counts.length; target++) {
            entries = count(target, entries);
        }
        for (int target = 0; target < counts.length; target++) {
            numbered.add(provision(target));
        }
    }

    @Override
    IntFunction<List<BaseLsp>> restorer(int router, BitSet dead) {
        ShortestTree after = igp.from(router, dead);
        return target -> after.reaches(target) ? decompose(after.path(target)) : List.of();
    }

    /** Takes the longest prefix that is a base path, again and again. Subpaths of base paths are base paths. */
    private List<BaseLsp> decompose(ArcPath path) {
        List<BaseLsp> pieces = new ArrayList<>();
        for (int start = 0; start < path.hops(); ) {
            BaseLsp longest = new BaseLsp(path.slice(start, start + 1), arcs[path.arc(start)]);
            for (int end = start + 2; end <= path.hops(); end++) {
                ArcPath prefix = path.slice(start, end);
                int number = numberOf(prefix);
                if (number < 0) {
                    break;
                }
                List<Tunnel> tunnels = numbered.get(prefix.target());
                longest = new BaseLsp(prefix, tunnels.get(number), tunnels.get(numberOf(path.slice(start + 1, end))));
            }
            pieces.add(longest);
            start += longest.path().hops();
        }
        return pieces;
    }

    /** Negative if the path is not a shortest one. */
    private int numberOf(ArcPath path) {
        int number = 0;
        for (int hop = 0; hop < path.hops(); hop++) {
            int[] ways = igp.nextArcs(path.node(hop), path.target());
            int way = 0;
            for (; way < ways.length && ways[way] != path.arc(hop); way++) {
                number += counts[path.target()][network.to(ways[way])];
            }
            if (way == ways.length) {
                return -1;
            }
        }
        return number;
    }

    private long count(int target, long entriesSoFar) {
        long entries = entriesSoFar;
        int[] routers = igp.toward(target).nearestFirst();
        counts[target][target] = 1;
        for (int rank = 1; rank < routers.length; rank++) {
            for (int arc : igp.nextArcs(routers[rank], target)) {
                counts[target][routers[rank]] += counts[target][network.to(arc)];
                entries += counts[target][network.to(arc)];
                TableSize.require(entries, "a label for every shortest path", "Use --base shortest or --base expanded");
            }
        }
        return entries;
    }

    private List<Tunnel> provision(int target) {
        List<Tunnel> tunnels = new ArrayList<>(List.of(tree(target)));
        int[] routers = igp.toward(target).nearestFirst();
        for (int rank = 1; rank < routers.length; rank++) {
            int number = 0;
            for (int arc : igp.nextArcs(routers[rank], target)) {
                for (int rest = 0; rest < counts[target][network.to(arc)]; rest++) {
                    if (number == tunnels.size()) {
                        tunnels.add(routing.newTunnel(target));
                    }
                    forward(tunnels.get(number++), routers[rank], arc, tunnels.get(rest));
                }
            }
        }
        return tunnels;
    }
}
