package dev.switchback.planner.lp.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.ArcPath;
import org.junit.jupiter.api.Test;

class FlowPathsTest {
    private final Network network = Network.builder()
            .link("A", "T", 1, 9, 1)
            .link("A", "B", 1, 1, 1)
            .link("B", "T", 1, 1, 1)
            .build();
    private final int a = network.findNode("A");
    private final int b = network.findNode("B");

    /** A sends 3 and B sends 1, and one more unit circles between them. */
    private final FlowPaths flow = new FlowPaths(network, network.findNode("T"), new double[] {2, 0, 2, 1, 2, 0}, 0);

    @Test
    void thePathOfLeastDelayComesFirstAndCyclesStayBehind() {
        assertThat(flow.takeFrom(b, 1)).hasToString("{B > T=1.0}");
        assertThat(flow.takeFrom(a, 3)).hasToString("{A > B > T=1.0, A > T=2.0}");
        assertThat(flow.takeFrom(a, 1)).isEmpty();
    }

    @Test
    void aKnownPathTakesNoMoreThanFlowsAlongIt() {
        assertThat(flow.take(new ArcPath(network, a, 0), 3)).isEqualTo(2);
        assertThat(flow.take(new ArcPath(network, a, 0), 3)).isZero();
    }
}
