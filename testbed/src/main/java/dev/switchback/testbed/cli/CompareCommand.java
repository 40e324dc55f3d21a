package dev.switchback.testbed.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.auto.service.AutoService;
import dev.switchback.control.internal.json.JsonMappers;
import dev.switchback.control.internal.text.TextTable;
import dev.switchback.control.internal.text.Units;
import dev.switchback.planner.format.NetworkInput;
import dev.switchback.planner.scheme.Scheme;
import dev.switchback.planner.scheme.Schemes;
import dev.switchback.planner.verify.Verification;
import dev.switchback.testbed.compare.Comparison;
import dev.switchback.testbed.compare.SchemeResult;
import dev.switchback.testbed.emulation.Emulation;
import dev.switchback.testbed.sweep.Sweep;
import dev.switchback.testbed.sweep.SweepResult;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code compare} command. */
@AutoService(Subcommand.class)
@Command(
        name = "compare",
        description = "Plan, verify and sweep a network under each scheme.",
        sortOptions = false,
        footer = {
            "%nA scheme gets only the options that it takes. --time-limit holds for each plan, and again for each sweep.",
            "%nExamples:",
            "  switchback compare network.csv",
            "  switchback compare network.gml --load 0.6 --schemes ecmp,ti-lfa,state-dependent",
            "  switchback compare network.csv --plugin mine.jar --schemes mine,facility --bfd 3.3ms:3"
        })
public final class CompareCommand implements Subcommand {
    @Mixin
    NetworkOptions network;

    @Option(
            names = "--schemes",
            paramLabel = "S",
            split = ",",
            description = "The schemes. Default: all, plugins included.")
    List<String> schemes = new ArrayList<>();

    @Mixin
    SweepOptions sweeps;

    @Mixin
    EmulationOptions settings;

    @Mixin
    OutageLimit limit;

    @Mixin
    ReportOptions report;

    @Mixin
    Output output;

    @Mixin
    PlanningOptions planning;

    @Override
    public Integer call() {
        List<Scheme> chosen = schemes.isEmpty()
                ? Schemes.all()
                : schemes.stream()
                        .map(String::strip)
                        .distinct()
                        .map(Schemes::named)
                        .toList();
        NetworkInput input = network.read();
        List<SchemeResult> results = Comparison.of(
                        input.problem(planning.failures).withOptions(planning.values()))
                .schemes(chosen)
                .settings(settings.settings(input.network(), network.seed))
                .sweeps(this::sweep)
                .timeLimitNs(planning.timeLimitNs)
                .progress(output::note)
                .run();
        for (SchemeResult result : results) {
            Stream.ofNullable(result.sweep())
                    .flatMap(sweep -> sweep.warnings().stream())
                    .forEach(warning -> output.note("warning: " + result.scheme() + ": " + warning));
        }
        output.print(
                Map.of("schemes", results.stream().map(CompareCommand::json).toList()), out -> print(results, out));
        report.write(results, network.file, input.network(), limit);
        if (results.stream().anyMatch(SchemeResult::crashed)) {
            return OUR_FAULT;
        }
        return limit.judge(
                obstacle(results),
                outageMs -> results.stream()
                        .flatMap(result -> Stream.ofNullable(result.sweep()))
                        .allMatch(sweep -> sweep.recoversWithin(outageMs)),
                output);
    }

    /** Why {@code --max-outage} cannot be checked, or null. A scheme that the user did not name may be skipped. */
    private @Nullable String obstacle(List<SchemeResult> results) {
        for (SchemeResult result : results) {
            SweepResult sweep = result.sweep();
            if (sweep == null ? !schemes.isEmpty() : !sweep.complete() || !OutageLimit.sentTraffic(sweep)) {
                return result.scheme()
                        + (sweep == null
                                ? " was skipped"
                                : sweep.complete() ? " carries no demand" : " ran out of time");
            }
        }
        return results.stream().allMatch(result -> result.sweep() == null) ? "every scheme was skipped" : null;
    }

    private Sweep sweep(Emulation base) {
        Sweep sweep = sweeps.sweep(base);
        settings.warn(sweep.forecast(), output);
        return sweep;
    }

    /** Both {@code verify} and {@code sweep} have a worst scenario: the verifier's goes under a longer name. */
    private static ObjectNode json(SchemeResult result) {
        ObjectMapper mapper = JsonMappers.SNAKE_CASE;
        ObjectNode row = mapper.createObjectNode().put("scheme", result.scheme());
        if (result.skipped() != null) {
            row.put("skipped", result.skipped());
        }
        if (result.verification() != null) {
            row.put("seconds", result.planSeconds()).setAll(mapper.<ObjectNode>valueToTree(result.figures()));
            row.setAll(mapper.<ObjectNode>valueToTree(result.verification()));
            row.set("worst_utilization_scenario", row.remove("worst_scenario"));
        }
        if (result.sweep() != null) {
            row.setAll(mapper.<ObjectNode>valueToTree(SweepOptions.Json.of(result.sweep())));
        }
        return row;
    }

    private static void print(List<SchemeResult> results, PrintWriter out) {
        TextTable table = new TextTable()
                .row("", "worst", "unrecovered", "peak load", "", "", "least", "scenarios with", "", "")
                .row(
                        "scheme",
                        "outage",
                        "demands",
                        "intact",
                        "worst",
                        "objective",
                        "delivered",
                        "loop / black hole",
                        "labels",
                        "planned in");
        TextTable skipped = new TextTable();
        for (SchemeResult result : results) {
            Verification verified = result.verification();
            SweepResult sweep = result.sweep();
            if (verified == null || sweep == null) {
                skipped.row("skipped " + result.scheme() + ":", result.skipped());
                continue;
            }
            table.row(
                    result.scheme(),
                    (sweep.complete() ? "" : "at least ") + ResultText.ms(sweep.worstOutageMs()),
                    sweep.unrecoveredDemands(),
                    Units.showPercent(verified.intactUtilization()),
                    Units.showPercent(verified.worstUtilization()),
                    verified.objective(),
                    Units.showPercent(verified.deliveredFraction()),
                    verified.loops() + " / " + verified.blackholes(),
                    verified.maxStackDepth(),
                    Units.show(result.planSeconds()) + " s");
        }
        table.print(out);
        skipped.print(out);
        results.stream()
                .flatMap(result -> Stream.ofNullable(result.sweep()))
                .findFirst()
                .ifPresent(sweep -> ResultText.assumptions(sweep.assumptions(), out));
    }
}
