package dev.switchback.bench.compare;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gathers why a comparison fails, and why it is in doubt. A check that was asked for and cannot be made fails. */
final class GateReasons {
    /** A tail that has grown this much is mentioned even if its forks disagree too much for a verdict. */
    private static final double ALARMING_RATIO = 10;

    final List<String> failures = new ArrayList<>();
    final List<String> doubts = new ArrayList<>();

    private final GateSettings gate;
    private boolean anyDistribution;

    GateReasons(GateSettings gate) {
        this.gate = gate;
    }

    void add(BenchmarkChange change, boolean isDistribution) {
        String name = change.benchmark();
        anyDistribution |= isDistribution;
        if (change.newAllocation()) {
            failures.add(name + " allocates " + FigureFormat.bytes(change.newBytes()) + " instead of "
                    + FigureFormat.bytes(change.baseBytes()) + ".");
        }
        judge(isDistribution ? "The median of " + name : name, change.timeVerdict(), change.ratio(), change.high());
        for (TailChange tail : change.tails()) {
            String subject = "The " + Percentiles.name(tail.percentile()) + " of " + name;
            if (tail.gated()) {
                judge(subject, tail.verdict(), tail.ratio(), tail.high());
            } else if (tail.verdict().equals(TimeRatio.SLOWER) || tail.ratio() >= ALARMING_RATIO) {
                doubts.add(subject + " takes " + FigureFormat.number(tail.ratio())
                        + " times as long, but is not gated. Add --percentile.");
            }
        }
        for (double percentile : isDistribution ? gate.percentiles() : List.<Double>of()) {
            if (change.tails().stream().noneMatch(tail -> tail.percentile() == percentile)) {
                failures.add(
                        "The " + Percentiles.name(percentile) + " of " + name
                                + " could not be checked, because a fork has too few samples. Measure for longer, with -r or -i.");
            }
        }
    }

    private void judge(String subject, String verdict, double ratio, @Nullable Double high) {
        if (verdict.equals(TimeRatio.SLOWER)) {
            failures.add(subject + " is slower: it takes " + FigureFormat.number(ratio) + " times as long.");
        } else if (verdict.equals(TimeRatio.INCONCLUSIVE)) {
            undecided(subject + " is inconclusive: "
                    + (high == null || high.isInfinite()
                            ? "its ratio of " + FigureFormat.number(ratio) + " has no interval"
                            : "it may take up to " + FigureFormat.number(high) + " times as long")
                    + ". Measure with more forks.");
        }
    }

    void finish(List<String> missing, List<TimeBudget.Check> budgets) {
        missing.forEach(name -> undecided(name + " is missing from the new run."));
        if (!gate.percentiles().isEmpty() && !anyDistribution) {
            failures.add("--percentile could not be checked, because no benchmark of both runs gives a distribution.");
        }
        budgets.stream().filter(check -> !check.met()).map(GateReasons::unmet).forEach(failures::add);
    }

    private void undecided(String sentence) {
        (gate.strict() ? failures : doubts).add(sentence);
    }

    private static String unmet(TimeBudget.Check check) {
        Double percentile = check.percentile();
        Double ns = check.ns();
        if (ns == null) {
            return "The budget " + check.budget() + " could not be checked, because "
                    + (check.benchmark() == null
                            ? "the new run has no such benchmark."
                            : check.benchmark() + " has too few samples for that percentile, or none.");
        }
        return (percentile == null ? "" : "The " + Percentiles.name(percentile) + " of ") + check.benchmark() + " is "
                + FigureFormat.time(ns) + ", over its budget of " + FigureFormat.time(check.limitNs()) + ".";
    }
}
