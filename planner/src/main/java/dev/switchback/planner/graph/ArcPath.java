package dev.switchback.planner.graph;

import dev.switchback.control.plan.Network;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An immutable walk along arcs. Parallel links make different paths. */
public final class ArcPath {
    private final Network network;
    private final int source;
    private final int[] arcs;

    /** Each arc must start where the walk has got to. */
    public ArcPath(Network network, int source, int... arcs) {
        this.network = network;
        this.source = source;
        this.arcs = arcs.clone();
        for (int hop = 0; hop < arcs.length; hop++) {
            if (network.from(arcs[hop]) != node(hop)) {
                throw new IllegalArgumentException(
                        "arc " + arcs[hop] + " does not leave " + network.nodeName(node(hop)));
            }
        }
    }

    /** The same, from a list. */
    public ArcPath(Network network, int source, List<Integer> arcs) {
        this(network, source, arcs.stream().mapToInt(Integer::intValue).toArray());
    }

    /** The node where it starts. */
    public int source() {
        return source;
    }

    /** The node where it ends. */
    public int target() {
        return node(arcs.length);
    }

    /** The number of its arcs, which may be 0. */
    public int hops() {
        return arcs.length;
    }

    /** The arc that leaves {@code node(hop)}. */
    public int arc(int hop) {
        return arcs[hop];
    }

    /** The node reached after so many hops. */
    public int node(int hop) {
        return hop == 0 ? source : network.to(arcs[hop - 1]);
    }

    /** Its arcs, in order. */
    public IntStream arcs() {
        return Arrays.stream(arcs);
    }

    /** Whether it uses any of these links, in either direction. */
    public boolean crosses(BitSet links) {
        for (int arc : arcs) {
            if (links.get(Network.linkOf(arc))) {
                return true;
            }
        }
        return false;
    }

    /** The sum of its arcs' delays. */
    public double delayMs() {
        return arcs().mapToDouble(arc -> network.arc(arc).delayMs()).sum();
    }

    /** The sum of its arcs' IGP weights. */
    public double weight() {
        return arcs().mapToDouble(arc -> network.arc(arc).weight()).sum();
    }

    /** The part between {@code node(fromHop)} and {@code node(toHop)}. */
    public ArcPath slice(int fromHop, int toHop) {
        return new ArcPath(network, node(fromHop), Arrays.copyOfRange(arcs, fromHop, toHop));
    }

    /** This path followed by another. */
    public ArcPath then(ArcPath next) {
        return new ArcPath(
                network, source, IntStream.concat(arcs(), next.arcs()).toArray());
    }

    /** The same links, walked the other way. */
    public ArcPath reversed() {
        int[] back = new int[arcs.length];
        Arrays.setAll(back, hop -> Network.opposite(arcs[arcs.length - 1 - hop]));
        return new ArcPath(network, target(), back);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ArcPath that && source == that.source && Arrays.equals(arcs, that.arcs);
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(arcs) + source;
    }

    @Override
    public String toString() {
        return IntStream.rangeClosed(0, arcs.length)
                .mapToObj(hop -> network.nodeName(node(hop)))
                .collect(Collectors.joining(" > "));
    }
}
