package dev.switchback.planner.verify;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.IlmEntry;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Scenario;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.label.Choice;
import dev.switchback.planner.label.Route;
import dev.switchback.planner.label.Routing;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.Solution;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A ring A-B-C-D of 100 bit/s links, numbered 0 to 3 in that order, with a leaf E on link 4 from C. */
final class Square {
    static final int A = 0;
    static final int B = 1;
    static final int C = 2;
    static final int D = 3;
    static final int E = 4;
    static final Network NETWORK = Network.builder()
            .link("A", "B", 100, 1, 1)
            .link("B", "C", 100, 1, 1)
            .link("C", "D", 100, 1, 1)
            .link("D", "A", 100, 1, 1)
            .link("C", "E", 100, 1, 1)
            .build();

    private Square() {}

    /** The path through nodes with one-letter names, as in "ABC". */
    static ArcPath path(String nodes) {
        int[] arcs = IntStream.range(1, nodes.length())
                .map(i -> arc(nodes.substring(i - 1, i + 1)))
                .toArray();
        return new ArcPath(NETWORK, NETWORK.from(arcs[0]), arcs);
    }

    static int arc(String ends) {
        return NETWORK.findArc(ends.charAt(0) + ":" + ends.charAt(1));
    }

    static Scenario cut(double weight, Integer... links) {
        return new Scenario("cut " + List.of(links), weight, List.of(links), List.of());
    }

    /** The intact network at weight 0.5, and each cut at 0.1. */
    static Problem problem(Demand... demands) {
        return new Problem(
                NETWORK,
                List.of(demands),
                List.of(cut(0.5), cut(0.1, 0), cut(0.1, 1), cut(0.1, 2), cut(0.1, 3), cut(0.1, 4)));
    }

    static Plan plan(Routing routing, Demand... demands) {
        return new Solution(routing).toPlan("by hand", problem(demands));
    }

    /** A to C over both sides of the ring, each monitored. */
    static Routing bothSides(double viaB, double viaD, int buckets) {
        Routing routing = new Routing(NETWORK, Routing.Detection.CARRIER);
        routing.ingress(
                A,
                C,
                new Choice()
                        .add(Route.along(routing.lsp(path("ABC"))).monitored(), viaB)
                        .add(Route.along(routing.lsp(path("ADC"))).monitored(), viaD)
                        .buckets(buckets));
        return routing;
    }

    /** A to C through B, with link BFD and no protection. */
    static Routing throughB() {
        Routing routing = new Routing(NETWORK, Routing.Detection.LINK_BFD);
        routing.ingress(A, C, Choice.of(Route.along(routing.lsp(path("ABC")))));
        return routing;
    }

    static Plan withIlm(Plan plan, int node, List<IlmEntry> ilm) {
        List<RouterTables> routers = new ArrayList<>(plan.routers());
        RouterTables old = routers.get(node);
        routers.set(
                node,
                new RouterTables(
                        old.address(),
                        old.ports(),
                        old.signals(),
                        old.nextHops(),
                        old.groups(),
                        ilm,
                        old.fec(),
                        old.noticeHops()));
        return new Plan(
                plan.origin(),
                plan.network(),
                plan.demands(),
                plan.scenarios(),
                plan.unprotected(),
                plan.rejected(),
                routers);
    }
}
