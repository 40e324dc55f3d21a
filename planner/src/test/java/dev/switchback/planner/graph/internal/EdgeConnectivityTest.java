package dev.switchback.planner.graph.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.internal.Components;
import java.util.BitSet;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class EdgeConnectivityTest {
    @Property(tries = 200, seed = "1")
    void agreesWithTryingEveryCut(@ForAll long seed) {
        Random random = new Random(seed);
        Network.Builder builder = Network.builder();
        int nodes = 2 + random.nextInt(9);
        for (int link = random.nextInt(20); link >= 0; link--) {
            int from = random.nextInt(nodes);
            builder.link("n" + from, "n" + (from + 1 + random.nextInt(nodes - 1)) % nodes, 1, 1, 1);
        }
        Network network = builder.build();
        int links = network.links().size();
        for (int link = 0; link < links; link++) {
            int own = link;
            assertThat(EdgeConnectivity.weakLinks(network, 1).get(link)).isEqualTo(separates(network, own, own));
            assertThat(EdgeConnectivity.lowLinks(network).get(link))
                    .isEqualTo(IntStream.range(0, links).anyMatch(other -> separates(network, own, other)));
        }
    }

    private static boolean separates(Network network, int own, int other) {
        BitSet dead = new BitSet();
        dead.set(own);
        dead.set(other);
        return !new Components(network, dead).joins(network.from(2 * own), network.to(2 * own));
    }
}
