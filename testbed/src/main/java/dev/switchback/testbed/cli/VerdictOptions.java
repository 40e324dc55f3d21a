package dev.switchback.testbed.cli;

import dev.switchback.planner.verdict.Judge;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The targets of a command that measures outages. */
final class VerdictOptions extends CheckOptions {
    @Option(
            names = "--max-outage",
            paramLabel = "T",
            converter = Quantities.TimeNs.class,
            description = "Exit 1 unless every demand that has a path is carried again within T, as in 50ms.")
    @Nullable
    Long limitNs;

    @Override
    Judge judge() {
        return limitNs == null ? super.judge() : super.judge().withMaxOutageMs(limitNs / 1e6);
    }

    @Override
    boolean alwaysJudges() {
        return judge().hasTarget();
    }
}
