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
import dev.switchback.testbed.internal.fault.Faults;
import dev.switchback.testbed.measure.OutageParts;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The worst outage of each kind of fault and repair, predicted by hand, with BFD at 10 ms x 3. On the kite, A:B is 2 ms
 * long, S is 5 ms before it, and T is 4 ms beyond it.
 */
class WorstCaseTest {
    private static final Emulation KITE = Emulation.of(Plans.kite());
    private static final double TWO_PROBES_MS = 0.2;
    private static final Network TRIANGLE = Network.builder()
            .link("A", "B", 1e10, 10, 1)
            .link("A", "C", 1e10, 1, 1)
            .link("C", "B", 1e10, 1, 1)
            .build();

    @ParameterizedTest
    @CsvSource({
        // Data is lost for one delay before a cut at the far end, and BFD or light arrives for one delay after it.
        "A:B,                 30, 4, 30, 4",
        "B:A,                 30, 4, 30, 4",
        "A:B/los,              0, 4,  0, 4",
        // A given place is kept: from A it is 0.5 ms away, and from B 1.5 ms.
        "A:B/at=0.25,         30, 1, 30, 3",
        "B:A/at=75%,          30, 1, 30, 3",
        "A:B/los/at=0.75,      0, 3,  0, 1",
    })
    void aCutLastsForTheWayThereAndBackAndTheDetectionTime(
            String fault, double forwardDetectionMs, double forwardWayMs, double backDetectionMs, double backWayMs) {
        Result result = worst(KITE.fail(fault), fine());

        assertOutage(result.flows().get(0).outageMs(), forwardDetectionMs + forwardWayMs);
        assertOutage(result.flows().get(1).outageMs(), backDetectionMs + backWayMs);
        assertParts(result, forwardDetectionMs, Math.max(forwardWayMs, backWayMs), 0, 0, 0, 0);
    }

    @ParameterizedTest
    @CsvSource({"A:B/oneway, 30", "A:B/oneway/at=0.1, 30", "A:B/oneway/los, 0"})
    void aOneWayCutIsAsLongWhereverItIs(String fault, double detectionMs) {
        Result result = worst(KITE.fail(fault), fine());

        assertParts(result, detectionMs, 2 + 2, 0, 0, 0, 0);
        assertThat(result.outageParts().orElseThrow().router()).isEqualTo("A");
    }

    @ParameterizedTest
    @CsvSource({"node=P2, 30, 30", "node=P1, 30, 0.02", "node=P2/los, 0, 30"})
    void aDeadRouterIsAtTheFarEndOfTheLinkBeforeItAndWhatItSentArrives(String fault, double detectionMs, double wayMs) {
        Network.Builder ladder = Network.builder();
        Stream.of("P", "Q")
                .forEach(rail -> ladder.link("PE1", rail + 1, 1e11, 0.01, 1)
                        .link(rail + 1, rail + 2, 1e11, 15, rail.equals("P") ? 10 : 20)
                        .link(rail + 2, "PE2", 1e11, 0.01, 1));
        ladder.link("P1", "Q1", 1e11, 0.01, 1).link("P2", "Q2", 1e11, 0.01, 1);
        Plan plan = Plans.planned("ti-lfa", Map.of("protect", "node"), ladder.build(), "PE1>PE2");

        assertParts(worst(Emulation.of(plan).fail(fault), fine().trials(5)), detectionMs, wayMs, 0, 0, 0, 0);
    }

    @Test
    void aCutSoonerThanOneBfdIntervalAfterTheStartIsNoLessBad() {
        Plan plan = Plans.planned("facility", Map.of(), TRIANGLE, "A>C");

        assertParts(worst(Emulation.of(plan).fail("A:C"), fine().bfd(100 * MS, 3)), 300, 2, 0, 0, 0, 0);
    }

    @Test
    void theDevicesTimesAndTheHoldOffAdd() {
        Settings.Builder slow =
                on(new Device.Timing(3 * MS, 7 * MS, 0, 0, 0, 0)).holdOffNs(11 * MS);

        assertParts(worst(KITE.fail("A:B/los"), slow), 3, 4, 11, 0, 7, 0);
        assertParts(worst(KITE.fail("A:B"), slow), 30, 4, 11, 0, 7, 0);
    }

