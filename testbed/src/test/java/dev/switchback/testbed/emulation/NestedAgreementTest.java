package dev.switchback.testbed.emulation;

import static dev.switchback.testbed.emulation.Plans.MS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.Group;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.NextHop;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.Port;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Scenario;
import dev.switchback.control.plan.Signal;
import dev.switchback.planner.verify.Verification;
import dev.switchback.planner.verify.Verifier;
import dev.switchback.testbed.fault.Fault;
import dev.switchback.testbed.internal.fault.Faults;
import dev.switchback.testbed.measure.FlowResult;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * The verifier and real packets against shares worked out by hand. S reaches T through A over links 0 to 2, through B over
 * link 3 and through C over link 4. Each of those three pops label 100 as the penultimate hop, and T pops 500 and 600.
 */
class NestedAgreementTest {
    private static final double RATE_BPS = 6e8;
    private static final int FLOWS = 1200;
    private static final int LINKS_OF_S = 5;
    private static final Network NETWORK = network();

    @Test
    void aLagUnderEcmpKeepsItsShareUntilItHasTooFewMembers() {
        Plan plan = plan(
                new Action.UseGroup(0),
                List.of(),
                equal(push(0, 100).viaGroup(1), push(3, 100)),
                equal(push(0), push(1), push(2)).withMinLiveLegs(2));

        assertShares(plan, List.of(), 1 / 6.0, 1 / 6.0, 1 / 6.0, 0.5, 0);
        assertShares(plan, List.of(0), 0, 0.25, 0.25, 0.5, 0);
        assertShares(plan, List.of(0, 1), 0, 0, 0, 1, 0);
        assertShares(plan, List.of(0, 3), 0, 0.5, 0.5, 0, 0);
        assertThat(Verifier.of(plan)
                        .scenarios(List.of(cut(List.of(0, 1, 3))))
                        .verify()
                        .blackholes())
                .isOne();
    }

    @Test
    void bgpPicRepairsInTheCoreAndThenAtTheEdge() {
        Group bgp = new Group(List.of(
                new Group.Member(push(0, 500).viaGroup(1), 1, 0),
                new Group.Member(push(0, 600).viaGroup(2), 1, 1)));
        Plan plan =
                plan(new Action.UseGroup(0), List.of(), bgp, equal(push(0, 100), push(3, 100)), equal(push(4, 100)));

        assertShares(plan, List.of(), 0.5, 0, 0, 0.5, 0);
        assertShares(plan, List.of(0), 0, 0, 0, 1, 0);
        assertShares(plan, List.of(0, 3), 0, 0, 0, 0, 1);
        assertThat(firstLabels(plan, List.of(0))).containsExactly(100, 500);
        assertThat(firstLabels(plan, List.of(0, 3))).containsExactly(100, 600);
        assertThat(Verifier.of(plan).verify().maxStackDepth()).isEqualTo(2);
    }

    @Test
    void theWorstCaseSendsAFlowOverEveryNestedLegAndTimesEach() {
        Plan plan = plan(
                new Action.UseGroup(0),
                List.of(),
                equal(push(0, 100).viaGroup(1), push(3, 100)),
                equal(push(0), push(1), push(2)));
        Settings.Builder settings = Settings.builder().flowsPerDemand(1).worstCase(true);

        for (int link = 0; link < 4; link++) {
            Emulation cut =
                    Emulation.of(plan).fail("link=" + NETWORK.links().get(link).id() + "/los");
            Result trains = cut.settings(
                            settings.everyProbe(false).holdOffNs(10 * Plans.MS).build())
                    .run();
            double outageMs = 2 * NETWORK.arc(2 * link).delayMs() + 10;

            assertThat(trains.summary().worstOutageMs()).isBetween(outageMs, outageMs + 2);
            assertThat(trains.summary().unrecoveredDemands()).isZero();
            assertThat(cut.settings(settings.everyProbe(true).build()).run().digest())
                    .isEqualTo(trains.digest());
        }
    }

    @Test
    void aBypassSpreadsOverEcmp() {
        Plan plan = plan(
                push(0, 100),
                List.of(new NextHop.Bypass(RouterTables.ANY_CLASS, 0)),
                equal(push(0, 101).viaGroup(1)),
                equal(push(3), push(4)));

        assertShares(plan, List.of(), 1, 0, 0, 0, 0);
        assertShares(plan, List.of(0), 0, 0, 0, 0.5, 0.5);
        assertShares(plan, List.of(0, 4), 0, 0, 0, 1, 0);
        assertThat(firstLabels(plan, List.of(0))).containsExactly(101, 100);
    }

    @Test
    void theVerifierCountsWithKeptBuckets() {
        Group even = new Group(equal(push(3, 100), push(4, 100)).members(), List.of(), false, 4, null);
        Plan plan = plan(new Action.UseGroup(0), List.of(), even.withKept(new Group.KeptFlows(7, List.of(0, 1, 1, 1))));
        Group skewed = new Group(List.of(new Group.Member(push(3, 100), 1, 0), new Group.Member(push(4, 100), 3, 0)));

        assertPackets(plan, List.of(), 0, 0, 0, 0.25, 0.75);
        Verification found = Verifier.of(plan).verify();
        assertThat(found.installedObjective())
                .isGreaterThan(found.objective())
                .isEqualTo(Verifier.of(plan(new Action.UseGroup(0), List.of(), skewed))
                        .verify()
                        .objective());
    }

