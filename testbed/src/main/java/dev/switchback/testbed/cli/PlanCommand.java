package dev.switchback.testbed.cli;

import com.google.auto.service.AutoService;
import dev.switchback.control.internal.text.TextTable;
import dev.switchback.control.plan.Devices;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.PlanFile;
import dev.switchback.control.plan.Unprotected;
import dev.switchback.planner.Planner;
import dev.switchback.planner.format.NetworkInput;
import dev.switchback.planner.scheme.Budget;
import dev.switchback.planner.scheme.Scheme;
import dev.switchback.planner.scheme.Schemes;
import dev.switchback.planner.verify.Verification;
import dev.switchback.planner.verify.Verifier;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code plan} command. */
@AutoService(Subcommand.class)
@Command(
        name = "plan",
        description = "Compute a plan for a network.",
        footer = {
            "%nExamples:",
            "  switchback plan network.csv --scheme ti-lfa -o plan.json",
            "  switchback plan Geant2012.graphml --load 0.5 --scheme state-dependent -o plan.json.gz"
        })
public final class PlanCommand implements Subcommand {
    @Mixin
    NetworkOptions network;

    @Option(
            names = "--scheme",
            required = true,
            paramLabel = "S",
            completionCandidates = SchemeNames.class,
            description = "One of ${COMPLETION-CANDIDATES}.")
    String scheme;

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "PLAN",
            description = "The file to write; gzipped if it ends in .gz.")
    Path file;

    @Mixin
    PlanningOptions planning;

    @Mixin
    DeviceOptions devices;

    @Mixin
    PluginOptions plugins;

    @Mixin
    Output output;

    @Override
    public Integer call() {
        long startNs = System.nanoTime();
        Budget budget = planning.budget(output);
        Scheme chosen = Schemes.named(scheme);
        network.checkOutput(file, planning.files());
        NetworkInput input = network.read(chosen::checkSize);
        Devices hardware = devices.devices(input.network());
        Plan plan = Planner.plan(
                chosen,
                input.problem(planning.failures).withOptions(planning.values()).withBudget(budget));
        PlanFile.write(plan, file);

        Map<String, Object> result = new LinkedHashMap<>();
        result.put("scheme", scheme);
        result.put("seconds", (System.nanoTime() - startNs) / 1e9);
        result.put("scenarios", plan.scenarios().size());
        result.putAll(plan.origin().figures());
        result.put("rejected_demands", plan.rejected().size());
        result.put(
                "unprotected_scenarios",
                plan.unprotected().stream()
                        .map(Unprotected::scenario)
                        .distinct()
                        .count());
        result.put("assumptions", plan.origin().assumptions());
        output.print(result, out -> print(result, plan, out));
        return hardware.equals(Devices.IDEAL) ? DONE : checkFit(plan, hardware);
    }

    private int checkFit(Plan plan, Devices hardware) {
        List<Verification.LimitViolation> violations =
                Verifier.of(plan).devices(hardware).verify().limitViolations();
        violations.stream().limit(10).map(VerifyCommand::describe).forEach(output::note);
        return violations.isEmpty() ? DONE : FAULT_FOUND;
    }

    private void print(Map<String, Object> result, Plan plan, PrintWriter out) {
        TextTable table = new TextTable();
        result.forEach((key, value) -> {
            if (!(value instanceof Collection || value instanceof Map)) {
                table.row(key.replace('_', ' '), value);
            }
        });
        table.print(out);
        plan.origin().assumptions().forEach(assumption -> out.println("Assumed: " + assumption));
        plan.unprotected().stream()
                .map(Unprotected::reason)
                .distinct()
                .limit(5)
                .forEach(reason -> out.println("Unprotected: " + reason));
        out.println("Wrote " + file);
    }

    /** The names that help and shell completion offer. */
    static final class SchemeNames implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Schemes.all().stream().map(Scheme::name).iterator();
        }
    }
}
