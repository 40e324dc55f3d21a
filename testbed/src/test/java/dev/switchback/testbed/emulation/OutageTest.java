package dev.switchback.testbed.emulation;

import static dev.switchback.testbed.emulation.Plans.MS;
import static dev.switchback.testbed.emulation.Plans.fine;
import static dev.switchback.testbed.emulation.Plans.timeMs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.Devices;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.Risk;
import dev.switchback.planner.label.Choice;
import dev.switchback.planner.label.Route;
import dev.switchback.planner.label.Routing;
import dev.switchback.planner.label.Tunnel;
import dev.switchback.testbed.measure.FlowResult;
import dev.switchback.testbed.measure.FlowResult.State;
import dev.switchback.testbed.measure.Summary;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Each fault's outage, predicted from timers and delays. A cut in the middle of the kite's A:B loses the 1 ms of frames
 * that have yet to pass it, and all that A sends until it switches. BFD packets arrive for 1 ms more, and A then takes
 * between (M - 1)T and MT to notice.
 */
class OutageTest {
    private static final Plan KITE = Plans.kite();
    private static final double TWO_PROBES_MS = 0.2;

    @ParameterizedTest
    @CsvSource({"3.3, 3", "10, 3", "100, 3", "10, 5"})
    void silentCutLastsForTheLinksDelayAndTheDetectionTime(double intervalMs, int multiplier) {
        Result result = run(fine().bfd(Math.round(intervalMs * MS), multiplier), "A:B@50ms");

        assertThat(result.summary().firstDetectionMs())
                .isBetween(1 + (multiplier - 1) * intervalMs, 1 + multiplier * intervalMs);
        assertOutage(result.flows().get(0), 2 + (multiplier - 1) * intervalMs, 2 + multiplier * intervalMs);
        assertOutage(result.flows().get(0), 1 + timeMs(result, "A", "detected") - 50);
        assertOutage(result.flows().get(1), 1 + timeMs(result, "B", "detected") - 50);
        assertThat(result.summary().lossOverRateMs()).isCloseTo(result.summary().worstOutageMs() - 0.1, within(1e-9));
        assertThat(result.summary().dropped()).containsOnlyKeys("link_cut");
        assertThat(result.summary().worstReversionMs()).isNull();
        assertThat(result.flows().get(0).addedDelayMs()).isEqualTo(3 + 3 - 2);
    }

    @Test
    void trialsSpreadOverTheWholeRangeOfDetection() {
        Result result = run(fine().trials(60), "A:B@50ms");
        double[] outagesMs = result.trials().stream()
                .mapToDouble(trial -> trial.summary().worstOutageMs())
                .sorted()
                .toArray();

        assertThat(outagesMs[0]).isBetween(22.0, 27.0);
        assertThat(outagesMs[59])
                .isBetween(31.0, 32.2)
                .isEqualTo(result.summary().worstOutageMs());
        assertThat(result.flows().stream().mapToDouble(FlowResult::outageMs).max())
                .hasValue(outagesMs[59]);
    }

    @Test
    void senderOfAOneWayCutLearnsFromThePeersDown() {
        Result result = run(fine(), "A:B/oneway@50ms");

        assertThat(timeMs(result, "B", "detected")).isBetween(71.0, 81.0);
        assertThat(timeMs(result, "A", "detected")).isCloseTo(timeMs(result, "B", "detected") + 2, within(0.001));
        assertOutage(result.flows().get(0), 2 + 20 + 2, 2 + 30 + 2);
        assertThat(result.flows().get(1).state()).isEqualTo(State.MOVED);
    }

    @Test
    void lossOfLightCostsOnlyTheFramesInFlight() {
        Result result = run(fine(), "A:B/los@50ms");

        assertThat(result.summary().firstDetectionMs()).isEqualTo(1);
        assertOutage(result.flows().get(0), 2);
    }

    @Test
    void holdOffAddsToTheOutage() {
        Result result = run(fine().holdOffNs(40 * MS), "A:B/los@50ms");

        assertThat(result.summary().firstDetectionMs()).isEqualTo(1 + 40);
        assertOutage(result.flows().get(0), 2 + 40);
    }

    @Test
    void eachRouterTakesItsOwnDevicesTime() {
        Device slow = device(new Device.Timing(3 * MS, 7 * MS, 0, 0, 0, 0));
        Devices devices = new Devices(Device.IDEAL, Map.of(Plans.KITE.findNode("A"), slow));
        Result result = run(fine().devices(devices), "A:B/los@50ms");

        assertOutage(result.flows().get(0), 2 + 3 + 7);
        assertOutage(result.flows().get(1), 2);
        assertThat(result.assumptions()).contains("Device of A: test, with los_delay 3 ms, switchover_base 7 ms.");
    }

