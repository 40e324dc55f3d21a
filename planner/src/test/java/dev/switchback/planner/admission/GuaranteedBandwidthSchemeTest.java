package dev.switchback.planner.admission;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.control.plan.Plan;
import dev.switchback.planner.Planner;
import dev.switchback.planner.format.NetworkFiles;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.verify.Phase;
import dev.switchback.planner.verify.Verification;
import dev.switchback.planner.verify.Verifier;
import dev.switchback.testing.Needs;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GuaranteedBandwidthSchemeTest {
    @ParameterizedTest
    @CsvSource({
        "Abilene, backtracking, 0",
        "Abilene, disjoint-spf, 1",
        "Geant2012, backtracking, 0",
        "Geant2012, backtracking, 1",
        "Geant2012, backtracking, unlimited",
        "Geant2012, disjoint-ewspf, 1"
    })
    void noCutLosesAnAdmittedDemandOrOverloadsALink(String name, String scheme, String backtrack) {
        Problem problem = NetworkFiles.of(Needs.data("topologies/repetita/" + name + ".graph"))
                .demands(Needs.data("topologies/repetita/" + name + ".0000.demands"))
                .read()
                .problem("links");

        Plan plan = Planner.plan(scheme, problem.withOptions(Map.of("backtrack", backtrack)));

        Verification settled = Verifier.of(plan).strict(true).verify();
        Verification local = Verifier.of(plan).phase(Phase.LOCAL).verify();
        assertThat(plan.rejected().size()).isBetween(1, plan.demands().size() * 9 / 10);
        assertThat(settled.faults()).isEmpty();
        assertThat(settled.worstUtilization()).isLessThanOrEqualTo(1 + 1e-9);
        assertThat(local.loops()).isZero();
        assertThat(local.blackholes() == 0).isEqualTo(backtrack.equals("0"));
    }

    @Test
    @Tag("slow")
    void theSameHoldsOnInteroute() {
        noCutLosesAnAdmittedDemandOrOverloadsALink("Interoute", "backtracking", "2");
    }

    @Test
    void whatTwoCutsLoseIsDeclared() {
        Problem problem = NetworkFiles.of(Needs.data("topologies/repetita/Abilene.graph"))
                .read()
                .problem("links:2,nodes");

        Plan plan = Planner.plan("backtracking", problem);

        assertThat(Verifier.of(plan).verify().passed()).isTrue();
        assertThat(plan.unprotected())
                .isNotEmpty()
                .allMatch(
                        entry -> plan.scenarios().get(entry.scenario()).links().size() > 1);
    }
}
