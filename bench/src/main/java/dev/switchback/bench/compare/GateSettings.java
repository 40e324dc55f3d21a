package dev.switchback.bench.compare;

import java.util.List;

/**
 * What a new run is held to.
 *
 * @param tolerance the change in a mean or a median that counts as none, as a fraction
 * @param tailTolerance the same for a percentile
 * @param percentiles those that are gated beside the median
 * @param strict whether a benchmark that is missing or inconclusive fails
 */
public record GateSettings(
        double tolerance, double tailTolerance, List<Double> percentiles, List<TimeBudget> budgets, boolean strict) {
    /** Gates only means, medians and allocation. */
    public static GateSettings of(double tolerance) {
        return new GateSettings(tolerance, tolerance, List.of(), List.of(), false);
    }
}
