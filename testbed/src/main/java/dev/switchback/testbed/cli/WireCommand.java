package dev.switchback.testbed.cli;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.google.auto.service.AutoService;
import dev.switchback.control.internal.text.TextTable;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.PlanFile;
import dev.switchback.planner.verdict.Evidence;
import dev.switchback.planner.verify.ScenarioCheck;
import dev.switchback.planner.verify.WalkSummary;
import dev.switchback.testbed.emulation.Emulation;
import dev.switchback.testbed.emulation.Settings;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.internal.meter.FaultState;
import dev.switchback.testbed.internal.meter.ResultCsv;
import dev.switchback.testbed.internal.verdict.RunFindings;
import dev.switchback.testbed.internal.verdict.TableWalks;
import dev.switchback.testbed.internal.wire.WireResult;
import dev.switchback.testbed.internal.wire.WireRun;
import dev.switchback.testbed.measure.Event;
import dev.switchback.testbed.measure.Summary;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs a plan on real interfaces. */
@AutoService(Subcommand.class)
@Command(
        name = "wire",
        description = "Run a plan in network namespaces, break it, and compare with the emulator. Needs root.",
        sortOptions = false,
        footer = {
            "%nExamples:",
            "  switchback wire plan.json --fail Denver:Seattle@200ms --bfd 50ms:3",
            "  switchback wire plan.json --fail node=Denver@200ms --repair node=Denver@1s --sample 10 -o results"
        })
public final class WireCommand implements Subcommand {
    private static final long MS = 1_000_000;
    private static final int PROBES_PER_MS = 10;
    private static final int MAX_DEMANDS = 100;

    @Parameters(paramLabel = "PLAN", description = "A plan file.")
    Path file;

    @Mixin
    FaultOptions faults;

    @Mixin
    RouterOptions routers;

    @Option(names = "--flows", paramLabel = "N", description = "Flows per demand. Default: 1.")
    int flows = 1;

    @Option(
            names = "--probe-interval",
            paramLabel = "T",
            converter = Quantities.TimeNs.class,
            description =
                    "The time between a flow's probes. Default: what keeps them all near 10,000 a second, and at least 1ms.")
    @Nullable
    Long intervalNs;

    @Option(
            names = "--sample",
            paramLabel = "N",
            description = "Send only this many demands, picked by the seed. Default: all, or 100 of more than 200.")
    @Nullable
    Integer sample;

    @Option(
            names = "--duration",
            paramLabel = "T",
            converter = Quantities.TimeNs.class,
            description = "Send for this long. Default: until the network has settled.")
    @Nullable
    Long durationNs;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "DIR",
            description = "Write scenarios.csv and flows.csv here.")
    @Nullable
    Path folder;

    @Mixin
    SeedOption seed;

    @Mixin
    VerdictOptions limit;

    @Mixin
    Output output;

    record Json(
            @JsonUnwrapped Summary summary,
            int falseAlarms,
            Summary predicted,
            List<Event> timeline,
            List<String> assumptions,
            List<String> warnings) {}

    @Override
    public Integer call() {
        Plan plan = PlanFile.read(file);
        ResultCsv.checkFolder(folder);
        Emulation emulation = faults.addTo(Emulation.of(plan).settings(settings(plan)));
        WireResult result = WireRun.run(
                emulation, durationNs == null ? OptionalLong.empty() : OptionalLong.of(durationNs), seed.value);
        result.warnings().forEach(warning -> output.note("warning: " + warning));
        if (folder != null) {
            String scenario = result.scenario();
            ResultCsv.write(
                    folder,
                    ResultCsv.scenario(scenario, result.measured(), "", ""),
                    out -> ResultCsv.flows(scenario, plan.network(), result.flows(), out));
        }
        TableWalks walks = TableWalks.of(plan, emulation.settings().devices(), emulation.settings()::policy);
        List<Fault> applied = FaultState.inOrder(plan.network(), emulation.faults());
        List<ScenarioCheck> checks = walks.ofRun(result.scenario(), applied);
        Evidence measured = () -> RunFindings.of(
                result.scenario(),
                result.measured(),
                RunFindings.resolutionMs(result.flows(), result.measured(), applied),
                checks,
                RunFindings.sampledDemands(plan, result.flows()));
        return limit.conclude(
                limit.judge().judge(measured),
                List.of(
                        new Json(
                                result.measured(),
                                result.falseAlarms(),
                                result.predicted(),
                                result.timeline(),
                                result.assumptions(),
                                result.warnings()),
                        WalkSummary.of(checks)),
                out -> print(result, out),
                () -> {},
                output);
    }

    private Settings settings(Plan plan) {
        int all = plan.demands().size();
        int picked = sample != null ? sample : all > 2 * MAX_DEMANDS ? MAX_DEMANDS : 0;
        long count = (long) flows * (picked > 0 ? Math.min(picked, all) : all);
        Settings.Builder settings = routers.settings(plan.network())
                .seed(seed.value)
                .flowsPerDemand(flows)
                .sampledDemands(picked)
                .probeIntervalNs(
                        intervalNs != null ? intervalNs : MS * Math.max(1, Math.min(10, count / PROBES_PER_MS)));
        return (durationNs == null ? settings : settings.durationNs(durationNs)).build();
    }

    private static void print(WireResult result, PrintWriter out) {
        TextTable table = new TextTable().row("", "measured", "emulated");
        Map<String, Function<Summary, @Nullable Object>> rows = new LinkedHashMap<>();
        rows.put("worst outage (ms)", Summary::worstOutageMs);
        rows.put("unrecovered demands", Summary::unrecoveredDemands);
        rows.put("first detection (ms)", Summary::firstDetectionMs);
        rows.put("worst reversion (ms)", Summary::worstReversionMs);
        rows.put("resolution (ms)", Summary::resolutionMs);
        rows.put("flows affected", Summary::affectedFlows);
        rows.put("sent", Summary::sent);
        rows.put("lost", Summary::lost);
        rows.put("reordered", Summary::reordered);
        rows.forEach(
                (name, figure) -> table.row(name, figure.apply(result.measured()), figure.apply(result.predicted())));
        table.row("false alarms", result.falseAlarms()).print(out);
        ResultText.assumptions(result.assumptions(), out);
    }
}
