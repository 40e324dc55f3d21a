package dev.switchback.control;

import static dev.switchback.control.EditTest.even;
import static dev.switchback.control.EditTest.over;
import static dev.switchback.control.EditTest.portsOfFlows;
import static dev.switchback.control.Lab.MS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.TableEdit;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Label 100 is shared between two LAGs. One has ports 1 to 3 and needs two of them, and the other has ports 4 and 5. */
class NestedGroupsTest {
    private final Lab lab = new Lab();
    private final Draft tables = EditTest.ports(6);

    NestedGroupsTest() {
        tables.groups.addAll(List.of(over(1, 2), even(1, 2, 3).withMinLiveLegs(2), even(4, 5)));
        tables.label(100, new Action.UseGroup(0));
    }

    @AfterEach
    void close() {
        lab.close();
    }

    @Test
    void eachLevelSplitsIndependently() {
        List<Integer> ports = portsOfFlows(add(ControlSettings.builder()));

        // Of 1,800 flows a sixth is 300 and a quarter 450, with standard deviations of 16 and 18.
        for (int port = 1; port <= 5; port++) {
            assertThat(Collections.frequency(ports, port)).isCloseTo(port <= 3 ? 300 : 450, within(70));
        }
    }

    @Test
    void aSwitchoverRewritesTheParentOnlyWhenItsChildDies() {
        tables.label(101, new Leg(true, List.of(), 0, List.of(0), 0, false).viaGroup(1));
        tables.label(102, Draft.swap(200, 6));
        Device.Timing timing = new Device.Timing(0, 0, 10 * MS, MS, 0, 0);
        Lab.Box router = add(ControlSettings.builder().device(new Device("slow", timing, Device.IDEAL.limits())));

        router.loop.setCarrier(1, false, 0);
        lab.run(100);
        router.loop.setCarrier(2, false, lab.nowNs);
        lab.run(100);

        // One group and two entries, and then two groups and the same two entries.
        assertThat(router.times("light1", SignalEvent.SWITCHED)).containsExactly(12 * MS);
        assertThat(router.times("light2", SignalEvent.SWITCHED)).containsExactly(122 * MS);
        assertThat(portsOfFlows(router)).containsOnly(4, 5);
    }

    @Test
    void aWaitToRestoreEndsOnlyWhenTheOutermostGroupIsDead() {
        Lab.Box router = add(ControlSettings.builder().revertive(false));
        router.loop.setCarrier(1, false, 0);
        router.loop.setCarrier(1, true, 0);

        IntStream.of(2, 4).forEach(port -> router.loop.setCarrier(port, false, 0));
        assertThat(portsOfFlows(router)).containsOnly(5);

        router.loop.setCarrier(5, false, 0);
        assertThat(portsOfFlows(router)).containsOnly(1, 3);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aNewMemberOfOneLagMovesOnlyTheFlowsThatItTakes(boolean wholeTables) {
        Lab.Box router = add(ControlSettings.builder());
        List<Integer> before = portsOfFlows(router);
        tables.groups.set(2, even(6, 4, 5));

        if (wholeTables) {
            router.loop.install(router.loop.keepingFlows(tables.build()), 0);
        } else {
            router.loop.apply(
                    router.loop.keepingFlows(
                            TableEdit.builder().setGroup(2, even(6, 4, 5)).build()),
                    0);
        }

        List<Integer> after = portsOfFlows(router);
        assertThat(IntStream.range(0, after.size())
                        .filter(flow -> !after.get(flow).equals(before.get(flow)))
                        .mapToObj(flow -> List.of(before.get(flow), after.get(flow))))
                .containsOnly(List.of(4, 6), List.of(5, 6))
                .hasSizeBetween(230, 370);
        router.restart(ControlSettings.builder().start(Start.MANUAL).build());
        assertThat(portsOfFlows(router)).isEqualTo(after);
    }

    private Lab.Box add(ControlSettings.Builder settings) {
        return lab.add(tables.build(), settings.start(Start.MANUAL));
    }
}
