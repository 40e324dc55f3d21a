package dev.switchback.testbed.compare;

import dev.switchback.planner.verify.Verification;
import dev.switchback.testbed.sweep.SweepResult;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How one scheme did, as far as it got. Immutable.
 *
 * @param skipped why it could not be planned or emulated, or null if it was
 * @param crashed whether that was a fault in the scheme or the solver, rather than something in the input
 * @param planSeconds on the wall clock
 * @param figures the scheme's own, as in its plan
 */
public record SchemeResult(
        String scheme,
        @Nullable String skipped,
        boolean crashed,
        double planSeconds,
        Map<String, Object> figures,
        @Nullable Verification verification,
        @Nullable SweepResult sweep) {
    public SchemeResult {
        figures = Collections.unmodifiableMap(new LinkedHashMap<>(figures));
    }
}
