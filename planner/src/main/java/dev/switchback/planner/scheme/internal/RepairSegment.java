package dev.switchback.planner.scheme.internal;

/**
 * One label's worth of a repair: a shortest path of the intact network, a single arc, or the one and then the other.
 *
 * @param from where it starts
 * @param via where its shortest path ends; {@code from} if it has none
 * @param arc the arc that follows, or {@link #NO_ARC}
 */
public record RepairSegment(int from, int via, int arc) {
    /** The piece ends with its shortest path. */
    public static final int NO_ARC = -1;
}
