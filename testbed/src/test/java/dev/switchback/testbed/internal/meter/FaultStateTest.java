package dev.switchback.testbed.internal.meter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Risk;
import dev.switchback.testbed.emulation.Plans;
import dev.switchback.testbed.internal.fault.Faults;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FaultStateTest {
    private final Network network = new Network(
            Plans.KITE.nodes(),
            Plans.KITE.links(),
            List.of(
                    new Risk("r1", null, List.of(new Risk.Member(0, 1), new Risk.Member(1, 1))),
                    new Risk("r2", null, List.of(new Risk.Member(1, 1), new Risk.Member(2, 1)))));
    private final FaultState faultState = new FaultState(network);

    @Test
    void linkOfTwoRiskGroupsNeedsBothRepaired() {
        fail("risk=r1", "risk=r2");
        repair("risk=r1");
        assertThat(cut()).containsExactly(2, 3, 4, 5);
        repair("B:A/oneway");
        assertThat(cut()).containsExactly(2, 4, 5);
    }

    @Test
    void cutLinkOutlastsItsRoutersRepair() {
        fail("node=C/los", "A:C");
        assertThat(faultState.isDark(8)).isTrue();
        assertThatThrownBy(() -> repair("C:B")).hasMessageContaining("nothing broken");
        repair("node=C");
        assertThat(cut()).containsExactly(6, 7);
        assertThat(faultState.isDark(6)).isFalse();
        assertThat(faultState.isDead(4)).isFalse();
    }

    @Test
    void lossesCompoundAndLeaveAPath() {
        fail("S:A/loss=50%", "risk=r1/loss=50%");
        assertThat(faultState.loss(0)).isEqualTo(0.75);
        assertThat(faultState.cutLinks().stream()).isEmpty();
        fail("A:S/oneway");
        assertThat(faultState.cutLinks().stream()).containsExactly(0);
    }

    private void fail(String... targets) {
        Arrays.stream(targets).forEach(target -> faultState.apply(Faults.fail(network, target)));
    }

    private void repair(String target) {
        faultState.apply(Faults.repair(network, target + "@1ms"));
    }

    private IntStream cut() {
        return IntStream.range(0, network.arcCount()).filter(arc -> faultState.loss(arc) == 1);
    }
}
