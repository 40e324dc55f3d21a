package dev.switchback.planner.scheme.internal.igp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.Scenario;
import dev.switchback.planner.graph.ShortestTree;
import dev.switchback.planner.graph.internal.FailureState;
import dev.switchback.planner.graph.internal.Loads;
import dev.switchback.planner.lp.internal.Reference;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.internal.Nets;
import dev.switchback.planner.scheme.internal.Plans;
import dev.switchback.planner.scheme.internal.suchara.Awkward;
import dev.switchback.planner.verify.Phase;
import dev.switchback.planner.verify.Verification;
import dev.switchback.planner.verify.Verifier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EcmpTest {
    @ParameterizedTest
    @ValueSource(strings = {"Abilene", "Highwinds", "Geant2012", "synth50_opt_hard"})
    void matchesTheReference(String name) {
        Verification found = Verifier.of(Plans.plan("ecmp", Reference.problem(name)))
                .strict(true)
                .verify();
        assertThat(found.faults()).isEmpty();
        assertThat(found.intactUtilization())
                .isCloseTo(Reference.value(name, "ecmp_utilization"), withinPercentage(1e-4));
    }

    @Property(tries = 40, seed = "1", shrinking = ShrinkingMode.OFF)
    void everyStateHasTheLoadsOfASearchFromScratch(@ForAll long seed) {
        Problem problem = Awkward.problem(seed, "links:2,nodes:2,risks");
        Network network = problem.network();
        Plan plan = Plans.plan("ecmp", problem);
        Plans.assertDeclaresExactlyWhatItLoses(plan);
        Verifier tables = Verifier.of(plan);
        EcmpLoads traffic =
                new EcmpLoads(network, Loads.byTarget(network, problem.demands()), IgpTables.givenWeights(network));
        for (Scenario state : problem.scenarios()) {
            double[] expected =
                    Loads.ecmp(network, problem.demands(), ShortestTree.weights(network, state.deadLinks()));
            assertThat(tables.loadsBps(state)).as(state.name()).containsExactly(expected, within(1e-3));
            assertThat(traffic.loadsBps(new FailureState(network, state))).containsExactly(expected, within(1e-3));
        }
    }

    @Test
    void parallelLinksAreSeparateNextHopsAndNothingMovesBeforeConvergence() {
        Plan plan = Plans.plan("ecmp", Nets.onePair(Nets.of("AB2 AB2 AC CB"), "A", "B", "links"), "convergence", "1s");
        assertThat(Verifier.of(plan).loadsBps(plan.scenarios().get(0)))
                .containsExactly(new double[] {1.0 / 3, 0, 1.0 / 3, 0, 1.0 / 3, 0, 1.0 / 3, 0}, within(1e-9));
        assertThat(Verifier.of(plan).phase(Phase.LOCAL).verify().blackholes()).isEqualTo(4);
        assertThat(plan.routers().get(0).signals())
                .filteredOn(signal -> signal.name().startsWith("link-"))
                .isNotEmpty()
                .allMatch(signal -> signal.holdOffNs() == 1_000_000_000L);
        // Two hops are taken by a third of the intact traffic, and by a half when a direct link is cut.
        assertThat(Plans.figure(plan, "average_delay_ms")).isCloseTo(1 + 0.5 / 3 + 0.25 / 2, within(1e-9));
    }

    @Test
    void aWeightOfZeroIsRefused() {
        assertThatThrownBy(() -> Plans.plan("ecmp", Nets.allPairs(Nets.of("AB0 BC"), "links")))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("A:B");
    }
}
