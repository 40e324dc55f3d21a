package dev.switchback.testbed.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.auto.service.AutoService;
import dev.switchback.control.internal.text.TextTable;
import dev.switchback.control.plan.InputException;
import dev.switchback.planner.format.NetworkInput;
import dev.switchback.planner.internal.Fallbacks;
import dev.switchback.planner.scheme.Scheme;
import dev.switchback.planner.scheme.Schemes;
import dev.switchback.planner.verdict.Judgement;
import dev.switchback.planner.verify.Verification;
import dev.switchback.testbed.compare.Comparison;
import dev.switchback.testbed.compare.SchemeResult;
import dev.switchback.testbed.emulation.Emulation;
import dev.switchback.testbed.internal.text.Shell;
import dev.switchback.testbed.measure.Summary;
import dev.switchback.testbed.sweep.ScenarioResult;
import dev.switchback.testbed.sweep.Sweep;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
            "  switchback compare network.csv --variants designs.csv --prefixes 50000",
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

    @Option(
            names = "--variants",
            paramLabel = "FILE",
            description = "A table of designs in place of --schemes: name, scheme, device, policy, bfd and protect.")
    @Nullable
    Path variants;

    @Mixin
    PrefixOption prefixes;

    @Mixin
    SweepOptions sweeps;

    @Mixin
    EmulationOptions settings;

    @Mixin
    VerdictOptions limit;

    @Mixin
    ReportOptions report;

    @Mixin
    Output output;

    @Mixin
    PlanningOptions planning;

    /** For each variant, its cells as flags. */
    private final Map<String, Map<String, String>> variantFlags = new HashMap<>();

    @Override
    public Integer call() {
        List<Scheme> chosen = schemes.isEmpty()
                ? Schemes.all()
                : schemes.stream()
                        .map(String::strip)
                        .distinct()
                        .map(Schemes::named)
                        .toList();
        if (variants != null && !schemes.isEmpty()) {
            throw new InputException("--variants names its own schemes", "Leave out --schemes");
        }
        NetworkInput input = network.read();
        List<VariantsFile.Row> rows = variants == null
                ? List.of()
                : VariantsFile.read(
                        variants,
                        input.network(),
                        () -> settings.builder(input.network(), network.seed),
                        warning -> output.note("warning: " + warning));
        rows.forEach(row -> variantFlags.put(row.variant().name(), row.flags()));
        List<SchemeResult> results = Comparison.of(
                        input.problem(planning.failures).withOptions(planning.values()))
                .schemes(chosen)
                .variants(rows.stream().map(VariantsFile.Row::variant).toList())
                .prefixes(prefixes.prefixes())
                .settings(settings.settings(input.network(), network.seed))
                .sweeps(this::sweep)
                .timeLimitNs(planning.timeLimitNs)
                .progress(output::note)
                .run();
        for (SchemeResult result : results) {
            Stream.ofNullable(result.sweep())
                    .flatMap(sweep -> sweep.warnings().stream())
                    .forEach(warning -> output.note("warning: " + result.name() + ": " + warning));
        }
        int status = limit.conclude(
                Comparison.verdict(limit.judge(), results, schemes.isEmpty() && variants == null),
                List.of(Map.of("schemes", results.stream().map(this::json).toList())),
                out -> {
                    ComparisonText.print(results, limit.judge(), out);
                    TextTable replays = new TextTable();
                    results.forEach(result -> replay(result).ifPresent(line -> replays.row("", result.name(), line)));
                    out.println();
                    out.println("To replay each scheme's worst run");
                    replays.print(out);
                },
                () -> report.write(results, variantFlags, network.file, input.network(), limit),
                output);
        return results.stream().anyMatch(SchemeResult::crashed) ? OUR_FAULT : status;
    }

    private Sweep sweep(Emulation base) {
        Sweep sweep = sweeps.sweep(base);
        settings.warn(sweep.forecast(), output);
        return sweep;
    }

    private Optional<String> replay(SchemeResult result) {
        return Stream.ofNullable(result.sweep())
                .flatMap(sweep -> sweep.rows().stream())
                .max(Comparator.comparing(ScenarioResult::summary, Summary.SEVERITY))
                .map(row -> (ReportOptions.planAndEmulate(
                                        ReplayCommands.asTyped(output.command),
                                        network.file,
                                        result,
                                        variantFlags.getOrDefault(result.name(), Map.of()))
                                + " " + Shell.line(row.arguments()))
                        .strip());
    }

    /** Both {@code verify} and {@code sweep} have a worst scenario: the sweep's keeps that name. */
    private ObjectNode json(SchemeResult result) {
        List<Object> parts = new ArrayList<>(List.of(Map.of("scheme", result.scheme())));
        if (result.variant() != null) {
            parts.add(Map.of("variant", result.variant()));
        }
        if (result.skipped() != null) {
            parts.add(Map.of("skipped", result.skipped()));
        }
        Verification verified = result.verification();
        if (verified != null) {
            parts.addAll(
                    List.of(Map.of("seconds", result.planSeconds(), Fallbacks.FIGURE, Map.of()), result.figures()));
            ObjectNode figures = CheckOptions.merge(VerifyCommand.json(verified));
            figures.remove("worst_scenario");
            parts.add(figures.put("lost_fraction", 1 - verified.deliveredFraction())
                    .put("comparable", result.comparable()));
        }
        if (result.sweep() != null) {
            parts.addAll(List.of(
                    SweepOptions.Json.of(result.sweep()),
                    CostText.json(result.sweep().cost())));
        }
        replay(result).ifPresent(line -> parts.add(Map.of("replay", line)));
        Judgement verdict = limit.judge().judge(result);
        boolean unjudged = result.sweep() == null && verdict.passed();
        return CheckOptions.json(unjudged ? verdict.failedFor("The scheme was skipped.") : verdict, parts);
    }
}