    @Test
    void aGroupWithNoLegsIsABlackHole() {
        assertThat(Verifier.of(plan(new Action.UseGroup(0), List.of(), equal()))
                        .verify()
                        .blackholes())
                .isOne();
    }

    private static void assertShares(Plan plan, List<Integer> dead, double... shares) {
        double[] loads = Verifier.of(plan).loadsBps(cut(dead));
        for (int link = 0; link < LINKS_OF_S; link++) {
            assertThat(loads[2 * link] / RATE_BPS).as("link %d", link).isCloseTo(shares[link], within(1e-9));
        }
        assertPackets(plan, dead, shares);
    }

    private static void assertPackets(Plan plan, List<Integer> dead, double... shares) {
        Result result = emulation(plan, dead).run();
        List<Double> loads = result.snapshots().get(dead.isEmpty() ? 0 : 1).loadsBps();
        for (int link = 0; link < LINKS_OF_S; link++) {
            // Four standard deviations of 1,200 tossed coins are under 0.06.
            assertThat(loads.get(2 * link) / RATE_BPS)
                    .as("link %d", link)
                    .isCloseTo(shares[link], within(shares[link] % 1 == 0 ? 1e-9 : 0.06));
        }
        assertThat(result.perPacket()).isZero();
        assertThat(result.flows()).noneMatch(flow -> flow.state() == FlowResult.State.UNRECOVERED);
    }

    private static List<Integer> firstLabels(Plan plan, List<Integer> dead) {
        return emulation(plan, dead).trace("S", "T", 0, 0).hops().get(0).labelsOut();
    }

    private static Emulation emulation(Plan plan, List<Integer> dead) {
        return Emulation.of(plan)
                .settings(Settings.builder()
                        .flowsPerDemand(FLOWS)
                        .probeIntervalNs(100 * MS)
                        .build())
                .with(Faults.of(NETWORK, cut(dead), "silent", Fault.ONCE_WARM));
    }

    private static Scenario cut(List<Integer> links) {
        return new Scenario("cut", 1, links, List.of());
    }

    /** At S, next hop n is on link n. */
    private static Leg push(int hop, Integer... labels) {
        return new Leg(false, List.of(labels), hop);
    }

    private static Group equal(Leg... legs) {
        return new Group(Stream.of(legs).map(leg -> new Group.Member(leg, 1, 0)).toList());
    }

    private static Network network() {
        Network.Builder network = Network.builder();
        Stream.of("A", "A", "A", "B", "C").forEach(middle -> network.link("S", middle, 1e9, 1, 1));
        Stream.of("A", "B", "C").forEach(middle -> network.link(middle, "T", 1e9, 1, 1));
        return network.build();
    }

    private static Plan plan(Action atS, List<NextHop.Bypass> bypassesOfLinkZero, Group... groups) {
        int target = NETWORK.findNode("T");
        String hostsOfT = "10.0." + target + ".0/24";
        List<RouterTables> routers = new ArrayList<>();
        for (int node = 0; node < NETWORK.nodes().size(); node++) {
            List<Port> ports = new ArrayList<>();
            List<Signal> signals = new ArrayList<>();
            List<NextHop> hops = new ArrayList<>();
            ports.add(
                    new Port("host", "02:00:00:00:00:01", 1500, List.of("10.0." + node + ".1/24"), RouterTables.NONE));
            for (int i = 0; i < NETWORK.degree(node); i++) {
                int arc = NETWORK.arcOut(node, i);
                int link = Network.linkOf(arc);
                ports.add(new Port("eth" + i, "02:00:00:00:00:01", 1600, List.of("100.64.0." + arc + "/31"), link));
                signals.add(new Signal("bfd" + i, new Signal.LinkBfd(i, "100.64.0." + Network.opposite(arc))));
                List<NextHop.Bypass> bypasses = arc == 0 ? bypassesOfLinkZero : List.of();
                hops.add(new NextHop(i + 1, null, "02:00:00:00:00:01", List.of(), i, bypasses));
            }
            hops.add(new NextHop(0, null, "02:00:00:00:00:02", List.of(), RouterTables.NONE, List.of()));
            Leg lookUp = new Leg(true, List.of(), Leg.LOOK_UP_AGAIN);
            List<IlmEntry> ilm = node == target
                    ? List.of(new IlmEntry(500, lookUp), new IlmEntry(600, lookUp))
                    : List.of(new IlmEntry(100, new Leg(true, List.of(), hops.size() - 2)), new IlmEntry(101, lookUp));
            Action route = node == 0 ? atS : push(hops.size() - 1);
            routers.add(new RouterTables(
                    "172.16.0." + (node + 1),
                    ports,
                    signals,
                    hops,
                    node == 0 ? List.of(groups) : List.of(),
                    ilm,
                    node == 0 || node == target
                            ? List.of(new FecEntry(RouterTables.ANY_CLASS, hostsOfT, route))
                            : List.of(),
                    0));
        }
        return new Plan(
                new Plan.Origin("manual", Map.of(), Map.of(), List.of()),
                NETWORK,
                List.of(new Demand(0, target, RATE_BPS)),
                List.of(cut(List.of())),
                List.of(),
                List.of(),
                routers);
    }
}
