package dev.switchback.planner.verify;

import static dev.switchback.planner.verify.Square.A;
import static dev.switchback.planner.verify.Square.B;
import static dev.switchback.planner.verify.Square.C;
import static dev.switchback.planner.verify.Square.E;
import static dev.switchback.planner.verify.Square.arc;
import static dev.switchback.planner.verify.Square.cut;
import static dev.switchback.planner.verify.Square.path;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.Devices;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.Scenario;
import dev.switchback.planner.Planner;
import dev.switchback.planner.failure.Scenarios;
import dev.switchback.planner.format.NetworkFiles;
import dev.switchback.planner.label.Choice;
import dev.switchback.planner.label.Route;
import dev.switchback.planner.label.Routing;
import dev.switchback.planner.label.Tunnel;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.verdict.Judge;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Goodput, loops and the TTL, each worked out by hand. */
class OverloadAndLoopsTest {
    @Test
    void whatOneLinkDropsIsNotOfferedToTheNext() {
        Routing routing = Square.throughB();
        routing.ingress(B, C, Choice.of(Route.along(routing.lsp(path("BC")))));
        routing.ingress(C, E, Choice.of(Route.along(routing.lsp(path("CE")))));
        routing.ingress(A, B, Choice.of(Route.along(routing.lsp(path("AB")))));
        Plan plan = Square.plan(
                routing, new Demand(A, C, 100), new Demand(A, B, 300), new Demand(B, C, 100), new Demand(C, E, 50));

        WalkSummary found = WalkSummary.of(
                Verifier.of(plan).scenarios(List.of(cut(1))).verify().checks());

        // A>B passes a quarter: 75 for B and 25 for C. B>C is then offered 125, and passes 100.
        assertThat(found.goodputFraction()).isCloseTo((75 + 100 + 50) / 550.0, within(1e-6));
        assertThat(found.busiestLink()).isEqualTo("A>B");
        assertThat(found.worstUtilization()).isEqualTo(4);
    }

    @Test
    void aStrandedLoopLoadsItsLinksUntilTheTtlEndsAndDrownsOtherTraffic() {
        Routing routing = new Routing(Square.NETWORK, Routing.Detection.LINK_BFD);
        Tunnel tree = routing.newTunnel(C);
        routing.ingress(A, C, Choice.of(Route.into(tree)));
        routing.forward(tree, A, Choice.of(Route.over(arc("AB"), tree)));
        routing.forward(tree, B, Choice.of(Route.over(arc("BC"), tree)).backup(Route.over(arc("BA"), tree)));
        routing.ingress(A, B, Choice.of(Route.along(routing.lsp(path("AB")))));
        Scenario deadC = new Scenario("node=C", 1, List.of(1, 2, 4), List.of(C));
        Verifier verifier = Verifier.of(Square.plan(routing, new Demand(A, C, 10), new Demand(A, B, 20)))
                .scenarios(List.of(deadC));

        Verification found = verifier.verify();

        // A TTL of 64 lasts for 63 hops: 32 from A to B, and 31 back.
        assertThat(verifier.loadsBps(deadC)[arc("AB")]).isCloseTo(32 * 10 + 20, within(1e-9));
        assertThat(verifier.loadsBps(deadC)[arc("BA")]).isCloseTo(31 * 10, within(1e-9));
        assertThat(found.loops()).isZero();
        assertThat(WalkSummary.of(found.checks()).strandedLoops()).isEqualTo(1);
        // A>B passes the share p of what it is offered, and is full: p (20 + 10 (1 + p + ... + p^31)) = 100.
        double p = WalkSummary.of(found.checks()).goodputFraction();
        assertThat(p * (20 + 10 * (1 - Math.pow(p, 32)) / (1 - p))).isCloseTo(100, within(1e-3));
        assertThat(found.passed()).isTrue();
        assertThat(verifier.strict(true).verify().passed()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"facility", "ti-lfa"})
    void repairsThatOutrunTheTtlAreDeclared(String scheme) {
        Network.Builder ring = Network.builder();
        IntStream.range(0, 200).forEach(node -> ring.link("n" + node, "n" + (node + 1) % 200, 1e9, 1, 1));
        Network network = ring.build();

        Plan plan = Planner.plan(
                scheme, new Problem(network, List.of(new Demand(0, 99, 1e6)), Scenarios.parse(network, "links")));

        // A facility bypass is 199 hops in place of one. TI-LFA goes k hops out, k back and 101 round, for k from 0 to
        // 98.
        assertThat(plan.unprotected()).hasSize(scheme.equals("facility") ? 99 : 98 - (254 - 101) / 2);
        assertThat(Verifier.of(plan).verify().passed()).isTrue();
    }

    @Test
    void eachScenarioIsJudgedByItsWorstMatrixAndAFaultUnderAnyCounts() {
        Plan plan = Square.plan(Square.bothSides(1, 1, 256), new Demand(A, C, 10));
        Map<String, List<Demand>> series = new LinkedHashMap<>();
        series.put("night", List.of(new Demand(A, C, 10), new Demand(B, E, 1)));
        series.put("noon", List.of(new Demand(A, C, 80)));

        Verification found = Verifier.of(plan).demands(series).verify();

        assertThat(found.intactUtilization()).isEqualTo(0.4);
        assertThat(WalkSummary.of(found.checks()))
                .extracting(WalkSummary::worstUtilization, WalkSummary::worstMatrix, WalkSummary::uncarriedDemands)
                .containsExactly(0.8, "noon", 1);
        assertThat(found.passed()).isFalse();
    }

    @Test
    void aDevicesFewBucketsCountAgainstTheLimitOnLoads() {
        Plan plan = Square.plan(Square.bothSides(1, 1, 256), new Demand(A, C, 90));
        Verifier verifier = Verifier.of(plan).scenarios(List.of(cut(1))).judge(Judge.LENIENT.withMaxUtilization(0.5));
        Device threeBuckets = new Device("three", Device.IDEAL.timing(), new Device.Limits(0, 0, 3, 0, 0, 0, 0));

        assertThat(verifier.verify().passed()).as("45 on each side").isTrue();
        assertThat(verifier.devices(new Devices(threeBuckets, Map.of()))
                        .verify()
                        .passed())
                .as("60 and 30")
                .isFalse();
    }

    @ParameterizedTest
    @CsvSource({"backtracking, 0", "backtracking, 1", "backtracking, 3", "disjoint-spf,"})
    void reasoningAboutTwoCutsAgreesWithTheTables(String scheme, @Nullable String backtrack) {
        Problem problem = NetworkFiles.ofText(
                        "ladder.csv", "source,target\na,b\nb,c\nc,d\nd,e\ne,f\nf,g\ng,h\nh,a\nb,g\nc,f\n")
                .read()
                .problem("links:2,nodes")
                .withOptions(backtrack == null ? Map.of() : Map.of("backtrack", backtrack));

        Plan plan = Planner.plan(scheme, problem);

        List<List<Integer>> declared =
                new ArrayList<>(Collections.nCopies(plan.scenarios().size(), List.of()));
        plan.unprotected().forEach(entry -> declared.set(entry.scenario(), entry.demands()));
        assertThat(plan.unprotected()).isNotEmpty();
        assertThat(declared).isEqualTo(Verifier.of(plan).losses());
    }
}
