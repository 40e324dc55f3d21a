package dev.switchback.planner.lp.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Network;
import dev.switchback.planner.Planner;
import dev.switchback.planner.scheme.Problem;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BestRoutingTest {
    @ParameterizedTest
    @ValueSource(strings = {"Abilene", "Highwinds", "Geant2012", "synth50_opt_hard"})
    void matchesTheReference(String name) {
        Problem problem = Reference.problem(name);
        assertThat(Planner.bestUtilization(problem.network(), problem.demands()))
                .isCloseTo(Reference.value(name, "optimal_utilization"), withinPercentage(1e-4));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-3, 1e9, 1e18})
    void fillsTheSmallestCutAtAnyScale(double rateBps) {
        Network network = Network.builder()
                .link("A", "B", 1e9, 1, 1)
                .link("A", "B", 2e9, 1, 1)
                .link("A", "C", 9e9, 1, 1)
                .link("C", "B", 1e9, 1, 1)
                .link("X", "Y", 1, 1, 1)
                .build();
        Demand noPath = new Demand(0, network.findNode("X"), 1e30);
        assertThat(Planner.bestUtilization(network, List.of(new Demand(0, 1, rateBps), noPath)))
                .isCloseTo(rateBps / 4e9, withinPercentage(1e-4));
        assertThat(Planner.bestUtilization(network, List.of(new Demand(0, 1, 0), noPath)))
                .isZero();
    }
}
