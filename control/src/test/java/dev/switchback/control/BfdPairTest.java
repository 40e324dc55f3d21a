package dev.switchback.control;

import static dev.switchback.control.Lab.MS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.control.bfd.BfdKey;
import dev.switchback.control.bfd.BfdState;
import dev.switchback.control.bfd.BfdTimers;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import dev.switchback.forwarding.packet.IpAddress;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Two of our routers, joined by two links of 1 ms. */
class BfdPairTest {
    private static final Lab.End FIRST_LINK = new Lab.End(0, 1);

    private final Lab lab = new Lab();
    private Lab.Box a;
    private Lab.Box b;

    @AfterEach
    void close() {
        lab.close();
    }

    @ParameterizedTest
    @ValueSource(doubles = {3.3, 10, 20, 50, 100, 1000})
    void aSilentCutIsDetectedWithinTheTimersAndMovesTraffic(double intervalMs) {
        long intervalNs = Math.round(intervalMs * MS);
        join(ControlSettings.builder().bfd(BfdTimers.of(intervalNs, 3)));
        lab.run(2000 + 20 * intervalMs);
        assertThat(a.route(0, 100)).isEqualTo(1);

        long cutNs = lab.nowNs;
        lab.set(FIRST_LINK, false);
        lab.run(4 * intervalMs);

        for (Lab.Box end : List.of(a, b)) {
            assertThat(end.times("bfd1", SignalEvent.SWITCHED))
                    .singleElement()
                    .satisfies(atNs -> assertThat(atNs - cutNs).isBetween(2 * intervalNs, 3 * intervalNs));
            assertThat(end.loop.sessions().get(0).diagnostic()).isEqualTo(1);
        }
        assertThat(a.route(0, 100)).isEqualTo(2);
    }

    @Test
    void ofTwoParallelLinksThatShareAPeerAddressOnlyTheCutOneFallsAndItComesBack() {
        join(ControlSettings.builder());
        lab.run(100);
        lab.set(FIRST_LINK, false);
        lab.run(100);
        assertThat(a.loop.sessions()).extracting(BfdStatus::state).containsExactly(BfdState.DOWN, BfdState.UP);

        lab.set(FIRST_LINK, true);
        lab.run(1005);

        assertThat(a.loop.sessions()).extracting(BfdStatus::falls).containsExactly(1L, 0L);
        assertThat(a.route(0, 100)).isEqualTo(1);
    }

    @Test
    void theSendingEndOfAOneWayCutLearnsOfItFromThePeersDown() {
        join(ControlSettings.builder().start(Start.UP));
        lab.run(100);
        lab.setOneWay(FIRST_LINK, false);
        lab.run(10_000);

        assertThat(a.times("bfd1", SignalEvent.DETECTED))
                .containsExactly(b.times("bfd1", SignalEvent.DETECTED).get(0) + MS);
        assertThat(a.loop.sessions().get(0).diagnostic()).isEqualTo(3);
        assertThat(a.loop.isUp("bfd1")).isFalse();
    }

    @Test
    void aColdStartHasItsSignalsDownAndAWarmOneUpUntilTheGraceEnds() {
        a = lab.add(Draft.parallel(0, 2).protect(1, 2).build(), ControlSettings.builder());
        b = lab.add(
                Draft.parallel(1, 2).protect(1, 2).build(),
                ControlSettings.builder().start(Start.WARM).graceNs(700 * MS));
        assertThat(a.route(0, 100)).isEqualTo(-1);
        assertThat(b.route(0, 100)).isEqualTo(1);

        lab.wire(new Lab.End(0, 2), new Lab.End(1, 2));
        lab.run(2000);

        assertThat(b.times("bfd1", SignalEvent.SWITCHED)).containsExactly(700 * MS);
        assertThat(b.times("bfd2", SignalEvent.SWITCHED)).isEmpty();
        assertThat(a.route(0, 100)).isEqualTo(2);
    }

