package dev.switchback.planner.scheme.internal.mrtqos;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Link;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Risk;
import dev.switchback.planner.failure.Scenarios;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.SchemeOptions;
import dev.switchback.planner.scheme.internal.Nets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Small problems, and a naive listing of backups. */
final class Cases {
    private Cases() {}

    static MrtQosOptions settings(String... options) {
        Map<String, String> values = new HashMap<>();
        for (int i = 0; i < options.length; i += 2) {
            values.put(options[i], options[i + 1]);
        }
        return MrtQosOptions.of(new SchemeOptions(values));
    }

    /** Demands in Mbit/s between one-letter nodes: "AB600 BC500". The links of {@link Nets} carry 1,000. */
    static Problem problem(Network network, String demands, String failures) {
        List<Demand> parsed = Arrays.stream(demands.split(" ", -1))
                .map(text -> new Demand(
                        network.findNode(text.substring(0, 1)),
                        network.findNode(text.substring(1, 2)),
                        1e6 * Double.parseDouble(text.substring(2))))
                .toList();
        return new Problem(network, parsed, Scenarios.parse(network, failures));
    }

    /** A random network with uneven delays, likely risks and enough load to run out of room. */
    static Problem crowded(long seed, String failures) {
        Network shape = Nets.random(seed, 4, seed % 2 == 0);
        SplittableRandom random = new SplittableRandom(seed);
        List<Link> links = shape.links().stream()
                .map(link -> new Link(
                        link.id(),
                        link.source(),
                        link.target(),
                        vary(link.forward(), random),
                        vary(link.reverse(), random)))
                .toList();
        List<Risk> risks = shape.risks().stream()
                .map(risk -> new Risk(
                        risk.name(),
                        random.nextDouble(0.05, 0.6),
                        risk.members().stream()
                                .map(member -> new Risk.Member(member.link(), Math.min(1, random.nextDouble(0.3, 1.2))))
                                .toList()))
                .toList();
        return Nets.allPairs(new Network(shape.nodes(), links, risks), failures);
    }

    /** Every loop-free way around an arc, by depth-first search. */
    static List<ArcPath> waysAround(Network network, int arc) {
        List<ArcPath> found = new ArrayList<>();
        grow(network, arc, new ArcPath(network, network.from(arc)), found);
        return found;
    }

    private static void grow(Network network, int around, ArcPath path, List<ArcPath> found) {
        if (path.target() == network.to(around)) {
            found.add(path);
            return;
        }
        for (int i = 0; i < network.degree(path.target()); i++) {
            int arc = network.arcOut(path.target(), i);
            if (arc != around
                    && IntStream.rangeClosed(0, path.hops()).noneMatch(hop -> path.node(hop) == network.to(arc))) {
                grow(network, around, path.then(new ArcPath(network, path.target(), arc)), found);
            }
        }
    }

    private static Link.Direction vary(Link.Direction direction, SplittableRandom random) {
        return new Link.Direction(random.nextInt(4, 20), random.nextInt(1, 6), direction.weight());
    }
}
