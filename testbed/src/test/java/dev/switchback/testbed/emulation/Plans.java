package dev.switchback.testbed.emulation;

import dev.switchback.control.plan.Demand;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Plan;
import dev.switchback.planner.Planner;
import dev.switchback.planner.failure.Scenarios;
import dev.switchback.planner.graph.ArcPath;
import dev.switchback.planner.label.Route;
import dev.switchback.planner.label.Routing;
import dev.switchback.planner.label.Tunnel;
import dev.switchback.planner.scheme.Problem;
import dev.switchback.planner.scheme.Solution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Small plans whose behaviour can be worked out by hand. */
public final class Plans {
    public static final long MS = 1_000_000;

    /**
     * Delays in ms; every link carries 1 Gbit/s.
     *
     * <pre>
     *   S --5-- A ---2--- B --4-- T
     *            \       /
     *             3- C -3
     * </pre>
     */
    public static final Network KITE = Network.builder()
            .link("S", "A", 1e9, 5, 1)
            .link("A", "B", 1e9, 2, 1)
            .link("B", "T", 1e9, 4, 1)
            .link("A", "C", 1e9, 3, 1)
            .link("C", "B", 1e9, 3, 1)
            .build();

    private Plans() {}

    /** The kite under facility backup, with a demand from S to T and one back. */
    public static Plan kite() {
        return planned("facility", Map.of(), KITE, "S>T", "T>S");
    }

    /** Abilene's eleven cities and fourteen links, with a demand between every two. */
    public static Plan abilene(String scheme) {
        Network.Builder links = Network.builder();
        for (String link : ("Seattle Sunnyvale 6,Seattle Denver 8,Sunnyvale LosAngeles 2.5,Sunnyvale Denver 7.5,"
                        + "LosAngeles Houston 11,Denver KansasCity 4.5,KansasCity Houston 5,KansasCity Indianapolis 3.6,"
                        + "Houston Atlanta 5.6,Indianapolis Chicago 1.3,Indianapolis Atlanta 3.4,Chicago NewYork 5.7,"
                        + "Atlanta Washington 4.4,NewYork Washington 1.6")
                .split(",", -1)) {
            String[] words = link.split(" ", -1);
            links.link(words[0], words[1], 1e10, Double.parseDouble(words[2]), 1);
        }
        Network network = links.build();
        List<Demand> demands = new ArrayList<>();
        for (int pair = 0; pair < 11 * 11; pair++) {
            if (pair / 11 != pair % 11) {
                demands.add(new Demand(pair / 11, pair % 11, 1e8 + 1e7 * (pair % 7)));
            }
        }
        return Planner.plan(scheme, new Problem(network, demands, Scenarios.parse(network, "links")));
    }

    /** A plan for every single cut, with 100 Mbit/s for each demand, which is written as {@code S>T}. */
    public static Plan planned(String scheme, Map<String, String> options, Network network, String... demands) {
        return Planner.plan(scheme, problem(network, 1e8, demands).withOptions(options));
    }

    static Plan routed(Routing routing, double rateBps, String... demands) {
        return new Solution(routing).toPlan("by hand", problem(routing.network(), rateBps, demands));
    }

    /** The route along the nodes of {@code A>B>C}. */
    static Route along(Routing routing, String nodes) {
        return Route.along(lsp(routing, nodes));
    }

    static Tunnel lsp(Routing routing, String nodes) {
        Network network = routing.network();
        String[] names = nodes.split(">", -1);
        int[] arcs = IntStream.range(1, names.length)
                .map(hop -> network.findArc(names[hop - 1] + ":" + names[hop]))
                .toArray();
        return routing.lsp(new ArcPath(network, network.findNode(names[0]), arcs));
    }

    /** One flow per demand and a probe every 100 us, so that an outage is at most 0.2 ms above the true one. */
    static Settings.Builder fine() {
        return Settings.builder().flowsPerDemand(1).probeIntervalNs(MS / 10);
    }

    /** When a router first saw an event. */
    static double timeMs(Result result, String router, String event) {
        return result.timeline().stream()
                .filter(each -> router.equals(each.router()) && each.event().equals(event))
                .findFirst()
                .orElseThrow(() -> new AssertionError("no " + event + " at " + router + " in " + result.timeline()))
                .timeMs();
    }

    private static Problem problem(Network network, double rateBps, String... demands) {
        List<Demand> parsed = Arrays.stream(demands)
                .map(pair -> pair.split(">", -1))
                .map(ends -> new Demand(network.findNode(ends[0]), network.findNode(ends[1]), rateBps))
                .toList();
        return new Problem(network, parsed, Scenarios.parse(network, "links"));
    }
}
