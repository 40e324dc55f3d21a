package dev.switchback.planner.graph.internal;

import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.Scenario;
import dev.switchback.planner.graph.ArcPath;
import java.util.BitSet;
import java.util.List;

/** A scenario as the routers meet it: which links are dead, who can still reach whom, and who hears of what. */
public final class Outage {
    private final Network network;
    private final Scenario scenario;
    private final BitSet dead;
    private final Components parts;

    public Outage(Network network, Scenario scenario) {
        this.network = network;
        this.scenario = scenario;
        dead = scenario.deadLinks();
        parts = new Components(network, dead);
    }

    public Scenario scenario() {
        return scenario;
    }

    public boolean kills(int arc) {
        return dead.get(Network.linkOf(arc));
    }

    public boolean kills(ArcPath path) {
        return path.crosses(dead);
    }

    public boolean splitsNetwork() {
        return parts.count() > 1;
    }

    public boolean joins(int a, int b) {
        return parts.joins(a, b);
    }

    /** The dead links that a node gets notices of, in rising order: those with an end that it can reach. */
    public List<Integer> heardAt(int node) {
        return scenario.links().stream()
                .filter(link -> joins(node, network.from(2 * link)) || joins(node, network.to(2 * link)))
                .toList();
    }
}