    @Test
    void sessionsThatStartUpSendAtTheirFinalRateFromARandomPhase() {
        lab.nowNs = -500 * MS;
        join(ControlSettings.builder().start(Start.UP));
        lab.run(1000);

        assertThat(a.events).isEmpty();
        assertThat(a.loop.sessions())
                .allSatisfy(session -> assertThat(session.received()).isBetween(100L, 134L));
        assertThat(Stream.of(a.sent.get(0), a.sent.get(1), b.sent.get(0)).map(Lab.Sent::atNs))
                .doesNotHaveDuplicates()
                .allMatch(atNs -> atNs < -490 * MS);
    }

    @Test
    void theSameSeedGivesTheSameFramesAtTheSameTimes() {
        join(ControlSettings.builder());
        lab.run(300);
        BfdPairTest again = new BfdPairTest();
        again.join(ControlSettings.builder());
        again.lab.run(300);
        again.close();

        assertThat(again.a.sent).usingRecursiveComparison().isEqualTo(a.sent);
    }

    @Test
    void aSlowDeviceSetsThePaceAtBothEnds() {
        Device slow = new Device("slow", new Device.Timing(0, 0, 0, 0, 0, 50 * MS), Device.IDEAL.limits());
        join(
                Draft.parallel(0, 2),
                ControlSettings.builder().start(Start.UP),
                Draft.parallel(1, 2),
                ControlSettings.builder().start(Start.UP).device(slow));
        lab.run(1000);

        assertThat(a.loop.sessions().get(0).transmitIntervalNs()).isEqualTo(50 * MS);
        assertThat(a.loop.sessions().get(0).detectionTimeNs()).isEqualTo(150 * MS);
        assertThat(a.events).isEmpty();
    }

