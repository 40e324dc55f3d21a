package dev.switchback.planner.graph;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.control.plan.Link;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Node;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShortestTreeTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
    void agreesWithFloydAndWarshall(int seed) {
        Random random = new Random(seed);
        int count = 12;
        List<Link> links = new ArrayList<>();
        for (int link = 0; link < 18; link++) {
            int[] ends = random.ints(0, count).distinct().limit(2).toArray();
            links.add(new Link(
                    "l" + link,
                    ends[0],
                    ends[1],
                    new Link.Direction(1, 1, 1 + random.nextInt(4)),
                    new Link.Direction(1, 1, 1 + random.nextInt(4))));
        }
        Network network = new Network(
                IntStream.range(0, count).mapToObj(node -> new Node("n" + node)).toList(), links, List.of());
        double[][] expected = floydWarshall(network);

        for (int root = 0; root < count; root++) {
            ShortestTree toward = ShortestTree.toward(network, root, ShortestTree.weights(network, new BitSet()));
            ShortestTree from = ShortestTree.from(network, root, ShortestTree.weights(network, new BitSet()));
            for (int node = 0; node < count; node++) {
                assertThat(toward.distance(node)).isEqualTo(expected[node][root]);
                if (toward.reaches(node)) {
                    assertThat(toward.path(node).weight()).isEqualTo(expected[node][root]);
                    assertThat(from.path(node).weight()).isEqualTo(expected[root][node]);
                    assertThat(from.path(node).target()).isEqualTo(node);
                }
            }
        }
    }

    private static double[][] floydWarshall(Network network) {
        int count = network.nodes().size();
        double[][] distance = new double[count][count];
        for (int node = 0; node < count; node++) {
            Arrays.fill(distance[node], Double.POSITIVE_INFINITY);
            distance[node][node] = 0;
        }
        for (int arc = 0; arc < network.arcCount(); arc++) {
            double[] row = distance[network.from(arc)];
            row[network.to(arc)] =
                    Math.min(row[network.to(arc)], network.arc(arc).weight());
        }
        for (int via = 0; via < count; via++) {
            for (double[] row : distance) {
                for (int to = 0; to < count; to++) {
                    row[to] = Math.min(row[to], row[via] + distance[via][to]);
                }
            }
        }
        return distance;
    }
}
