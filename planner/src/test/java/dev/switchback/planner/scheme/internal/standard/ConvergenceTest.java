package dev.switchback.planner.scheme.internal.standard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.Scenario;
import dev.switchback.control.plan.Signal;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.internal.Nets;
import dev.switchback.planner.scheme.internal.Plans;
import dev.switchback.planner.verify.Phase;
import dev.switchback.planner.verify.Verifier;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ConvergenceTest {
    private static final List<String> SCHEMES = List.of("lfa", "remote-lfa", "ti-lfa", "facility", "one-to-one");

    @Test
    void theRepairComesFirstAndTheShortestPathsAfterIt() {
        for (long seed = 1; seed <= 12; seed++) {
            Network network = Nets.random(seed, 3, seed % 2 == 0);
            Problem problem = Nets.allPairs(network, "links:2,nodes,risks");
            for (String scheme : SCHEMES) {
                Plan plan = Plans.plan(scheme, problem, "then-converge", "200ms", "microloop-delay", "1s");
                plan.validate();
                Verifier repaired = Verifier.of(Plans.plan(scheme, problem));
                Verifier local = Verifier.of(plan).phase(Phase.LOCAL);
                Verifier settled = Verifier.of(plan).strict(true);
                assertThat(settled.verify().faults())
                        .as("%s, seed %d", scheme, seed)
                        .isEmpty();
                assertThat(local.losses()).isEqualTo(repaired.losses());
                for (Scenario scenario : plan.scenarios()) {
                    double[][] distances = Nets.distances(network, scenario.deadLinks());
                    double shortest = problem.demands().stream()
                            .mapToDouble(demand -> distances[demand.source()][demand.target()])
                            .filter(Double::isFinite)
                            .sum();
                    assertThat(Plans.weightTravelled(settled, network, scenario))
                            .as("%s, seed %d, %s", scheme, seed, scenario.name())
                            .isCloseTo(shortest, within(1e-6));
                }
            }
        }
    }

    @Test
    void onlyTheRoutersNextToTheFailureWaitLonger() {
        Plan plan = Plans.plan(
                "ti-lfa",
                Nets.allPairs(Nets.ring("ABCDE"), "links"),
                "then-converge",
                "200ms",
                "microloop-delay",
                "1s");
        Function<String, Long> waitNs = router -> plan.router(router).signals().stream()
                .filter(signal -> signal.source().equals(new Signal.Notice(0)))
                .findFirst()
                .orElseThrow()
                .holdOffNs();
        assertThat(Stream.of("A", "B", "C", "E").map(waitNs))
                .containsExactly(1_200_000_000L, 1_200_000_000L, 200_000_000L, 200_000_000L);
    }

    @Test
    void theDelayNeedsAConvergence() {
        assertThatThrownBy(() -> Plans.plan("lfa", Nets.allPairs(Nets.ring("ABC"), "links"), "microloop-delay", "1s"))
                .hasMessageContaining("Add --then-converge");
    }
}
