package dev.switchback.bench.cli;

import com.google.auto.service.AutoService;
import dev.switchback.bench.compare.RunComparison;
import dev.switchback.bench.report.ResultTables;
import dev.switchback.control.internal.text.Units;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code bench compare}. */
@AutoService(BenchCommand.class)
@Command(
        name = "compare",
        description = "Says for each benchmark of two JMH result files whether it is the same, faster, slower or"
                + " inconclusive. Exits 1 on slower or on new allocation, and 2 if the JDK, CPU or flags differ.",
        footer = {
            "%nExample:",
            "  switchback bench Throughput -f 5 -rf json -rff new.json",
            "  switchback bench compare base.json new.json --tolerance 10%%"
        })
public final class CompareRunsCommand implements BenchCommand {
    @Parameters(index = "0", paramLabel = "BASE.json", description = "The results before the change.")
    Path base;

    @Parameters(index = "1", paramLabel = "NEW.json", description = "The results after it.")
    Path next;

    @Option(names = "--tolerance", paramLabel = "X", description = "The change that counts as the same. Default: 5%%.")
    String tolerance = "5%";

    @Mixin
    BenchOutput printer;

    @Override
    public Integer call() throws IOException {
        RunComparison comparison = RunComparison.of(base, next, Units.fraction(tolerance));
        comparison.warnings().forEach(warning -> printer.note("warning: " + warning));
        printer.print(comparison, ResultTables.changes(comparison) + "\n\n" + summary(comparison));
        return comparison.passed() ? DONE : FAULT_FOUND;
    }

    private static String summary(RunComparison comparison) {
        long open = comparison.benchmarks().stream()
                .filter(change -> change.verdict().equals("inconclusive"))
                .count();
        if (!comparison.passed()) {
            return "Failed.";
        }
        return open == 0
                ? "Passed."
                : "Passed, but " + open + " of " + comparison.benchmarks().size()
                        + " inconclusive, which may hide a slowdown. Measure with more forks, such as -f 10.";
    }
}
