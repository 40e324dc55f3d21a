package dev.switchback.testbed.cli;

import dev.switchback.control.internal.text.TextTable;
import dev.switchback.control.internal.text.Units;
import dev.switchback.planner.verdict.Judge;
import dev.switchback.planner.verdict.Judgement;
import dev.switchback.planner.verify.TableUse;
import dev.switchback.planner.verify.Verification;
import dev.switchback.planner.verify.WalkSummary;
import dev.switchback.testbed.compare.SchemeResult;
import dev.switchback.testbed.measure.FailoverCost;
import dev.switchback.testbed.sweep.SweepResult;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Prints a comparison as text. */
final class ComparisonText {
    private static final String NOT_COMPARABLE = "*";

    private ComparisonText() {}

    static void print(List<SchemeResult> results, Judge judge, PrintWriter out) {
        TextTable table = new TextTable()
                .row("", "worst", "demands", "", "most", "peak load", "", "", "scenarios with", "", "", "")
                .row(
                        "scheme",
                        "outage",
                        "unrecovered",
                        "rejected",
                        "lost",
                        "intact",
                        "worst",
                        "objective",
                        "loop / black hole",
                        "labels",
                        "planned in",
                        judge.hasTarget() ? "verdict" : "");
        TextTable notes = new TextTable();
        Map<String, List<String>> assumptions = new LinkedHashMap<>();
        for (SchemeResult result : results) {
            Verification verified = result.verification();
            SweepResult sweep = result.sweep();
            if (verified == null || sweep == null) {
                notes.row("skipped " + result.name() + ":", result.skipped());
                continue;
            }
            String mark = result.comparable() ? "" : NOT_COMPARABLE;
            table.row(
                    result.name(),
                    (sweep.complete() ? "" : "at least ") + ResultText.ms(sweep.worstOutageMs()),
                    sweep.unrecoveredDemands(),
                    WalkSummary.of(verified.checks()).uncarriedDemands(),
                    Units.showPercent(1 - verified.deliveredFraction()),
                    Units.showPercent(verified.intactUtilization()) + mark,
                    Units.showPercent(verified.worstUtilization()) + mark,
                    Units.show(verified.objective()) + mark,
                    verified.loops() + " / " + verified.blackholes(),
                    verified.maxStackDepth(),
                    Units.show(result.planSeconds()) + " s",
                    judge.hasTarget() ? word(judge.judge(result)) : "");
            assumptions.put(result.name(), sweep.assumptions());
        }
        table.print(out);
        if (results.stream().anyMatch(result -> result.sweep() != null && !result.comparable())) {
            out.println(NOT_COMPARABLE
                    + " Not comparable: this scheme rejects or loses traffic, which then loads no link.");
        }
        notes.print(out);
        costs(results, out);
        if (!assumptions.isEmpty()) {
            ResultText.assumptions(merged(assumptions), out);
        }
    }

    /** The writes are the busiest router's, and each count of a table is the largest of any router. */
    private static void costs(List<SchemeResult> results, PrintWriter out) {
        TextTable table = new TextTable()
                .row("", "outage of", "disturbed", "writes", "", "", "largest tables", "", "", "", "", "")
                .row(
                        "",
                        "50 / 90 / 99%",
                        "flows",
                        "entries",
                        "groups",
                        "buckets",
                        "labels",
                        "routes",
                        "groups",
                        "buckets",
                        "bytes",
                        "given up");
        for (SchemeResult result : results) {
            Verification verified = result.verification();
            SweepResult sweep = result.sweep();
            if (verified != null && sweep != null) {
                FailoverCost cost = sweep.cost();
                TableUse most = TableUse.largest(verified.tables());
                table.row(
                        result.name(),
                        CostText.percentiles(cost.convergence()),
                        cost.disturbedFlows(),
                        cost.writes().entries(),
                        cost.writes().groups(),
                        cost.writes().buckets(),
                        most.ilm(),
                        most.fec(),
                        most.groups(),
                        most.buckets(),
                        most.bytes(),
                        CostText.fallbacks(result.figures()));
            }
        }
        if (results.stream().anyMatch(result -> result.sweep() != null)) {
            out.println();
            table.print(out);
        }
    }

    private static String word(Judgement verdict) {
        return !verdict.passed() ? "fails" : verdict.warnings().isEmpty() ? "passes" : "warning";
    }

    /** Each sentence once. One that does not hold for all has the names of those for which it does. */
    private static List<String> merged(Map<String, List<String>> byScheme) {
        Map<String, List<String>> holders = new LinkedHashMap<>();
        byScheme.forEach((scheme, sentences) -> sentences.stream()
                .distinct()
                .forEach(sentence -> holders.computeIfAbsent(sentence, unused -> new ArrayList<>())
                        .add(scheme)));
        return holders.entrySet().stream()
                .map(each ->
                        (each.getValue().size() == byScheme.size() ? "" : String.join(", ", each.getValue()) + ": ")
                                + each.getKey())
                .toList();
    }
}
