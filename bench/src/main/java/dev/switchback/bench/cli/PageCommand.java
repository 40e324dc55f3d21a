package dev.switchback.bench.cli;

import com.google.auto.service.AutoService;
import dev.switchback.bench.report.PerformancePage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code bench page}, the last step of {@code bench/refresh-page}. */
@AutoService(BenchCommand.class)
@Command(name = "page", hidden = true, description = "Rewrites the tables of the performance page.")
public final class PageCommand implements BenchCommand {
    @Parameters(index = "0", paramLabel = "DIR", description = "The JSON files that bench/refresh-page wrote.")
    Path results;

    @Parameters(index = "1", paramLabel = "PAGE", description = "The Markdown file.")
    Path page;

    @Mixin
    BenchOutput printer;

    @Override
    public Integer call() throws IOException {
        List<String> sections = PerformancePage.refresh(results, page);
        printer.print(Map.of("sections", sections), "Refreshed: " + String.join(", ", sections));
        return DONE;
    }
}
