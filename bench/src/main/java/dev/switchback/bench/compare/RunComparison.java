package dev.switchback.bench.compare;

import dev.switchback.control.plan.InputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Two runs side by side, and what the gate makes of them.
 *
 * @param benchmarks those that both runs hold
 * @param warnings what could not be compared
 * @param passed whether there is no reason to fail
 * @param missing the benchmarks of the base that the new run lacks
 * @param reasons why the gate fails, a sentence each
 * @param doubts what does not fail the gate, but may hide a slowdown, a sentence each
 */
public record RunComparison(
        double tolerance,
        List<BenchmarkChange> benchmarks,
        List<String> warnings,
        boolean passed,
        List<String> missing,
        List<TimeBudget.Check> budgets,
        List<String> reasons,
        List<String> doubts) {

    /** A file with the results that it holds. */
    public record SavedRun(Path file, List<Measurement> results) {
        /** Reads a file of JMH's. */
        public static SavedRun read(Path file) {
            return new SavedRun(file, ResultFile.read(file));
        }
    }

    /**
     * Holds a new run against a base.
     *
     * @throws InputException if they share no benchmark, or were measured on different platforms
     */
    public static RunComparison of(SavedRun baseRun, SavedRun newRun, GateSettings gate) {
        Map<String, Measurement> unmatched = new LinkedHashMap<>();
        newRun.results.forEach(result -> unmatched.put(result.name(), result));
        List<BenchmarkChange> changes = new ArrayList<>();
        List<String> missing = new ArrayList<>();
        Set<String> warnings = new LinkedHashSet<>();
        GateReasons reasons = new GateReasons(gate);
        for (Measurement base : baseRun.results) {
            Measurement next = unmatched.remove(base.name());
            if (next == null) {
                warnings.add("Only in " + baseRun.file + ": " + base.name());
                missing.add(base.name());
                continue;
            }
            base.platform().difference(next.platform()).ifPresent(difference -> {
                throw new InputException(
                        baseRun.file + " and " + newRun.file + " cannot be compared, since " + difference,
                        "Measure both builds on one machine, with one JDK and the same flags");
            });
            warnings.addAll(gaps(base, baseRun.file));
            warnings.addAll(gaps(next, newRun.file));
            BenchmarkChange change = BenchmarkChange.of(base, next, gate);
            changes.add(change);
            reasons.add(change, !next.forks().isEmpty());
        }
        if (changes.isEmpty()) {
            throw new InputException(
                    baseRun.file + " and " + newRun.file + " share no benchmark",
                    "Run the same suites with the same parameters, mode and threads for both");
        }
        unmatched.keySet().forEach(name -> warnings.add("Only in " + newRun.file + ": " + name));
        List<TimeBudget.Check> budgets = gate.budgets().stream()
                .flatMap(budget -> budget.check(newRun.results).stream())
                .toList();
        reasons.finish(missing, budgets);
        return new RunComparison(
                gate.tolerance(),
                changes,
                List.copyOf(warnings),
                reasons.failures.isEmpty(),
                missing,
                budgets,
                reasons.failures,
                reasons.doubts);
    }

    private static List<String> gaps(Measurement result, Path file) {
        List<String> gaps = new ArrayList<>();
        result.warning().ifPresent(warning -> gaps.add(file + ": " + warning));
        if (result.platform().cpu() == null) {
            gaps.add(file + " does not name its CPU, so that is not checked.");
        }
        if (result.bytesPerOperation() == null) {
            gaps.add(file + " has results without the gc profiler, whose allocation is not checked.");
        }
        if (result.forkNs().size() < 2) {
            gaps.add(file + " has results of a single fork, which give no interval. Use -f 3 or more.");
        }
        if (!result.forks().isEmpty() && !result.everyEvent()) {
            gaps.add(file + " has results that JMH sampled. It skips quick invocations, so their tails may be biased.");
        }
        return gaps;
    }
}
