package dev.switchback.testbed.cli;

import dev.switchback.control.internal.io.AtomicFiles;
import dev.switchback.control.internal.io.FileNames;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.planner.scheme.Schemes;
import dev.switchback.testbed.compare.SchemeResult;
import dev.switchback.testbed.emulation.Result;
import dev.switchback.testbed.internal.text.Shell;
import dev.switchback.testbed.report.Report;
import dev.switchback.testbed.sweep.Sweep;
import dev.switchback.testbed.sweep.SweepResult;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code --report} option. */
final class ReportOptions {
    private static final Set<String> FOR_EVERY_PLAN =
            Set.of("--demands", "--risks", "--load", "--seed", "--failures", "--time-limit", "--plugin");

    @Spec(Spec.Target.MIXEE)
    CommandSpec command;

    private @Nullable Path file;
    private @Nullable String demoScheme;
    private boolean asked;

    /** A report that cannot be written is refused here, before the long work. */
    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Write a report: one HTML file that works offline.")
    void ask(Path named) {
        AtomicFiles.checkReplaceable(named);
        if (!String.valueOf(named.getFileName()).toLowerCase(Locale.ROOT).matches("(?s).*\\.html?")
                && Files.exists(named)) {
            throw new InputException(named, 0, "would be replaced by the report", "Give a name that ends in .html");
        }
        file = named;
        asked = true;
    }

    /** The demo writes a report unasked, and failing to is only a warning. It needs no plan file to be replayed. */
    void forDemo(String scheme) {
        demoScheme = scheme;
        file = asked ? file : Path.of("switchback-demo.html");
    }

    void write(Result result, Path planFile, Plan plan, VerdictOptions limit) {
        String title = demoScheme == null ? title(planFile, plan) : "The demo's backbone, " + demoScheme;
        String replay = demoScheme == null
                ? line("emulate", ReplayCommands.absolute(planFile))
                : line("demo", "--scheme=" + demoScheme);
        write(() -> Report.of(result).title(title).replayCommand(replay), limit);
    }

    void write(Sweep sweep, SweepResult result, Path planFile, VerdictOptions limit) {
        write(
                () -> Report.of(sweep, result)
                        .title(title(planFile, sweep.emulation(0).plan()))
                        .replayCommand(line("emulate", ReplayCommands.absolute(planFile))),
                limit);
    }

    void write(List<SchemeResult> results, Path networkFile, Network network, VerdictOptions limit) {
        write(
                () -> {
                    Report report = Report.of(network, results).title(String.valueOf(networkFile.getFileName()));
                    results.forEach(result ->
                            report.replayCommand(result.scheme(), planAndEmulate(networkFile, result.scheme())));
                    return report;
                },
                limit);
    }

    private static String title(Path planFile, Plan plan) {
        return planFile.getFileName() + ", " + plan.origin().scheme();
    }

    /** A command with this one's settings and no faults. */
    private String line(String name, String argument) {
        return Shell.line(ReplayCommands.words(name, List.of(argument), command, ReplayCommands.settings()));
    }

    private void write(Supplier<Report> maker, VerdictOptions limit) {
        if (file == null) {
            return;
        }
        Report report = maker.get();
        if (limit.limitNs != null) {
            report.targetMs(limit.limitNs / 1e6);
        }
        PrintWriter err = command.commandLine().getErr();
        command.commandLine().getOut().flush();
        try {
            report.write(file);
            err.println("Wrote the report to " + file + ".");
        } catch (InputException e) {
            if (asked) {
                throw e;
            }
            err.println("warning: no report was written: " + e.getMessage());
        }
    }

    /** A comparison keeps no plans, so replaying one of its rows starts by planning again. */
    private String planAndEmulate(Path networkFile, String scheme) {
        String plan = FileNames.safe(scheme) + ".plan.json";
        Set<String> flags = new HashSet<>(FOR_EVERY_PLAN);
        Schemes.named(scheme).options().forEach(option -> flags.add("--" + option.name()));
        List<String> arguments =
                List.of(ReplayCommands.absolute(networkFile), "--scheme=" + scheme, "--output=" + plan);
        return Shell.line(ReplayCommands.words("plan", arguments, command, flags::contains)) + " && "
                + line("emulate", plan);
    }
}
