package dev.switchback.planner.scheme.internal;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Link;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Node;
import dev.switchback.control.plan.Risk;
import dev.switchback.planner.failure.Scenarios;
import dev.switchback.planner.scheme.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Small networks for the repair schemes, and a naive model of their distances. */
public final class Nets {
    private Nets() {}

    /** Links between one-letter nodes, each of weight 1 unless one follows: "AB BC3". */
    public static Network of(String links) {
        Network.Builder builder = Network.builder();
        Pattern.compile(" ").splitAsStream(links).forEach(link -> {
            double weight = link.length() > 2 ? Double.parseDouble(link.substring(2)) : 1;
            builder.link(link.substring(0, 1), link.substring(1, 2), 1e9, 1, weight);
        });
        return builder.build();
    }

    /** One-letter nodes in a ring of 10G links. */
    public static Network ring(String nodes) {
        Network.Builder ring = Network.builder();
        IntStream.range(0, nodes.length())
                .forEach(i -> ring.link("" + nodes.charAt(i), "" + nodes.charAt((i + 1) % nodes.length()), 10e9, 1, 1));
        return ring.build();
    }

    /** The network with one risk group, named duct, of the links at these places. */
    public static Network withDuct(Network network, int... links) {
        return new Network(network.nodes(), network.links(), List.of(risk("duct", Arrays.stream(links))));
    }

    /** A hub joined to every node of a line, as in Figure 4 of the RBPC paper. The hub is node 0. */
    public static Network fan(int nodes) {
        Network.Builder builder = Network.builder();
        IntStream.range(0, nodes).forEach(node -> builder.link("hub", "n" + node, 1e9, 1, 1));
        IntStream.range(1, nodes).forEach(node -> builder.link("n" + (node - 1), "n" + node, 1e9, 1, 1));
        return builder.build();
    }

    /** A tree of 4 to 9 nodes and some more links, so with bridges, ties, parallel links and two risk groups. */
    public static Network random(long seed, int maxWeight, boolean symmetric) {
        SplittableRandom random = new SplittableRandom(seed);
        int count = random.nextInt(4, 10);
        List<Link> links = new ArrayList<>();
        for (int i = 1, total = count + random.nextInt(1, count); i < total; i++) {
            int source = i < count ? i : random.nextInt(count);
            int target = i < count ? random.nextInt(i) : (source + random.nextInt(1, count)) % count;
            Link.Direction forward = new Link.Direction(1e9, 1, random.nextInt(maxWeight) + 1);
            Link.Direction reverse = symmetric ? forward : new Link.Direction(1e9, 1, random.nextInt(maxWeight) + 1);
            links.add(new Link("l" + i, source, target, forward, reverse));
        }
        return new Network(
                IntStream.range(0, count).mapToObj(node -> new Node("n" + node)).toList(),
                links,
                List.of(risk("r1", random.ints(2, 0, links.size())), risk("r2", random.ints(3, 0, links.size()))));
    }

    /** One bit/s between every two nodes. */
    public static Problem allPairs(Network network, String failures) {
        List<Demand> demands = new ArrayList<>();
        for (int source = 0; source < network.nodes().size(); source++) {
            for (int target = 0; target < network.nodes().size(); target++) {
                if (source != target) {
                    demands.add(new Demand(source, target, 1));
                }
            }
        }
        return new Problem(network, demands, Scenarios.parse(network, failures));
    }

    /** One bit/s from one node to another. */
    public static Problem onePair(Network network, String source, String target, String failures) {
        Demand demand = new Demand(network.findNode(source), network.findNode(target), 1);
        return new Problem(network, List.of(demand), Scenarios.parse(network, failures));
    }

    /** All distances without some links, by Floyd and Warshall. */
    public static double[][] distances(Network network, BitSet dead) {
        int count = network.nodes().size();
        double[][] distances = new double[count][count];
        for (int node = 0; node < count; node++) {
            Arrays.fill(distances[node], Double.POSITIVE_INFINITY);
            distances[node][node] = 0;
        }
        for (int arc = 0; arc < network.arcCount(); arc++) {
            double[] row = distances[network.from(arc)];
            if (!dead.get(Network.linkOf(arc))) {
                row[network.to(arc)] =
                        Math.min(row[network.to(arc)], network.arc(arc).weight());
            }
        }
        for (int via = 0; via < count; via++) {
            for (double[] row : distances) {
                for (int to = 0; to < count; to++) {
                    row[to] = Math.min(row[to], row[via] + distances[via][to]);
                }
            }
        }
        return distances;
    }

    private static Risk risk(String name, IntStream links) {
        return new Risk(
                name,
                null,
                links.distinct().mapToObj(link -> new Risk.Member(link, 1)).toList());
    }
}
