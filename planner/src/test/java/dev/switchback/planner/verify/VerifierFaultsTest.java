package dev.switchback.planner.verify;

import static dev.switchback.planner.verify.Square.A;
import static dev.switchback.planner.verify.Square.B;
import static dev.switchback.planner.verify.Square.C;
import static dev.switchback.planner.verify.Square.E;
import static dev.switchback.planner.verify.Square.NETWORK;
import static dev.switchback.planner.verify.Square.arc;
import static dev.switchback.planner.verify.Square.cut;
import static dev.switchback.planner.verify.Square.path;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.Devices;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.Scenario;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.label.Choice;
import dev.switchback.planner.label.Route;
import dev.switchback.planner.label.Routing;
import dev.switchback.planner.label.Tunnel;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.Solution;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Plants faults in tables, and sees each one found. */
class VerifierFaultsTest {
    private static final Demand A_TO_C = new Demand(A, C, 40);

    @Test
    void findsAMissingBackup() {
        Routing routing = Square.throughB();
        routing.bypass(arc("AB"), Choice.of(Route.along(routing.lsp(path("ADCB")))));

        Verification found = Verifier.of(Square.plan(routing, A_TO_C)).verify();

        assertThat(found.passed()).isFalse();
        assertThat(found.blackholes()).isEqualTo(1);
        assertThat(found.deliveredFraction()).isZero();
        assertThat(found.maxStackDepth()).isEqualTo(2);
        assertThat(found.faults()).singleElement().satisfies(fault -> {
            assertThat(fault.scenario()).isEqualTo("cut [1]");
            assertThat(fault.demand()).isEqualTo("A > C");
            assertThat(fault.trace())
                    .containsExactly(new Verification.Hop("A", List.of()), new Verification.Hop("B", List.of(16)));
        });
    }

    @Test
    void findsAWrongLabel() {
        Plan plan = Square.plan(Square.bothSides(3, 1, 256), A_TO_C);
        List<IlmEntry> ilm = new ArrayList<>(plan.routers().get(B).ilm());
        ilm.set(0, new IlmEntry(16, new Leg(true, List.of(99), ((Leg) ilm.get(0).action()).nextHop())));

        Verification found = Verifier.of(Square.withIlm(plan, B, ilm)).verify();

        // The wrong label takes the path's own BFD down, so it shows only once the other path is cut.
        assertThat(found.faults()).extracting(Verification.Fault::scenario).containsExactly("cut [2]", "cut [3]");
        Plan unmonitored = Square.withIlm(Square.plan(Square.throughB(), A_TO_C), B, ilm);
        assertThat(Verifier.of(unmonitored).verify().faults().get(0).cause()).isEqualTo("C has no entry for label 99");
    }

    @Test
    void findsALoop() {
        Routing routing = new Routing(NETWORK, Routing.Detection.LINK_BFD);
        Tunnel tree = routing.newTunnel(C);
        routing.ingress(A, C, Choice.of(Route.into(tree)));
        routing.forward(tree, A, Choice.of(Route.over(arc("AB"), tree)));
        routing.forward(tree, B, Choice.of(Route.over(arc("BC"), tree)).backup(Route.over(arc("BA"), tree)));

        Verification found = Verifier.of(Square.plan(routing, A_TO_C)).verify();

        assertThat(found.loops()).isEqualTo(1);
        assertThat(found.faults())
                .filteredOn(fault -> fault.kind().equals("loop"))
                .singleElement()
                .satisfies(fault -> assertThat(fault.trace())
                        .extracting(Verification.Hop::node)
                        .containsExactly("A", "B", "A"));
    }

