package dev.switchback.testbed.emulation;

import static dev.switchback.testbed.emulation.Plans.MS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.switchback.planner.label.Choice;
import dev.switchback.planner.label.Route;
import dev.switchback.planner.label.Routing;
import dev.switchback.testbed.measure.Event;
import org.junit.jupiter.api.Test;

/** Scaled traffic on the kite's links of 1 Gbit/s, which carry 19,531 frames a second at 1/100. */
class TrafficTest {
    private static final Settings.Builder SCALED =
            Settings.builder().trafficScale(0.01).durationNs(2050 * MS);

    @Test
    void congestedBackupLosesWhatDoesNotFit() {
        Routing routing = bypassed(Double.POSITIVE_INFINITY);
        routing.ingress(1, 4, Choice.of(Plans.along(routing, "A>C")));
        Emulation emulation =
                Emulation.of(Plans.routed(routing, 0.75e9, "S>T", "A>C")).settings(SCALED.build());
        MeasuredResult result = emulation.fail("A:B/los@50ms").run(false, line -> {});
        MeasuredResult.ArcUse backup = result.arcs().get().get(Plans.KITE.findArc("A:C"));

        assertThat(emulation.run().summary().dropped()).isEmpty();
        assertThat((double) result.summary().sent()).isCloseTo(1.5 * 19_531.25 * 2.05, within(8.0));
        // Half a link's worth is too much for 2 s, less the 20 ms that the queue holds.
        assertThat((double) result.summary().dropped().get("queue_full"))
                .isCloseTo(19_531.25 * (0.5 * 2 - 0.02), within(20.0));
        assertThat(backup.queueDrops()).isEqualTo(result.summary().dropped().get("queue_full"));
        assertThat(backup.longestQueueMs()).isBetween(19.8, 20.0);
        assertThat(result.timeline()).extracting(Event::target).containsOnly("A:B/los", "A:B");
    }

    @Test
    void rateLimitIsScaledAndLabelsDoNotCountAgainstIt() {
        Emulation tight = Emulation.of(Plans.routed(bypassed(0.2e9), 0.5e9, "S>T"));
        Emulation exact = Emulation.of(Plans.routed(bypassed(0.5e9), 0.5e9, "S>T"));

        // 0.3 Gbit/s are over the limit for 2 s, less the token bucket's first 275 frames at most.
        assertThat(tight.settings(SCALED.build())
                        .fail("A:B/los@50ms")
                        .run()
                        .summary()
                        .dropped()
                        .get("rate_limited"))
                .isBetween(11_719L - 280, 11_719L);
        assertThat(exact.settings(SCALED.build())
                        .fail("A:B/los@50ms")
                        .run()
                        .summary()
                        .dropped())
                .containsOnlyKeys("link_cut");
    }

    @Test
    void slowFlowsDoNotDelayTheStartAndThoseThatStillMeetAFullQueueHaveNotRecovered() {
        Routing routing = bypassed(Double.POSITIVE_INFINITY);
        routing.ingress(1, 4, Choice.of(Plans.along(routing, "A>C")));
        // Each flow sends a frame every 341 ms, and a third of them find the queue full.
        Result result = Emulation.of(Plans.routed(routing, 0.75e9, "S>T", "A>C"))
                .settings(Settings.builder()
                        .trafficScale(0.01)
                        .flowsPerDemand(5000)
                        .build())
                .fail("A:B")
                .run();

        assertThat(result.timeline().get(0).timeMs()).isBetween(100.0, 120.0);
        assertThat(result.summary().unrecoveredDemands()).isEqualTo(2);
        assertThat(result.summary().untimedFlows()).isPositive();
        assertThat(result.snapshots().get(0).loadsBps().get(0)).isCloseTo(0.75e9, withinPercentage(1e-6));
        assertThat(result.snapshots().get(1).loadsBps().get(Plans.KITE.findArc("A:C")))
                .isCloseTo(1.5e9, withinPercentage(1e-6));
    }

    @Test
    void bfdsShareOfALinkFollowsFromItsTimers() {
        MeasuredResult.ArcUse use = Emulation.of(Plans.kite())
                .settings(SCALED.build())
                .run(false, line -> {})
                .arcs()
                .get()
                .get(0);

        // Frames of 66 bytes, with gaps of 7.5 to 10 ms.
        assertThat(use.controlBps()).isCloseTo(66 * 8 / 8.75e-3, withinPercentage(3));
        assertThat(use.controlShare()).isEqualTo(use.controlBps() / 1e9);
    }

    private static Routing bypassed(double limitBps) {
        Routing routing = new Routing(Plans.KITE, Routing.Detection.LINK_BFD);
        routing.ingress(0, Plans.KITE.findNode("T"), Choice.of(Plans.along(routing, "S>A>B>T")));
        Route bypass = Plans.along(routing, "A>C>B");
        routing.bypass(
                Plans.KITE.findArc("A:B"), Choice.of(Double.isFinite(limitBps) ? bypass.limitedTo(limitBps) : bypass));
        return routing;
    }
}
