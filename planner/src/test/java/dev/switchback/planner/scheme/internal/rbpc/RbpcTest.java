package dev.switchback.planner.scheme.internal.rbpc;

import static dev.switchback.planner.scheme.internal.Plans.arcsUsed;
import static dev.switchback.planner.scheme.internal.Plans.figure;
import static dev.switchback.planner.scheme.internal.Plans.plan;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Scenario;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.Replanner;
import dev.switchback.planner.scheme.Schemes;
import dev.switchback.planner.scheme.internal.Nets;
import dev.switchback.planner.scheme.internal.Plans;
import dev.switchback.planner.verify.Phase;
import dev.switchback.planner.verify.Verifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RbpcTest {
    private static final List<String> BASES = List.of("shortest", "all-shortest", "expanded");
    private static final Network RING = Nets.of("AB BC CD DE EF FG GA");

    @Test
    void eachVariantTakesItsOwnWayAroundARing() {
        Problem problem = Nets.onePair(RING, "A", "D", "links");
        List<String> fromSource = List.of("AG", "GF", "FE", "ED");
        List<String> endRoute = List.of("AB", "BA", "AG", "GF", "FE", "ED");
        List<String> bypass = List.of("AB", "BA", "AG", "GF", "FE", "ED", "DC", "CD");
        assertThat(arcsUsed(plan("rbpc-source", problem), Phase.SETTLED, "B:C")).hasSameElementsAs(fromSource);
        assertThat(arcsUsed(plan("rbpc-end-route", problem), Phase.LOCAL, "B:C"))
                .hasSameElementsAs(endRoute);
        assertThat(arcsUsed(plan("rbpc-edge-bypass", problem), Phase.LOCAL, "B:C"))
                .hasSameElementsAs(bypass);
        assertThat(arcsUsed(plan("rbpc-hybrid", problem), Phase.LOCAL, "B:C")).hasSameElementsAs(bypass);
        assertThat(arcsUsed(plan("rbpc-hybrid", problem), Phase.SETTLED, "B:C")).hasSameElementsAs(fromSource);
    }

    @Test
    void theMeasuresOfARingAreThoseWorkedByHand() {
        // Each of three cuts replaces 3 hops by 4; end-route takes 4, 6 and 8 hops, and an edge bypass always 8.
        Problem problem = Nets.onePair(RING, "A", "D", "links");
        Plan source = plan("rbpc-source", problem);
        assertThat(figure(source, "average_pieces")).isEqualTo(2);
        assertThat(figure(source, "max_pieces")).isEqualTo(2);
        assertThat(figure(source, "length_stretch")).isEqualTo(4.0 / 3);
        assertThat(figure(source, "redundancy")).isZero();
        assertThat(source.origin().figures()).containsEntry("bypass_hops_histogram", Map.of("6", 1.0));
        Plan endRoute = plan("rbpc-end-route", problem);
        assertThat(figure(endRoute, "local_hop_stretch")).isEqualTo(1.5);
        assertThat(endRoute.origin().figures().get("local_cost_stretch_histogram"))
                .isEqualTo(Map.of(
                        "<=1", 1.0 / 3, "<=1.1", 0.0, "<=1.25", 0.0, "<=1.5", 1.0 / 3, "<=2", 1.0 / 3, ">2", 0.0));
        assertThat(figure(plan("rbpc-edge-bypass", problem), "local_cost_stretch"))
                .isEqualTo(2);
    }

    @Test
    void aTriangleNeedsTwoOfEverySixLabelsAndASquareHasEqualBackups() {
        // At each router 2 base LSPs end; explicit backups add 2 that end there and 2 that pass through.
        assertThat(figure(plan("rbpc-source", Nets.allPairs(Nets.of("AB BC CA"), "links")), "ilm_stretch"))
                .isCloseTo(1.0 / 3, within(1e-12));
        // 8 pairs of neighbours are broken once each, and 4 opposite pairs twice each.
        assertThat(figure(plan("rbpc-source", Nets.allPairs(Nets.of("AB BC CD DA"), "links")), "redundancy"))
                .isEqualTo(0.5);
    }

    @Test
    void unweightedCountsHops() {
        Problem problem = Nets.onePair(Nets.of("AB9 AC CB BX"), "A", "B", "links");
        assertThat(arcsUsed(plan("rbpc-source", problem), Phase.SETTLED, "B:X")).containsOnly("AC", "CB");
        assertThat(arcsUsed(plan("rbpc-source", problem, "unweighted", "true"), Phase.SETTLED, "B:X"))
                .containsOnly("AB");
    }

    @Property(tries = 30, seed = "21", shrinking = ShrinkingMode.OFF)
    void theTablesCarryEveryPairOnItsNewShortestPathWithNoChangeToTheIlm(@ForAll long seed, @ForAll boolean symmetric) {
        Network network = Nets.random(seed, 3, symmetric);
        String base = BASES.get(Math.floorMod(seed, 3));
        Plan plan = plan("rbpc-source", Nets.allPairs(network, "links:2,nodes:2"), "base", base);
        Verifier verifier = Verifier.of(plan);
        for (Scenario scenario : plan.scenarios()) {
            double[][] after = Nets.distances(network, scenario.deadLinks());
            double shortest = plan.demands().stream()
                    .filter(scenario::includes)
                    .mapToDouble(demand -> after[demand.source()][demand.target()])
                    .sum();
            if (shortest < Double.POSITIVE_INFINITY) {
                assertThat(Plans.weightTravelled(verifier, network, scenario)).isCloseTo(shortest, within(1e-6));
            }
        }
        Plan unprotected = plan("rbpc-source", Nets.allPairs(network, "none"), "base", base);
        assertThat(plan.routers().stream().map(RouterTables::ilm).toList())
                .isEqualTo(unprotected.routers().stream().map(RouterTables::ilm).toList());
    }

    @ParameterizedTest
    @ValueSource(strings = {"rbpc-end-route", "rbpc-edge-bypass"})
    void localRepairAloneLoopsUnderTwoCutsAndNoticesEndIt(String scheme) {
        Network network = Nets.of("AB BC CA AX5 XB5");
        Plan alone = plan(scheme, Nets.allPairs(network, "links"));
        List<Scenario> twoCuts = List.of(Plans.down(alone, "A:B", "B:C"));
        assertThat(Verifier.of(alone).scenarios(twoCuts).verify().loops()).isOne();
        assertThat(Schemes.named(scheme).replanner(alone)).isEmpty();
        Plan informed = plan(scheme, Nets.allPairs(network, "links:2"));
        assertThat(Verifier.of(informed).scenarios(twoCuts).verify().faults()).isEmpty();
    }

    @Property(tries = 25, seed = "22", shrinking = ShrinkingMode.OFF)
    void routersMendUnplannedFailuresOnTheirOwn(@ForAll long seed, @ForAll boolean hybrid) {
        Network network = Nets.random(seed, 3, false);
        String scheme = hybrid ? "rbpc-hybrid" : "rbpc-source";
        Plan plan = plan(scheme, Nets.allPairs(network, "links"), "base", BASES.get(Math.floorMod(seed, 3)));
        Replanner replanner = Schemes.named(scheme).replanner(plan).orElseThrow();
        Set<Integer> dead = new TreeSet<>();
        new SplittableRandom(~seed)
                .ints(0, network.links().size())
                .distinct()
                .limit(3)
                .forEach(dead::add);
        List<RouterTables> routers = new ArrayList<>(plan.routers());
        for (int node = 0; node < routers.size(); node++) {
            assertThat(replanner.tablesFor(node, Set.of(0))).isEmpty();
            routers.set(node, replanner.tablesFor(node, dead).orElse(routers.get(node)));
            assertThat(routers.get(node).ilm())
                    .isEqualTo(plan.routers().get(node).ilm());
        }
        List<Scenario> now = List.of(new Scenario("three cuts", 1, List.copyOf(dead), List.of()));
        Plan mended = new Plan(plan.origin(), network, plan.demands(), now, List.of(), List.of(), routers);
        assertThat(Verifier.of(mended).verify().faults()).isEmpty();
    }

    @Test
    void theFanOfFigure4NeedsMoreLabelsThanAStackHoldsAndThePlanSaysSo() {
        Plan plan = plan("rbpc-source", Nets.onePair(Nets.fan(40), "n0", "n39", "nodes"), "base", "all-shortest");
        Plans.assertDeclaresExactlyWhatItLoses(plan);
        assertThat(plan.unprotected())
                .singleElement()
                .satisfies(entry -> assertThat(entry.reason()).contains("more than 16 labels"));
    }

    @Test
    void tooManyRepairsAreRefusedWithTheirNumber() {
        // On a ring of 255, each router has two paths of each length from 1 to 127.
        Network.Builder ring = Network.builder();
        for (int i = 0; i < 255; i++) {
            ring.link("n" + i, "n" + (i + 1) % 255, 1e9, 1, 1);
        }
        assertThatThrownBy(() -> plan("rbpc-source", Nets.allPairs(ring.build(), "links")))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("4,145,280", "--failures none");
    }

    @Test
    void tooManyShortestPathsAreRefusedBeforeTheyAreBuilt() {
        Network.Builder doubled = Network.builder();
        for (int i = 0; i < 80; i++) {
            doubled.link("n" + i / 2, "n" + (i / 2 + 1), 1e9, 1, 1);
        }
        Problem problem = Nets.onePair(doubled.build(), "n0", "n40", "links");
        assertThatThrownBy(() -> plan("rbpc-source", problem, "base", "all-shortest"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("Use --base shortest");
    }
}
