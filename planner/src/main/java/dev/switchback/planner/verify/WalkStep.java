package dev.switchback.planner.verify;

import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.Network;
import dev.switchback.control.plan.RouterTables;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A packet's state between two table lookups: a vertex in the graph of one walk. */
final class WalkStep {
    static final int[] NO_ARCS = {};
    static final int SLOT_BITS = 12;

    final int node;
    final SharedLabelStack labels;

    /** The dead next hop whose bypass is to take the packet now, or {@link RouterTables#NONE} for a lookup. */
    final int bypassing;

    /** The nested group that is to take the packet now, or {@link RouterTables#NONE}. */
    final int nested;

    /** Whether the legs above that group have pushed an entropy label. */
    final boolean entropy;

    final boolean bypassed;
    final @Nullable WalkStep previous;
    final int hops;

    /** Whether the search is still below this step, so that meeting it again is a loop. */
    boolean open = true;

    @Nullable
    WalkStep nextInSlot;

    @Nullable
    Branch branches;

    /** The most links that a packet crosses from here on, or tries to, leaving loops aside. */
    int height;

    /** Its place among the finished steps of its walk. */
    int position;

    /** The arc by which the search came here, or {@link RouterTables#NONE}. */
    int arcIn = RouterTables.NONE;

    double flow;
    double installedFlow;

    private @Nullable Boolean spiralled;

    /** How a share of a walk ends. */
    enum Fate {
        DELIVERED,
        LOST,
        LOOPED,
        /** It kept coming back under more labels, until the stack was full. */
        OVERFLOWED
    }

    /** A share of a step's flow: it takes a leg, perhaps crosses an arc, and reaches another step or its fate. */
    static final class Branch {
        final @Nullable Leg leg;
        final double share;
        final double installedShare;
        final @Nullable Branch next;
        int arc = RouterTables.NONE;

        @Nullable
        WalkStep to;

        Fate fate = Fate.LOST;

        /** If it closes a loop, the arcs that its packets go on to cross until their TTL ends. */
        int[] circling = NO_ARCS;

        Branch(WalkStep from, @Nullable Leg leg, double share, double installedShare) {
            this.leg = leg;
            this.share = share;
            this.installedShare = installedShare;
            this.next = from.branches;
        }
    }

    WalkStep(int node, SharedLabelStack labels, int bypassing, boolean bypassed, @Nullable WalkStep previous) {
        this(node, labels, bypassing, RouterTables.NONE, false, bypassed, previous);
    }

    private WalkStep(
            int node,
            SharedLabelStack labels,
            int bypassing,
            int nested,
            boolean entropy,
            boolean bypassed,
            @Nullable WalkStep previous) {
        this.nested = nested;
        this.entropy = entropy;
        this.node = node;
        this.labels = labels;
        this.bypassing = bypassing;
        this.bypassed = bypassed;
        this.previous = previous;
        this.hops = previous == null ? 0 : previous.hops + (previous.node == node ? 0 : 1);
    }

    /** The step in which the group that a leg of this step leads to chooses. */
    WalkStep nest(Leg leg, SharedLabelStack after) {
        return new WalkStep(node, after, RouterTables.NONE, leg.nextGroup(), entropy || leg.entropy(), bypassed, this);
    }

    /** The depth of the stack that the hash reads, which nested groups share with the step that leads to them. */
    int hashedDepth() {
        return nested == RouterTables.NONE || previous == null ? labels.depth() : previous.hashedDepth();
    }

    Branch branch(@Nullable Leg leg, double share, double installedShare) {
        Branch branch = new Branch(this, leg, share, installedShare);
        branches = branch;
        return branch;
    }

    /** A hash of its router and labels. */
    int slot() {
        long mixed = (labels.hash() * 65_537 + node) * 0x9e3779b97f4a7c15L;
        return (int) (mixed >>> (Long.SIZE - SLOT_BITS));
    }

    boolean sameState(WalkStep other) {
        return node == other.node
                && bypassing == other.bypassing
                && nested == other.nested
                && entropy == other.entropy
                && bypassed == other.bypassed
                && labels.sameAs(other.labels);
    }

    /**
     * Whether this router met the same top label, or took the same bypass, before and has not looked beneath it since.
     * Such a packet may go round until its stack is full, although no state repeats.
     */
    boolean spirals() {
        if (nested != RouterTables.NONE) {
            return false;
        }
        int shallowest = labels.depth();
        for (WalkStep earlier = previous; earlier != null; earlier = earlier.previous) {
            shallowest = Math.min(shallowest, earlier.labels.depth());
            if (earlier.node == node
                    && earlier.nested == RouterTables.NONE
                    && (bypassing != RouterTables.NONE || earlier.labels.top() == labels.top())
                    && earlier.labels.depth() == shallowest
                    && earlier.bypassing == bypassing
                    && earlier.bypassed == bypassed) {
                return true;
            }
        }
        return false;
    }

    /** Whether any step on the way here spirals. */
    boolean hasSpiralled() {
        if (spiralled == null) {
            spiralled = (previous != null && previous.hasSpiralled()) || spirals();
        }
        return spiralled;
    }

    /** The arcs of so many more hops, round and round the way from an earlier step to this one. */
    int[] circleFrom(WalkStep start, int moreHops) {
        int[] circle = new int[hops - start.hops];
        int missing = circle.length;
        for (WalkStep step = this; step != null && missing > 0; step = step.previous) {
            if (step.arcIn != RouterTables.NONE) {
                circle[--missing] = step.arcIn;
            }
        }
        return circle.length == 0
                ? NO_ARCS
                : IntStream.range(0, moreHops)
                        .map(hop -> circle[hop % circle.length])
                        .toArray();
    }

    /** The routers on the way here, each with the stack that it received. */
    List<Verification.Hop> trace(Network network) {
        Deque<Verification.Hop> trace = new ArrayDeque<>();
        for (WalkStep step = this; step != null; step = step.previous) {
            if (step.previous == null || step.previous.node != step.node) {
                trace.addFirst(new Verification.Hop(network.nodeName(step.node), step.labels.toList()));
            }
        }
        return List.copyOf(trace);
    }
}
