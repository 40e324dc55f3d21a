package dev.switchback.testbed.cli;

import com.google.auto.service.AutoService;
import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.internal.text.TextTable;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.PlanFile;
import dev.switchback.planner.failure.Scenarios;
import dev.switchback.planner.scheme.Budget;
import dev.switchback.planner.verdict.Judgement;
import dev.switchback.planner.verify.WalkSummary;
import dev.switchback.testbed.emulation.Emulation;
import dev.switchback.testbed.internal.slurm.Slurm;
import dev.switchback.testbed.internal.text.Shell;
import dev.switchback.testbed.measure.Summary;
import dev.switchback.testbed.sweep.ScenarioResult;
import dev.switchback.testbed.sweep.Sweep;
import dev.switchback.testbed.sweep.SweepResult;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code sweep} command. */
@AutoService(Subcommand.class)
@Command(
        name = "sweep",
        description = "Emulate every failure scenario of a plan. Run it again to resume.",
        sortOptions = false,
        footer = {
            "%nFaults given with --fail, --repair and --events are added to every scenario.",
            "%nExamples:",
            "  switchback sweep plan.json --max-outage 50ms -o results",
            "  switchback sweep plan.json --failures links:2,nodes --shard 0/4 -o results",
            "  switchback sweep plan.json --slurm 32 -o /shared/results"
        })
public final class SweepCommand implements Subcommand {
    private static final int ROWS_SHOWN = 10;
    private static final Pattern SHARD = Pattern.compile("(\\d{1,9})/(\\d{1,9})");
    private static final Set<String> NOT_FOR_TASKS = Set.of(
            "--slurm", "--max-outage", "--max-utilization", "--strict", "--junit", "--jobs", "--json", "--report");

    @Parameters(paramLabel = "PLAN", description = "A plan file.")
    Path file;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "DIR",
            required = true,
            description =
                    "The sweep's folder; scenarios.csv, flows.csv and link-loads.csv appear when all scenarios are done.")
    Path folder;

    @Option(
            names = "--failures",
            paramLabel = "LIST|FILE",
            description =
                    "What to sweep: links, nodes, risks, links:2, nodes:2, or a file. Default: the plan's scenarios.")
    @Nullable
    String failures;

    @Mixin
    SweepOptions options;

    @Option(names = "--shard", paramLabel = "I/N", description = "Run only part I, from 0, of N.")
    @Nullable
    String shard;

    @Option(names = "--slurm", paramLabel = "N", description = "Run as a Slurm job array of N tasks, and wait for it.")
    @Nullable
    Integer slurmTasks;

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

    @Option(names = "--capture", paramLabel = "NODE", description = "Record this router in every scenario. May repeat.")
    List<String> captures = new ArrayList<>();

    @Mixin
    Output output;

    @Override
    public Integer call() {
        ReplayCommands commands = ReplayCommands.asTyped(output.command);
        List<String> replay = commands.emulation("emulate", commands.file(file));
        Sweep sweep = sweep().replayCommand(replay);
        Budget progress = new Budget(Long.MAX_VALUE, output::note);
        SweepResult result;
        if (slurmTasks == null) {
            settings.warn(sweep.forecast(), output);
            result = sweep.budget(progress).run(folder);
        } else {
            ReplayCommands anywhere = ReplayCommands.absolute(output.command);
            List<String> task =
                    anywhere.words("sweep", List.of(anywhere.file(file)), flag -> !NOT_FOR_TASKS.contains(flag));
            OptionalInt jobs = options.jobs == null ? OptionalInt.empty() : OptionalInt.of(options.jobs);
            result = new Slurm(folder, slurmTasks, jobs, ReplayCommands.runnable(task)).run(sweep, progress);
        }
        result.warnings().forEach(warning -> output.note("warning: " + warning));
        boolean abandoned = slurmTasks != null && !result.complete();
        Judgement verdict = limit.judge().judge(shard == null ? result : result.soFar());
        int status = limit.conclude(
                abandoned
                        ? verdict.failedFor("The job array ended unfinished. See " + folder.resolve("slurm")
                                + ", and run this again.")
                        : verdict,
                List.of(SweepOptions.Json.of(result), WalkSummary.of(result.checks()), CostText.json(result.cost())),
                out -> print(result, replay, out),
                () -> report.write(sweep, result, file, limit),
                output);
        return abandoned ? OUR_FAULT : status;
    }

    private Sweep sweep() {
        Plan plan = PlanFile.read(file);
        Network network = plan.network();
        Sweep sweep = options.sweep(faults.addTo(Emulation.of(plan).settings(settings.settings(network, seed.value))));
        captures.forEach(sweep::capture);
        if (failures != null) {
            sweep.scenarios(Scenarios.parse(network, failures));
        }
        if (shard == null) {
            return sweep;
        }
        Matcher part = SHARD.matcher(shard);
        if (!part.matches() || slurmTasks != null) {
            throw new InputException(
                    "--shard cannot be " + Spelling.quote(shard), "Write it as in 0/4, without --slurm");
        }
        return sweep.shard(Integer.parseInt(part.group(1)), Integer.parseInt(part.group(2)));
    }

    private void print(SweepResult result, List<String> replay, PrintWriter out) {
        List<ScenarioResult> worst = result.rows().stream()
                .sorted(Comparator.comparing(ScenarioResult::summary, Summary.SEVERITY.reversed()))
                .limit(ROWS_SHOWN)
                .toList();
        TextTable table =
                new TextTable().row("worst scenarios", "outage", "unrecovered demands", "detection", "worst flow");
        for (ScenarioResult row : worst) {
            Double detectionMs = row.summary().firstDetectionMs();
            table.row(
                    row.scenario(),
                    ResultText.ms(row.summary().worstOutageMs()),
                    row.summary().unrecoveredDemands(),
                    detectionMs == null ? null : ResultText.ms(detectionMs),
                    row.worstFlow());
        }
        table.print(out);
        out.println();
        TextTable totals = new TextTable()
                .row("scenarios", result.done() + " of " + result.scenarios() + " done")
                .row(
                        "worst outage",
                        result.worst()
                                .map(row -> ResultText.ms(result.worstOutageMs()) + ", in " + row.scenario())
                                .orElse(null))
                .row(
                        "where it went",
                        result.worst()
                                .map(ScenarioResult::outageParts)
                                .map(ResultText::parts)
                                .orElse(null))
                .row("unrecovered demands", result.unrecoveredDemands())
                .row("partitioned", result.partitionedScenarios() + " of the scenarios leave a demand with no path");
        if (result.microloopPackets() > 0) {
            totals.row("went round a loop", result.microloopPackets() + " packets");
        }
        CostText.rows(result.cost(), totals, "");
        LoadText.rows(WalkSummary.of(result.checks()), totals, "")
                .row("digest", result.digest().orElse("none until all shards are in " + folder));
        worst.stream().limit(1).forEach(row -> totals.row("replay the first", Shell.line(replay, row.arguments())));
        totals.print(out);
        ResultText.assumptions(result.assumptions(), out);
    }
}
