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
 * Two runs side by side.
 *
 * @param benchmarks those that both runs hold
 * @param warnings what could not be compared
 * @param passed whether nothing is slower, and nothing allocates more
 */
public record RunComparison(double tolerance, List<BenchmarkChange> benchmarks, List<String> warnings, boolean passed) {
    /**
     * Compares two files, letting pass a change in time of the given fraction.
     *
     * @throws InputException if they share no benchmark, or were measured on different platforms
     */
    public static RunComparison of(Path baseFile, Path newFile, double tolerance) {
        List<Measurement> baseResults = ResultFile.read(baseFile);
        Map<String, Measurement> unmatched = new LinkedHashMap<>();
        ResultFile.read(newFile).forEach(result -> unmatched.put(result.name(), result));
        List<BenchmarkChange> changes = new ArrayList<>();
        Set<String> warnings = new LinkedHashSet<>();
        for (Measurement base : baseResults) {
            Measurement next = unmatched.remove(base.name());
            if (next == null) {
                warnings.add("Only in " + baseFile + ": " + base.name());
                continue;
            }
            base.platform().difference(next.platform()).ifPresent(difference -> {
                throw new InputException(
                        baseFile + " and " + newFile + " cannot be compared, since " + difference,
                        "Measure both builds on one machine, with one JDK and the same flags");
            });
            warnings.addAll(gaps(base, baseFile));
            warnings.addAll(gaps(next, newFile));
            changes.add(BenchmarkChange.of(base, next, tolerance));
        }
        if (changes.isEmpty()) {
            throw new InputException(
                    baseFile + " and " + newFile + " share no benchmark",
                    "Run the same suites with the same parameters, mode and threads for both");
        }
        unmatched.keySet().forEach(name -> warnings.add("Only in " + newFile + ": " + name));
        return new RunComparison(
                tolerance, changes, List.copyOf(warnings), changes.stream().noneMatch(BenchmarkChange::regressed));
    }

    private static List<String> gaps(Measurement result, Path file) {
        List<String> gaps = new ArrayList<>();
        if (result.platform().cpu() == null) {
            gaps.add(file + " does not name its CPU, so that is not checked.");
        }
        if (result.bytesPerOperation() == null) {
            gaps.add(file + " has results without the gc profiler, whose allocation is not checked.");
        }
        if (result.forkNs().size() < 2) {
            gaps.add(file + " has results of a single fork, which give no interval. Use -f 3 or more.");
        }
        return gaps;
    }
}
