package dev.switchback.testbed.cli;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.switchback.control.internal.io.FileNames;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Plan;
import dev.switchback.planner.verify.WalkSummary;
import dev.switchback.testbed.emulation.Emulation;
import dev.switchback.testbed.emulation.Result;
import dev.switchback.testbed.internal.meter.ResultCsv;
import dev.switchback.testbed.internal.text.Shell;
import dev.switchback.testbed.measure.Event;
import dev.switchback.testbed.measure.OutageParts;
import dev.switchback.testbed.measure.Summary;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The options that {@code emulate} and {@code demo} share, and their steps from an emulation to an exit status. */
final class SingleRun {
    @Mixin
    FaultOptions faults;

    @Mixin
    EmulationOptions settings;

    @Mixin
    SeedOption seed;

    @Mixin
    VerdictOptions limit;

    @Mixin
    ReportOptions report;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "DIR",
            description = "Write scenarios.csv and flows.csv here.")
    @Nullable
    Path folder;

    @Option(
            names = "--capture",
            paramLabel = "NODE",
            description = "Add this router's inputs, signal changes and outputs to DIR, for 'forward'. May repeat.")
    List<String> captures = new ArrayList<>();

    record Json(
            @JsonUnwrapped Summary summary,
            @Nullable OutageParts outageParts,
            boolean worstCase,
            String replay,
            double durationMs,
            double worstBfdShare,
            List<Event> timeline,
            List<Result.Trial> trials,
            List<String> assumptions,
            List<String> warnings,
            long packetHops,
            long perPacket,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            Map<String, Long> programCounters,

            String digest) {}

    Emulation emulation(Plan plan) {
        if (folder == null && !captures.isEmpty()) {
            throw new InputException("--capture needs a folder", "Add -o DIR");
        }
        ResultCsv.checkFolder(folder);
        Emulation emulation = faults.addTo(Emulation.of(plan).settings(settings.settings(plan.network(), seed.value)));
        if (limit.limitNs != null) {
            emulation = emulation.worstCaseByDefault();
        }
        for (String node : captures) {
            emulation = emulation.capture(node, captureFolder(node));
        }
        return emulation;
    }

    /** Runs, writes and prints. {@code planFile} is where the replay commands find the plan. */
    int run(Emulation emulation, Path planFile, Output output, BiConsumer<Result, PrintWriter> text) {
        CommandSpec command = output.command;
        settings.warn(emulation.forecast(), output);
        Result result = emulation.run(output::note);
        result.warnings().forEach(warning -> output.note("warning: " + warning));
        ReplayCommands commands = ReplayCommands.asTyped(command);
        String replay = Shell.line(commands.emulation("emulate", commands.file(planFile)), result.arguments());
        if (folder != null) {
            result.writeCsv(folder, replay);
            captures.forEach(
                    node -> output.note("To replay the capture: " + Shell.line(forward(planFile, node, commands))));
        }
        Json json = new Json(
                result.summary(),
                result.outageParts().orElse(null),
                emulation.runsWorstCase(),
                replay,
                result.durationMs(),
                result.worstBfdShare(),
                result.timeline(),
                result.trials(),
                result.assumptions(),
                result.warnings(),
                result.packetHops(),
                result.perPacket(),
                result.programCounters().orElse(null),
                result.digest());
        WalkSummary walks = WalkSummary.of(result.checks());
        return limit.conclude(
                limit.judge().judge(result),
                List.of(json, walks, CostText.json(result.cost())),
                out -> {
                    text.accept(result, out);
                    if (emulation.runsWorstCase()) {
                        out.println();
                        out.println("To replay the worst run: " + replay);
                    }
                },
                () -> report.write(result, planFile, emulation.plan(), limit),
                output);
    }

    private List<String> forward(Path planFile, String node, ReplayCommands commands) {
        Path capture = captureFolder(node);
        List<String> arguments = List.of(
                "--config=" + commands.file(planFile),
                "--node=" + node,
                "--in=" + capture.resolve("in"),
                "--events=" + capture.resolve("events.csv"),
                "--expect=" + capture.resolve("out"),
                "--out=" + capture.resolve("replay"));
        return commands.words(
                "forward", arguments, Set.of("--hash", "--policy", "--program", "--plugin", "--device")::contains);
    }

    private Path captureFolder(String node) {
        return Objects.requireNonNull(folder).resolve("capture").resolve(FileNames.safe(node));
    }
}
