package dev.switchback.bench.cli;

import dev.switchback.bench.compare.GateSettings;
import dev.switchback.bench.compare.Percentiles;
import dev.switchback.bench.compare.TimeBudget;
import dev.switchback.control.internal.text.Units;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say what a new run is held to. */
final class GateOptions {
    @Option(names = "--tolerance", paramLabel = "X", description = "The change that counts as the same. Default: 5%%.")
    String tolerance = "5%";

    @Option(
            names = "--percentile",
            paramLabel = "P",
            split = ",",
            description = "Gate these percentiles of each distribution as well as its median, as in 99,99.9.")
    List<String> percentiles = new ArrayList<>();

    @Option(
            names = "--tail-tolerance",
            paramLabel = "X",
            description = "The change in a percentile that counts as the same, as in 200%%. Default: --tolerance.")
    @Nullable
    String tailTolerance;

    @Option(
            names = "--budget",
            paramLabel = "SUITE[:P]=TIME",
            description = "Exit 1 if a new time, or a percentile of it, is longer, as in Failover:99=5us. May repeat.")
    List<String> budgets = new ArrayList<>();

    @Option(names = "--strict", description = "Exit 1 if a benchmark is missing or inconclusive.")
    boolean strict;

    GateSettings settings() {
        return new GateSettings(
                Units.fraction(tolerance),
                tailTolerance == null ? Units.fraction(tolerance) : tailTolerance(tailTolerance),
                percentiles.stream().map(Percentiles::parse).distinct().toList(),
                budgets.stream().map(TimeBudget::parse).toList(),
                strict);
    }

    /** A tail may be allowed to grow manyfold, so a bare 50 is not taken for 5,000%. */
    private static double tailTolerance(String text) {
        return text.strip().endsWith("%") ? Units.ratio(text) : Units.fraction(text);
    }
}
