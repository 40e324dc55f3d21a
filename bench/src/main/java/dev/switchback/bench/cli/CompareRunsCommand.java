package dev.switchback.bench.cli;

import com.google.auto.service.AutoService;
import dev.switchback.bench.compare.GateSettings;
import dev.switchback.bench.compare.RunComparison;
import dev.switchback.bench.compare.RunComparison.SavedRun;
import dev.switchback.bench.report.BenchPage;
import dev.switchback.bench.report.ResultTables;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code bench compare}. */
@AutoService(BenchCommand.class)
@Command(
        name = "compare",
        description =
                "Says for each benchmark of two JMH result files whether it is the same, faster, slower or"
                        + " inconclusive. Exits 1 on slower, on new allocation or over a budget, and 2 if the JDK, CPU or flags differ.",
        footer = {
            "%nExample:",
            "  switchback bench Throughput -f 5 -rf json -rff new.json",
            "  switchback bench compare base.json new.json --tolerance 10%%",
            "  switchback bench compare base.json new.json --percentile 99,99.9 --budget Failover:99=5us --strict"
        })
public final class CompareRunsCommand implements BenchCommand {
    @Parameters(index = "0", paramLabel = "BASE.json", description = "The results before the change.")
    Path base;

    @Parameters(index = "1", paramLabel = "NEW.json", description = "The results after it.")
    Path next;

    @Mixin
    GateOptions options;

    @Mixin
    BenchReportOption report;

    @Mixin
    BenchOutput printer;

    @Override
    public Integer call() throws IOException {
        GateSettings gate = options.settings();
        SavedRun baseRun = SavedRun.read(base);
        SavedRun newRun = SavedRun.read(next);
        RunComparison comparison = RunComparison.of(baseRun, newRun, gate);
        comparison.warnings().forEach(warning -> printer.note("warning: " + warning));
        printer.print(comparison, out -> print(comparison, out));
        report.write(() -> BenchPage.of(baseRun, newRun, gate, comparison), printer);
        return comparison.passed() ? DONE : FAULT_FOUND;
    }

    private static void print(RunComparison comparison, PrintWriter out) {
        out.println(ResultTables.changes(comparison) + "\n");
        if (!comparison.budgets().isEmpty()) {
            out.println(ResultTables.budgets(comparison) + "\n");
        }
        comparison.doubts().forEach(out::println);
        comparison.reasons().forEach(out::println);
        if (!comparison.passed()) {
            out.println("Failed.");
        } else if (comparison.doubts().isEmpty()) {
            out.println("Passed.");
        } else {
            out.println("Undecided: no gate failed, but a slowdown is not ruled out.");
        }
    }
}
