package dev.switchback.planner.scheme.internal.igp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Network;
import dev.switchback.planner.failure.Scenarios;
import dev.switchback.planner.scheme.Budget;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.internal.Nets;
import dev.switchback.planner.scheme.internal.Plans;
import dev.switchback.planner.scheme.internal.suchara.Awkward;
import dev.switchback.planner.verify.Verification;
import dev.switchback.planner.verify.Verifier;
import java.util.List;
import org.junit.jupiter.api.Test;

class OptimizedOspfTest {
    @Test
    void findsTheTieThatHalvesAnOverload() {
        Network network = Nets.of("AB AC CB");
        Problem problem = new Problem(network, List.of(new Demand(0, 1, 1.2e9)), Scenarios.parse(network, "none"));
        assertThat(verify("ecmp", problem).intactUtilization()).isCloseTo(1.2, within(1e-9));
        assertThat(verify("optimized-ospf", problem).intactUtilization()).isCloseTo(0.6, within(1e-9));
    }

    @Test
    void tunesWeightsThatOnlyAFailureBringsIntoPlay() {
        Network network = Network.builder()
                .link("A", "B", 1e10, 1, 1)
                .link("A", "C", 1e9, 1, 1)
                .link("C", "B", 1e9, 1, 1)
                .link("A", "D", 1e9, 1, 1)
                .link("D", "E", 1e9, 1, 1)
                .link("E", "B", 1e9, 1, 1)
                .build();
        Problem problem = new Problem(network, List.of(new Demand(0, 1, 1.2e9)), Scenarios.parse(network, "links"));
        assertThat(verify("ecmp", problem).worstUtilization()).isCloseTo(1.2, within(1e-9));
        assertThat(verify("optimized-ospf", problem).worstUtilization()).isCloseTo(0.6, within(1e-9));
    }

    @Test
    void repeatsItselfAndNeverLosesToTheGivenWeights() {
        Problem problem = Awkward.problem(3, "links,nodes");
        assertThat(Plans.plan("optimized-ospf", problem)).isEqualTo(Plans.plan("optimized-ospf", problem));
        double given = verify("ecmp", problem).objective();
        assertThat(verify("optimized-ospf", problem).objective()).isLessThan(given);
        Problem hurried = problem.withBudget(new Budget(0, line -> {}));
        assertThat(verify("optimized-ospf", hurried).objective()).isLessThanOrEqualTo(given);
        assertThat(Plans.plan("optimized-ospf", hurried).origin().figures())
                .containsEntry("solver_status", "time_limit");
    }

    private static Verification verify(String scheme, Problem problem) {
        Verification found =
                Verifier.of(Plans.plan(scheme, problem)).strict(true).verify();
        assertThat(found.faults()).isEmpty();
        return found;
    }
}
