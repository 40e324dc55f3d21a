package dev.switchback.planner.scheme.internal.mrtqos;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.Risk;
import dev.switchback.control.plan.Scenario;
import dev.switchback.control.plan.Unprotected;
import dev.switchback.planner.format.NetworkFiles;
import dev.switchback.planner.scheme.Budget;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.internal.Nets;
import dev.switchback.planner.scheme.internal.Plans;
import dev.switchback.planner.verify.Phase;
import dev.switchback.planner.verify.Verifier;
import dev.switchback.testing.Needs;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MrtQosTest {
    private static final String SCHEME = "mrt-qos";

    /** Figure 1 of the paper, with nodes A to D. */
    private static final Network FIGURE_1 = Nets.of("AD AB BD AC CD");

    @Test
    void figureOneSplitsFourTenthsAndTwo() {
        Network network = new Network(
                FIGURE_1.nodes(), FIGURE_1.links(), List.of(new Risk("worn", 0.01, List.of(new Risk.Member(0, 1)))));
        Problem problem = Cases.problem(network, "AD600 AB600 BD500 AC700 CD700", "links");
        Plan two = Plans.plan(SCHEME, problem, "link-probability", "0");
        double[] loadsBps = Verifier.of(two).loadsBps(Plans.down(two, "A:D"));
        assertThat(loadsBps[2]).isCloseTo(6e8 + 4e8, within(1.0));
        assertThat(loadsBps[6]).isCloseTo(7e8 + 2e8, within(1.0));
        assertThat(Plans.figure(two, "expected_discarded_bps")).isZero();

        Plan one = Plans.plan(SCHEME, problem, "link-probability", "0", "max-paths", "1");
        assertThat(Plans.figure(one, "expected_discarded_bps")).isCloseTo(0.01 * 2e8, within(1e-3));
        assertThat(Verifier.of(one).loadsBps(Plans.down(one, "A:D"))[2]).isCloseTo(1e9, within(1.0));
    }

    @Test
    void aBackupAvoidsTheDuctOfItsLink() {
        Problem problem = Cases.problem(Nets.withDuct(Nets.of("AB AC CB AD DE EB"), 0, 2), "AB100", "risks");
        Plan plan = Plans.plan(SCHEME, problem);
        assertThat(Plans.arcsUsed(plan, Phase.LOCAL, "risk=duct")).containsExactly("AD", "DE", "EB");
        assertThat(plan.unprotected()).isEmpty();
        assertThat(plan.origin().assumptions()).anyMatch(line -> line.contains("no probability (1)"));
        assertThat(reasons(Plans.plan(SCHEME, problem, "candidates", "1")))
                .containsExactly("every backup of A:B from A is cut too");
        assertThat(reasons(Plans.plan(SCHEME, problem, "max-hops", "2", "link-probability", "0")))
                .containsExactly("every candidate backup of A:B from A fails whenever that link does");
    }

    @Test
    void aBoundFindsTheHeavyButQuickBackup() {
        Problem problem = Cases.problem(Nets.of("AB AC9 CB9 AD DE EB"), "AB100", "links");
        for (String[] bound : new String[][] {{"max-hops", "2"}, {"max-delay", "2ms"}}) {
            Plan plan = Plans.plan(SCHEME, problem, bound[0], bound[1], "candidates", "1");
            assertThat(Plans.arcsUsed(plan, Phase.LOCAL, "A:B")).containsExactly("AC", "CB");
            assertThat(plan.origin().assumptions()).anyMatch(line -> line.contains("fail independently"));
        }
        Plan none = Plans.plan(SCHEME, problem, "max-delay", "1.9ms");
        assertThat(reasons(none)).containsExactly("no way around A:B from A is within the bounds on hops and delay");
        assertThat(Plans.figure(none, "rerouted_fraction")).isZero();
    }

    @Test
    void priorityDecidesWhoGetsTheLastBandwidth() {
        // A:C goes first, by B. Then A:D and A:B both need the 300 that are left on A > C, and A:D has more load.
        Problem problem = Cases.problem(Nets.of("AB AC CB AD CD"), "AB300 AD400 AC700", "links");
        Plan plan = Plans.plan(SCHEME, problem, "max-hops", "2");
        assertThat(reasons(plan)).containsExactly("no backup of A:B from A has bandwidth left");
        assertThat(Plans.figure(plan, "rerouted_fraction")).isCloseTo((700 + 300) / 1400.0, within(1e-12));
    }

    @Test
    void theExactProgramUndoesAGreedyChoice() {
        // A:B goes first and takes A > C, the only way around A:D within three hops, though it could go by E and F.
        Network network = Nets.of("AB AC CB AD CD AE EF FB");
        Problem problem = Cases.problem(network, "AB1000 AD900", "links");
        Plan plan = Plans.plan(SCHEME, problem, "exact", "true", "link-probability", "0.1", "max-hops", "3");
        double greedyBps = 0.1 * (1e9 * (1 - 0.81) + 9e8);
        double bestBps = 0.1 * (1e8 * (1 - 0.81) + 9e8 * (1 - 0.729) + 9e8 * (1 - 0.81));
        assertThat(plan.origin().figures()).containsEntry("solver_status", "optimal");
        assertThat(Plans.figure(plan, "heuristic_discarded_bps")).isCloseTo(greedyBps, within(1.0));
        assertThat(Plans.figure(plan, "expected_discarded_bps")).isCloseTo(bestBps, within(100.0));
        assertThat(Plans.figure(plan, "heuristic_gap")).isCloseTo(1 - bestBps / greedyBps, within(1e-6));

        Plan single = Plans.plan(
                SCHEME, problem, "exact", "true", "link-probability", "0.1", "max-hops", "3", "max-paths", "1");
        assertThat(Plans.figure(single, "expected_discarded_bps"))
                .isCloseTo(0.1 * (1e9 * (1 - 0.729) + 9e8 * (1 - 0.81)), within(100.0));
    }

    @Test
    void anExactModelTooLargeIsRefused() {
        assertThatThrownBy(() -> Plans.plan(SCHEME, Nets.allPairs(Nets.fan(60), "none"), "exact", "true"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("too large");
    }

    @Test
    void withNoTimeThePlanIsStillSound() {
        Problem problem = Cases.crowded(3, "links").withBudget(new Budget(0, line -> {}));
        Plan plan = Plans.plan(SCHEME, problem, "exact", "true");
        assertThat(plan.origin().figures())
                .containsEntry("solver_status", "time_limit")
                .doesNotContainKey("heuristic_gap");
        assertThat(Plans.figure(plan, "backups")).isPositive();
        assertSound(plan);
    }

    @Test
    void randomNetworksNeitherLoopNorOverloadAndDeclareWhatTheyLose() {
        for (long seed = 0; seed < 40; seed++) {
            Problem problem = Cases.crowded(seed, "links:2,nodes,risks");
            String[] options = {"exact", Boolean.toString(seed % 3 == 0), "max-paths", "2", "samples", "100"};
            Plan plan = Plans.plan(SCHEME, problem, options);
            assertSound(plan);
            assertThat(Plans.plan(SCHEME, problem, options)).isEqualTo(plan);
        }
    }

    @Test
    void nothingToProtectIsNoFault() {
        Network network = Nets.of("AB CD");
        for (Problem problem :
                List.of(Cases.problem(network, "AC1", "links"), Cases.problem(network, "AB1", "links"))) {
            Plan plan = Plans.plan(SCHEME, problem, "exact", "true");
            assertThat(plan.unprotected()).isEmpty();
            assertSound(plan);
        }
    }

    @ParameterizedTest
    @CsvSource({"link-probability,1", "candidates,0", "candidates,1001", "max-hops,0", "samples,10000001"})
    void refusesAnOptionOutOfRange(String name, String value) {
        assertThatThrownBy(() -> Cases.settings(name, value))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(name);
    }

    @ParameterizedTest
    @CsvSource({"Abilene,links:2", "Geant2012,links", "Interoute,links"})
    void publicNetworks(String name, String failures) {
        Problem problem = NetworkFiles.of(Needs.data("topologies/repetita/" + name + ".graph"))
                .demands(Needs.data("topologies/repetita/" + name + ".0000.demands"))
                .load(0.3)
                .read()
                .problem(failures);
        assertSound(Plans.plan(SCHEME, problem));
    }

    @Tag("slow")
    @Test
    void geantUnderTwoCuts() {
        publicNetworks("Geant2012", "links:2");
    }

    private static List<String> reasons(Plan plan) {
        return plan.unprotected().stream().map(Unprotected::reason).toList();
    }

    private static void assertSound(Plan plan) {
        Plans.assertDeclaresExactlyWhatItLoses(plan);
        Verifier local = Verifier.of(plan).phase(Phase.LOCAL);
        assertThat(local.verify().loops()).isZero();
        double[] intactBps = local.loadsBps(plan.scenarios().get(0));
        for (Scenario scenario : plan.scenarios()) {
            double[] loadsBps = local.loadsBps(scenario);
            assertThat(IntStream.range(0, loadsBps.length)
                            .filter(arc -> loadsBps[arc]
                                    > (1 + 1e-8)
                                            * Math.max(
                                                    intactBps[arc],
                                                    plan.network().arc(arc).capacityBps())))
                    .as("arcs overloaded in %s", scenario.name())
                    .isEmpty();
        }
    }
}