    @Test
    void timersChangeWhileRunningWithNoFalseAlarm() {
        join(ControlSettings.builder());
        lab.run(100);
        Random random = new Random(1);
        for (int change = 0; change < 200; change++) {
            BfdTimers timers = new BfdTimers((3 + random.nextInt(100)) * MS, (3 + random.nextInt(100)) * MS, 3);
            (random.nextBoolean() ? a : b).loop.setBfdTimers("bfd1", timers, lab.nowNs);
            lab.run(random.nextInt(150));
        }
        a.loop.setBfdTimers("bfd1", BfdTimers.of(20 * MS, 3), lab.nowNs);
        b.loop.setBfdTimers("bfd1", BfdTimers.of(5 * MS, 4), lab.nowNs);
        lab.run(1000);

        assertThat(a.loop.sessions().get(0).falls()).isZero();
        assertThat(a.loop.sessions().get(0).detectionTimeNs()).isEqualTo(80 * MS);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void adminDownMovesTrafficUnlessSetOtherwise(boolean failure) {
        join(ControlSettings.builder().adminDownIsFailure(failure));
        lab.run(100);
        b.loop.setAdminDown("bfd1", true, lab.nowNs);
        lab.run(10_000);
        assertThat(a.loop.sessions().get(0).diagnostic()).isEqualTo(3);
        assertThat(b.loop.sessions().get(0).diagnostic()).isEqualTo(7);
        assertThat(a.route(0, 100)).isEqualTo(failure ? 2 : 1);

        b.loop.setAdminDown("bfd1", false, lab.nowNs);
        lab.run(10_000);

        assertThat(a.loop.sessionsDown()).isZero();
        assertThat(a.times("bfd1", SignalEvent.SWITCHED)).hasSize(failure ? 1 : 0);
        assertThat(b.times("bfd1", SignalEvent.SWITCHED)).hasSize(failure ? 1 : 0);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anAuthenticatedSessionSurvivesARestartOfItsPeerButNotAWrongKey(boolean meticulous) {
        ControlSettings.Builder keyed =
                ControlSettings.builder().bfdKey("bfd1", new BfdKey(1, new byte[] {1, 2, 3}, meticulous));
        join(keyed);
        lab.run(100);
        b.restart(keyed.seed(99).build());
        lab.run(2000);
        assertThat(a.loop.sessions().get(0).falls()).isEqualTo(1);
        assertThat(a.loop.sessionsDown()).isZero();

        b.loop.setBfdKey("bfd1", new BfdKey(1, new byte[] {4}, meticulous));
        lab.run(5000);

        assertThat(a.loop.sessions()).extracting(BfdStatus::state).containsExactly(BfdState.DOWN, BfdState.UP);
    }

    @Test
    void aSessionRunsOverIpv6AndVlansOnceItsNeighbourIsResolved() {
        Draft[] ends = {new Draft(0), new Draft(1)};
        for (int node = 0; node < 2; node++) {
            String peer = "2001:db8::" + (2 - node);
            ends[node].bfdPort(0, "2001:db8::" + (1 + node) + "/64", peer);
            ends[node].hops.set(1, new NextHop(1, peer, null, List.of(10, 20), 0, List.of()));
        }
        join(ends[0], ControlSettings.builder(), ends[1], ControlSettings.builder());
        lab.run(100);
        assertThat(a.sent).isEmpty();
        assertThat(a.counter("unresolved")).isPositive();

        a.loop.setNeighbour(1, IpAddress.parse("2001:db8::2"), 0x020000000001L);
        b.loop.setNeighbour(1, IpAddress.parse("2001:db8::1"), 0x020000000001L);
        lab.run(1100);

        assertThat(a.loop.sessionsDown()).isZero();
    }

    @Test
    void aSessionOverAnLspCrossesATransitEngineAndSeesACutThatItsPortDoesNot() {
        Draft head = lspEnd(0, 1, 101, 202);
        Draft tail = lspEnd(1, 0, 201, 102);
        Draft transit = new Draft(2);
        transit.label(201, Draft.swap(202, transit.port(0, "192.0.2.3", RouterTables.NONE)));
        transit.label(101, Draft.swap(102, transit.port(1, "192.0.2.3", RouterTables.NONE)));
        a = lab.add(head.build(), ControlSettings.builder());
        b = lab.add(tail.build(), ControlSettings.builder());
        lab.add(transit.build(), ControlSettings.builder());
        lab.wire(new Lab.End(0, 1), new Lab.End(2, 1));
        lab.wire(new Lab.End(1, 1), new Lab.End(2, 2));
        lab.run(200);
        assertThat(a.loop.isUp("lsp")).isTrue();

        lab.set(new Lab.End(1, 1), false);
        lab.run(5000);
        assertThat(a.times("lsp", SignalEvent.DETECTED).get(0)).isBetween(220 * MS, 231 * MS);

        lab.set(new Lab.End(1, 1), true);
        lab.run(1010);
        assertThat(a.loop.isUp("lsp")).isTrue();
    }

    private static Draft lspEnd(int node, int peer, int push, int incoming) {
        Draft draft = new Draft(node);
        int hop = draft.port(node, "192.0.2." + (node + 1), RouterTables.NONE);
        draft.signal("lsp", new Signal.PathBfd(hop, List.of(push), "172.16.0." + (peer + 1), 1 + node, 1 + peer));
        return draft.label(incoming, new Leg(true, List.of(), Leg.LOOK_UP_AGAIN));
    }

    private void join(ControlSettings.Builder settings) {
        join(Draft.parallel(0, 2).protect(1, 2), settings, Draft.parallel(1, 2), settings);
    }

    private void join(
            Draft first, ControlSettings.Builder firstSettings, Draft second, ControlSettings.Builder secondSettings) {
        a = lab.add(first.build(), firstSettings);
        b = lab.add(second.build(), secondSettings);
        lab.wire(FIRST_LINK, new Lab.End(1, 1));
        lab.wire(new Lab.End(0, 2), new Lab.End(1, 2));
    }
}