    @Test
    void flatTablesTakeTimeForEveryEntryAndSharedGroupsOnce() {
        Routing routing = new Routing(Plans.KITE, Routing.Detection.LINK_BFD);
        for (String path : List.of("S>A>B>T", "S>A>B", "A>B>T")) {
            Tunnel tunnel = Plans.lsp(routing, path);
            routing.ingress(tunnel.path().orElseThrow().source(), tunnel.tail(), Choice.of(Route.along(tunnel)));
        }
        routing.bypass(Plans.KITE.findArc("A:B"), Choice.of(Plans.along(routing, "A>C>B")));
        Emulation cut = Emulation.of(Plans.routed(routing, 1e8, "S>T")).fail("A:B/los@50ms");

        assertOutage(on(cut, new Device.Timing(0, 0, 0, 5 * MS, 0, 0)), 2 + 3 * 5);
        assertOutage(on(cut, new Device.Timing(0, 0, 5 * MS, 0, 0, 0)), 2 + 5);
    }

    @Test
    void deviceThatCannotRunFastBfdSlowsDetection() {
        assertOutage(
                on(Emulation.of(KITE).fail("A:B@50ms"), new Device.Timing(0, 0, 0, 0, 0, 50 * MS)), 2 + 100, 2 + 150);
    }

    @Test
    void deviceWithTooShallowAStackIsRefusedByName() {
        Device shallow = new Device("shallow", Device.IDEAL.timing(), new Device.Limits(1, 0, 0, 0, 0, 0, 0));
        Emulation emulation = Emulation.of(Plans.abilene("rbpc-source"))
                .settings(fine().devices(new Devices(shallow, Map.of())).build());

        assertThatThrownBy(emulation::run)
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("'shallow'", "max_push");
    }

    @Test
    void lossyLinkLosesItsShareAndEveryFlowGoesOn() {
        Summary summary = run(fine().bfd(10 * MS, 10).durationNs(1050 * MS), "A:B/loss=5%@50ms")
                .summary();

        // 20,000 probes at 5% lose 1,000, with a standard deviation of 31.
        assertThat(summary.dropped().get("link_loss")).isBetween(880L, 1130L);
        assertThat(summary.firstDetectionMs()).isNull();
        assertThat(summary.worstOutageMs()).isBetween(0.2, 0.7);
        assertThat(summary.unrecoveredDemands()).isZero();
    }

    @Test
    void linkOnWhichBfdFlapsForEverStillEnds() {
        Result result = run(Settings.builder().flowsPerDemand(1), "A:B/loss=50%@50ms");

        assertThat(result.summary().firstDetectionMs()).isNotNull();
        assertThat(result.durationMs()).isBetween(1050.0, 3100.0);
    }

    @Test
    void deadRouterIsBypassedAndItsOwnDemandsAreLeftOut() {
        Network ring = Network.builder()
                .link("A", "X", 1e9, 2, 1)
                .link("X", "B", 1e9, 3, 1)
                .link("A", "B", 1e9, 9, 5)
                .build();
        Plan plan = Plans.planned("facility", Map.of("protect", "node"), ring, "A>B", "A>X", "X>B");
        Result result =
                Emulation.of(plan).settings(fine().build()).fail("node=X@50ms").run();

        // What X had sent arrives, and so do its BFD packets for another 2 ms.
        assertOutage(result.flows().get(0), 2 + 2 + 20, 2 + 2 + 30);
        assertThat(result.flows().subList(1, 3)).allMatch(flow -> flow.state() == State.END_FAILED);
        assertThat(result.summary().unrecoveredDemands()).isZero();
        assertThat(result.summary().dropped()).containsKey("node_down");
    }

    @Test
    void riskGroupCutsAllItsLinksAtOnce() {
        Risk duct = new Risk("duct", null, List.of(new Risk.Member(1, 1), new Risk.Member(3, 1)));
        Network network = new Network(Plans.KITE.nodes(), Plans.KITE.links(), List.of(duct));
        Plan plan = Plans.planned("facility", Map.of(), network, "S>T");
        Summary summary = Emulation.of(plan).fail("risk=duct@50ms").run().summary();

        assertThat(summary.partitionedDemands()).isOne();
        assertThat(summary.unrecoveredDemands()).isZero();
    }

    @Test
    void demandWithAPathAndNoBackupIsUnrecovered() {
        Routing routing = new Routing(Plans.KITE, Routing.Detection.LINK_BFD);
        routing.ingress(0, Plans.KITE.findNode("T"), Choice.of(Plans.along(routing, "S>A>B>T")));
        Emulation cut = Emulation.of(Plans.routed(routing, 1e8, "S>T")).fail("A:B@50ms");
        Summary summary = cut.run().summary();

        assertThat(summary.unrecoveredDemands()).isOne();
        assertThat(summary.recoversWithin(1000)).isFalse();
        assertThat(cut.trace("S", "T", 0, 0).hops()).extracting(Trace.Hop::node).containsExactly(0, 1);
    }

    @Test
    void runThatEndsBeforeDetectionShowsNoRecovery() {
        assertThat(run(fine().durationNs(60 * MS), "A:B@50ms").summary().unrecoveredDemands())
                .isEqualTo(2);
    }

