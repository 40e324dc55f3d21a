package dev.switchback.testbed.compare;

import dev.switchback.planner.verdict.Evidence;
import dev.switchback.planner.verdict.Finding;
import dev.switchback.planner.verify.Verification;
import dev.switchback.testbed.sweep.LinkLoad;
import dev.switchback.testbed.sweep.SweepResult;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How one scheme did, as far as it got. Immutable.
 *
 * @param skipped why it could not be planned or emulated, or null if it was
 * @param crashed whether that was a fault in the scheme or the solver, rather than something in the input
 * @param planSeconds on the wall clock
 * @param figures the scheme's own, as in its plan
 * @param linkLoads the load on each direction of each link over the sweep, or null if there was no sweep
 * @param variant the name of its {@link Variant}, or null in a comparison of schemes alone
 */
public record SchemeResult(
        String scheme,
        @Nullable String skipped,
        boolean crashed,
        double planSeconds,
        Map<String, Object> figures,
        @Nullable Verification verification,
        @Nullable SweepResult sweep,
        @Nullable List<LinkLoad> linkLoads,
        @Nullable String variant)
        implements Evidence {
    public SchemeResult {
        figures = Collections.unmodifiableMap(new LinkedHashMap<>(figures));
        linkLoads = linkLoads == null ? null : List.copyOf(linkLoads);
    }

    /** A result without the links' loads. */
    public SchemeResult(
            String scheme,
            @Nullable String skipped,
            boolean crashed,
            double planSeconds,
            Map<String, Object> figures,
            @Nullable Verification verification,
            @Nullable SweepResult sweep) {
        this(scheme, skipped, crashed, planSeconds, figures, verification, sweep, null, null);
    }

    /** What its row is called: the variant's name, or else the scheme's. */
    public String name() {
        return variant == null ? scheme : variant;
    }

    /**
     * Whether its loads and objective can be held against those of another scheme. They cannot if it rejects or loses
     * traffic, since traffic that is not carried loads nothing.
     */
    public boolean comparable() {
        return verification != null && verification.deliveredFraction() == 1;
    }

    /** The sweep's findings, and what the verification found against the device and the plan's promises. */
    @Override
    public List<Finding> findings() {
        if (sweep == null || verification == null) {
            return List.of(Finding.of(
                    Finding.Kind.NOT_RUN,
                    name() + " was skipped: " + String.valueOf(skipped).replaceFirst("\\.$", "")));
        }
        return Stream.concat(
                        sweep.findings().stream(),
                        verification.findings().stream()
                                .filter(finding -> finding.kind() == Finding.Kind.DEVICE_LIMIT
                                        || finding.kind() == Finding.Kind.UNDECLARED_LOSS))
                .toList();
    }
}
