package dev.switchback.planner.verdict;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What the {@link Judge} made of a result. Immutable.
 *
 * @param reasons why the result fails, a sentence each; empty on a pass
 * @param warnings what is wrong although no target forbids it, and what narrows a pass, a sentence each
 * @param cases each scenario with its own reasons, in order. One more, named {@link Finding#WHOLE_RESULT}, is there if
 *     the result fails for a reason that belongs to no scenario
 */
public record Judgement(List<String> reasons, List<String> warnings, List<Case> cases) {
    /** Copies the lists. */
    public Judgement {
        reasons = List.copyOf(reasons);
        warnings = List.copyOf(warnings);
        cases = List.copyOf(cases);
    }

    /**
     * One scenario's part of a verdict.
     *
     * @param reasons why it fails; empty if it passes
     */
    public record Case(String scenario, List<String> reasons) {
        /** Copies the list. */
        public Case {
            reasons = List.copyOf(reasons);
        }
    }

    /**
     * Joins the verdicts on several results, such as the schemes of a comparison. The whole passes if each does.
     *
     * @param byName in the order in which they are to be told; each sentence and case gets its name in front
     */
    public static Judgement ofAll(Map<String, Judgement> byName) {
        List<String> reasons = new ArrayList<>();
        List<String> warnings = new ArrayList<>();
        List<Case> cases = new ArrayList<>();
        byName.forEach((name, verdict) -> {
            verdict.reasons.forEach(reason -> reasons.add(name + ": " + reason));
            verdict.warnings.forEach(warning -> warnings.add(name + ": " + warning));
            verdict.cases.forEach(each ->
                    cases.add(new Case(each.scenario.isEmpty() ? name : name + ": " + each.scenario, each.reasons)));
        });
        return new Judgement(reasons, warnings, cases);
    }

    /** Returns a failure whose first reason is this sentence, which belongs to no scenario. */
    public Judgement failedFor(String reason) {
        List<Case> all = new ArrayList<>(cases);
        all.add(new Case(Finding.WHOLE_RESULT, List.of(reason)));
        return new Judgement(Stream.concat(Stream.of(reason), reasons.stream()).toList(), warnings, all);
    }

    /** Returns a pass that has this verdict's reasons among its warnings. */
    public Judgement asWarnings() {
        return new Judgement(
                List.of(),
                Stream.concat(reasons.stream(), warnings.stream()).toList(),
                cases.stream()
                        .filter(each -> !each.scenario.isEmpty())
                        .map(each -> new Case(each.scenario, List.of()))
                        .toList());
    }

    /** Whether there is no reason to fail. Read the {@link #warnings} too. */
    public boolean passed() {
        return reasons.isEmpty();
    }

    /** The verdict in one line. It is {@code Passed.} only if there is neither a reason nor a warning. */
    public String headline() {
        if (!passed()) {
            return "Failed. " + reasons.get(0);
        }
        return warnings.isEmpty() ? "Passed." : "No check failed, but there is a warning. " + warnings.get(0);
    }
}