    @Test
    void bfdOverThePathHasTheWholeWayToGo() {
        Routing routing = new Routing(Plans.KITE, Routing.Detection.CARRIER);
        Route primary = Plans.along(routing, "S>A>B>T").monitored();
        routing.ingress(0, Plans.KITE.findNode("T"), Choice.of(primary).backup(Plans.along(routing, "S>A>C>B>T")));
        Result result = worst(Emulation.of(Plans.routed(routing, 1e8, "S>T")).fail("A:B"), fine());

        assertParts(result, 30, 2 * (5 + 2), 0, 0, 0, 0);
        assertThat(result.outageParts().orElseThrow().router()).isEqualTo("S");
    }

    @Test
    void aRepairUpstreamWaitsForTheNotice() {
        Routing routing = new Routing(Plans.KITE, Routing.Detection.LINK_BFD);
        routing.floodNotices(2, 0);
        Route primary = Plans.along(routing, "S>A>B>T").unlessDown(List.of(1));
        routing.ingress(0, Plans.KITE.findNode("T"), Choice.of(primary).backup(Plans.along(routing, "S>A>C>B>T")));
        Emulation cut = Emulation.of(Plans.routed(routing, 1e8, "S>T")).fail("A:B/at=0.5");

        // Data and BFD take 5 + 1 and 1 ms, and the notice takes 5 ms and the 3 ms that S needs to read it.
        assertParts(worst(cut, on(new Device.Timing(0, 0, 0, 0, 3 * MS, 0))), 30, 5 + 1 + 1, 0, 5 + 3, 0, 0);
    }

    @Test
    void anIgpSwitchesOnlyWhenItHasConverged() {
        Result result = worst(
                Emulation.of(Plans.planned("ecmp", Map.of(), TRIANGLE, "A>B")).fail("A:B/at=0.5@50ms"), fine());

        assertParts(result, 30, 10, 0, 0, 0, 200);
        assertThat(timeMs(result, "A", "detected")).isCloseTo(50 + 5 + 30, within(0.001));
        assertThat(timeMs(result, "A", "switched")).isCloseTo(50 + 5 + 30 + 200, within(0.001));
    }

    @Test
    void everyLinkOfARiskGroupIsCutAtItsOwnFarEnd() {
        // The flow runs with the odd links of a chain and against the even ones, and each has a bypass of its own.
        Network.Builder chain = Network.builder();
        for (int i = 0; i < 5; i++) {
            chain.link("N" + (i + i % 2), "N" + (i + 1 - i % 2), 1e9, i + 1, 1);
        }
        for (int i = 0; i < 5; i++) {
            chain.link("N" + i, "N" + (i + 1), 1e9, i + 1, 9);
        }
        Network plain = chain.build();
        Risk duct = new Risk(
                "duct",
                null,
                IntStream.range(0, 5).mapToObj(link -> new Risk.Member(link, 1)).toList());
        Plan plan =
                Plans.planned("facility", Map.of(), new Network(plain.nodes(), plain.links(), List.of(duct)), "N0>N5");
        Result result = worst(Emulation.of(plan).fail("risk=duct@50ms"), fine());

        // Loss begins 15 ms before the cut, and ends when N0 switches, 1 + 30 ms after it.
        assertOutage(result.summary().worstOutageMs(), 15 + 1 + 30);
        assertThat(result.arguments()).containsExactly("--fail=risk=duct/at=1,0,1,0,1@50ms");
        assertThat(Faults.parseArguments(plan.network(), result.arguments())).isEqualTo(result.faults());
    }

    @ParameterizedTest
    @CsvSource({
        // B gives up at 50 + 4 + 30 ms and sends again a second later; T answers at once, and the answer takes 8 ms.
        "300,  1092",
        // Its second packet can be lost just before this repair, 4 ms from B, and the third comes a second after that.
        "1900, 2904",
    })
    void anUnprotectedFlowWaitsForBfdsSlowHandshake(int repairMs, double backMs) {
        Result result = worst(KITE.fail("B:T/at=1@50ms").repair("B:T@" + repairMs + "ms"), fine());

        assertOutage(result.flows().get(0).outageMs(), backMs - (50 - 4));
        assertThat(result.outageParts().orElseThrow().totalMs())
                .isCloseTo(result.summary().worstOutageMs(), within(TWO_PROBES_MS));
    }

