package dev.switchback.control;

import static dev.switchback.control.Lab.MS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.switchback.control.bfd.BfdKey;
import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import dev.switchback.forwarding.RouterConfig;
import dev.switchback.forwarding.group.ReroutePolicy;
import dev.switchback.forwarding.group.Split;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class SignalsTest {
    private final Lab lab = new Lab();

    @AfterEach
    void close() {
        lab.close();
    }

    @Test
    void eachStageTakesItsOwnTime() {
        Draft tables = lights().protect(1, 2)
                .label(101, new Action.UseGroup(0))
                .label(102, Draft.swap(7000, 1))
                .label(103, Draft.swap(7000, 2));
        Device device =
                new Device("flat", new Device.Timing(2 * MS, 4 * MS, 100_000, 1000, 0, 0), Device.IDEAL.limits());
        Lab.Box router = lab.add(
                tables.build(),
                ControlSettings.builder().device(device).holdOffNs(10 * MS).waitToRestoreNs(50 * MS));
        long switchoverNs = 4 * MS + 100_000 + 3 * 1000;

        light(router, 1, false, 16.1);
        assertThat(router.route(0, 100)).isEqualTo(1);
        assertThat(router.loop.settled()).isFalse();
        lab.run(83.9);
        assertThat(router.route(0, 100)).isEqualTo(2);
        light(router, 1, true, 100);

        assertThat(router.events)
                .containsExactly(
                        new Lab.Event("light1", SignalEvent.SOURCE_DOWN, 2 * MS),
                        new Lab.Event("light1", SignalEvent.DETECTED, 12 * MS),
                        new Lab.Event("light1", SignalEvent.SWITCHED, 12 * MS + switchoverNs),
                        new Lab.Event("light1", SignalEvent.SOURCE_UP, 100 * MS),
                        new Lab.Event("light1", SignalEvent.RESTORED, 150 * MS),
                        new Lab.Event("light1", SignalEvent.REVERTED, 150 * MS + switchoverNs));
        assertThat(router.loop.settled()).isTrue();
        assertThat(router.loop.nextDeadlineNs()).isEqualTo(Long.MAX_VALUE);
        assertThat(router.loop.signals().get(0))
                .isEqualTo(new LiveSignal.Status("light1", true, true, false, 1, 150 * MS + switchoverNs));
    }

    @Test
    void switchoversShareTheirBaseAndQueueForTheirWork() {
        Device device = new Device("one CPU", new Device.Timing(0, 5 * MS, MS, 0, 0, 0), Device.IDEAL.limits());
        Lab.Box router = lab.add(
                lights().protect(1, 2).build(), ControlSettings.builder().device(device));

        light(router, 1, false, 0);
        light(router, 2, false, 100);

        assertThat(router.times("light1", SignalEvent.SWITCHED)).containsExactly(6 * MS);
        assertThat(router.times("light2", SignalEvent.SWITCHED)).containsExactly(7 * MS);
    }

    @Test
    void thePlansTimersRideOutFlaps() {
        Draft tables = lights().protect(1, 2);
        tables.signals.set(0, new Signal("light1", new Signal.Carrier(1), 10 * MS, 50 * MS));
        Lab.Box router = lab.add(tables.build(), ControlSettings.builder());

        light(router, 1, false, 9);
        light(router, 1, true, 1);
        light(router, 1, false, 20);
        light(router, 1, true, 49);
        light(router, 1, false, 1);
        light(router, 1, true, 100);

        assertThat(router.times("light1", SignalEvent.SWITCHED)).containsExactly(20 * MS);
        assertThat(router.times("light1", SignalEvent.REVERTED)).containsExactly(130 * MS);
    }

    @Test
    void withoutReversionTrafficStaysUntilToldOrUntilItsBypassFails() {
        Draft tables = lights().label(100, Draft.swap(200, 1));
        for (int hop = 1; hop <= 2; hop++) {
            tables.group(List.of(new Group.Member(new Leg(false, List.of(300), 3 - hop), 1, 0)));
            tables.bypass(hop, hop - 1);
        }
        Lab.Box router = lab.add(tables.build(), ControlSettings.builder().revertive(false));
        light(router, 1, false, 10);
        light(router, 1, true, 60_000);
        assertThat(router.route(0, 100)).isEqualTo(2);
        assertThat(router.loop.settled()).isTrue();

        router.loop.revert(lab.nowNs);
        assertThat(router.route(0, 100)).isEqualTo(1);

        light(router, 1, false, 10);
        light(router, 1, true, 10);
        light(router, 2, false, 0);
        assertThat(router.route(0, 100)).isEqualTo(1);

        light(router, 1, false, 10);
        light(router, 2, true, 0);
        assertThat(router.route(0, 100)).isEqualTo(2);
    }

    @Test
    void theSettingsHoldOffDelaysARemoteSignalOnceAndLossOfLightNeedsNoSilence() {
        try (Mesh mesh = new Mesh(
                RouterTables.UNLIMITED_HOPS,
                ControlSettings.builder().start(Start.UP).holdOffNs(40 * MS),
                Mesh.line(3))) {
            mesh.lab.run(100);
            mesh.node(1).loop.setCarrier(2, false, mesh.lab.nowNs);
            mesh.lab.run(3000);

            assertThat(mesh.node(0).times("link1", SignalEvent.SWITCHED)).containsExactly(141 * MS);
            assertThat(mesh.node(1).loop.sessions().get(1).diagnostic()).isEqualTo(5);

            mesh.node(1).loop.setCarrier(2, true, mesh.lab.nowNs);
            mesh.lab.run(1100);
            assertThat(mesh.whoAvoids(1)).isEmpty();
        }
    }

    @Test
    void inManualModeNothingIsSentAndForceActsAtOnce() {
        Device slow = new Device("slow", new Device.Timing(0, 5 * MS, 0, 0, 0, 0), Device.IDEAL.limits());
        Lab.Box router = lab.add(
                Draft.parallel(0, 2).protect(1, 2).build(),
                ControlSettings.builder().start(Start.MANUAL).device(slow));
        lab.run(10_000);
        assertThat(router.route(0, 100)).isEqualTo(1);

        router.loop.force("bfd1", false, lab.nowNs);
        assertThat(router.route(0, 100)).isEqualTo(2);
        router.loop.force("bfd1", true, lab.nowNs);
        light(router, 1, false, 10);
        assertThat(router.route(0, 100)).isEqualTo(1);
        router.loop.release("bfd1", lab.nowNs);
        assertThat(router.route(0, 100)).isEqualTo(2);

        assertThat(router.sent).isEmpty();
        assertThatThrownBy(() -> router.loop.force("bfd11", false, lab.nowNs))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("The nearest is 'bfd1'");
    }

    @Test
    void aPolicysTimerIsOneOfTheLoopsDeadlines() {
        ReroutePolicy movesAtSeven = new ReroutePolicy() {
            @Override
            public String name() {
                return "seven";
            }

            @Override
            public Decider attach(Split split) {
                return situation -> {
                    if (situation.nowNs() >= 7 * MS) {
                        return split.reweighted(0, 1);
                    }
                    situation.wakeAt(7 * MS);
                    return split.reweighted(1, 0);
                };
            }
        };
        Draft tables = lights();
        tables.label(
                100,
                tables.group(List.of(
                        new Group.Member(Draft.swap(200, 1), 1, 0), new Group.Member(Draft.swap(200, 2), 1, 0))));
        Lab.Box router = lab.add(tables.build(), ControlSettings.builder().policy(movesAtSeven));

        assertThat(router.loop.nextDeadlineNs()).isEqualTo(7 * MS);
        assertThat(router.route(0, 100)).isEqualTo(1);
        lab.run(7);
        assertThat(router.route(0, 100)).isEqualTo(2);
    }

    @Test
    void theDevicesBucketsAndHashDepthReachTheEngine() {
        Draft tables = lights();
        tables.label(
                100,
                tables.group(List.of(
                        new Group.Member(Draft.swap(200, 1), 9, 0), new Group.Member(Draft.swap(200, 2), 1, 0))));
        Device small = new Device("small", Device.IDEAL.timing(), new Device.Limits(0, 2, 1, 0, 0, 0, 0));
        Lab.Box router = lab.add(
                tables.build(),
                ControlSettings.builder()
                        .device(small)
                        .engine(RouterConfig.builder().build()));

        assertThat(IntStream.range(0, 200).map(flow -> router.route(flow, 100)).distinct())
                .hasSize(1);
        assertThat(router.loop.engine().config().hashDepth()).isEqualTo(2);
    }

    @Test
    void aCallersMistakesAreExceptions() {
        RouterTables tables = lights().build();
        ControlSettings misspelt = ControlSettings.builder()
                .bfdKey("light1", new BfdKey(1, new byte[1], true))
                .build();
        assertThatThrownBy(() -> new ControlLoop(tables, misspelt, ControlHost.NONE, 0))
                .hasMessageContaining("'light1' has no BFD session");

        ControlLoop[] loop = new ControlLoop[1];
        loop[0] = new ControlLoop(
                Draft.parallel(0, 1).build(),
                ControlSettings.builder().build(),
                (port, frame, offset, length) -> loop[0].revert(0),
                0);
        assertThatThrownBy(() -> loop[0].poll(10 * MS)).hasMessageContaining("its own callback");
        assertThatThrownBy(() -> loop[0].setCarrier(9, false, 10 * MS)).hasMessageContaining("9");
        loop[0].close();
        assertThatThrownBy(() -> loop[0].poll(20 * MS)).hasMessageContaining("closed");
    }

    private void light(Lab.Box router, int port, boolean on, double thenMs) {
        router.loop.setCarrier(port, on, lab.nowNs);
        lab.run(thenMs);
    }

    /** Ports 1 and 2, whose next hops follow their light. */
    static Draft lights() {
        Draft tables = new Draft(0);
        for (int port = 1; port <= 2; port++) {
            tables.port(port, "192.0.2." + port, tables.signal("light" + port, new Signal.Carrier(port)));
        }
        return tables;
    }
}
