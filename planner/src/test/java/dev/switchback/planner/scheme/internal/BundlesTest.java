package dev.switchback.planner.scheme.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.Scenario;
import dev.switchback.planner.Planner;
import dev.switchback.planner.failure.Scenarios;
import dev.switchback.planner.failure.Target;
import dev.switchback.planner.format.NetworkFiles;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.Scheme;
import dev.switchback.planner.scheme.Schemes;
import dev.switchback.planner.verify.Phase;
import dev.switchback.planner.verify.Verification;
import dev.switchback.planner.verify.Verifier;
import dev.switchback.testing.Needs;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class BundlesTest {
    static Stream<String> schemes() {
        return Schemes.all().stream().map(Scheme::name);
    }

    private static Network triangle(int members, int minLinks) {
        return NetworkFiles.ofText(
                        "net",
                        "source,target,capacity,min_links\nA,B," + members + "x10G," + minLinks
                                + "\nA,C,2x100G\nC,B,100G\n")
                .read()
                .network();
    }

    private static Plan plan(String scheme, Network network, String failures) {
        Plan plan = Planner.plan(
                scheme, new Problem(network, List.of(new Demand(0, 1, 12e9)), Scenarios.parse(network, failures)));
        plan.validate();
        return plan;
    }

    @ParameterizedTest
    @MethodSource("schemes")
    void everySchemeSurvivesAMemberAndABundle(String scheme) {
        for (int minLinks = 1; minLinks <= 3; minLinks += 2) {
            Verification found = Verifier.of(plan(scheme, triangle(3, minLinks), "links,members"))
                    .strict(true)
                    .verify();
            assertThat(found.faults()).isEmpty();
            assertThat(found.scenarios()).isEqualTo(1 + 3 + 2);
        }
    }

    @Test
    void aBundleCarriesOnWithLessCapacityUntilItHasTooFewMembers() {
        Plan plan = plan("facility", triangle(3, 2), "members:2");
        assertThat(plan.scenarios())
                .extracting(Scenario::name)
                .containsExactly(
                        "intact",
                        "A:B/member",
                        "A:C/member",
                        "A:B/member + A:B/member=2",
                        "A:B/member + A:C/member",
                        "A:C/member + A:C/member=2");
        assertThat(Plans.arcsUsed(plan, Phase.LOCAL, "A:B/member=3")).containsExactly("AB");
        assertThat(Plans.arcsUsed(plan, Phase.LOCAL, "A:B/member=3", "A:B/member"))
                .containsExactly("AC", "CB");
        Verification found = Verifier.of(plan).verify();
        assertThat(found.intactUtilization()).isCloseTo(12.0 / 30, within(1e-9));
        assertThat(found.worstUtilization()).isCloseTo(12.0 / 20, within(1e-9));
    }

    @Test
    void theRoutersOfALanShareEachInterface() throws IOException {
        Network network = NetworkFiles.of(Needs.checkout().resolve("examples/carrier/isis-frr.txt"))
                .read()
                .network();
        int fra = network.findNode("fra");
        List<Demand> demands =
                List.of(new Demand(fra, network.findNode("ams"), 3e9), new Demand(fra, network.findNode("par"), 4e9));
        Plan plan = Planner.plan("ti-lfa", new Problem(network, demands, Scenarios.parse(network, "none")));
        assertThat(Verifier.of(plan).verify().intactUtilization()).isCloseTo(0.7, within(1e-9));
    }

    @Test
    void onlyABundleHasMembers() {
        assertThatThrownBy(() -> Target.parse(triangle(2, 1), "C:B/member")).hasMessageContaining("is not a bundle");
        assertThatThrownBy(() -> Target.parse(triangle(2, 1), "A:B/member=3"))
                .hasMessageContaining("Give one from 1 to 2");
    }
}
