package dev.switchback.planner.format;

import org.jspecify.annotations.Nullable;

/** A link or an arc as a file gives it. What the file leaves out is NaN, or an empty id. */
final class DraftLink {
    final long line;
    final int source;
    final int target;
    String id = "";
    double capacityBps = Double.NaN;
    double delayMs = Double.NaN;
    double lengthKm = Double.NaN;
    double weight = Double.NaN;

    /** The way back, where the file describes it apart. What it leaves out is as on the way there. */
    @Nullable
    DraftLink back;

    DraftLink(long line, int source, int target) {
        this.line = line;
        this.source = source;
        this.target = target;
    }

    /** Says that this edge, among arcs, is a whole link. */
    void twoWay() {
        back = this;
    }

    /** Gives the way back a weight of its own. */
    void weighBack(double reverseWeight) {
        back = new DraftLink(line, /* source= */ target, /* target= */ source);
        back.weight = reverseWeight;
    }
}
