package dev.switchback.testbed.measure;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;

/**
 * How the flows that were hit come back: for each length of outage, how many had it. Immutable.
 *
 * @param steps by rising outage
 * @param unrecoveredFlows the flows that have a path and never came back
 */
public record ConvergenceCurve(List<Step> steps, long unrecoveredFlows) {
    /** Copies the list. */
    public ConvergenceCurve {
        steps = List.copyOf(steps);
    }

    /** So many flows were out for this many milliseconds. */
    public record Step(double outageMs, long flows) {}

    /** Returns the curve of all the flows of some curves. */
    public static ConvergenceCurve ofAll(List<ConvergenceCurve> curves) {
        Map<Double, Long> counts = new TreeMap<>();
        curves.forEach(curve -> curve.steps.forEach(step -> counts.merge(step.outageMs, step.flows, Long::sum)));
        return new ConvergenceCurve(
                counts.entrySet().stream()
                        .map(count -> new Step(count.getKey(), count.getValue()))
                        .toList(),
                curves.stream().mapToLong(ConvergenceCurve::unrecoveredFlows).sum());
    }

    /** How many flows were hit, the unrecovered ones included. */
    public long flows() {
        return unrecoveredFlows + steps.stream().mapToLong(Step::flows).sum();
    }

    /**
     * Returns the shortest outage, in milliseconds, within which a share of the flows that were hit came back. It is 0 if
     * none was hit, and empty if that share never came back.
     *
     * @param percent from 1 to 100
     * @throws IllegalArgumentException if it is out of range
     */
    public OptionalDouble percentileMs(int percent) {
        if (percent < 1 || percent > 100) {
            throw new IllegalArgumentException("a percentile cannot be " + percent);
        }
        long wanted = (flows() * percent + 99) / 100;
        for (Step step : steps) {
            wanted -= step.flows;
            if (wanted <= 0) {
                return OptionalDouble.of(step.outageMs);
            }
        }
        return wanted == 0 ? OptionalDouble.of(0) : OptionalDouble.empty();
    }
}
