package dev.switchback.planner.scheme;

import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.Rejection;
import dev.switchback.control.plan.Unprotected;
import dev.switchback.planner.label.Routing;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * A scheme's routing, with its figures and the losses that it declares. Each method that adds something returns this
 * solution, so that calls can be chained. Not thread-safe.
 */
public final class Solution {
    private final Routing routing;
    private final Map<String, Object> figures = new LinkedHashMap<>();
    private final List<String> assumptions = new ArrayList<>();
    private final Map<Integer, Map<String, Set<Integer>>> unprotected = new TreeMap<>();
    private final List<Rejection> rejected = new ArrayList<>();

    /** Makes a solution whose {@linkplain #solverStatus solver status} is {@code not_needed}. */
    public Solution(Routing routing) {
        this.routing = routing;
        figures.put("solver_status", "not_needed");
    }

    /**
     * Records how the solver ended.
     *
     * @param status {@code optimal}, {@code feasible} or {@code time_limit}
     */
    public Solution solverStatus(String status) {
        return report("solver_status", status);
    }

    /**
     * Adds a figure to the plan, or replaces one.
     *
     * @param key its JSON key, in snake case
     * @param value a finite number, a string, a boolean, or a list or map of those
     */
    public Solution report(String key, Object value) {
        figures.put(key, value);
        return this;
    }

    /** Records something that the scheme had to assume, as a sentence. */
    public Solution assume(String sentence) {
        assumptions.add(sentence);
        return this;
    }

    /**
     * Declares that a demand may be lost in a scenario although it has a path.
     *
     * @param scenario an index into the problem's scenarios
     * @param demand an index into the problem's demands
     * @param reason why, in words for the user
     */
    public Solution leaveUnprotected(int scenario, int demand, String reason) {
        unprotected
                .computeIfAbsent(scenario, unused -> new TreeMap<>())
                .computeIfAbsent(reason, unused -> new TreeSet<>())
                .add(demand);
        return this;
    }

    /**
     * Declares that a demand was not admitted.
     *
     * @param demand an index into the problem's demands
     * @param reason why, in words for the user
     */
    public Solution reject(int demand, String reason) {
        rejected.add(new Rejection(demand, reason));
        return this;
    }

    /**
     * Builds the tables and returns the plan. The planner does this itself, so a scheme calls it only to verify a
     * draft.
     *
     * @param scheme the name to record in the plan
     * @param problem the problem that was solved
     */
    public Plan toPlan(String scheme, Problem problem) {
        List<Unprotected> declared = new ArrayList<>();
        unprotected.forEach((scenario, byReason) -> byReason.forEach(
                (reason, demands) -> declared.add(new Unprotected(scenario, List.copyOf(demands), reason))));
        List<String> assumed = Stream.concat(problem.assumptions().stream(), assumptions.stream())
                .toList();
        return new Plan(
                new Plan.Origin(scheme, problem.options().values(), figures, assumed),
                routing.network(),
                problem.demands(),
                problem.scenarios(),
                declared,
                rejected,
                routing.tables());
    }
}
