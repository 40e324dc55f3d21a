package dev.switchback.testbed.cli;

import com.google.auto.service.AutoService;
import dev.switchback.control.internal.text.TextTable;
import dev.switchback.control.plan.PlanFile;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The {@code emulate} command. */
@AutoService(Subcommand.class)
@Command(
        name = "emulate",
        description = "Run a plan's network in virtual time, break it, and measure the failover.",
        sortOptions = false,
        footer = {
            "%nExamples:",
            "  switchback emulate plan.json --fail Paris:Frankfurt@200ms --max-outage 50ms",
            "  switchback emulate plan.json --fail node=Milan@200ms --repair node=Milan@600ms --bfd 3.3ms:3",
            "  switchback emulate plan.json --fail Paris:Frankfurt/los --traffic 1/1000 -o results"
        })
public final class EmulateCommand implements Subcommand {
    @Parameters(paramLabel = "PLAN", description = "A plan file.")
    Path file;

    @Mixin
    SingleRun run;

    @Mixin
    Output output;

    @Override
    public Integer call() {
        return run.run(run.emulation(PlanFile.read(file)), file, output, (result, out) -> {
            new TextTable()
                    .row("Emulated " + ResultText.ms(result.durationMs()) + " of traffic: " + result.scenario())
                    .print(out);
            new ResultText(result, out).print(1);
            ResultText.assumptions(result.assumptions(), out);
        });
    }
}
