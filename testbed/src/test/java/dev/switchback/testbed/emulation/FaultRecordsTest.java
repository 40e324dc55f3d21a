package dev.switchback.testbed.emulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.planner.failure.Target;
import dev.switchback.testbed.fault.Fault;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class FaultRecordsTest {
    private final Emulation intact = Emulation.of(Plans.planned("facility", Map.of(), Plans.KITE, "A>B"));

    @Test
    void aResultsFaultsRepeatItsRun() {
        Result first = intact.fail("B:A/oneway").repair("B:A/oneway@90ms").run();

        assertThat(first.faults()).extracting(Fault::subject).containsExactly("B:A/oneway", "B:A/oneway");
        assertThat(first.faults().get(0).timeNs())
                .as("the time at which it happened")
                .isPositive();
        assertThat(intact.with(first.faults()).run().digest())
                .isEqualTo(first.digest())
                .isNotEqualTo(intact.run().digest());
    }

    @Test
    void aFaultOfALargerNetworkIsRefused() {
        Fault foreign = new Fault(0, false, "X:Y", new Target("X:Y", List.of(99), List.of(), 198), false, false, 1);

        assertThatThrownBy(() -> intact.with(List.of(foreign)))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("X:Y");
    }
}
