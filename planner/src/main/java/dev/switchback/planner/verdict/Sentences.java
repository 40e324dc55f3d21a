package dev.switchback.planner.verdict;

import dev.switchback.control.internal.text.Units;
import dev.switchback.planner.verdict.Finding.Kind;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** Puts the findings that fail a judge, or that it warns of, into words. */
final class Sentences {
    private static final int MAX_UNLIKE_SENTENCES = 10;
    private static final MathContext PRECISE = new MathContext(10);

    private final Judge judge;

    Sentences(Judge judge) {
        this.judge = judge;
    }

    /** One sentence for each kind that has a worst scenario, and one for each finding of the other kinds. */
    List<String> of(Map<Kind, List<Finding>> byKind) {
        List<String> sentences = new ArrayList<>();
        byKind.forEach((kind, alike) -> {
            if (kind == Kind.NOT_RUN || kind == Kind.UNJUDGED || kind == Kind.DEVICE_LIMIT || kind == Kind.CAVEAT) {
                alike.stream()
                        .map(this::of)
                        .distinct()
                        .limit(MAX_UNLIKE_SENTENCES)
                        .forEach(sentences::add);
            } else {
                long others = alike.stream().map(Finding::scenario).distinct().count() - 1;
                sentences.add(of(Collections.max(alike, Comparator.comparingDouble(Finding::value)), others));
            }
        });
        return sentences;
    }

    String of(Finding finding) {
        return of(finding, 0);
    }

    private String of(Finding finding, long otherScenarios) {
        if (finding.kind() == Kind.CAVEAT || finding.kind() == Kind.UNJUDGED) {
            return finding.detail();
        }
        String clause = clause(finding);
        String more = otherScenarios == 0
                ? ""
                : "; the like happens in " + count((double) otherScenarios, "more scenario", "more scenarios");
        if (finding.scenario().equals(Finding.WHOLE_RESULT)) {
            // A clause that starts with a router's name keeps that name's spelling.
            boolean named = finding.kind() == Kind.UTILIZATION;
            return (named ? clause : Character.toUpperCase(clause.charAt(0)) + clause.substring(1)) + more + ".";
        }
        String where = finding.scenario().equals("intact") ? "With nothing down" : "In scenario " + finding.scenario();
        return where + ", " + clause + more + ".";
    }

    private String clause(Finding finding) {
        double value = finding.value();
        String detail = finding.detail();
        return switch (finding.kind()) {
            case NOT_RUN ->
                (judge.hasTarget() ? "the targets could not be checked, because " : "there is no result, because ")
                        + detail;
            case DEVICE_LIMIT -> "the tables do not fit the device: " + detail;
            case UNDECLARED_LOSS -> "the plan promises delivery, but " + detail;
            case UNCARRIED ->
                "the scheme does not carry " + count(value, "demand that has", "demands that have") + " a path";
            case UNRECOVERED ->
                (detail.isEmpty()
                                ? count(value, "demand that has", "demands that have") + " a path"
                                : count(value, detail, detail + "s"))
                        + " did not recover";
            case TABLE_LOSS -> (Double.isInfinite(value) ? "" : "for " + Units.show(value) + " ms ") + detail;
            case CONGESTION ->
                "the overload of " + detail + " does not end, and full queues dropped "
                        + count(value, "packet", "packets");
            case OUTAGE -> (detail.isEmpty() ? "traffic" : detail) + " is out for " + overTarget(value);
            case REVERSION -> "going back after the repair interrupts traffic for " + overTarget(value);
            case RESOLUTION ->
                "the outage could not be checked, because "
                        + (Double.isInfinite(value)
                                ? "some flows sent too few probes to show whether they recovered"
                                : "the resolution is too coarse: some flows can only show a recovery within "
                                        + overTarget(value));
            case UTILIZATION -> utilization(detail, value);
            case STRANDED_LOOP ->
                "traffic for a destination that is dead or cut off loops until its TTL ends: " + detail;
            case RATE_LIMITED -> "rate limits discard " + Units.showPercent(value) + " of the traffic";
            case UNJUDGED, CAVEAT -> detail;
        };
    }

    private String overTarget(double timeMs) {
        double targetMs = judge.maxOutageMs() == null ? 0 : judge.maxOutageMs();
        return apart(timeMs, targetMs) + " ms, above the target of " + apart(targetMs, timeMs) + " ms";
    }

    private String utilization(String link, double fraction) {
        Double limit = judge.maxUtilization();
        if (limit == null || fraction <= limit) {
            return link + " is overloaded, at " + apart(100 * fraction, 100) + "% of its capacity";
        }
        return link + " is loaded to " + apart(100 * fraction, 100 * limit) + "% of its capacity, above the limit of "
                + apart(100 * limit, 100 * fraction) + "%";
    }

    /** Shows a number with enough digits to tell it from the one that it is compared with. */
    private static String apart(double number, double other) {
        return Units.show(number).equals(Units.show(other))
                ? BigDecimal.valueOf(number).round(PRECISE).stripTrailingZeros().toPlainString()
                : Units.show(number);
    }

    private static String count(double number, String one, String many) {
        return Math.round(number) + " " + (number == 1 ? one : many);
    }
}
