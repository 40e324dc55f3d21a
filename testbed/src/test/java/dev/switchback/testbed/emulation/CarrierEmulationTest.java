package dev.switchback.testbed.emulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.Devices;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.planner.Planner;
import dev.switchback.planner.failure.Scenarios;
import dev.switchback.planner.format.NetworkFiles;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.Scheme;
import dev.switchback.planner.scheme.Schemes;
import dev.switchback.testbed.measure.Summary;
import dev.switchback.testbed.sweep.ScenarioResult;
import dev.switchback.testbed.sweep.Sweep;
import dev.switchback.testbed.sweep.SweepResult;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Bundles, timers of single links, and what follows a local repair. */
class CarrierEmulationTest {
    private static final String TRIANGLE =
            "source,target,capacity,min_links,delay_ms,bfd\nA,B,3x10G,2,1,%s\nA,C,2x10G,,2,\nC,B,20G,,2,\n";

    static Stream<String> schemes() {
        return Schemes.all().stream().map(Scheme::name);
    }

    private static Plan triangle(String scheme, String bfd) {
        Network network =
                NetworkFiles.ofText("net", TRIANGLE.formatted(bfd)).read().network();
        return Planner.plan(
                scheme,
                new Problem(
                        network,
                        List.of(new Demand(0, 1, 12e9), new Demand(1, 0, 1e9)),
                        Scenarios.parse(network, "links,members")));
    }

    /** Runs as trains and probe by probe, which must agree. */
    private static Result run(Plan plan, String... faults) {
        return run(plan, Devices.IDEAL, faults);
    }

    private static Result run(Plan plan, Devices devices, String... faults) {
        Settings.Builder settings =
                Settings.builder().flowsPerDemand(12).worstCase(true).devices(devices);
        Result trains =
                Emulation.of(plan).settings(settings.build()).fail(faults).run();
        TrainsTest.assertSame(
                trains,
                Emulation.of(plan)
                        .settings(settings.everyProbe(true).build())
                        .fail(faults)
                        .run(),
                List.of(faults));
        assertThat(trains.summary().unrecoveredDemands()).isZero();
        return trains;
    }

    @ParameterizedTest
    @MethodSource("schemes")
    void aMembersFlowsMoveToTheOthersAsSoonAsItsOwnSessionFalls(String scheme) {
        Plan plan = triangle(scheme, "");
        for (String member : List.of("A:B/member", "B:A/member=3")) {
            Summary summary = run(plan, member).summary();
            assertThat(summary.worstOutageMs()).as(member).isBetween(29.0, 36.0);
            assertThat(summary.affectedFlows()).isLessThan(summary.flows());
        }
        run(plan, "A:B");
    }

    @Test
    void aBundleIsLeftWhenTooFewMembersRemain() {
        Plan plan = triangle("ti-lfa", "");
        assertThat(run(plan, "A:B/member=2").snapshots().get(1).loadsBps().get(0))
                .isCloseTo(12e9, within(1.0));
        Result two = run(plan, "A:B/member=2", "A:B/member=3");
        assertThat(two.snapshots().get(1).loadsBps().get(0)).isZero();
        assertThat(two.summary().worstOutageMs()).isLessThan(40);
        assertThat(run(plan, "A:B/member/los").summary().worstOutageMs()).isLessThan(5);
    }

    @Test
    void aSweepFailsMembersAndEachRowCanBeReplayed() {
        Plan plan = triangle("facility", "");
        SweepResult result = Sweep.of(Emulation.of(plan)).run();
        assertThat(result.rows()).extracting(ScenarioResult::scenario).contains("A:B/member", "A:C/member");
        assertThat(result.unrecoveredDemands()).isZero();
        assertThat(result.worstOutageMs()).isBetween(30.0, 40.0);
    }

    @Test
    void aLinksOwnTimersComeBeforeThoseOfTheRun() {
        assertThat(run(triangle("ti-lfa", "3ms:3"), "A:B").summary().worstOutageMs())
                .isBetween(8.0, 14.0);
        assertThat(run(triangle("ti-lfa", "100ms:5"), "A:B/member").summary().worstOutageMs())
                .isBetween(499.0, 505.0);
    }

    @Test
    void convergenceLoopsNextToTheFailureUnlessThoseRoutersWait() {
        Network ring = NetworkFiles.ofText(
                        "ring", "source,target,weight,delay_ms\nA,B,1,1\nB,C,1,8\nC,D,1,8\nD,E,1,8\nE,A,1,8\n")
                .read()
                .network();
        Problem problem = new Problem(
                ring, List.of(new Demand(0, 1, 1e9), new Demand(4, 1, 1e9)), Scenarios.parse(ring, "links"));
        // E acts on A's notice 5 ms after it comes, and until then sends A's packets back.
        Devices slow = new Devices(
                new Device("slow", new Device.Timing(0, 0, 0, 0, 5_000_000, 0), Device.IDEAL.limits()), Map.of());
        Function<Map<String, String>, Summary> with =
                options -> run(Planner.plan("ti-lfa", problem.withOptions(options)), slow, "A:B")
                        .summary();
        assertThat(with.apply(Map.of()).microloopPackets()).isZero();
        assertThat(with.apply(Map.of("then-converge", "200ms")).microloopPackets())
                .isPositive();
        assertThat(with.apply(Map.of("then-converge", "200ms", "microloop-delay", "100ms"))
                        .microloopPackets())
                .isZero();
    }
}
