package dev.switchback.bench.cli;

import dev.switchback.control.internal.io.AtomicFiles;
import dev.switchback.testbed.internal.page.HtmlPage;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --report} option of the benchmarks. */
final class BenchReportOption {
    private @Nullable Path file;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Write a report: one HTML file that works offline.")
    void ask(Path named) {
        HtmlPage.checkReplaceable(named);
        file = named;
    }

    void write(Supplier<String> page, BenchOutput output) {
        if (file != null) {
            AtomicFiles.write(file, page.get());
            output.note("Wrote the report to " + file + ".");
        }
    }
}
