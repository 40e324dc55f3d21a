package dev.switchback.testbed.cli;

import dev.switchback.testbed.emulation.Emulation;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.internal.meter.Summaries;
import dev.switchback.testbed.measure.OutageParts;
import dev.switchback.testbed.sweep.ScenarioResult;
import dev.switchback.testbed.sweep.Sweep;
import dev.switchback.testbed.sweep.SweepResult;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options and the JSON keys that {@code sweep} and {@code compare} share. */
final class SweepOptions {
    @Option(
            names = "--manner",
            paramLabel = "HOW",
            description = "How each scenario's links fail: silent (the default), oneway, los or loss=5%%.")
    String manner = "silent";

    @Option(
            names = "--fail-at",
            paramLabel = "T",
            converter = Quantities.TimeNs.class,
            description = "When each scenario's links fail. Default: once every flow has delivered a probe.")
    long failAtNs = Fault.ONCE_WARM;

    @Option(
            names = "--repair-at",
            paramLabel = "T",
            converter = Quantities.TimeNs.class,
            description = "When each scenario's links are repaired. Default: never.")
    @Nullable
    Long repairAtNs;

    @Option(names = "--jobs", paramLabel = "N", description = "Scenarios to run at once. Default: one for each core.")
    @Nullable
    Integer jobs;

    /** The worst outage is null, rather than 0, while nothing is done. */
    record Json(
            int scenarios,
            int done,
            @Nullable Double worstOutageMs,
            @Nullable String worstScenario,
            @Nullable OutageParts outageParts,
            long unrecoveredDemands,
            long unrecoveredScenarios,
            long partitionedScenarios,
            @Nullable Double worstReversionMs,
            long microloopPackets,
            @Nullable String digest,
            List<String> assumptions,
            List<String> warnings) {
        static Json of(SweepResult result) {
            return new Json(
                    result.scenarios(),
                    result.done(),
                    result.done() == 0 ? null : result.worstOutageMs(),
                    result.worst().map(ScenarioResult::scenario).orElse(null),
                    result.worst().map(ScenarioResult::outageParts).orElse(null),
                    result.unrecoveredDemands(),
                    result.rows().stream()
                            .filter(row -> row.summary().unrecoveredDemands() > 0)
                            .count(),
                    result.partitionedScenarios(),
                    Summaries.highest(
                            result.rows().stream().map(row -> row.summary().worstReversionMs())),
                    result.microloopPackets(),
                    result.digest().orElse(null),
                    result.assumptions(),
                    result.warnings());
        }
    }

    Sweep sweep(Emulation base) {
        Sweep sweep = Sweep.of(base).manner(manner).failAtNs(failAtNs);
        if (jobs != null) {
            sweep.jobs(jobs);
        }
        return repairAtNs == null ? sweep : sweep.repairAtNs(repairAtNs);
    }
}
