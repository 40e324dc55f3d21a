package dev.switchback.planner.scheme.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.Scenario;
import dev.switchback.planner.failure.Scenarios;
import dev.switchback.planner.failure.Target;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.Schemes;
import dev.switchback.planner.verify.Phase;
import dev.switchback.planner.verify.Verification;
import dev.switchback.planner.verify.Verifier;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Makes plans, and asks the verifier what their tables do. */
public final class Plans {
    private Plans() {}

    /** Plans with options given as name, value, name, value. */
    public static Plan plan(String scheme, Problem problem, String... options) {
        Map<String, String> values = new HashMap<>();
        for (int i = 0; i < options.length; i += 2) {
            values.put(options[i], options[i + 1]);
        }
        Problem asked = problem.withOptions(values);
        return Schemes.named(scheme).solve(asked).toPlan(scheme, asked);
    }

    public static double figure(Plan plan, String key) {
        return ((Number) Objects.requireNonNull(plan.origin().figures().get(key))).doubleValue();
    }

    /** The scenario in which these targets, such as A:B or node=C, are down. */
    public static Scenario down(Plan plan, String... targets) {
        return Scenarios.of(Arrays.stream(targets)
                .map(target -> Target.parse(plan.network(), target))
                .toList());
    }

    /** The arcs that carry traffic while the targets are down, each as its two ends' names. */
    public static List<String> arcsUsed(Plan plan, Phase phase, String... targets) {
        Network network = plan.network();
        double[] loads = Verifier.of(plan).phase(phase).loadsBps(down(plan, targets));
        return IntStream.range(0, loads.length)
                .filter(arc -> loads[arc] > 0)
                .mapToObj(arc -> network.nodeName(network.from(arc)) + network.nodeName(network.to(arc)))
                .toList();
    }

    /** The weight of the way that each demand of 1 bit/s takes in a scenario, added up. */
    public static double weightTravelled(Verifier verifier, Network network, Scenario scenario) {
        double[] loads = verifier.loadsBps(scenario);
        return IntStream.range(0, loads.length)
                .mapToDouble(arc -> loads[arc] * network.arc(arc).weight())
                .sum();
    }

    /** No planned scenario loops, and each loses the declared demands, no more and no fewer. */
    public static void assertDeclaresExactlyWhatItLoses(Plan plan) {
        Verifier verifier = Verifier.of(plan);
        Verification found = verifier.verify();
        assertThat(found.faults()).as(plan.origin().scheme()).noneMatch(Verification.Fault::fatal);
        assertThat(found.maxStackDepth()).isLessThanOrEqualTo(16);
        List<Set<Integer>> declared = plan.scenarios().stream()
                .<Set<Integer>>map(scenario -> new TreeSet<>())
                .toList();
        plan.unprotected().forEach(entry -> declared.get(entry.scenario()).addAll(entry.demands()));
        assertThat(declared.stream().map(List::copyOf).toList())
                .as(plan.origin().scheme())
                .isEqualTo(verifier.losses());
    }
}
