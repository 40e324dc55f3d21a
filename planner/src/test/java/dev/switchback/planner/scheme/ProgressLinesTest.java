package dev.switchback.planner.scheme;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ProgressLinesTest {
    private static final long SECOND = 1_000_000_000;

    private final List<String> printed = new ArrayList<>();
    private final ProgressLines lines = new ProgressLines(printed::add, 0);

    @Test
    void aSteadyStepIsReportedEveryTwoSecondsWithTheTimeLeft() {
        for (int second = 0; second <= 6; second++) {
            report("routing", 10 * second, 60, second);
        }

        assertThat(printed)
                .containsExactly(
                        "routing: 20 of 60, about 4 s left", "routing: 40 of 60, about 2 s left", "routing: 60 of 60");
    }

    @Test
    void eachStepIsEstimatedFromItsOwnPace() {
        report("slow", 0, 1001, 0);
        report("slow", 1, 1001, 18);
        report("quick", 5, 105, 100);
        report("quick", 55, 105, 103);
        report("quick", 0, 100, 200);
        report("quick", 1, 100, 202);

        assertThat(printed)
                .containsExactly(
                        "slow: 1 of 1001, about 5 h left",
                        "quick: 5 of 105",
                        "quick: 55 of 105, about 3 s left",
                        "quick: 0 of 100",
                        "quick: 1 of 100, about 3 min left");
    }

    @Test
    void aStepOfUnknownSizeHasNoEstimate() {
        report("rounds", 1, 0, 0);
        report("rounds", 7, 0, 5);

        assertThat(printed).containsExactly("rounds: 7");
    }

    @Test
    void aTimeLimitThatComesFirstIsNamed() {
        lines.report("admitting", 0, 100, 0, 10 * SECOND);
        lines.report("admitting", 4, 100, 2 * SECOND, 8 * SECOND);

        assertThat(printed).containsExactly("admitting: 4 of 100, about 48 s left, but the time limit is in 8 s");
    }

    private void report(String step, long done, long total, long second) {
        lines.report(step, done, total, second * SECOND, Long.MAX_VALUE);
    }
}
