package dev.switchback.planner.graph.internal;

import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Scenario;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** What arcs can carry in a scenario, where that is less than their capacity. */
public final class Capacities {
    private Capacities() {}

    /**
     * Each arc's capacity in bit/s. A bundle keeps the share of its live members. The arcs of one router on a LAN share its
     * interface, in proportion to their loads.
     */
    public static double[] leftBps(Network network, List<Scenario.Member> deadMembers, double[] loadsBps) {
        double[] leftBps = new double[network.arcCount()];
        Map<List<Object>, Double> byInterface = new HashMap<>();
        for (int arc = 0; arc < leftBps.length; arc++) {
            leftBps[arc] = network.arc(arc).capacityBps();
            for (List<Object> end : lanEnds(network, arc)) {
                byInterface.merge(end, loadsBps[arc], Double::sum);
            }
        }
        for (int arc = 0; arc < leftBps.length && !byInterface.isEmpty(); arc++) {
            List<List<Object>> ends = lanEnds(network, arc);
            if (!ends.isEmpty() && loadsBps[arc] > 0) {
                double sending = byInterface.getOrDefault(ends.get(0), 0.0) / leftBps[arc];
                double receiving = byInterface.getOrDefault(ends.get(1), 0.0)
                        / network.arc(Network.opposite(arc)).capacityBps();
                leftBps[arc] = loadsBps[arc] / Math.max(sending, receiving);
            }
        }
        deadMembers.stream()
                .collect(Collectors.groupingBy(Scenario.Member::link, Collectors.counting()))
                .forEach((link, dead) -> {
                    int members = network.links().get(link).members();
                    // A bundle with no member left carries nothing, and must still divide.
                    double share = (double) Math.max(1, members - dead) / members;
                    leftBps[2 * link] *= share;
                    leftBps[2 * link + 1] *= share;
                });
        return leftBps;
    }

    /** The capacity that each arc's whole link would need for these loads to fit what is left of it. */
    public static double[] neededBps(Network network, List<Scenario.Member> deadMembers, double[] loadsBps) {
        double[] leftBps = leftBps(network, deadMembers, loadsBps);
        double[] neededBps = new double[loadsBps.length];
        Arrays.setAll(
                neededBps,
                arc -> leftBps[arc] == network.arc(arc).capacityBps()
                        ? loadsBps[arc]
                        : loadsBps[arc] * network.arc(arc).capacityBps() / leftBps[arc]);
        return neededBps;
    }

    private static List<List<Object>> lanEnds(Network network, int arc) {
        String lan = network.links().get(Network.linkOf(arc)).lan();
        return lan == null
                ? List.of()
                : List.of(List.of(lan, "from", network.from(arc)), List.of(lan, "to", network.to(arc)));
    }
}
