package dev.switchback.forwarding;

import dev.switchback.forwarding.internal.Require;
import dev.switchback.forwarding.packet.internal.Mpls;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One way to forward a packet (an NHLFE): pop its top label or keep it, push labels, then send it to a next hop, hand
 * it to a group or look it up again. An unlabelled packet has nothing to pop, so one leg can serve labels and prefixes alike.
 *
 * <p>An immutable value: each method returns a new leg.
 */
public final class Leg implements Target {
    private static final int[] NONE = {};
    private static final Leg POP = new Leg(true, NONE, null, null, NONE, null, false);
    private static final Leg KEEP = new Leg(false, NONE, null, null, NONE, null, false);

    final boolean pops;
    /** Top first. */
    final int[] labels;

    final @Nullable NextHop hop;
    final @Nullable Group group;
    final int[] signals;
    final @Nullable RateLimit limit;
    final boolean entropy;

    private Leg(
            boolean pops,
            int[] labels,
            @Nullable NextHop hop,
            @Nullable Group group,
            int[] signals,
            @Nullable RateLimit limit,
            boolean entropy) {
        this.pops = pops;
        this.labels = labels;
        this.hop = hop;
        this.group = group;
        this.signals = signals;
        this.limit = limit;
        this.entropy = entropy;
    }

    /** Pops the top label. */
    public static Leg pop() {
        return POP;
    }

    /** Leaves the top label, if there is one, in place. */
    public static Leg keep() {
        return KEEP;
    }

    /** Replaces the top label with these, top first. */
    public static Leg swap(int... labels) {
        return POP.push(labels);
    }

    /** Pushes these labels, top first, over any that the leg pushes already. Label 3 is left out. */
    public Leg push(int... topFirst) {
        int[] stack = new int[topFirst.length + labels.length];
        int size = 0;
        for (int label : topFirst) {
            if (checkLabel(label) != Mpls.IMPLICIT_NULL) {
                stack[size++] = label;
            }
        }
        System.arraycopy(labels, 0, stack, size, labels.length);
        size += labels.length;
        return new Leg(
                pops, size == stack.length ? stack : Arrays.copyOf(stack, size), hop, group, signals, limit, entropy);
    }

    /** Sends the packet to a next hop. A leg with neither a next hop nor a group looks the packet up again. */
    public Leg via(NextHop nextHop) {
        return new Leg(pops, labels, Objects.requireNonNull(nextHop, "nextHop"), null, signals, limit, entropy);
    }

    /**
     * Hands the packet to a group, in place of a next hop. The leg is live only while that group has its minimum of
     * live legs. A leg of that group which does not pop acts as one with this leg, and pushes over its labels; one that
     * pops acts on what this leg left. Groups nest at most {@link Group#MAX_DEPTH} deep.
     */
    public Leg viaGroup(Group nextGroup) {
        return new Leg(pops, labels, null, Objects.requireNonNull(nextGroup, "nextGroup"), signals, limit, entropy);
    }

    /** Makes the leg dead while any of these signals is down, whatever its next hop's bypass could do. */
    public Leg guardedBy(int... ownSignals) {
        return new Leg(pops, labels, hop, group, ownSignals.length == 0 ? NONE : ownSignals.clone(), limit, entropy);
    }

    /** Drops what exceeds a rate. Legs that are given the same limit share it. */
    public Leg limitedBy(RateLimit rateLimit) {
        return new Leg(pops, labels, hop, group, signals, Objects.requireNonNull(rateLimit, "rateLimit"), entropy);
    }

    /** Puts an indicator and an entropy label (RFC 6790) beneath the pushed labels, of which there must be one. */
    public Leg withEntropy() {
        return new Leg(pops, labels, hop, group, signals, limit, true);
    }

    /** Whether the top label is popped. */
    public boolean pops() {
        return pops;
    }

    /** The labels pushed, top first. */
    public int[] labels() {
        return labels.clone();
    }

    /** The group that takes the packet, or null. */
    public @Nullable Group nextGroup() {
        return group;
    }

    /** The next hop, or null if a group takes the packet or it is looked up again. */
    public @Nullable NextHop nextHop() {
        return hop;
    }

    /** Whether it has no signal of its own, no rate limit and no entropy label. */
    boolean isPlain() {
        return signals.length == 0 && limit == null && !entropy;
    }

    int lowestLabel() {
        return labels.length == 0 ? 0 : labels[labels.length - 1];
    }

    /** What legs have in common that differ only in their lowest label. */
    Leg withoutLowestLabel() {
        if (labels.length == 0) {
            return this;
        }
        int[] upper = labels.clone();
        upper[upper.length - 1] = 0;
        return new Leg(pops, upper, hop, group, signals, limit, entropy);
    }

    /** How many labels it pushes, the entropy label and its indicator included. */
    int pushed() {
        return labels.length + (entropy ? 2 : 0);
    }

    static int checkLabel(int label) {
        return Require.range("a label", label, 0, Mpls.LABEL_SPACE - 1);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Leg that
                && pops == that.pops
                && entropy == that.entropy
                && hop == that.hop
                && group == that.group
                && limit == that.limit
                && Arrays.equals(labels, that.labels)
                && Arrays.equals(signals, that.signals);
    }

    @Override
    public int hashCode() {
        return Objects.hash(Arrays.hashCode(labels), Arrays.hashCode(signals), hop, group, limit);
    }

    @Override
    public String toString() {
        String next = hop != null ? " to " + hop : group != null ? " to group " + group.salt() : ", look up";
        return (pops ? "pop, push " : "push ") + Arrays.toString(labels) + next;
    }
}
