package dev.switchback.planner.flow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.ArcPath;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class CoveragePathsTest {
    @Property(tries = 200, seed = "1")
    void lemmaOneHolds(@ForAll long seed, @ForAll @DoubleRange(min = 0.05, max = 1) double coverage) {
        Random random = new Random(seed);
        Network.Builder builder = Network.builder();
        IntStream.range(0, 7).forEach(node -> builder.link("n" + node, "n" + (node + 1), 1, 1, 1));
        random.ints(12, 0, 6)
                .forEach(node ->
                        builder.link("n" + node, "n" + (node + 1 + random.nextInt(7 - node)), 1, random.nextInt(5), 1));
        Network network = builder.build();
        double[] flow = randomFlow(network, random);

        Map<ArcPath, Double> paths =
                new CoveragePaths(coverage, Integer.MAX_VALUE, Double.POSITIVE_INFINITY).cover(network, 0, 7, flow);

        double[] routed = new double[flow.length];
        double covered =
                paths.values().stream().mapToDouble(Double::doubleValue).sum();
        paths.forEach((path, share) -> path.arcs().forEach(arc -> routed[arc] += share / covered));
        assertThat(paths.size()).isLessThanOrEqualTo(network.links().size());
        assertThat(covered).isGreaterThan(coverage - 1e-4);
        IntStream.range(0, flow.length)
                .forEach(arc -> assertThat(routed[arc]).isLessThanOrEqualTo(flow[arc] / coverage + 1e-3));
    }

    @Test
    void takesTheWidestPathsThatAreQuickEnough() {
        Network network = Network.builder()
                .link("A", "B", 1, 9, 1)
                .link("A", "B", 1, 2, 1)
                .link("A", "B", 1, 1, 1)
                .build();
        double[] flow = {0.5, 0, 0.3, 0, 0.2, 0};

        assertThat(new CoveragePaths(1, 2, 10).cover(network, 0, 1, flow).values())
                .containsExactly(0.5, 0.3);
        assertThat(new CoveragePaths(1, 9, 5).cover(network, 0, 1, flow).values())
                .containsExactly(0.3, 0.2);
    }

    /** Each node splits what it gets at random over its links to later nodes. */
    private static double[] randomFlow(Network network, Random random) {
        double[] flow = new double[network.arcCount()];
        double[] through = {1, 0, 0, 0, 0, 0, 0, 0};
        for (int node = 0; node < 7; node++) {
            int from = node;
            int[] arcs = IntStream.range(0, flow.length)
                    .filter(arc -> network.from(arc) == from && network.to(arc) > from)
                    .toArray();
            double[] weights = random.doubles(arcs.length, 0.1, 1).toArray();
            for (int i = 0; i < arcs.length; i++) {
                flow[arcs[i]] =
                        through[node] * weights[i] / Arrays.stream(weights).sum();
                through[network.to(arcs[i])] += flow[arcs[i]];
            }
        }
        return flow;
    }
}
