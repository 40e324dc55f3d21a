package dev.switchback.planner.scheme.internal.mrtqos;

import dev.switchback.control.plan.InputException;
import dev.switchback.planner.scheme.SchemeOption;
import dev.switchback.planner.scheme.SchemeOptions;
import java.util.List;
import java.util.Optional;

/**
 * The scheme's options. A bound that was not given is {@link Integer#MAX_VALUE} or infinite.
 *
 * @param qosDelayMs the delay that the sampled rates hold a backup to
 */
record MrtQosOptions(
        int maxPaths,
        int candidates,
        int maxHops,
        double maxDelayMs,
        boolean exact,
        double linkProbability,
        double qosDelayMs,
        int samples) {
    static final List<SchemeOption> OPTIONS = List.of(
            new SchemeOption("max-paths", "N", "The most backups for each direction of a link (4)."),
            new SchemeOption("candidates", "K", "Choose each backup among the K shortest (5)."),
            new SchemeOption("max-hops", "H", "The most hops of a backup (no bound)."),
            new SchemeOption("max-delay", "T", "The longest delay of a backup, as in 50ms (no bound)."),
            new SchemeOption(
                    "exact", "", "Solve the integer program and report the heuristic's gap; for small networks."),
            new SchemeOption("link-probability", "P", "How likely each link is to fail on its own (0.05%)."),
            new SchemeOption("qos-delay", "T", "The delay that the sampled rates ask of a backup (--max-delay)."),
            new SchemeOption("samples", "N", "How many failures are drawn for the rates (10000)."));

    private static final double LINK_PROBABILITY = 0.0005;
    private static final int MAX_CANDIDATES = 1000;
    private static final int MAX_SAMPLES = 10_000_000;

    static MrtQosOptions of(SchemeOptions options) {
        double maxDelayMs = delayMs(options, "max-delay").orElse(Double.POSITIVE_INFINITY);
        double linkProbability = options.ratio("link-probability").orElse(LINK_PROBABILITY);
        if (linkProbability >= 1) {
            throw new InputException("--link-probability must be less than 1", "Write it as 0.0005 or 0.05%");
        }
        return new MrtQosOptions(
                options.integer("max-paths", 1).orElse(4),
                count(options, "candidates", 5, MAX_CANDIDATES),
                options.integer("max-hops", 1).orElse(Integer.MAX_VALUE),
                maxDelayMs,
                options.flag("exact"),
                linkProbability,
                delayMs(options, "qos-delay").orElse(maxDelayMs),
                count(options, "samples", 10_000, MAX_SAMPLES));
    }

    private static Optional<Double> delayMs(SchemeOptions options, String name) {
        return options.timeNs(name).map(ns -> ns / 1e6);
    }

    private static int count(SchemeOptions options, String name, int usual, int most) {
        int count = options.integer(name, 1).orElse(usual);
        if (count > most) {
            throw new InputException("--" + name + " cannot be " + count, "Give " + most + " at most");
        }
        return count;
    }
}
