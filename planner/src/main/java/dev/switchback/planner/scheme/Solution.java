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

/** A scheme's routing, and what the scheme has to say about it. Not thread-safe. */
public final class Solution {
    private final Routing routing;
    private final Map<String, Object> figures = new LinkedHashMap<>();
    private final List<String> assumptions = new ArrayList<>();
    private final Map<Integer, Map<String, Set<Integer>>> unprotected = new TreeMap<>();
    private final List<Rejection> rejected = new ArrayList<>();

    /** A solution that needed no solver, until {@link #solverStatus} says otherwise. */
    public Solution(Routing routing) {
        this.routing = routing;
        figures.put("solver_status", "not_needed");
    }

    /** How the solver ended: {@code optimal}, {@code feasible} or {@code time_limit}. */
    public Solution solverStatus(String status) {
        return report("solver_status", status);
    }

    /** Adds a figure under its JSON key: a finite number, a string, a boolean, or a list or map of them. */
    public Solution report(String key, Object value) {
        figures.put(key, value);
        return this;
    }

    /** Records something that the scheme had to assume, as a sentence. */
    public Solution assume(String sentence) {
        assumptions.add(sentence);
        return this;
    }

    /** Declares that a demand may be lost in a scenario although it has a path, both by their place in the problem. */
    public Solution leaveUnprotected(int scenario, int demand, String reason) {
        unprotected
                .computeIfAbsent(scenario, unused -> new TreeMap<>())
                .computeIfAbsent(reason, unused -> new TreeSet<>())
                .add(demand);
        return this;
    }

    /** Declares that a demand was not admitted. */
    public Solution reject(int demand, String reason) {
        rejected.add(new Rejection(demand, reason));
        return this;
    }

    /** The plan that this solution to a problem amounts to. A scheme calls it only to verify a draft. */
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
