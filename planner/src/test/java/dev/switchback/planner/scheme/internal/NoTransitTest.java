package dev.switchback.planner.scheme.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Node;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.Scenario;
import dev.switchback.planner.Planner;
import dev.switchback.planner.graph.ShortestTree;
import dev.switchback.planner.graph.internal.EdgeConnectivity;
import dev.switchback.planner.internal.Components;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.Scheme;
import dev.switchback.planner.scheme.Schemes;
import dev.switchback.planner.verify.Phase;
import dev.switchback.planner.verify.Verification;
import dev.switchback.planner.verify.Verifier;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class NoTransitTest {
    private static Network withoutTransit(Network network, IntPredicate chosen) {
        List<Node> nodes = IntStream.range(0, network.nodes().size())
                .mapToObj(node -> new Node(network.nodeName(node), List.of(), null, null, chosen.test(node), null))
                .toList();
        return new Network(nodes, network.links(), network.risks());
    }

    static Stream<String> schemes() {
        return Schemes.all().stream().map(Scheme::name);
    }

    /** Routers that carry no transit and have no traffic from each other must receive no more than is addressed to them. */
    @ParameterizedTest
    @MethodSource("schemes")
    void noSchemeRoutesThroughSuchARouter(String scheme) {
        for (long seed = 2; seed <= (scheme.equals("rein") ? 2 : 6); seed++) {
            Network network = withoutTransit(Nets.random(seed, 3, seed % 2 == 0), node -> node == 1 || node == 3);
            Problem problem = Nets.allPairs(network, "links,nodes");
            Plan plan = Planner.plan(scheme, problem);
            Verifier verifier = Verifier.of(plan);
            assertThat(verifier.verify().faults()).as("seed " + seed).noneMatch(Verification.Fault::fatal);
            for (int end : new int[] {1, 3}) {
                List<Demand> others = plan.demands().stream()
                        .filter(demand -> demand.source() != end && demand.target() != end)
                        .toList();
                Verifier ofOthers = Verifier.of(new Plan(
                        plan.origin(), plan.network(), others, plan.scenarios(), List.of(), List.of(), plan.routers()));
                for (Scenario scenario : plan.scenarios()) {
                    double[] loadsBps = ofOthers.loadsBps(scenario);
                    assertThat(IntStream.range(0, network.degree(end))
                                    .mapToDouble(i -> loadsBps[Network.opposite(network.arcOut(end, i))])
                                    .sum())
                            .as(scenario.name())
                            .isZero();
                }
            }
        }
    }

    @Test
    void theLocalRepairsDeclareExactlyWhatTheyLose() {
        for (long seed = 1; seed <= 20; seed++) {
            Problem problem = Nets.allPairs(
                    withoutTransit(Nets.random(seed, 3, seed % 2 == 0), node -> node % 3 == 1), "links:2,nodes,risks");
            for (String scheme : List.of("facility", "one-to-one", "lfa", "remote-lfa", "ti-lfa")) {
                Plans.assertDeclaresExactlyWhatItLoses(
                        Plans.plan(scheme, problem, "protect", seed % 4 < 2 ? "node" : "link"));
            }
            for (String base : List.of("shortest", "all-shortest", "expanded")) {
                Plans.assertDeclaresExactlyWhatItLoses(Plans.plan("rbpc-source", problem, "base", base));
            }
        }
    }

    @Test
    void partsAgreeWithASearchFromEachNode() {
        for (long seed = 1; seed <= 200; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            Network network = withoutTransit(Nets.random(seed, 1, true), node -> random.nextBoolean());
            BitSet dead = BitSet.valueOf(new long[] {random.nextLong() & random.nextLong()});
            Components parts = new Components(network, dead);
            for (int a = 0; a < network.nodes().size(); a++) {
                ShortestTree tree = ShortestTree.from(network, a, ShortestTree.weights(network, dead));
                for (int b = 0; b < network.nodes().size(); b++) {
                    assertThat(parts.joins(a, b))
                            .as("seed %d, %d to %d", seed, a, b)
                            .isEqualTo(tree.reaches(b));
                }
            }
        }
    }

    @Test
    void aCustomersRouterIsNoWayAroundACut() {
        Network open = Nets.of("AP PB CA9 CB9");
        Network network = withoutTransit(open, node -> node == open.findNode("C"));
        assertThat(Plans.arcsUsed(Plans.plan("ti-lfa", Nets.onePair(open, "A", "B", "links")), Phase.LOCAL, "A:P"))
                .containsExactly("AC", "CB");
        assertThat(Plans.arcsUsed(Plans.plan("ti-lfa", Nets.onePair(network, "A", "B", "links")), Phase.LOCAL, "A:P"))
                .isEmpty();
        assertThat(EdgeConnectivity.weakLinks(network, 1).stream()).containsExactly(0, 1);
    }
}
