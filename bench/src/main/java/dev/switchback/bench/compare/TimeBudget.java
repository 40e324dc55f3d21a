package dev.switchback.bench.compare;

import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.InputException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An absolute limit on the time of some benchmarks.
 *
 * @param words a suite, or a suite and its method, and then any parameters as {@code name=value}
 * @param percentile null for the mean, or for a distribution its median
 */
public record TimeBudget(
        String text, List<String> words, @Nullable Double percentile, double limitNs) {
    private static final Pattern FORM =
            Pattern.compile("(\\S.*?)(?::(p?[\\d.]+%?|max))?\\s*=\\s*(\\d{1,15}(?:\\.\\d{1,9})?)\\s*(\\p{L}{1,4})");

    /**
     * How one benchmark stands against a budget.
     *
     * @param benchmark null if the run has none that the budget names
     * @param ns null if the figure could not be had
     */
    public record Check(
            String budget,
            @Nullable String benchmark,
            @Nullable Double percentile,
            double limitNs,
            @Nullable Double ns,
            boolean met) {}

    /** Reads {@code Failover:99=5us} or {@code Throughput.forward operation=mix=30ns}. */
    public static TimeBudget parse(String text) {
        Matcher parts = FORM.matcher(text.strip());
        if (!parts.matches()) {
            throw new InputException(
                    Spelling.quote(text) + " is not a budget",
                    "Write a suite, perhaps a percentile, and a time with its unit, as in Failover:99=5us");
        }
        return new TimeBudget(
                text,
                List.of(parts.group(1).strip().split("\\s+", -1)),
                parts.group(2) == null ? null : Percentiles.parse(parts.group(2)),
                Double.parseDouble(parts.group(3)) * Units.timeNs("1" + parts.group(4)));
    }

    /** A check for each benchmark that it names, or one that is not met if it names none. */
    List<Check> check(List<Measurement> results) {
        List<Check> checks = results.stream()
                .filter(this::names)
                .map(result -> {
                    Double ns = timeOf(result);
                    return new Check(text, result.name(), percentile, limitNs, ns, ns != null && ns <= limitNs);
                })
                .toList();
        return checks.isEmpty() ? List.of(new Check(text, null, percentile, limitNs, null, false)) : checks;
    }

    private @Nullable Double timeOf(Measurement result) {
        if (percentile == null && result.forks().isEmpty()) {
            return result.meanNs();
        }
        return result.percentileNs(percentile == null ? 50 : percentile);
    }

    private boolean names(Measurement result) {
        List<String> own = List.of(result.name().split(" ", -1));
        return (result.benchmark() + ".").startsWith(words.get(0) + ".")
                && own.containsAll(words.subList(1, words.size()));
    }
}
