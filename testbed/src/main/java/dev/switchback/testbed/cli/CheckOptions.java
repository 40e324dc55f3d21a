package dev.switchback.testbed.cli;

import dev.switchback.planner.verdict.Judge;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The targets that a walk of the tables can check, and the ways in which every command tells its verdict. */
class CheckOptions extends Conclusion {
    @Option(
            names = "--max-utilization",
            paramLabel = "X",
            converter = Quantities.Utilization.class,
            description = "Exit 1 if a link's load is higher, as in 90%%. Without it, a load above 100%% is a warning.")
    @Nullable
    Double maxUtilization;

    @Option(
            names = "--strict",
            description = "Exit 1 on any loop or black hole in the tables, even a declared, unplanned or stranded one.")
    boolean strict;

    Judge judge() {
        return new Judge(null, maxUtilization, strict);
    }
}
