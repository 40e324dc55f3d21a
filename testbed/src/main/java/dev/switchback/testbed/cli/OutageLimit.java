package dev.switchback.testbed.cli;

import dev.switchback.control.internal.text.Units;
import dev.switchback.testbed.measure.Summary;
import dev.switchback.testbed.sweep.SweepResult;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --max-outage} option. */
final class OutageLimit {
    @Option(
            names = "--max-outage",
            paramLabel = "T",
            converter = Quantities.TimeNs.class,
            description = "Exit 1 if an outage is longer, as in 50ms, or a demand that has a path does not recover.")
    @Nullable
    Long limitNs;

    /**
     * The exit status.
     *
     * @param obstacle why the check cannot be made, or null if it can
     * @param recoversWithin tests whether everything recovered within some milliseconds
     */
    int judge(@Nullable String obstacle, DoublePredicate recoversWithin, Output output) {
        if (limitNs == null || (obstacle == null && recoversWithin.test(limitNs / 1e6))) {
            return Subcommand.DONE;
        }
        output.note(
                obstacle != null
                        ? "switchback: --max-outage could not be checked, because " + obstacle + "."
                        : "switchback: not every demand with a path recovered within " + Units.show(limitNs / 1e6)
                                + " ms.");
        return Subcommand.FAULT_FOUND;
    }

    int judge(Summary summary, Output output) {
        return judge(summary.flows() == 0 ? "no demand was sent" : null, summary::recoversWithin, output);
    }

    /** A shard is judged on the scenarios that its folder holds. */
    int judge(SweepResult sweep, Output output) {
        return judge(sentTraffic(sweep) ? null : "no demand was sent", sweep::recoversWithin, output);
    }

    static boolean sentTraffic(SweepResult sweep) {
        return sweep.rows().stream().anyMatch(row -> row.summary().flows() > 0);
    }
}
