package dev.switchback.testbed.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.control.plan.Link;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Node;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class NetworkDataTest {
    private static final Link.Direction ANY = new Link.Direction(1e9, 1, 1);

    private static NetworkData chain(Node.Location... locations) {
        List<Node> nodes = IntStream.range(0, locations.length)
                .mapToObj(i -> new Node("n" + i, List.of(), locations[i]))
                .toList();
        List<Link> links = IntStream.range(1, locations.length)
                .mapToObj(i -> new Link("l" + i, i - 1, i, ANY, ANY))
                .toList();
        return NetworkData.of(new Network(nodes, links, List.of()));
    }

    @Test
    void aNetworkAcrossThePacificStaysInOnePiece() {
        assertThat(chain(new Node.Location(35, 140), new Node.Location(21, -158), new Node.Location(37, -122))
                        .nodes())
                .extracting(NetworkData.Place::x)
                .containsExactly(140.0, 202.0, 238.0);
    }

    @Test
    void aNodeWithoutCoordinatesLiesBetweenItsNeighbours() {
        NetworkData data = chain(new Node.Location(40, 0), null, new Node.Location(50, 20));
        assertThat(data.nodes().get(1)).isEqualTo(new NetworkData.Place("n1", 10, 45, 2));
        assertThat(data.note()).contains("without coordinates (1)");
    }

    @Test
    void nodesAtOnePlaceAreSetApart() {
        Node.Location here = new Node.Location(40, 5);
        assertThat(chain(here, here, here, new Node.Location(50, 20)).nodes())
                .extracting(NetworkData.Place::x)
                .doesNotHaveDuplicates();
    }

    @Test
    void aChainWithoutCoordinatesIsLaidOutAcrossThePageInOrder() {
        List<NetworkData.Place> nodes = chain(new Node.Location[8]).nodes();
        double direction = Math.signum(nodes.get(7).x() - nodes.get(0).x());
        assertThat(nodes.stream().map(node -> direction * node.x()).toList())
                .isSorted()
                .doesNotHaveDuplicates();
    }

    @Test
    void parallelLinksGetLanesOfTheirOwnWhicheverWayTheyAreWritten() {
        Network network = Network.builder()
                .link("A", "B", 1, 1, 1)
                .link("B", "A", 1, 1, 1)
                .link("B", "C", 1, 1, 1)
                .build();
        assertThat(NetworkData.of(network).links())
                .extracting(NetworkData.Line::lane)
                .containsExactly(-0.5, 0.5, 0.0);
    }
}
