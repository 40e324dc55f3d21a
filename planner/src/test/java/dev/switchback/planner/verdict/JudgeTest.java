package dev.switchback.planner.verdict;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JudgeTest {
    private static final Judge ALL_TARGETS = new Judge(50.0, 0.9, true);

    private static Evidence found(Finding... findings) {
        return () -> Stream.concat(
                        Stream.of(
                                new Finding(Finding.Kind.OUTAGE, "intact", 0, ""),
                                new Finding(Finding.Kind.UTILIZATION, "intact", 0.5, "A>B")),
                        Stream.of(findings))
                .toList();
    }

    /** The columns say whether it fails with no target, with 50 ms, with 90%, and when strict. */
    @ParameterizedTest
    @CsvSource({
        "NOT_RUN, 0, false, true, true, true",
        "DEVICE_LIMIT, 0, true, true, true, true",
        "UNDECLARED_LOSS, 1, true, true, true, true",
        "UNCARRIED, 1, false, true, false, false",
        "UNRECOVERED, 1, false, true, false, false",
        "UNRECOVERED, 0, false, false, false, false",
        "TABLE_LOSS, Infinity, false, true, false, true",
        "TABLE_LOSS, 10, false, false, false, true",
        "CONGESTION, 1, false, true, false, false",
        "OUTAGE, 50, false, false, false, false",
        "OUTAGE, 50.001, false, true, false, false",
        "REVERSION, 51, false, true, false, false",
        "RESOLUTION, 51, false, true, false, false",
        "RESOLUTION, Infinity, false, true, false, false",
        "UTILIZATION, 0.9, false, false, false, false",
        "UTILIZATION, 0.901, false, false, true, false",
        "STRANDED_LOOP, 1, false, false, false, true",
        "RATE_LIMITED, 0.5, false, false, false, false"
    })
    void eachTargetFailsItsOwnFaults(
            Finding.Kind kind, double value, boolean lenient, boolean outage, boolean load, boolean strict) {
        Evidence result = found(new Finding(kind, "A:B", value, "detail"));

        assertThat(Stream.of(
                        Judge.LENIENT,
                        Judge.LENIENT.withMaxOutageMs(50),
                        Judge.LENIENT.withMaxUtilization(0.9),
                        Judge.LENIENT.withStrict(true)))
                .map(judge -> !judge.judge(result).passed())
                .containsExactly(lenient, outage, load, strict);
    }

    @Test
    void aTargetWithNothingToHoldAgainstItFails() {
        assertThat(Judge.LENIENT.judge(List::of).passed()).isTrue();
        assertThat(ALL_TARGETS.judge(List::of).reasons())
                .hasSize(2)
                .allMatch(reason -> reason.contains("could not be checked"));
    }

    @Test
    void aReasonNamesTheWorstScenarioAndEachCaseHasItsOwn() {
        Judgement judgement = ALL_TARGETS.judge(found(
                new Finding(Finding.Kind.OUTAGE, "A:B", 50.0001, ""), new Finding(Finding.Kind.OUTAGE, "B:C", 70, "")));

        assertThat(judgement.reasons())
                .containsExactly(
                        "In scenario B:C, traffic is out for 70 ms, above the target of 50 ms; the like happens in 1 more scenario.");
        assertThat(judgement.cases()).extracting(Judgement.Case::scenario).containsExactly("intact", "A:B", "B:C");
        assertThat(judgement.cases().get(0).reasons()).isEmpty();
        assertThat(judgement.cases().get(1).reasons().get(0)).contains("50.0001 ms, above the target of 50 ms");
    }

    @Test
    void anOverloadNeverReadsAsAPlainPass() {
        assertThat(Judge.LENIENT.judge(found()).headline()).isEqualTo("Passed.");
        assertThat(Judge.LENIENT
                        .judge(found(new Finding(Finding.Kind.UTILIZATION, "A:B", 1.2, "A>C")))
                        .headline())
                .contains("A>C is overloaded, at 120%")
                .doesNotContain("Passed");
    }
}
