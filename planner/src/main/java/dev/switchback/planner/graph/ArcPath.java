package dev.switchback.planner.graph;

import dev.switchback.control.plan.Network;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A sequence of arcs, each of which starts where the one before it ends. Paths over different parallel links are
 * different paths. Immutable and thread-safe.
 */
public final class ArcPath {
    private final Network network;
    private final int source;
    private final int[] arcs;

    /**
     * Makes a path.
     *
     * @param network the network that numbers the nodes and arcs
     * @param source the node where it starts
     * @param arcs its arcs in order, or none for a path that stays at the source; the array is copied
     * @throws IllegalArgumentException if an arc does not start where the path has got to
     */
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

    /** Makes a path from a list of arcs, as {@link #ArcPath(Network, int, int...)} does. */
    public ArcPath(Network network, int source, List<Integer> arcs) {
        this(network, source, arcs.stream().mapToInt(Integer::intValue).toArray());
    }

    /** Returns the node where the path starts. */
    public int source() {
        return source;
    }

    /** Returns the node where the path ends. */
    public int target() {
        return node(arcs.length);
    }

    /** Returns the number of arcs, from 0 up. */
    public int hops() {
        return arcs.length;
    }

    /**
     * Returns the arc that leaves {@code node(hop)}.
     *
     * @param hop from 0 to {@code hops() - 1}
     * @throws IndexOutOfBoundsException if the path has no such hop
     */
    public int arc(int hop) {
        return arcs[hop];
    }

    /**
     * Returns the node that is reached after a number of hops.
     *
     * @param hop from 0, the source, to {@code hops()}, the target
     * @throws IndexOutOfBoundsException if the path has no such hop
     */
    public int node(int hop) {
        return hop == 0 ? source : network.to(arcs[hop - 1]);
    }

    /** Returns the arcs in order. */
    public IntStream arcs() {
        return Arrays.stream(arcs);
    }

    /**
     * Returns whether the path uses any of some links, in either direction.
     *
     * @param links has a bit set at the index of each link
     */
    public boolean crosses(BitSet links) {
        for (int arc : arcs) {
            if (links.get(Network.linkOf(arc))) {
                return true;
            }
        }
        return false;
    }

    /** Returns the sum of the arcs' propagation delays, in milliseconds. */
    public double delayMs() {
        return arcs().mapToDouble(arc -> network.arc(arc).delayMs()).sum();
    }

    /** Returns the sum of the arcs' IGP weights. */
    public double weight() {
        return arcs().mapToDouble(arc -> network.arc(arc).weight()).sum();
    }

    /**
     * Returns the part of the path between {@code node(fromHop)} and {@code node(toHop)}.
     *
     * @param fromHop from 0 to {@code toHop}
     * @param toHop from {@code fromHop} to {@code hops()}
     * @throws IllegalArgumentException if {@code fromHop} is greater than {@code toHop}
     */
    public ArcPath slice(int fromHop, int toHop) {
        return new ArcPath(network, node(fromHop), Arrays.copyOfRange(arcs, fromHop, toHop));
    }

    /**
     * Returns this path followed by another.
     *
     * @param next a path that starts at this one's target
     * @throws IllegalArgumentException if its first arc starts elsewhere
     */
    public ArcPath then(ArcPath next) {
        return new ArcPath(
                network, source, IntStream.concat(arcs(), next.arcs()).toArray());
    }

    /** Returns the path over the same links in the opposite direction. */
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
