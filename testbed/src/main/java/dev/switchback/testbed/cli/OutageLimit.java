package dev.switchback.testbed.cli;

import dev.switchback.control.internal.text.Units;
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

    /** The exit status, given a test of whether everything recovered within some milliseconds. */
    int judge(DoublePredicate recoversWithin, Output output) {
        if (limitNs == null || recoversWithin.test(limitNs / 1e6)) {
            return Subcommand.DONE;
        }
        output.note("switchback: not every demand with a path recovered within " + Units.show(limitNs / 1e6) + " ms.");
        return Subcommand.FAULT_FOUND;
    }
}
