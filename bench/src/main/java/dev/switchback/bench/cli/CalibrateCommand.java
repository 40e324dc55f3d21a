package dev.switchback.bench.cli;

import com.google.auto.service.AutoService;
import dev.switchback.bench.compare.FigureFormat;
import dev.switchback.bench.compare.GateCalibration;
import dev.switchback.bench.compare.RunComparison.SavedRun;
import dev.switchback.control.internal.text.TextTable;
import dev.switchback.control.internal.text.Units;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code bench calibrate}. */
@AutoService(BenchCommand.class)
@Command(
        name = "calibrate",
        description = "Tries the gate of 'bench compare' on every pair of some runs of one build, as they are and with"
                + " slowdowns planted in them, to show what it catches and how often it fails for nothing.",
        footer = {"%nExample:", "  switchback bench calibrate run-*.json --percentile 99,99.9 --tail-tolerance 100%%"})
public final class CalibrateCommand implements BenchCommand {
    @Parameters(arity = "2..*", paramLabel = "RUN.json", description = "Results of one build.")
    List<Path> files = new ArrayList<>();

    @Mixin
    GateOptions gate;

    @Mixin
    BenchOutput printer;

    @Override
    public Integer call() {
        List<GateCalibration> rows =
                GateCalibration.of(files.stream().map(SavedRun::read).toList(), gate.settings());
        TextTable table = new TextTable().row("Planted", "Failed", "Undecided", "Passed");
        rows.forEach(row -> table.row(planted(row), row.failed(), row.undecided(), row.passed()));
        printer.print(Map.of("slowdowns", rows), table.toString());
        return DONE;
    }

    private static String planted(GateCalibration row) {
        if (row.factor() == 1) {
            return "nothing";
        }
        return (row.slowestFraction() == 1 ? "everything" : "the slowest " + Units.showPercent(row.slowestFraction()))
                + " takes " + FigureFormat.number(row.factor()) + " times as long";
    }
}
