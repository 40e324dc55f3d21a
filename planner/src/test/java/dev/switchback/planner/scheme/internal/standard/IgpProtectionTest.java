package dev.switchback.planner.scheme.internal.standard;

import static dev.switchback.planner.scheme.internal.Plans.arcsUsed;
import static dev.switchback.planner.scheme.internal.Plans.figure;
import static dev.switchback.planner.scheme.internal.Plans.plan;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.Scenario;
import dev.switchback.control.plan.Unprotected;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.internal.Nets;
import dev.switchback.planner.scheme.internal.Plans;
import dev.switchback.planner.verify.Phase;
import dev.switchback.planner.verify.Verification;
import dev.switchback.planner.verify.Verifier;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IgpProtectionTest {
    @Test
    void aUnitTriangleHasAnAlternate() {
        Plan plan = plan("lfa", Nets.onePair(Nets.of("SD SN ND"), "S", "D", "links"));
        assertThat(arcsUsed(plan, Phase.LOCAL, "S:D")).containsExactlyInAnyOrder("SN", "ND");
        assertThat(figure(plan, "protected_fraction")).isOne();
    }

    @Test
    void aNeighbourThatMightSendThePacketBackIsNoAlternate() {
        Plan plan = plan("lfa", Nets.onePair(Nets.of("SD SN ND2"), "S", "D", "links"));
        assertThat(figure(plan, "protected_fraction")).isZero();
        assertThat(plan.unprotected())
                .containsExactly(
                        new Unprotected(1, List.of(0), "S loses every shortest next hop and has no alternate"));
    }

    @Test
    void onARingOnlyTheFarthestDestinationsHaveAlternates() {
        assertThat(figure(plan("lfa", Nets.allPairs(Nets.of("AB BC CD DE EA"), "links")), "protected_fraction"))
                .isEqualTo(2.0 / 4);
        assertThat(figure(plan("lfa", Nets.allPairs(Nets.of("AB BC CD DE EF FA"), "links")), "protected_fraction"))
                .isEqualTo(1.0 / 5);
    }

    @Property(tries = 100, seed = "5", shrinking = ShrinkingMode.OFF)
    void lfaCoversThePairsThatMeetInequalityOne(@ForAll long seed, @ForAll boolean symmetric) {
        Problem problem = Nets.allPairs(Nets.random(seed, 4, symmetric), "none");
        Network network = problem.network();
        double[][] d = Nets.distances(network, new BitSet());
        // The primary next hop meets the inequality too, so a protected pair has two links that do.
        long covered = problem.demands().stream()
                .filter(pair -> IntStream.range(0, network.degree(pair.source()))
                                .map(i -> network.to(network.arcOut(pair.source(), i)))
                                .filter(n ->
                                        d[n][pair.target()] < d[n][pair.source()] + d[pair.source()][pair.target()])
                                .count()
                        > 1)
                .count();
        assertThat(figure(plan("lfa", problem), "protected_fraction"))
                .isEqualTo((double) covered / problem.demands().size());
    }

    @Test
    void linkProtectingAlternatesLoopAroundADeadRouterUnlessThatIsPlannedFor() {
        Network network = Nets.of("SE SN NE ED NF5 FD5");
        Plan forLinks = plan("lfa", Nets.onePair(network, "S", "D", "links"));
        Verifier verifier = Verifier.of(forLinks).scenarios(List.of(Plans.down(forLinks, "node=E")));
        assertThat(verifier.verify().loops()).isOne();

        Plan forNodes = plan("lfa", Nets.onePair(network, "S", "D", "links,nodes"));
        Plans.assertDeclaresExactlyWhatItLoses(forNodes);
        assertThat(figure(forNodes, "last_resort_repairs")).isPositive();
        assertThat(arcsUsed(forNodes, Phase.LOCAL, "S:E")).containsExactlyInAnyOrder("SN", "NE", "ED");

        Plan nodeProtecting = plan("lfa", Nets.onePair(network, "S", "D", "nodes"), "protect", "node");
        assertThat(arcsUsed(nodeProtecting, Phase.LOCAL, "node=E")).containsExactlyInAnyOrder("SN", "NF", "FD");
    }

    @ParameterizedTest
    @CsvSource({"SD SA AD, 1", "SD SA AB BC CD, 2", "SD SA AB BC9 CE ED, 3"})
    void tiLfaPushesTheFewestSegmentsAboveTheDestinationsLabel(String links, int labels) {
        Plan plan = plan("ti-lfa", Nets.onePair(Nets.of(links), "S", "D", "links"));
        Verification found = Verifier.of(plan).verify();
        assertThat(found.faults()).isEmpty();
        assertThat(found.maxStackDepth()).isEqualTo(labels);
    }

    @Property(tries = 40, seed = "6", shrinking = ShrinkingMode.OFF)
    void tiLfaFollowsThePostConvergencePath(@ForAll long seed, @ForAll boolean symmetric) {
        Network random = Nets.random(seed, 5, symmetric);
        Network network = new Network(random.nodes(), random.links(), List.of());
        for (int target = 1; target < network.nodes().size(); target++) {
            Verifier verifier = Verifier.of(plan("ti-lfa", Nets.onePair(network, "n0", "n" + target, "links")));
            for (int i = 0; i < network.degree(0); i++) {
                Scenario cut = new Scenario("cut", 1, List.of(Network.linkOf(network.arcOut(0, i))), List.of());
                double shortest = Nets.distances(network, cut.deadLinks())[0][target];
                if (shortest < Double.POSITIVE_INFINITY) {
                    assertThat(Plans.weightTravelled(verifier, network, cut)).isCloseTo(shortest, within(1e-9));
                }
            }
            if (symmetric) {
                assertThat(verifier.verify().maxStackDepth()).isLessThanOrEqualTo(3);
            }
        }
    }

    @Test
    void aSegmentListTooLongToPushBecomesOneBindingSegment() {
        Plan plan = plan("ti-lfa", Nets.onePair(Nets.fan(24), "n0", "n23", "nodes"), "protect", "node");
        assertThat(arcsUsed(plan, Phase.LOCAL, "node=hub")).hasSize(23);
        Verification found = Verifier.of(plan).verify();
        assertThat(found.faults()).isEmpty();
        assertThat(found.maxStackDepth()).isEqualTo(2);
    }
}
