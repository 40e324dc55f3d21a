package dev.switchback.testbed.report;

import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Node;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Places nodes by their coordinates, as degrees east and north. */
final class Geography {
    /** In radians. Steps of this angle never come back to the same bearing. */
    private static final double GOLDEN_ANGLE = 2.399963;

    /** How far nodes at one place are set apart, as a share of the map. */
    private static final double SPACING = 0.02;

    private Geography() {}

    /** Whether at least half of the nodes have coordinates, and not all the same. */
    static boolean suits(Network network) {
        List<Node.Location> known = locations(network).toList();
        return 2 * known.size() >= network.nodes().size()
                && known.stream().distinct().count() > 1;
    }

    static double[][] points(Network network) {
        double west = westernEdge(locations(network)
                .mapToDouble(Node.Location::longitude)
                .sorted()
                .toArray());
        Map<Integer, double[]> placed = new LinkedHashMap<>();
        for (int node = 0; node < network.nodes().size(); node++) {
            Node.Location at = network.nodes().get(node).location();
            if (at != null) {
                placed.put(node, new double[] {at.longitude() + (at.longitude() < west ? 360 : 0), at.latitude()});
            }
        }
        double spacing = SPACING * Math.max(extent(placed.values(), 0), extent(placed.values(), 1));
        placeByNeighbours(network, placed);
        double[] centre = mean(List.copyOf(placed.values()));
        Map<List<Double>, Integer> occupants = new HashMap<>();
        double[][] points = new double[network.nodes().size()][];
        for (int node = 0; node < points.length; node++) {
            double[] at = placed.getOrDefault(node, centre);
            int earlier = occupants.merge(List.of(at[0], at[1]), 1, Integer::sum) - 1;
            double radius = spacing * Math.sqrt(earlier);
            double bearing = earlier * GOLDEN_ANGLE;
            points[node] =
                    new double[] {at[0] + radius * StrictMath.cos(bearing), at[1] + radius * StrictMath.sin(bearing)};
        }
        return points;
    }

    /** The map is cut in the widest gap between longitudes, so that a network across the Pacific stays in one piece. */
    private static double westernEdge(double[] longitudes) {
        double edge = longitudes[0];
        double widest = longitudes[0] + 360 - longitudes[longitudes.length - 1];
        for (int i = 1; i < longitudes.length; i++) {
            if (longitudes[i] - longitudes[i - 1] > widest) {
                widest = longitudes[i] - longitudes[i - 1];
                edge = longitudes[i];
            }
        }
        return edge;
    }

    /** Spreads out from the placed nodes, putting each new one amid those of its neighbours that have a place. */
    private static void placeByNeighbours(Network network, Map<Integer, double[]> placed) {
        Deque<Integer> frontier = new ArrayDeque<>(placed.keySet());
        while (!frontier.isEmpty()) {
            for (int next : neighbours(network, frontier.remove())) {
                if (!placed.containsKey(next)) {
                    placed.put(
                            next,
                            mean(neighbours(network, next).stream()
                                    .map(placed::get)
                                    .filter(Objects::nonNull)
                                    .toList()));
                    frontier.add(next);
                }
            }
        }
    }

    private static List<Integer> neighbours(Network network, int node) {
        return IntStream.range(0, network.degree(node))
                .mapToObj(i -> network.to(network.arcOut(node, i)))
                .distinct()
                .toList();
    }

    private static double[] mean(List<double[]> points) {
        return IntStream.range(0, 2)
                .mapToDouble(axis -> points.stream()
                        .mapToDouble(point -> point[axis])
                        .average()
                        .orElse(0))
                .toArray();
    }

    private static double extent(Collection<double[]> points, int axis) {
        var values = points.stream().mapToDouble(point -> point[axis]).summaryStatistics();
        return values.getMax() - values.getMin();
    }

    private static Stream<Node.Location> locations(Network network) {
        return network.nodes().stream().flatMap(node -> Stream.ofNullable(node.location()));
    }
}
