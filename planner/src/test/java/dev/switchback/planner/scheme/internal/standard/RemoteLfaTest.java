package dev.switchback.planner.scheme.internal.standard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.control.internal.plan.Legs;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.internal.Nets;
import dev.switchback.planner.scheme.internal.Plans;
import dev.switchback.planner.verify.Phase;
import dev.switchback.planner.verify.Verifier;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The ring of RFC 7490, figure 1, in which S protects its link to E. */
class RemoteLfaTest {
    @Test
    void theRfcsRingIsRepairedThroughC() {
        Network ring = Nets.ring("SEDCBA");
        for (String target : List.of("E", "D")) {
            Problem problem = Nets.onePair(ring, "S", target, "links");
            assertThat(Plans.plan("lfa", problem).unprotected()).isNotEmpty();
            Plan plan = Plans.plan("remote-lfa", problem);
            assertThat(plan.unprotected()).isEmpty();
            assertThat(Plans.arcsUsed(plan, Phase.LOCAL, "S:E")).contains("SA", "AB", "BC", "CD");
            Leg repair = plan.router("S")
                    .groups()
                    .get(Legs.groupOf(plan.router("S").fec().get(1).action()))
                    .members()
                    .get(1)
                    .leg();
            assertThat(repair.push()).hasSize(2);
            assertThat(plan.router("C").ilm())
                    .contains(new IlmEntry(repair.push().get(0), new Leg(true, List.of(), Leg.LOOK_UP_AGAIN)));
        }
    }

    /** With a cost of 4 between B and C, the extended P-space is A and B, and the Q-space C and D. */
    @Test
    void aDearLinkLeavesNoPqNode() {
        Problem problem = Nets.onePair(Nets.of("SE ED DC CB4 BA AS"), "S", "E", "links");
        assertThat(Plans.plan("remote-lfa", problem).unprotected()).hasSize(1);
        assertThat(Plans.plan("ti-lfa", problem).unprotected()).isEmpty();
    }

    @Test
    void ringsOfEqualWeightsAreCoveredWhole() {
        for (int size = 3; size <= 9; size++) {
            Plan plan = Plans.plan("remote-lfa", Nets.allPairs(Nets.ring("ABCDEFGHI".substring(0, size)), "links"));
            assertThat(plan.unprotected()).isEmpty();
            assertThat(Verifier.of(plan).phase(Phase.LOCAL).verify().faults()).isEmpty();
        }
    }
}
