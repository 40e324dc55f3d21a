package dev.switchback.planner.verdict;

import dev.switchback.control.internal.text.Units;
import dev.switchback.planner.verdict.Finding.Kind;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Holds a result against targets. Every command, the report and the {@code recoversWithin} methods use this one judge:
 *
 * <pre>{@code
 * Judgement verdict = Judge.LENIENT.withMaxOutageMs(50).withMaxUtilization(0.9).judge(sweep.run());
 * assertTrue(verdict.passed(), verdict.headline());
 * }</pre>
 *
 * <p>A target that the result cannot be checked against fails. Immutable, and safe for any thread.
 *
 * @param maxOutageMs the time within which every demand that has a path must be carried again, or null for no target
 * @param maxUtilization the highest load of any direction of a link, as a fraction of its capacity; with null, a load
 *     above 1 is only a warning
 * @param strict whether every loop and black hole in the tables fails, even a declared, unplanned or stranded one
 */
public record Judge(@Nullable Double maxOutageMs, @Nullable Double maxUtilization, boolean strict) {
    /** Has no target. Only a device's limit, or a loss that a verified plan does not declare, fails. */
    public static final Judge LENIENT = new Judge(null, null, false);

    /** Loads are sums of a solver's shares, so a link that is exactly full may be over by this much. */
    private static final double LOAD_ROUNDING = 1e-7;

    /**
     * Checks the targets.
     *
     * @throws IllegalArgumentException if one is negative or not a number
     */
    public Judge {
        if ((maxOutageMs != null && !(maxOutageMs >= 0)) || (maxUtilization != null && !(maxUtilization >= 0))) {
            throw new IllegalArgumentException(
                    "the targets cannot be " + maxOutageMs + " ms and a utilization of " + maxUtilization);
        }
    }

    /** Returns a judge with this target for outages, in milliseconds from 0 up. */
    public Judge withMaxOutageMs(double outageMs) {
        return new Judge(outageMs, maxUtilization, strict);
    }

    /** Returns a judge with this limit on loads, as a fraction of capacity from 0 up. */
    public Judge withMaxUtilization(double fraction) {
        return new Judge(maxOutageMs, fraction, strict);
    }

    /** Returns a judge that fails, or does not fail, every loop and black hole. */
    public Judge withStrict(boolean everyFault) {
        return new Judge(maxOutageMs, maxUtilization, everyFault);
    }

    /** Whether anything is asked beyond what {@link #LENIENT} asks. */
    public boolean hasTarget() {
        return !equals(LENIENT);
    }

    /** Judges a result. Each kind of fault gives one sentence, which names its worst scenario and counts the others. */
    public Judgement judge(Evidence result) {
        List<Finding> findings = withUnchecked(result);
        Map<Kind, List<Finding>> failures = new EnumMap<>(Kind.class);
        Map<Kind, List<Finding>> doubts = new EnumMap<>(Kind.class);
        Map<String, List<String>> cases = new LinkedHashMap<>();
        Sentences sentences = new Sentences(this);
        for (Finding finding : findings) {
            boolean fails = fails(finding);
            if (fails || warns(finding)) {
                (fails ? failures : doubts)
                        .computeIfAbsent(finding.kind(), unused -> new ArrayList<>())
                        .add(finding);
            }
            if (fails || !finding.scenario().equals(Finding.WHOLE_RESULT)) {
                List<String> own = cases.computeIfAbsent(finding.scenario(), unused -> new ArrayList<>());
                if (fails) {
                    own.add(sentences.of(finding));
                }
            }
        }
        return new Judgement(
                sentences.of(failures),
                sentences.of(doubts),
                cases.entrySet().stream()
                        .map(each -> new Judgement.Case(
                                each.getKey(),
                                each.getValue().stream().distinct().toList()))
                        .toList());
    }

    /** Returns the findings for which a result fails, in their order. It passes exactly if there are none. */
    public List<Finding> failures(Evidence result) {
        return withUnchecked(result).stream().filter(this::fails).toList();
    }

    private List<Finding> withUnchecked(Evidence result) {
        List<Finding> findings = new ArrayList<>(result.findings());
        findings.addAll(unchecked(findings));
        return findings;
    }

    private boolean fails(Finding finding) {
        double value = finding.value();
        return switch (finding.kind()) {
            case UNJUDGED, DEVICE_LIMIT, UNDECLARED_LOSS -> true;
            case NOT_RUN -> hasTarget();
            case UNCARRIED, UNRECOVERED, CONGESTION -> maxOutageMs != null && value > 0;
            case OUTAGE, REVERSION, RESOLUTION -> maxOutageMs != null && !(value <= maxOutageMs);
            case TABLE_LOSS -> strict || (maxOutageMs != null && !(value <= maxOutageMs));
            case UTILIZATION -> maxUtilization != null && !(value <= maxUtilization * (1 + LOAD_ROUNDING));
            case STRANDED_LOOP -> strict;
            case RATE_LIMITED, CAVEAT -> false;
        };
    }

    private static boolean warns(Finding finding) {
        return switch (finding.kind()) {
            case OUTAGE, REVERSION, RESOLUTION -> false;
            case UNCARRIED, UNRECOVERED, CONGESTION, RATE_LIMITED -> finding.value() > 0;
            case TABLE_LOSS -> Double.isInfinite(finding.value());
            case UTILIZATION -> finding.value() > 1 + LOAD_ROUNDING;
            case NOT_RUN, UNJUDGED, DEVICE_LIMIT, UNDECLARED_LOSS, STRANDED_LOOP, CAVEAT -> true;
        };
    }

    /** A target with no figure to hold against it would pass by default. */
    private List<Finding> unchecked(List<Finding> findings) {
        List<Finding> missing = new ArrayList<>();
        if (has(findings, Kind.NOT_RUN)) {
            return missing;
        }
        if (maxOutageMs != null && !has(findings, Kind.OUTAGE)) {
            missing.add(Finding.of(Kind.NOT_RUN, "no outage was measured against " + Units.show(maxOutageMs) + " ms"));
        }
        if ((maxUtilization != null || strict) && !has(findings, Kind.UTILIZATION)) {
            missing.add(Finding.of(Kind.NOT_RUN, "the tables were not walked"));
        }
        return missing;
    }

    private static boolean has(List<Finding> findings, Kind kind) {
        return findings.stream().anyMatch(finding -> finding.kind() == kind);
    }
}
