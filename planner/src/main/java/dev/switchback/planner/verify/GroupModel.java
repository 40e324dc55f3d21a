package dev.switchback.planner.verify;

import dev.switchback.control.internal.plan.Splits;
import dev.switchback.control.plan.Group;
import dev.switchback.forwarding.group.Selection;
import dev.switchback.forwarding.group.Split;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** How a group shares out its traffic, by the engine's own rules. Safe to share between threads. */
final class GroupModel {
    private static final int REMEMBERED = 8;

    final List<Group.Member> members;
    final Split split;

    /** Counting buckets is the dearest step of a walk, and most scenarios leave a group as another did. */
    private final @Nullable Shares[] recent = new Shares[REMEMBERED];

    /** The members that carry traffic, and the share of each by weights and by buckets. */
    record Shares(int activeCase, int[] members, double[] expected, double[] installed, BitSet passedOver) {
        static final Shares NONE = new Shares(Split.BASE, new int[0], new double[0], new double[0], new BitSet(0));
    }

    GroupModel(Group group, int deviceBuckets) {
        members = group.members();
        split = Splits.of(group, deviceBuckets);
    }

    Shares shares(int activeCase, IntPredicate live, Selection selection) {
        BitSet dead = new BitSet(0);
        selection.select(split.preference(activeCase), member -> {
            boolean alive = live.test(member);
            dead.set(member, !alive);
            return alive;
        });
        int slot = Math.floorMod(((dead.hashCode() * 31 + activeCase) * 0x9e3779b1) >> 16, REMEMBERED);
        Shares known = recent[slot];
        if (known != null
                && known.activeCase() == activeCase
                && known.passedOver().equals(dead)) {
            return known;
        }
        int size = selection.size();
        Shares shares = new Shares(activeCase, new int[size], new double[size], new double[size], dead);
        for (int k = 0; k < size; k++) {
            shares.members()[k] = selection.leg(k);
            shares.expected()[k] = selection.expectedShare(k);
            shares.installed()[k] = selection.bucketShare(k);
        }
        // A fresh record publishes the filled arrays safely, through its final fields.
        recent[slot] = new Shares(activeCase, shares.members(), shares.expected(), shares.installed(), dead);
        return shares;
    }
}