    @Test
    void lightThatReturnsStartsTheHandshakeAtOnce() {
        Result result = worst(KITE.fail("B:T/los/at=1@50ms").repair("B:T@300ms"), fine());

        // T has light at once and says so; B hears that and has light at 304 ms, and is answered 8 ms later.
        assertThat(result.flows().get(0).outageMs()).isBetween(304.0 - 46, 312 - 46 + TWO_PROBES_MS);
    }

    @Test
    void aCutTooShortForBfdLastsAsLongAsItIs() {
        Result result = worst(KITE.fail("A:B@50ms").repair("A:B@57ms"), fine());

        assertOutage(result.summary().worstOutageMs(), 7);
        assertThat(result.outageParts().orElseThrow().router()).isNull();
    }

    @Test
    void aCutDuringTheHandshakeIsNoticedOnlyAfterThreeSlowIntervals() {
        Emulation twice = Emulation.of(Plans.planned("facility", Map.of(), TRIANGLE, "A>B", "B>A"))
                .fail("A:B@100ms", "A:B@1000ms")
                .repair("A:B@200ms");
        Result result = worst(twice, Settings.builder());

        assertThat(result.summary().worstOutageMs()).isBetween(3000.0, 3002.0);
        assertThat(result.summary().unrecoveredDemands()).isZero();
        assertThat(result.warnings()).singleElement().asString().contains("no exact worst case");
    }

    @Test
    void aLegThatOnlyAFailureBringsIntoUseGetsAFlow() {
        Routing routing = new Routing(Plans.KITE, Routing.Detection.LINK_BFD);
        routing.ingress(0, Plans.KITE.findNode("T"), Choice.of(Plans.along(routing, "S>A>B>T")));
        // One bucket in 100 of the bypass ends at C, which has no use for its label.
        routing.bypass(
                Plans.KITE.findArc("A:B"),
                new Choice().add(Plans.along(routing, "A>C>B"), 99).add(Plans.along(routing, "A>C"), 1));
        Emulation cut = Emulation.of(Plans.routed(routing, 1e8, "S>T")).fail("A:B");

        assertThat(cut.run().summary().unrecoveredDemands()).isZero();
        Result result = worst(cut, Settings.builder());
        assertThat(result.summary().unrecoveredDemands()).isOne();
        assertThat(result.flows()).hasSize(5);
        assertThat(cut.trace("S", "T", 0, result.flows().get(4).flow().number()).delivered())
                .isFalse();
    }

    @Test
    void whatIsRandomIsSaidToHaveNoWorstCase() {
        assertThat(worst(KITE.fail("A:B/loss=1%"), Settings.builder()).warnings())
                .singleElement()
                .asString()
                .contains("random loss");
        assertThat(worst(KITE.fail("A:B"), Settings.builder().trafficScale(0.01))
                        .warnings())
                .singleElement()
                .asString()
                .contains("--traffic");
        assertThat(worst(KITE.fail("A:B"), Settings.builder()).warnings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"A:B/at=1.5", "A:B/at=", "A:B/at=0,5", "node=A/at=0.5", "A:B/at=-1", "A:B/at=NaN"})
    void aPlaceThatIsNotOnTheLinkIsRefused(String fault) {
        assertThatThrownBy(() -> KITE.fail(fault)).isInstanceOf(InputException.class);
    }

    private static Result worst(Emulation emulation, Settings.Builder settings) {
        return emulation.settings(settings.worstCase(true).build()).run();
    }

    private static Settings.Builder on(Device.Timing timing) {
        return fine().devices(new Devices(new Device("test", timing, Device.IDEAL.limits()), Map.of()));
    }

    private static void assertOutage(double measuredMs, double trueMs) {
        assertThat(measuredMs).isBetween(trueMs - 1e-5, trueMs + TWO_PROBES_MS);
    }

    /** Detection, propagation, hold-off, notice, switchover and convergence, which add up to the worst outage. */
    private static void assertParts(Result result, double... expectedMs) {
        OutageParts parts = result.outageParts().orElseThrow();
        assertOutage(result.summary().worstOutageMs(), Arrays.stream(expectedMs).sum());
        assertThat(new double[] {
                    parts.detectionMs(),
                    parts.propagationMs(),
                    parts.holdOffMs(),
                    parts.noticeMs(),
                    parts.switchoverMs(),
                    parts.convergenceMs()
                })
                .containsExactly(expectedMs, within(0.002));
    }
}
