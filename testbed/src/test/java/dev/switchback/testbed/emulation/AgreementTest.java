package dev.switchback.testbed.emulation;

import static dev.switchback.testbed.emulation.Plans.MS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.Scenario;
import dev.switchback.planner.label.Choice;
import dev.switchback.planner.label.Routing;
import dev.switchback.planner.verify.Verifier;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.internal.fault.Faults;
import dev.switchback.testbed.measure.Event;
import dev.switchback.testbed.measure.FlowResult;
import java.lang.management.ManagementFactory;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The emulator against the verifier, against itself one frame at a time, and against the design's promises. */
class AgreementTest {
    private static final Plan FACILITY = Plans.abilene("facility");
    private static final Settings ONE_FLOW =
            Settings.builder().flowsPerDemand(1).build();

    @ParameterizedTest
    @ValueSource(strings = {"facility", "ecmp", "state-dependent", "rbpc-source"})
    void verifiersLoadsAreThoseOfThePackets(String scheme) {
        Plan plan = Plans.abilene(scheme);
        Scenario cut = plan.scenarios().get(6);
        Result result = Emulation.of(plan)
                .settings(Settings.builder()
                        .flowsPerDemand(100)
                        .probeIntervalNs(100 * MS)
                        .build())
                .with(Faults.of(plan.network(), cut, "silent", Fault.ONCE_WARM))
                .run();

        for (int snapshot = 0; snapshot < 2; snapshot++) {
            double[] expected =
                    Verifier.of(plan).loadsBps(snapshot == 0 ? plan.scenarios().get(0) : cut);
            for (int arc = 0; arc < expected.length; arc++) {
                // Up to 2,000 flows of 1.3 Mbit/s toss a coin: four standard deviations are 120 Mbit/s.
                assertThat(result.snapshots().get(snapshot).loadsBps().get(arc))
                        .isCloseTo(expected[arc], within(scheme.equals("facility") ? 1 : 1.2e8));
            }
        }
    }

    @Test
    void onlyTheDeadLegsFlowsMove() {
        Network.Builder fan = Network.builder();
        IntStream.rangeClosed(1, 3)
                .forEach(leg -> fan.link("S", "M" + leg, 1e9, leg, 1).link("M" + leg, "T", 1e9, leg, 1));
        Routing routing = new Routing(fan.build(), Routing.Detection.CARRIER);
        Choice legs = new Choice();
        IntStream.rangeClosed(1, 3)
                .forEach(
                        leg -> legs.add(Plans.along(routing, "S>M" + leg + ">T").monitored(), leg));
        routing.ingress(0, routing.network().findNode("T"), legs);
        Result result = Emulation.of(Plans.routed(routing, 1e8, "S>T"))
                .settings(Settings.builder().flowsPerDemand(1200).build())
                .fail("M2:T")
                .run();

        // A flow's delay, twice its leg's number, tells its leg.
        for (FlowResult flow : result.flows()) {
            assertThat(flow.state())
                    .isEqualTo(flow.delay().firstMs() == 4 ? FlowResult.State.RECOVERED : FlowResult.State.UNAFFECTED);
        }
        assertThat(result.summary().affectedFlows()).isBetween(340, 460);
        assertThat(result.flows().stream()
                        .filter(flow -> flow.delay().lastMs() == 2)
                        .count())
                .isBetween(240L, 360L);
    }

    @Test
    void sameSeedGivesTheSameDigestAndAnyChangeAnother() {
        Emulation emulation = Emulation.of(FACILITY).settings(ONE_FLOW);
        String digest = emulation.fail("Denver:KansasCity@40ms").run().digest();

        assertThat(Emulation.of(Plans.abilene("facility"))
                        .settings(ONE_FLOW)
                        .fail("Denver:KansasCity@40ms")
                        .run()
                        .digest())
                .isEqualTo(digest);
        assertThat(emulation.fail("Denver:KansasCity@40.1ms").run().digest()).isNotEqualTo(digest);
        Settings reseeded = Settings.builder().flowsPerDemand(1).seed(2).build();
        assertThat(emulation
                        .settings(reseeded)
                        .fail("Denver:KansasCity@40ms")
                        .run()
                        .digest())
                .isNotEqualTo(digest);
    }

