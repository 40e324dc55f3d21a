package dev.switchback.planner.scheme;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class BudgetTest {
    private final List<String> lines = new ArrayList<>();
    private final long startNs = System.nanoTime();
    private final Budget budget = new Budget(Long.MAX_VALUE, lines::add);

    @Test
    void theTimeLeftFollowsFromTheSpeedOfTheCurrentStep() {
        report("reading", 0, 100, 0);
        report("reading", 25, 100, 100);
        report("reading", 26, 100, 101);
        report("solving", 10, 1010, 110);
        report("solving", 11, 1010, 146);
        report("solving", 910, 1010, 200);
        report("searching", 7, 0, 210);

        assertThat(lines)
                .containsSubsequence(
                        "reading: 25 of 100, about 5 min left",
                        "solving: 10 of 1010",
                        "solving: 11 of 1010, about 10 h left",
                        "solving: 910 of 1010, about 10 s left",
                        "searching: 7")
                .noneMatch(line -> line.startsWith("reading: 26"));
    }

    private void report(String step, long done, long total, long second) {
        budget.progress(step, done, total, startNs + second * 1_000_000_000);
    }
}