    @Test
    void pathBfdAddsTheWayToTheCutAndBack() {
        Routing routing = new Routing(Plans.KITE, Routing.Detection.CARRIER);
        Route primary = Plans.along(routing, "S>A>B>T").monitored();
        routing.ingress(0, Plans.KITE.findNode("T"), Choice.of(primary).backup(Plans.along(routing, "S>A>C>B>T")));
        // The path's 11 ms exceed the detection time, which must raise no false alarm at the start.
        Emulation emulation = Emulation.of(Plans.routed(routing, 1e8, "S>T"))
                .settings(fine().bfd(3_300_000, 3).build());

        assertThat(emulation.run().timeline()).isEmpty();
        // Probes are lost from 6 ms before the cut; the last reply to pass it takes 6 ms more.
        assertOutage(emulation.fail("A:B@50ms").run().flows().get(0), 6 + 6 + 6.6, 6 + 6 + 9.9);
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "1, 0", "2, 0", "2, 1.5"})
    void repairUpstreamTakesTheNoticesTravelTimeLonger(int hopsUpstream, double noticeDelayMs) {
        Network.Builder ladder = Network.builder().link("U2", "U1", 1e9, 7, 1).link("U1", "U0", 1e9, 4, 1);
        Network network = ladder.link("U0", "T", 1e9, 2, 1)
                .link("U" + hopsUpstream, "V", 1e9, 20, 9)
                .link("V", "T", 1e9, 20, 9)
                .build();
        Routing routing = new Routing(network, Routing.Detection.LINK_BFD);
        routing.floodNotices(2, 0);
        Tunnel primary = Plans.lsp(routing, "U2>U1>U0>T");
        Route onward = Route.over(primary.path().orElseThrow().arc(2 - hopsUpstream), primary)
                .unlessDown(List.of(2));
        Choice repair = Choice.of(onward).backup(Plans.along(routing, "U" + hopsUpstream + ">V>T"));
        routing.forward(primary, network.findNode("U" + hopsUpstream), repair);
        routing.ingress(0, network.findNode("T"), Choice.of(Route.into(primary)));
        Emulation cut = Emulation.of(Plans.routed(routing, 1e8, "U2>T")).fail("U0:T/los@50ms");
        double upstreamMs = new double[] {0, 4, 4 + 7}[hopsUpstream];

        // What had passed the repairing router is lost too, so the way counts twice.
        assertOutage(
                on(cut, new Device.Timing(0, 0, 0, 0, Math.round(noticeDelayMs * MS), 0)),
                2 + 2 * upstreamMs + hopsUpstream * noticeDelayMs);
    }

    @Test
    void twoCutsWhoseBypassesSelectEachOtherKeepTheStackBoundedAndTheBooksExact() {
        Routing routing = new Routing(Plans.abilene("facility").network(), Routing.Detection.LINK_BFD);
        Network abilene = routing.network();
        routing.ingress(
                abilene.findNode("Houston"),
                abilene.findNode("Atlanta"),
                Choice.of(Plans.along(routing, "Houston>Atlanta")));
        routing.bypass(
                abilene.findArc("Houston:Atlanta"),
                Choice.of(Plans.along(routing, "Houston>KansasCity>Indianapolis>Atlanta")));
        routing.bypass(
                abilene.findArc("Indianapolis:Atlanta"),
                Choice.of(Plans.along(routing, "Indianapolis>KansasCity>Houston>Atlanta")));
        Result result = Emulation.of(Plans.routed(routing, 1e8, "Houston>Atlanta"))
                .settings(Settings.builder().flowsPerDemand(1).build())
                .fail("Houston:Atlanta")
                .fail("Atlanta:Indianapolis")
                .run();
        Summary summary = result.summary();

        assertThat(summary.sent())
                .isEqualTo((long) result.durationMs())
                .isEqualTo(summary.delivered() + summary.lost());
        assertThat(summary.unrecoveredDemands()).isOne();
        assertThat(summary.dropped()).containsKey("stack_too_deep");
        assertThat(result.snapshots().get(1).traces().stream().flatMap(trace -> trace.hops().stream()))
                .allMatch(hop -> hop.labelsOut().size() <= 16)
                .anyMatch(hop -> hop.labelsOut().size() == 16);
    }

    static Result run(Settings.Builder settings, String fault) {
        return Emulation.of(KITE).settings(settings.build()).fail(fault).run();
    }

    static void assertOutage(FlowResult flow, double trueMs) {
        assertOutage(flow, trueMs, trueMs);
    }

    static void assertOutage(FlowResult flow, double leastMs, double mostMs) {
        assertThat(flow.state()).isEqualTo(State.RECOVERED);
        assertThat(flow.outageMs()).isBetween(leastMs, mostMs + TWO_PROBES_MS);
    }

    private static FlowResult on(Emulation emulation, Device.Timing timing) {
        Settings settings =
                fine().devices(new Devices(device(timing), Map.of())).build();
        return emulation.settings(settings).run().flows().get(0);
    }

    private static Device device(Device.Timing timing) {
        return new Device("test", timing, Device.IDEAL.limits());
    }
}
