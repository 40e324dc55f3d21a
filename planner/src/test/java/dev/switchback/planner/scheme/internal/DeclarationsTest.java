package dev.switchback.planner.scheme.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.control.plan.Plan;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.verify.Phase;
import dev.switchback.planner.verify.Verifier;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** The schemes reason about their own losses; the verifier walks their tables. The two must agree. */
class DeclarationsTest {
    private static final String EVERYTHING = "links:2,nodes:2,risks";
    private static final List<String> BASES = List.of("shortest", "all-shortest", "expanded");

    @Property(tries = 25, seed = "1", shrinking = ShrinkingMode.OFF)
    void standardSchemesDeclareExactlyWhatTheyLose(@ForAll long seed, @ForAll boolean symmetric, @ForAll boolean node) {
        Problem problem = Nets.allPairs(Nets.random(seed, 3, symmetric), EVERYTHING);
        for (String scheme : List.of("facility", "one-to-one", "lfa", "remote-lfa", "ti-lfa")) {
            Plans.assertDeclaresExactlyWhatItLoses(Plans.plan(scheme, problem, "protect", node ? "node" : "link"));
        }
    }

    @Property(tries = 20, seed = "2", shrinking = ShrinkingMode.OFF)
    void onlyEdgeBypassLosesAnythingUnderSeveralFailures(@ForAll long seed, @ForAll boolean symmetric) {
        Problem problem = Nets.allPairs(Nets.random(seed, 3, symmetric), EVERYTHING);
        String base = BASES.get(Math.floorMod(seed, 3));
        for (String scheme : List.of("rbpc-source", "rbpc-end-route", "rbpc-hybrid", "rbpc-edge-bypass")) {
            Plan plan = Plans.plan(scheme, problem, "base", base);
            Plans.assertDeclaresExactlyWhatItLoses(plan);
            assertThat(plan.unprotected()).allMatch(entry -> entry.reason().startsWith("an edge bypass must reach"));
        }
    }

    @Property(tries = 40, seed = "3", shrinking = ShrinkingMode.OFF)
    void localRepairCoversEverySingleCutAtOnce(@ForAll long seed, @ForAll boolean symmetric, @ForAll boolean node) {
        Problem problem = Nets.allPairs(Nets.random(seed, 4, symmetric), "links");
        for (String scheme : List.of("facility", "one-to-one", "ti-lfa")) {
            assertLosesNothing(Plans.plan(scheme, problem, "protect", node ? "node" : "link"));
        }
        for (String scheme : List.of("rbpc-end-route", "rbpc-edge-bypass", "rbpc-hybrid")) {
            assertLosesNothing(Plans.plan(scheme, problem, "base", BASES.get(Math.floorMod(seed, 3))));
        }
    }

    @Property(tries = 40, seed = "4", shrinking = ShrinkingMode.OFF)
    void nodeProtectionCoversEveryDeadRouter(@ForAll long seed, @ForAll boolean symmetric) {
        Problem problem = Nets.allPairs(Nets.random(seed, 4, symmetric), "links,nodes");
        for (String scheme : List.of("facility", "one-to-one", "ti-lfa")) {
            assertLosesNothing(Plans.plan(scheme, problem, "protect", "node"));
        }
    }

    private static void assertLosesNothing(Plan plan) {
        assertThat(plan.unprotected()).as(plan.origin().scheme()).isEmpty();
        assertThat(Verifier.of(plan).phase(Phase.LOCAL).verify().faults())
                .as(plan.origin().scheme())
                .isEmpty();
    }
}
