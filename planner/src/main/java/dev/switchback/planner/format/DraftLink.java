package dev.switchback.planner.format;

import dev.switchback.control.plan.Link;
import java.util.List;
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

    /** The members of a bundle, and the fewest with which it stays up; 0 if the file does not say. */
    int members;

    int minLinks;
    List<String> risks = List.of();
    Link.@Nullable Timers bfd;

    @Nullable
    String lan;

    /** The file's word for a link that is not in service, or null. */
    @Nullable
    String outOfService;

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

    /** The way back, for the caller to give it values of its own. */
    DraftLink wayBack() {
        if (back == null) {
            back = new DraftLink(line, /* source= */ target, /* target= */ source);
        }
        return back;
    }
}
