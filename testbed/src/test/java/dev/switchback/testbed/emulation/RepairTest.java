package dev.switchback.testbed.emulation;

import static dev.switchback.testbed.emulation.OutageTest.assertOutage;
import static dev.switchback.testbed.emulation.Plans.MS;
import static dev.switchback.testbed.emulation.Plans.fine;
import static dev.switchback.testbed.emulation.Plans.timeMs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.Devices;
import dev.switchback.control.plan.InputException;
import dev.switchback.planner.label.Choice;
import dev.switchback.planner.label.Route;
import dev.switchback.planner.label.Routing;
import dev.switchback.testbed.measure.Event;
import dev.switchback.testbed.measure.FlowResult;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Repairs on the kite, whose bypass is 4 ms longer than the link that it protects. */
class RepairTest {
    private static final Emulation CUT = Emulation.of(Plans.kite()).fail("A:B@50ms");

    @Test
    void reversionLosesNothingAndReordersWhatIsOnTheBypass() {
        Result result = CUT.repair("A:B@150ms").settings(fine().build()).run();

        // A session that is down sends once a second, and the handshake takes three crossings at most.
        assertThat(timeMs(result, "A", "reverted")).isBetween(152.0, 150.0 + 1000 + 3 * 2);
        assertThat(result.summary().worstReversionMs()).isZero();
        assertThat(result.flows().get(0).reordered()).isBetween(39L, 40L);
        assertThat(result.summary().duplicated()).isZero();
        assertOutage(result.flows().get(0), 22, 32);
        assertThat(result.snapshots())
                .extracting(snapshot ->
                        snapshot.name() + " " + snapshot.traces().get(0).hops().size())
                .containsExactly("before 4", "failed 5", "after 4");
    }

    @Test
    void waitToRestoreDelaysTheReversion() {
        Result result = CUT.repair("A:B@150ms")
                .settings(fine().waitToRestoreNs(2500 * MS).build())
                .run();

        assertThat(timeMs(result, "A", "reverted")).isCloseTo(timeMs(result, "A", "source_up") + 2500, within(1e-6));
        assertThat(result.summary().worstReversionMs()).isZero();
    }

    @Test
    void nonRevertiveTrafficStaysOnTheBypass() {
        Result result = CUT.repair("A:B@150ms")
                .settings(fine().revertive(false).build())
                .run();

        assertThat(result.timeline())
                .extracting(Event::event)
                .contains("source_up")
                .doesNotContain("reverted");
        assertThat(result.summary().worstReversionMs()).isNull();
        assertThat(result.flows().get(0).delay().lastMs()).isEqualTo(15);
    }

    @Test
    void flapsShorterThanTheDetectionTimeGoUnnoticed() {
        Result result = CUT.repair("A:B@55ms")
                .fail("A:B@100ms")
                .repair("A:B@107ms")
                .settings(fine().build())
                .run();

        assertThat(result.summary().firstDetectionMs()).isNull();
        assertOutage(result.flows().get(0), 7);
        assertThat(result.flows().get(0).lossOverRateMs()).isCloseTo(5 + 7, within(0.2));
        assertThat(result.summary().worstReversionMs()).isNull();
    }

    @Test
    void secondCutAfterAReversionIsAnOutageOfItsOwn() {
        Result result = CUT.repair("A:B@150ms")
                .fail("A:B/los@1500ms")
                .settings(fine().build())
                .run();

        assertThat(result.flows().get(0).lossOverRateMs())
                .isCloseTo(result.flows().get(0).outageMs() + 2, within(0.3));
        assertThat(result.summary().worstReversionMs()).isZero();
    }

    @Test
    void cutOffDemandIsOutUntilBfdComesBack() {
        Result result = Emulation.of(Plans.kite())
                .fail("B:T@50ms")
                .repair("B:T@150ms")
                .settings(fine().build())
                .run();

        assertOutage(result.flows().get(0), 2 + timeMs(result, "B", "reverted") - 50);
        assertThat(result.summary().worstReversionMs()).isNull();
    }

    @Test
    void repairedRouterComesBackWithItsSessionsDown() {
        Result result = Emulation.of(Plans.kite())
                .fail("node=B@50ms")
                .repair("node=B@150ms")
                .settings(fine().build())
                .run();

        assertThat(timeMs(result, "B", "restored")).isGreaterThanOrEqualTo(150 + 2);
        assertThat(result.timeline().stream()
                        .filter(event ->
                                "B".equals(event.router()) && event.event().equals("restored")))
                .hasSize(3);
        assertThat(result.flows())
                .allMatch(flow -> flow.state() == FlowResult.State.RECOVERED && flow.outageMs() > 100);
    }

    @Test
    void switchingBackBeforeTheFarEndIsReadyShowsAsReversion() {
        Device slow = new Device("slow", new Device.Timing(0, 30 * MS, 0, 0, 0, 0), Device.IDEAL.limits());
        Routing routing = new Routing(Plans.KITE, Routing.Detection.CARRIER);
        Route primary = Plans.along(routing, "A>C>B");
        routing.ingress(1, 2, Choice.of(primary).backup(Plans.along(routing, "A>B")));
        Devices devices = new Devices(Device.IDEAL, Map.of(Plans.KITE.findNode("C"), slow));
        Result result = Emulation.of(Plans.routed(routing, 1e8, "A>B"))
                .settings(fine().devices(devices).build())
                .fail("A:C/los@50ms")
                .fail("C:B/los@50ms")
                .repair("A:C@150ms")
                .repair("C:B@150ms")
                .run();

        // A goes back at once, and its probes take 3 ms to reach C, which drops them for 30.
        assertThat(result.summary().worstReversionMs()).isBetween(27.0, 27.2);
        assertOutage(result.flows().get(0), 3 + 3);
    }

    @Test
    void repairOfWhatIsWholeIsRefused() {
        assertThatThrownBy(CUT.repair("A:B@20ms")::run)
                .isInstanceOf(InputException.class)
                .hasMessageContaining("nothing broken");
        assertThatThrownBy(CUT.settings(fine().durationNs(40 * MS).build())::run)
                .hasMessageContaining("--duration");
    }

    @Test
    void aRunThatEndsBeforeDetectionSaysSo() {
        Emulation cut = Emulation.of(Plans.kite()).fail("A:B@100ms");

        // At 10 ms x 3, detection takes 20 ms or more.
        assertThat(cut.settings(Settings.builder().durationNs(110 * MS).build())
                        .run()
                        .warnings())
                .singleElement()
                .asString()
                .contains("--duration");
        assertThat(cut.settings(Settings.builder().durationNs(200 * MS).build())
                        .run()
                        .warnings())
                .isEmpty();
    }
}
