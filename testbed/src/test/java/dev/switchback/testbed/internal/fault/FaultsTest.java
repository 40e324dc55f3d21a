package dev.switchback.testbed.internal.fault;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Scenario;
import dev.switchback.testbed.fault.Fault;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FaultsTest {
    private static final Network HASH_MULTIPLIER = Network.builder()
            .link("A", "B", 1, 1, 1)
            .link("B", "ge-0/0/1@lab", 1, 1, 1)
            .link("A", "x/los", 1, 1, 1)
            .build();

    @ParameterizedTest
    @CsvSource({
        "A:B@200ms, A:B@200ms",
        "A:B, A:B",
        "B:A/oneway@0.2s, B:A/oneway@200ms",
        "A:B@200/LOS, A:B/los@200ms",
        "link=0/loss=1/20@1us, link=0/loss=5%@0.001ms",
        "A:B/loss=0.07/oneway, A:B/oneway/loss=7%",
        "node=B/los@3.3ms, node=B/los@3.3ms",
        "B:ge-0/0/1@lab, B:ge-0/0/1@lab",
        "B:ge-0/0/1@lab/los@5ms, B:ge-0/0/1@lab/los@5ms"
    })
    void readsTimeAndMannerInAnyOrder(String text, String canonical) {
        Fault fault = Faults.fail(HASH_MULTIPLIER, text);

        assertThat(fault.text()).isEqualTo(canonical);
        assertThat(Faults.fail(HASH_MULTIPLIER, canonical)).isEqualTo(fault);
    }

    @Test
    void nameComesBeforeManner() {
        assertThat(Faults.fail(HASH_MULTIPLIER, "A:x/los@1ms").los()).isFalse();
        assertThat(Faults.fail(HASH_MULTIPLIER, "A:x/los/los@1ms").los()).isTrue();
        assertThat(Faults.fail(HASH_MULTIPLIER, "B:A/oneway").arcs()).containsExactly(1);
    }

    @ParameterizedTest
    @CsvSource({
        "A:B@soon, is not a time",
        "A:B@-5ms, is not a time",
        "A:B@2h, out of range",
        "A:B@1ms@2ms, two times",
        "A:B/lost@1ms, not a way to fail",
        "A:B/loss=150%, more than the whole",
        "A:B/loss=0, would lose nothing",
        "node=A/oneway, no direction",
        "node=A/loss=5%, dead and lossy",
        "A:Z@1ms, no node 'Z'",
        "A, not something that can fail"
    })
    void namesWhatIsWrong(String text, String message) {
        assertThatThrownBy(() -> Faults.fail(HASH_MULTIPLIER, text))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void readsEventsAsASpreadsheetSavesThem(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("events.csv"),
                "Target;Time (s);Action\r\nA:B/los;0,2;Fail\r\nA:B;0,6;repair\r\n",
                StandardCharsets.UTF_16);

        assertThat(Faults.arguments(Faults.read(HASH_MULTIPLIER, file)))
                .containsExactly("--fail=A:B/los@200ms", "--repair=A:B@600ms");
        Files.writeString(file, "time,action,target\n1,fail,A:B\n2,mend,A:B\n");
        assertThatThrownBy(() -> Faults.read(HASH_MULTIPLIER, file)).hasMessageContainingAll("events.csv:3", "'mend'");
    }

    @Test
    void scenarioOfADeadNodeDoesNotRepeatItsLinks() {
        Scenario scenario = new Scenario("s", 1, List.of(0, 1, 2), List.of(1));

        assertThat(Faults.of(HASH_MULTIPLIER, scenario, "oneway", 0))
                .extracting(Fault::subject)
                .containsExactly("node=B", "A:x/los/oneway");
        assertThatThrownBy(() -> Faults.of(HASH_MULTIPLIER, scenario, "loud", 0))
                .hasMessageContaining("not a way to fail");
    }
}
