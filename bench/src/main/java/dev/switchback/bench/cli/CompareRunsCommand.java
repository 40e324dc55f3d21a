package dev.switchback.bench.cli;

import com.google.auto.service.AutoService;
import dev.switchback.bench.compare.GateSettings;
import dev.switchback.bench.compare.Percentiles;
import dev.switchback.bench.compare.RunComparison;
import dev.switchback.bench.compare.RunComparison.SavedRun;
import dev.switchback.bench.compare.TimeBudget;
import dev.switchback.bench.report.BenchPage;
import dev.switchback.bench.report.ResultTables;
import dev.switchback.control.internal.text.Units;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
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

    @Mixin
    BenchReportOption report;

    @Mixin
    BenchOutput printer;

    @Override
    public Integer call() throws IOException {
        GateSettings gate = new GateSettings(
                Units.fraction(tolerance),
                tailTolerance == null ? Units.fraction(tolerance) : tailTolerance(tailTolerance),
                percentiles.stream().map(Percentiles::parse).distinct().toList(),
                budgets.stream().map(TimeBudget::parse).toList(),
                strict);
        SavedRun baseRun = SavedRun.read(base);
        SavedRun newRun = SavedRun.read(next);
        RunComparison comparison = RunComparison.of(baseRun, newRun, gate);
        comparison.warnings().forEach(warning -> printer.note("warning: " + warning));
        printer.print(comparison, out -> print(comparison, out));
        report.write(() -> BenchPage.of(baseRun, newRun, gate, comparison), printer);
        return comparison.passed() ? DONE : FAULT_FOUND;
    }

    /** A tail may be allowed to grow manyfold, so a bare 50 is not taken for 5,000%. */
    private static double tailTolerance(String text) {
        return text.strip().endsWith("%") ? Units.ratio(text) : Units.fraction(text);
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
