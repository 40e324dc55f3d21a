package dev.switchback.planner.graph.internal;

import dev.switchback.control.plan.Network;
import dev.switchback.planner.graph.ShortestTree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/**
 * Every router's shortest next hops toward one target, once the network has converged. A failure is repaired from the
 * intact network by searching only among the routers that lose all their next hops (after Ramalingam and Reps 1996),
 * which is most often none or a few. Immutable.
 */
public final class ShortestNextHops {
    /** Sums of weights that differ by a smaller fraction are equal. */
    private static final double TIE = 1e-12;

    private static final double UNREACHABLE = Double.POSITIVE_INFINITY;

    private final Network network;
    private final double[] weights;
    private final double[] distances;
    private final int[] nearestFirst;

    /** The routers whose next hops may differ from the intact network's. */
    private final BitSet disturbed = new BitSet();

    private record Reached(double distance, int node) {}

    private ShortestNextHops(Network network, double[] weights, double[] distances, int[] nearestFirst) {
        this.network = network;
        this.weights = weights;
        this.distances = distances;
        this.nearestFirst = nearestFirst;
    }

    /** The intact network under a positive weight for each arc. */
    public static ShortestNextHops toward(Network network, int target, double[] weights) {
        ShortestTree tree = ShortestTree.toward(network, target, arc -> weights[arc]);
        double[] distances = new double[network.nodes().size()];
        Arrays.setAll(distances, tree::distance);
        return new ShortestNextHops(network, weights, distances, tree.nearestFirst());
    }

    /** The weights with a state's dead arcs made infinite. */
    public static double[] without(double[] weights, FailureState state) {
        double[] left = weights.clone();
        for (int link : state.scenario().links()) {
            left[2 * link] = UNREACHABLE;
            left[2 * link + 1] = UNREACHABLE;
        }
        return left;
    }

    public boolean reaches(int node) {
        return distances[node] < UNREACHABLE;
    }

    /** Returns whether a router's next hops may differ from those that it has in the intact network. */
    public boolean disturbs(int node) {
        return disturbed.get(node);
    }

    public boolean isNextHop(int arc) {
        double here = distances[network.from(arc)];
        double there = distances[network.to(arc)];
        return there + weights[arc] <= here * (1 + TIE)
                && there < here
                && here < UNREACHABLE
                && network.mayCarry(arc, nearestFirst[0]);
    }

    /** Whether a state kills any router's next hop. If not, it changes nothing. */
    public boolean notices(FailureState state) {
        for (int link : state.scenario().links()) {
            if (isNextHop(2 * link) || isNextHop(2 * link + 1)) {
                return true;
            }
        }
        return false;
    }

    /** The next hops in a state, given the weights {@link #without} its links. */
    public ShortestNextHops after(FailureState state, double[] weightsLeft) {
        ShortestNextHops next = new ShortestNextHops(network, weightsLeft, distances.clone(), nearestFirst.clone());
        List<Integer> stranded = new ArrayList<>();
        for (int link : state.scenario().links()) {
            next.strandIfCutOff(this, 2 * link, stranded);
            next.strandIfCutOff(this, 2 * link + 1, stranded);
        }
        for (int k = 0; k < stranded.size(); k++) {
            int node = stranded.get(k);
            for (int i = 0; i < network.degree(node); i++) {
                next.strandIfCutOff(this, Network.opposite(network.arcOut(node, i)), stranded);
            }
        }
        if (!stranded.isEmpty()) {
            next.reconnect(stranded);
            next.restoreOrder();
        }
        return next;
    }

    /** Adds the loads of what each node sends, split evenly at every router. An amount may be negative. */
    public void addLoads(double[] sentBps, double[] loadsBps) {
        double[] through = sentBps.clone();
        for (int rank = nearestFirst.length - 1; rank > 0; rank--) {
            int node = nearestFirst[rank];
            int ways = through[node] != 0 ? ways(node) : 0;
            double each = through[node] / ways;
            for (int i = 0; ways > 0; i++) {
                int arc = network.arcOut(node, i);
                if (isNextHop(arc)) {
                    loadsBps[arc] += each;
                    through[network.to(arc)] += each;
                    ways--;
                }
            }
        }
    }

    /** Adds how this state's loads differ from the intact ones: disturbed routers take their traffic back and resend it. */
    public void addChanges(double[] intactBps, double[] loadsBps) {
        double[] resentBps = new double[distances.length];
        for (int node = disturbed.nextSetBit(0); node >= 0; node = disturbed.nextSetBit(node + 1)) {
            for (int i = 0; i < network.degree(node); i++) {
                int arc = network.arcOut(node, i);
                loadsBps[arc] -= intactBps[arc];
                resentBps[node] += intactBps[arc];
                resentBps[network.to(arc)] -= intactBps[arc];
            }
        }
        addLoads(resentBps, loadsBps);
    }

    private int ways(int node) {
        int ways = 0;
        for (int i = 0; i < network.degree(node); i++) {
            ways += isNextHop(network.arcOut(node, i)) ? 1 : 0;
        }
        return ways;
    }

    private void strandIfCutOff(ShortestNextHops intact, int lostArc, List<Integer> stranded) {
        int node = network.from(lostArc);
        disturbed.set(node);
        if (intact.isNextHop(lostArc) && reaches(node) && ways(node) == 0) {
            distances[node] = UNREACHABLE;
            stranded.add(node);
        }
    }

    private void reconnect(List<Integer> stranded) {
        PriorityQueue<Reached> queue = new PriorityQueue<>(Comparator.comparingDouble(Reached::distance));
        for (int node : stranded) {
            for (int i = 0; i < network.degree(node); i++) {
                relax(network.arcOut(node, i), queue);
            }
        }
        for (Reached next = queue.poll(); next != null; next = queue.poll()) {
            for (int i = 0; next.distance() == distances[next.node()] && i < network.degree(next.node()); i++) {
                relax(Network.opposite(network.arcOut(next.node(), i)), queue);
            }
        }
    }

    private void relax(int arc, PriorityQueue<Reached> queue) {
        double distance = distances[network.to(arc)] + weights[arc];
        if (distance < distances[network.from(arc)] && network.mayCarry(arc, nearestFirst[0])) {
            distances[network.from(arc)] = distance;
            queue.add(new Reached(distance, network.from(arc)));
        }
    }

    /** Sorts the routers by distance again. It uses insertion, since few of them have moved. */
    private void restoreOrder() {
        for (int rank = 1; rank < nearestFirst.length; rank++) {
            int node = nearestFirst[rank];
            int place = rank;
            for (; distances[nearestFirst[place - 1]] > distances[node]; place--) {
                nearestFirst[place] = nearestFirst[place - 1];
            }
            nearestFirst[place] = node;
        }
    }
}
