package dev.switchback.testbed.cli;

import dev.switchback.control.internal.io.FileNames;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.planner.scheme.Schemes;
import dev.switchback.testbed.compare.SchemeResult;
import dev.switchback.testbed.emulation.Result;
import dev.switchback.testbed.internal.page.HtmlPage;
import dev.switchback.testbed.internal.text.Shell;
import dev.switchback.testbed.report.Report;
import dev.switchback.testbed.sweep.Sweep;
import dev.switchback.testbed.sweep.SweepResult;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code --report} option. */
final class ReportOptions {
    private static final Set<String> FOR_EVERY_PLAN =
            Set.of("--failures", "--time-limit", "--plugin", "--device", "--prefixes");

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
        HtmlPage.checkReplaceable(named);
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
        ReplayCommands commands = ReplayCommands.portable(command, planFile);
        String replay = Shell.line(
                demoScheme == null
                        ? commands.emulation("emulate", commands.file(planFile))
                        : commands.emulation("demo", "--scheme=" + demoScheme));
        write(() -> Report.of(result).title(title).replayCommand(replay), limit);
    }

    void write(Sweep sweep, SweepResult result, Path planFile, VerdictOptions limit) {
        ReplayCommands commands = ReplayCommands.portable(command, planFile);
        write(
                () -> Report.of(sweep, result)
                        .title(title(planFile, sweep.emulation(0).plan()))
                        .replayCommand(Shell.line(commands.emulation("emulate", commands.file(planFile)))),
                limit);
    }

    void write(
            List<SchemeResult> results,
            Map<String, Map<String, String>> flags,
            Path networkFile,
            Network network,
            VerdictOptions limit) {
        write(
                () -> {
                    Report report = Report.of(network, results).title(String.valueOf(networkFile.getFileName()));
                    results.forEach(result -> report.replayCommand(
                            result.name(),
                            planAndEmulate(
                                    ReplayCommands.portable(command, networkFile),
                                    networkFile,
                                    result,
                                    flags.getOrDefault(result.name(), Map.of()))));
                    return report;
                },
                limit);
    }

    private static String title(Path planFile, Plan plan) {
        return planFile.getFileName() + ", " + plan.origin().scheme();
    }

    private void write(Supplier<Report> maker, VerdictOptions limit) {
        if (file == null) {
            return;
        }
        Report report = maker.get().judge(limit.judge());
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
    static String planAndEmulate(
            ReplayCommands commands, Path networkFile, SchemeResult result, Map<String, String> ownFlags) {
        String scheme = result.scheme();
        String plan = FileNames.safe(result.name()) + ".plan.json";
        Set<String> flags = new HashSet<>(FOR_EVERY_PLAN);
        CommandSpec.forAnnotatedObject(new NetworkOptions())
                .options()
                .forEach(option -> flags.add(option.longestName()));
        Schemes.named(scheme).options().forEach(option -> flags.add("--" + option.name()));
        List<String> arguments = List.of(commands.file(networkFile), "--scheme=" + scheme, "--output=" + plan);
        CommandSpec settings = CommandSpec.forAnnotatedObject(new EmulationOptions());
        return Shell.line(replaced(
                        commands.words("plan", arguments, flags::contains), ownFlags, flags::contains, commands))
                + " && "
                + Shell.line(replaced(
                        commands.emulation("emulate", plan),
                        ownFlags,
                        flag -> settings.findOption(flag) != null,
                        commands));
    }

    /** A command in which a variant's own flags, those that it takes, stand in place of the command line's. */
    private static List<String> replaced(
            List<String> words, Map<String, String> ownFlags, Predicate<String> takes, ReplayCommands commands) {
        List<String> changed = new ArrayList<>(words);
        ownFlags.forEach((flag, value) -> {
            if (takes.test(flag)) {
                changed.removeIf(word -> word.startsWith(flag + "="));
                changed.add(flag + "=" + (flag.equals("--device") ? commands.file(Path.of(value)) : value));
            }
        });
        return changed;
    }
}
