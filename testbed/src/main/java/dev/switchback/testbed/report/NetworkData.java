package dev.switchback.testbed.report;

import dev.switchback.control.plan.Link;
import dev.switchback.control.plan.Network;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The network as the map needs it.
 *
 * @param geographic whether x and y are degrees east and north
 * @param note what the reader must know of the nodes' places
 */
record NetworkData(boolean geographic, @Nullable String note, List<Place> nodes, List<Line> links) {
    record Place(String name, double x, double y, int degree) {}

    /** {@code lane} sets a link apart from those with the same ends: 0 alone, -0.5 and 0.5 for a pair, and so on. */
    record Line(String name, int source, int target, double lane, List<Double> capacitiesBps, double delayMs) {}

    static NetworkData of(Network network) {
        int count = network.nodes().size();
        long located =
                network.nodes().stream().filter(node -> node.location() != null).count();
        boolean geographic = Geography.suits(network);
        double[][] points = geographic ? Geography.points(network) : StressLayout.points(network);
        List<Place> places = IntStream.range(0, count)
                .mapToObj(node ->
                        new Place(network.nodeName(node), points[node][0], points[node][1], network.degree(node)))
                .toList();
        String note = null;
        if (!geographic) {
            note = "The routers are laid out by their links, not by where they are.";
        } else if (located < count) {
            note = "Routers without coordinates (" + (count - located) + ") are drawn near their neighbours.";
        }
        return new NetworkData(geographic, note, places, lines(network));
    }

    private static List<Line> lines(Network network) {
        Map<List<Integer>, Long> bundles =
                network.links().stream().collect(Collectors.groupingBy(NetworkData::ends, Collectors.counting()));
        Map<List<Integer>, Integer> drawn = new HashMap<>();
        List<Line> lines = new ArrayList<>();
        for (Link link : network.links()) {
            double lane = drawn.merge(ends(link), 1, Integer::sum) - (bundles.getOrDefault(ends(link), 1L) + 1) / 2.0;
            List<Double> capacitiesBps =
                    List.of(link.forward().capacityBps(), link.reverse().capacityBps());
            String name = network.linkName(lines.size());
            lines.add(new Line(
                    name,
                    link.source(),
                    link.target(),
                    lane,
                    capacitiesBps,
                    link.forward().delayMs()));
        }
        return lines;
    }

    private static List<Integer> ends(Link link) {
        return List.of(Math.min(link.source(), link.target()), Math.max(link.source(), link.target()));
    }
}
