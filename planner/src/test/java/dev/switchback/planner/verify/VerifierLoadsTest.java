package dev.switchback.planner.verify;

import static dev.switchback.planner.verify.Square.A;
import static dev.switchback.planner.verify.Square.B;
import static dev.switchback.planner.verify.Square.C;
import static dev.switchback.planner.verify.Square.NETWORK;
import static dev.switchback.planner.verify.Square.arc;
import static dev.switchback.planner.verify.Square.cut;
import static dev.switchback.planner.verify.Square.path;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.planner.label.Choice;
import dev.switchback.planner.label.Route;
import dev.switchback.planner.label.Routing;
import dev.switchback.planner.label.Tunnel;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.Solution;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Loads and objectives, against hand calculations. */
class VerifierLoadsTest {
    @Test
    void theObjectiveWeighsEachScenariosPenalties() {
        Verification found = Verifier.of(Square.plan(Square.bothSides(3, 1, 256), new Demand(A, C, 80)))
                .verify();

        double split = 2 * (1.0 / 3 + 3 * (0.6 - 1.0 / 3)) + 2 * 0.2;
        double oneSide = 2 * (1.0 / 3 + 3 * (1.0 / 3) + 10 * (0.8 - 2.0 / 3));
        assertThat(found.passed()).isTrue();
        assertThat(found.intactUtilization()).isCloseTo(0.6, within(1e-12));
        assertThat(found.worstUtilization()).isCloseTo(0.8, within(1e-12));
        assertThat(found.objective()).isCloseTo(0.6 * split + 0.4 * oneSide, within(1e-9));
    }

    @Test
    void theInstalledObjectiveCountsBuckets() {
        Verifier verifier = Verifier.of(Square.plan(Square.bothSides(0.6, 0.4, 2), new Demand(A, C, 60)))
                .scenarios(List.of(cut(1)));

        // 36 and 24 bit/s as planned; one bucket each makes it 30 and 30.
        assertThat(verifier.verify().objective())
                .isCloseTo(2 * (1.0 / 3 + 3 * (0.36 - 1.0 / 3)) + 2 * 0.24, within(1e-9));
        assertThat(verifier.verify().installedObjective()).isCloseTo(4 * 0.3, within(1e-9));
    }

    @Test
    void aRateLimitIsSharedByItsDemandsAndIsNoBlackHole() {
        Routing routing = Square.throughB();
        routing.ingress(B, C, Choice.of(Route.along(routing.lsp(path("BC")))));
        routing.bypass(
                arc("BC"), Choice.of(Route.along(routing.lsp(path("BADC"))).limitedTo(20)));
        Verifier verifier = Verifier.of(Square.plan(routing, new Demand(A, C, 30), new Demand(B, C, 50)))
                .scenarios(List.of(cut(1, 1)));

        assertThat(verifier.verify().blackholes()).isZero();
        assertThat(verifier.verify().deliveredFraction()).isCloseTo(0.25, within(1e-12));
        assertThat(verifier.loadsBps(cut(1, 1))[arc("DC")]).isCloseTo(20, within(1e-9));
        assertThat(verifier.loadsBps(cut(1, 1))[arc("AB")]).isCloseTo(30, within(1e-9));
    }

    @Test
    void aRejectedDemandLowersTheDeliveredShareAndIsNoBlackHole() {
        Plan plan = new Solution(Square.bothSides(1, 1, 256))
                .reject(1, "no room")
                .toPlan("by hand", Square.problem(new Demand(A, C, 30), new Demand(B, C, 10)));

        assertThat(Verifier.of(plan).strict(true).verify())
                .extracting(Verification::passed, Verification::deliveredFraction)
                .containsExactly(true, 0.75);
    }

    @Test
    void eachClassTakesItsOwnBypass() {
        Routing routing = Square.throughB();
        routing.bypass(arc("AB"), B, 5, Choice.of(Route.along(routing.lsp(path("ADCB")))));
        Verifier verifier = Verifier.of(Square.plan(routing, new Demand(A, C, 30, 5), new Demand(A, C, 10, 0)))
                .scenarios(List.of(cut(1, 0)));

        assertThat(verifier.losses()).containsExactly(List.of(1));
        assertThat(verifier.loadsBps(cut(1, 0))[arc("AD")]).isEqualTo(30);
    }

    @Test
    void aChainOfSplitsCostsItsRoutersAndNotItsPaths() {
        Network.Builder builder = Network.builder();
        IntStream.range(0, 120).forEach(link -> builder.link("n" + link / 2, "n" + (link / 2 + 1), 100, 1, 1));
        Network chain = builder.build();
        Routing routing = new Routing(chain, Routing.Detection.LINK_BFD);
        Tunnel tree = routing.newTunnel(60);
        routing.ingress(0, 60, Choice.of(Route.into(tree)));
        for (int node = 0; node < 60; node++) {
            routing.forward(tree, node, Choice.of(Route.over(4 * node, tree)).add(Route.over(4 * node + 2, tree), 1));
        }
        Problem problem = new Problem(chain, List.of(new Demand(0, 60, 80)), List.of(cut(0.5), cut(0.5, 7)));

        Verification found =
                Verifier.of(new Solution(routing).toPlan("by hand", problem)).verify();

        assertThat(found)
                .extracting(Verification::passed, Verification::intactUtilization, Verification::worstUtilization)
                .containsExactly(true, 0.4, 0.8);
    }

    @Test
    void anExactCaseReplacesTheWeightsOfTheSurvivors() {
        Routing routing = new Routing(NETWORK, Routing.Detection.CARRIER);
        Route viaB = Route.along(routing.lsp(path("ABC"))).monitored();
        Route viaD = Route.along(routing.lsp(path("ADC"))).monitored();
        routing.ingress(A, C, Choice.of(viaB).whenRoutesDown(List.of(viaB), Map.of(viaD, 1.0)));
        Verifier verifier = Verifier.of(Square.plan(routing, new Demand(A, C, 30)));

        assertThat(verifier.loadsBps(cut(1))[arc("AD")]).isZero();
        assertThat(verifier.loadsBps(cut(1, 1))[arc("AD")]).isEqualTo(30);
    }
}