    @ParameterizedTest
    @CsvSource({"1, ecmp, 0", "2, facility, 0.002", "3, rbpc-source, 0", "4, equal-split, 0.002"})
    void burstsAndRunningAheadChangeNothing(long seed, String scheme, double traffic) {
        Random random = new Random(seed);
        Network.Builder mesh = Network.builder();
        for (int link = 0; link < 10; link++) {
            int from = link % 7;
            double delayMs = new double[] {0, 0.01, 1, 6}[random.nextInt(4)];
            mesh.link("N" + from, "N" + (from + 1 + link / 7 * 2) % 7, 2e8, delayMs, 1);
        }
        Emulation emulation = Emulation.of(
                        Plans.planned(scheme, Map.of(), mesh.build(), "N0>N4", "N1>N5", "N6>N2", "N3>N0"))
                .settings(Settings.builder().trafficScale(traffic).seed(seed).build())
                .fail("N0:N3@60ms")
                .fail("N4:N5/loss=2%@70ms")
                .repair("N0:N3@300ms");
        Result ahead = emulation.run();
        Result stepwise = emulation.run(true, line -> {});

        assertThat(ahead.summary().lost()).isPositive();
        assertThat(ahead.digest()).isEqualTo(stepwise.digest());
        assertThat(ahead.flows()).isEqualTo(stepwise.flows());
        assertThat(ahead.timeline()).isEqualTo(stepwise.timeline());
    }

    @Test
    void memoryDoesNotGrowWithThePackets() {
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        long[] allocated = new long[3];
        MeasuredResult[] results = new MeasuredResult[3];
        for (int run = 0; run < 3; run++) {
            Settings settings = Settings.builder()
                    .flowsPerDemand(1)
                    .durationNs((run < 2 ? 300 : 3000) * MS)
                    .build();
            long before = threads.getCurrentThreadAllocatedBytes();
            results[run] = Emulation.of(FACILITY).settings(settings).run(false, line -> {});
            allocated[run] = threads.getCurrentThreadAllocatedBytes() - before;
        }

        assertThat(results[2].summary().delivered()).isEqualTo(330_000);
        assertThat(allocated[2] - allocated[1]).isLessThan(results[2].work().packetHops() / 4);
        assertThat(results[2].work().frameBytes()).isEqualTo(results[1].work().frameBytes());
    }

    @Test
    void routersReplanForFailuresThatNoCaseCovers() {
        Result result = Emulation.of(Plans.abilene("rbpc-source"))
                .settings(ONE_FLOW)
                .fail("Denver:KansasCity")
                .fail("Houston:Atlanta")
                .run();

        assertThat(result.timeline()).extracting(Event::event).contains("replanned");
        assertThat(result.summary().unrecoveredDemands()).isZero();
        assertThat(result.summary().partitionedDemands()).isZero();
    }

    @Test
    void sampleKeepsItsFlowsAndSaysSo() {
        MeasuredResult all = Emulation.of(FACILITY).settings(ONE_FLOW).run(false, line -> {});
        Result some = Emulation.of(FACILITY)
                .settings(Settings.builder().flowsPerDemand(1).sampledDemands(7).build())
                .run();

        assertThat(some.flows())
                .hasSize(7)
                .extracting(FlowResult::flow)
                .isSubsetOf(all.flows().stream().map(FlowResult::flow).toList());
        assertThat(some.assumptions()).anyMatch(sentence -> sentence.startsWith("Only 7 of the plan's 110 demands"));
        assertThat(Emulation.of(FACILITY).settings(ONE_FLOW).forecast().enginePasses())
                .isBetween(all.work().enginePasses() / 3.0, all.work().enginePasses() * 3.0);
    }
}
