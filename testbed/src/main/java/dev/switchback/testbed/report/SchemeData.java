package dev.switchback.testbed.report;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.switchback.control.plan.Network;
import dev.switchback.planner.verify.Verification;
import dev.switchback.testbed.compare.SchemeResult;
import dev.switchback.testbed.sweep.SweepResult;
import org.jspecify.annotations.Nullable;

/** What the page shows of one scheme in a comparison. One that was skipped has only its name and the reason. */
record SchemeData(
        String name,
        @Nullable String skipped,
        @Nullable String replay,
        double planSeconds,
        @JsonUnwrapped @Nullable Verified verified,
        @Nullable SweepData sweep) {
    record Verified(
            double intactUtilization,
            double worstUtilization,
            double objective,
            double deliveredFraction,
            int loops,
            int blackholes,
            int limitViolations,
            int maxStackDepth) {
        static Verified of(Verification found) {
            return new Verified(
                    found.intactUtilization(),
                    found.worstUtilization(),
                    found.objective(),
                    found.deliveredFraction(),
                    found.loops(),
                    found.blackholes(),
                    found.limitViolations().size(),
                    found.maxStackDepth());
        }
    }

    static SchemeData of(Network network, SchemeResult result, double targetMs, @Nullable String replay) {
        Verification verification = result.verification();
        SweepResult sweep = result.sweep();
        return new SchemeData(
                result.scheme(),
                result.skipped(),
                replay,
                result.planSeconds(),
                verification == null ? null : Verified.of(verification),
                sweep == null ? null : SweepData.of(network, sweep, targetMs));
    }
}
