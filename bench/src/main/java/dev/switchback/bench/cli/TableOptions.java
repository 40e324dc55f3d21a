package dev.switchback.bench.cli;

import dev.switchback.bench.workload.PrefixTable;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose the full routing table. */
final class TableOptions {
    @Option(
            names = "--prefixes",
            paramLabel = "FILE",
            description = "The full table, a prefix at the start of each line. Default: prefixes/ipasn6_20151101.dat.gz"
                    + " under $DATA, or else a synthetic table of the same size and lengths.")
    @Nullable
    Path file;

    @Option(names = "--seed", paramLabel = "N", description = "The seed of all that is random. Default: 1.")
    long seed = 1;

    /** The table's file. Having none earns a warning. */
    @Nullable
    Path find(BenchOutput printer) {
        Path found = file != null ? file : PrefixTable.publicFile().orElse(null);
        if (found == null) {
            printer.note("warning: the full table is synthetic. Give a real one with --prefixes.");
        }
        return found;
    }
}
