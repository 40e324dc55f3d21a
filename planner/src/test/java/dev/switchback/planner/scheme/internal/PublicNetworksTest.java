package dev.switchback.planner.scheme.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.control.plan.Plan;
import dev.switchback.planner.format.NetworkFiles;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.verify.Phase;
import dev.switchback.planner.verify.Verification;
import dev.switchback.planner.verify.Verifier;
import dev.switchback.testing.Needs;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PublicNetworksTest {
    private static final List<String> SCHEMES = List.of(
            "facility",
            "one-to-one",
            "lfa",
            "ti-lfa",
            "rbpc-source",
            "rbpc-end-route",
            "rbpc-edge-bypass",
            "rbpc-hybrid");

    @ParameterizedTest
    @ValueSource(strings = {"Abilene", "Highwinds"})
    void noSingleCutLoopsOrLosesWhatIsPromised(String name) {
        Problem problem = NetworkFiles.of(Needs.data("topologies/repetita/" + name + ".graph"))
                .demands(Needs.data("topologies/repetita/" + name + ".0000.demands"))
                .read()
                .problem("links");
        for (String scheme : SCHEMES) {
            Plan plan = Plans.plan(scheme, problem);
            Plans.assertDeclaresExactlyWhatItLoses(plan);
            Verification local = Verifier.of(plan).phase(Phase.LOCAL).verify();
            assertThat(local.loops()).as(scheme).isZero();
            if (!scheme.equals("lfa")) {
                assertThat(plan.unprotected()).as(scheme).isEmpty();
                // Only restoration at the source waits for a notice.
                assertThat(local.blackholes() > 0).as(scheme).isEqualTo(scheme.equals("rbpc-source"));
            }
        }
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"Geant2012", "Interoute"})
    void norOnLargerNetworks(String name) {
        noSingleCutLoopsOrLosesWhatIsPromised(name);
    }

    @Test
    void theSameProblemGivesTheSamePlan() {
        Problem problem = Nets.allPairs(Nets.random(7, 2, true), "links:2,nodes");
        for (String scheme : SCHEMES) {
            assertThat(Plans.plan(scheme, problem)).isEqualTo(Plans.plan(scheme, problem));
        }
    }

    @Test
    void demandsWithNoPathAreLeftAlone() {
        Problem problem = Nets.allPairs(Nets.of("AB BC CA XY YZ ZX"), "links:2,nodes");
        SCHEMES.forEach(scheme -> Plans.assertDeclaresExactlyWhatItLoses(Plans.plan(scheme, problem)));
    }
}