    @Test
    void bypassesThatSelectEachOtherAreALoopThoughTheStackGrows() {
        Network withChord = Network.builder()
                .link("A", "B", 1, 1, 1)
                .link("A", "C", 1, 1, 1)
                .link("B", "C", 1, 1, 1)
                .link("A", "D", 1, 1, 1)
                .link("D", "C", 1, 1, 1)
                .build();
        Routing crossed = new Routing(withChord, Routing.Detection.LINK_BFD);
        crossed.ingress(A, C, Choice.of(Route.along(crossed.lsp(new ArcPath(withChord, A, 2)))));
        crossed.bypass(2, Choice.of(Route.along(crossed.lsp(new ArcPath(withChord, A, 0, 4)))));
        crossed.bypass(4, Choice.of(Route.along(crossed.lsp(new ArcPath(withChord, B, 1, 2)))));
        Plan plan = new Solution(crossed)
                .toPlan("by hand", new Problem(withChord, List.of(A_TO_C), List.of(cut(0.5), cut(0.5, 1))));

        Verifier unplanned = Verifier.of(plan).scenarios(List.of(cut(1, 1, 2)));

        assertThat(Verifier.of(plan).strict(true).verify().passed())
                .as("one cut")
                .isTrue();
        // With A-C and B-C down, A sends to B and B back to A, each under one more label.
        assertThat(unplanned.verify().faults().get(0).trace())
                .extracting(hop -> hop.node() + hop.labels().size())
                .startsWith("A0", "B2", "A3");
        assertThat(unplanned.verify())
                .extracting(Verification::loops, Verification::blackholes, Verification::passed)
                .containsExactly(1, 0, true);
        assertThat(unplanned.strict(true).verify().passed()).isFalse();
    }

    @Test
    void aDeclarationExcusesOnlyItsOwnScenarioAndOnlyWhenNotStrict() {
        Solution solution = new Solution(Square.throughB()).leaveUnprotected(1, 0, "no backup");
        assertThat(Verifier.of(solution.toPlan("by hand", Square.problem(A_TO_C)))
                        .verify()
                        .passed())
                .isFalse();

        Plan declared = solution.leaveUnprotected(2, 0, "no backup").toPlan("by hand", Square.problem(A_TO_C));

        assertThat(Verifier.of(declared).verify())
                .extracting(Verification::passed, Verification::blackholes)
                .containsExactly(true, 2);
        assertThat(Verifier.of(declared).strict(true).verify().passed()).isFalse();
        assertThat(Verifier.of(declared).losses())
                .containsExactly(List.of(), List.of(0), List.of(0), List.of(), List.of(), List.of());
    }

    @Test
    void aDemandWithNoPathIsNoFaultAndADeadNodesDemandIsLeftOut() {
        Routing routing = new Routing(NETWORK, Routing.Detection.LINK_BFD);
        routing.ingress(C, E, Choice.of(Route.along(routing.lsp(path("CE")))));
        Verifier verifier =
                Verifier.of(Square.plan(routing, new Demand(C, E, 10))).strict(true);

        assertThat(verifier.verify())
                .extracting(Verification::passed, Verification::partitioned, Verification::deliveredFraction)
                .containsExactly(true, 1, 1.0);
        assertThat(verifier.scenarios(List.of(new Scenario("node=E", 1, List.of(4), List.of(E))))
                        .verify()
                        .partitioned())
                .isZero();
    }

    @ParameterizedTest
    @CsvSource({"SETTLED, 1, 0, 0", "SETTLED, 0, 0, 1", "LOCAL, 1, 0, 1", "LOCAL, 1, 200, 2", "SETTLED, 1, 200, 0"})
    void aNoticeActsOnlyWhereAndWhenItHasArrived(Phase phase, int hops, long holdOffNs, int blackholes) {
        Routing routing = new Routing(NETWORK, Routing.Detection.NOTICE);
        routing.floodNotices(hops, holdOffNs);
        Map<Route, Double> otherSide = Map.of(Route.along(routing.lsp(path("ADC"))), 1.0);
        routing.ingress(
                A,
                C,
                Choice.of(Route.along(routing.lsp(path("ABC"))))
                        .whenLinksDown(List.of(0), otherSide)
                        .whenLinksDown(List.of(1), otherSide));

        assertThat(Verifier.of(Square.plan(routing, A_TO_C))
                        .phase(phase)
                        .verify()
                        .blackholes())
                .isEqualTo(blackholes);
    }

    @Test
    void namesEachLimitThatADeviceExceeds() {
        Plan plan = Square.plan(Square.bothSides(1, 1, 256), A_TO_C);
        Device small = new Device("small", Device.IDEAL.timing(), new Device.Limits(1, 1, 2, 1, 1, 2, 1));

        Verification found = Verifier.of(plan)
                .devices(new Devices(Device.IDEAL, Map.of(A, small)))
                .verify();

        assertThat(found.passed()).isFalse();
        assertThat(found.limitViolations())
                .containsExactlyInAnyOrder(
                        new Verification.LimitViolation("A", "max_legs", 2, 1),
                        new Verification.LimitViolation("A", "max_bfd_sessions", 2, 1));
    }
}
