package dev.switchback.testbed.emulation;

import static dev.switchback.testbed.emulation.Plans.MS;
import static dev.switchback.testbed.emulation.Plans.timeMs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.label.Choice;
import dev.switchback.planner.label.Routing;
import dev.switchback.planner.verdict.Judge;
import dev.switchback.testbed.measure.FlowResult;
import dev.switchback.testbed.measure.Summary;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a dead end, a partition, a rate limit and the end of a run may excuse, and what they may not. */
class ExemptionTest {
    private static final Emulation KITE = Emulation.of(Plans.kite());

    @Test
    void aRouterThatWasDownIsExcusedOnlyUntilItIsBack() {
        Network.Builder ring = Network.builder();
        IntStream.range(0, 5)
                .forEach(i -> ring.link("ABCDE".substring(i, i + 1), "BCDEA".substring(i, i + 1), 1e10, 1, 1));
        Emulation restart = Emulation.of(Plans.planned("lfa", Map.of(), ring.build(), "A>B"))
                .fail("node=B@10ms")
                .repair("node=B@20ms");

        assertThat(restart.run().flows())
                .allMatch(flow -> flow.state() == FlowResult.State.END_FAILED && flow.outage() == null);
        assertThat(restart.fail("A:B@5s").run().summary().unrecoveredDemands()).isOne();
        // The cut is repaired after 5 s, and BFD takes up to a second more.
        assertThat(restart.fail("A:B@5s").repair("A:B@10s").run().summary().worstOutageMs())
                .isBetween(5000.0, 6010.0);
        assertThat(restart.fail("A:B@15ms").repair("A:B@10s").run().summary().worstOutageMs())
                .isGreaterThan(7000);
    }

    @ParameterizedTest
    @CsvSource({"A:C@2s, PARTITIONED", "node=T@2s, END_FAILED", "node=S@2s, END_FAILED"})
    void aLaterLossOfThePathLeavesAnOutageStanding(String later, FlowResult.State state) {
        Settings slow = Settings.builder().bfd(100 * MS, 3).build();
        Result result = KITE.settings(slow).fail("A:B@100ms", later).run();

        assertThat(result.flows().get(0).state()).isEqualTo(state);
        assertThat(result.flows().get(0).outageMs()).isBetween(2 + 200.0, 2 + 300 + 2.0);
    }

    @Test
    void aFlowThatWasStillOutWhenItLostItsPathWasOutUntilThen() {
        Routing routing = new Routing(Plans.KITE, Routing.Detection.LINK_BFD);
        routing.ingress(0, Plans.KITE.findNode("T"), Choice.of(Plans.along(routing, "S>A>B>T")));
        Emulation cut = Emulation.of(Plans.routed(routing, 1e8, "S>T")).fail("A:B@100ms");

        // The cut is 6 ms from S.
        assertThat(cut.fail("A:C@2s").run().summary().worstOutageMs()).isBetween(2000 - 94.0, 2000 - 93.0);
        assertThat(cut.fail("A:C@100ms").run().summary().worstOutageMs()).isZero();
    }

    @Test
    void aRunGoesOnUntilASessionWithSlowTimersHasNoticed() {
        Network triangle = Network.builder()
                .link("A", "B", 1e10, 10, 1)
                .link("A", "C", 1e10, 1, 1)
                .link("C", "B", 1e10, 1, 1)
                .build();
        Emulation repaired = Emulation.of(Plans.planned("facility", Map.of(), triangle, "A>B", "B>A"))
                .fail("A:B@100ms")
                .repair("A:B@200ms");
        double upMs = repaired.run().timeline().stream()
                .filter(event -> event.event().equals("reverted"))
                .findFirst()
                .orElseThrow()
                .timeMs();

        // The first end to come up has only its peer's slow interval, until the next packet has crossed.
        Summary summary = repaired.fail("A:B@" + Math.round(upMs) + "ms").run().summary();

        assertThat(summary.unrecoveredDemands()).isZero();
        assertThat(summary.worstOutageMs()).isBetween(2990.0, 3012.0);
    }

    @Test
    void aFaultBeforeTheFirstProbesDoesNotPassOnTheShorterGapThatTheyShow() {
        // The true outage is 4 + 30 ms, of which 7 ms lie before S starts to send.
        Result result = Emulation.of(Plans.planned("facility", Map.of(), Plans.KITE, "S>T"))
                .worstCaseByDefault()
                .fail("A:B/at=1@0ms")
                .run();

        assertThat(result.summary().worstOutageMs()).isLessThan(32);
        assertThat(Judge.LENIENT.withMaxOutageMs(32).judge(result).passed()).isFalse();
        assertThat(Judge.LENIENT.withMaxOutageMs(50).judge(result).passed()).isTrue();
    }

    @Test
    void probesAreNotPolicedByTheRateLimitOfASmallDemand() {
        Routing routing = new Routing(Plans.KITE, Routing.Detection.LINK_BFD);
        routing.ingress(0, Plans.KITE.findNode("T"), Choice.of(Plans.along(routing, "S>A>B>T")));
        routing.bypass(
                Plans.KITE.findArc("A:B"),
                Choice.of(Plans.along(routing, "A>C>B").limitedTo(64e3)));
        Settings settings =
                Settings.builder().everyProbe(true).durationNs(2000 * MS).build();
        Result result = Emulation.of(Plans.routed(routing, 64e3, "S>T"))
                .settings(settings)
                .fail("A:B")
                .run();

        assertThat(result.flows()).allMatch(flow -> flow.state() == FlowResult.State.RECOVERED);
        assertThat(result.summary().dropped()).containsOnlyKeys("link_cut");
    }

    @Test
    void theChangesOfPathFollowTheCutTheSwitchAndTheReversion() {
        Result result = Emulation.of(Plans.planned("facility", Map.of(), Plans.KITE, "S>T"))
                .fail("A:B/los@50ms")
                .repair("A:B@150ms")
                .run();

        // The cut is 6 ms from S, and A, which is 5 ms from S, sees the dark 1 ms after it.
        assertThat(result.pathChanges())
                .extracting(change -> change.traces().get(0).fate() + " "
                        + change.traces().get(0).hops().size())
                .containsExactly("delivered 4", "link_cut 2", "delivered 5", "delivered 4");
        assertThat(result.pathChanges().stream().mapToDouble(Snapshot::timeMs).toArray())
                .containsExactly(new double[] {0, 44, 46, timeMs(result, "A", "reverted") - 5}, within(1e-6));
    }
}
