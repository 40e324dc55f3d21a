package dev.switchback.planner.failure;

import dev.switchback.control.internal.csv.Limits;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Scenario;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Gathers scenarios, one for each set of dead links, and shares out the weight among them. */
final class ScenarioSet {
    private static final double USUAL_INTACT_SHARE = 0.5;

    private final Map<Key, Scenario> byLinks = new LinkedHashMap<>();
    private @Nullable Double intactWeight;
    private double reservedScenarios;
    private double reservedLinks;

    /** A list's own hash is the same for many pairs of small numbers, which would make pairs of links quadratic. */
    private record Key(List<Integer> links, List<Scenario.Member> members) {
        @Override
        public int hashCode() {
            int hash = members.hashCode();
            for (int link : links) {
                hash = (hash + link + 1) * 0x9e3779b1;
            }
            return hash;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Key that && links.equals(that.links) && members.equals(that.members);
        }
    }

    /** Refuses scenarios that would not fit, before they are built. */
    void reserve(String what, double scenarios, double links) {
        reservedScenarios += scenarios;
        reservedLinks += links;
        if (reservedScenarios > Limits.SCENARIOS || reservedLinks > Limits.SCENARIO_LINKS) {
            throw new InputException(
                    String.format(
                            Locale.ROOT,
                            "%s makes %,.0f scenarios with %,.0f dead links in all; the limits are %,d and %,d",
                            what,
                            reservedScenarios,
                            reservedLinks,
                            Limits.SCENARIOS,
                            Limits.SCENARIO_LINKS),
                    "Fail fewer things at a time, or list the scenarios that matter in a file");
        }
    }

    /** Adds a scenario that weighs no more for being reached twice. */
    void add(Scenario scenario) {
        merge(scenario, Math::max);
    }

    /** Adds a scenario that a user has weighed: the weights of equal ones add up. */
    void addWeighed(Scenario scenario) {
        merge(scenario, Double::sum);
    }

    /** Weighs the intact network on the same scale as the rest, instead of giving it half. */
    void weighIntact(double weight) {
        intactWeight = weight + Objects.requireNonNullElse(intactWeight, 0.0);
    }

    List<Scenario> weighted() {
        double sum = byLinks.values().stream().mapToDouble(Scenario::weight).sum();
        double intactShare = intactWeight == null ? USUAL_INTACT_SHARE : intactWeight / (intactWeight + sum);
        List<Scenario> all = new ArrayList<>();
        all.add(new Scenario(Scenarios.INTACT, sum == 0 ? 1 : intactShare, List.of(), List.of()));
        // Each is let go as its copy is made, so that the largest lists are never held twice.
        for (Iterator<Scenario> rest = byLinks.values().iterator(); rest.hasNext(); rest.remove()) {
            Scenario scenario = rest.next();
            all.add(withWeight(scenario, sum == 0 ? 0 : (1 - intactShare) * scenario.weight() / sum));
        }
        return List.copyOf(all);
    }

    private void merge(Scenario scenario, java.util.function.DoubleBinaryOperator weights) {
        if (!scenario.links().isEmpty() || !scenario.members().isEmpty()) {
            byLinks.merge(
                    new Key(scenario.links(), scenario.members()),
                    scenario,
                    (first, second) -> withWeight(
                            second.nodes().size() < first.nodes().size() ? second : first,
                            weights.applyAsDouble(first.weight(), second.weight())));
        }
    }

    private static Scenario withWeight(Scenario scenario, double weight) {
        return scenario.named(scenario.name(), weight);
    }
}
