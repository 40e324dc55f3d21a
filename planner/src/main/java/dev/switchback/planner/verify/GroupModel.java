package dev.switchback.planner.verify;

import dev.switchback.control.internal.plan.FixedSituation;
import dev.switchback.control.internal.plan.Splits;
import dev.switchback.control.plan.Device;
import dev.switchback.control.plan.Group;
import dev.switchback.forwarding.group.BucketFill;
import dev.switchback.forwarding.group.ResilientPolicy;
import dev.switchback.forwarding.group.Selection;
import dev.switchback.forwarding.group.Split;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** How a group shares out its traffic, by the engine's own rules. Safe to share between threads. */
final class GroupModel {
    private static final int REMEMBERED = 8;

    final List<Group.Member> members;
    final Split split;

    /** Its loads differ from those of the standard rules, since it leaves flows where a case would move them. */
    private final boolean resilient;

    /** How the device fills its buckets, if it has its own way. */
    private final @Nullable BucketFill fill;

    /** Counting buckets is the dearest step of a walk, and most scenarios leave a group as another did. */
    private final @Nullable Shares[] recent = new Shares[REMEMBERED];

    /** The members that carry traffic, and the share of each by weights and by buckets. */
    record Shares(int activeCase, int[] members, double[] expected, double[] installed, BitSet passedOver) {
        static final Shares NONE = new Shares(Split.BASE, new int[0], new double[0], new double[0], new BitSet(0));
    }

    GroupModel(Group group, Device device) {
        members = group.members();
        split = Splits.of(group, device);
        resilient = ResilientPolicy.NAME.equals(group.policy());
        Device.Hash hash = device.hash();
        fill = hash == null || resilient ? null : hash.fill();
    }

    Shares shares(int activeCase, IntPredicate signalDown, IntPredicate live, Selection selection) {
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
        boolean byBuckets = resilient && selection.size() > 1;
        if (byBuckets) {
            selection.select(new ResilientPolicy().attach(split).decide(new FixedSituation(signalDown, live)), live);
        }
        int[] carriers = IntStream.range(0, selection.size())
                .filter(k -> !byBuckets || selection.bucketShare(k) > 0)
                .toArray();
        int size = carriers.length;
        Shares shares = new Shares(activeCase, new int[size], new double[size], new double[size], dead);
        for (int k = 0; k < size; k++) {
            shares.members()[k] = selection.leg(carriers[k]);
            shares.expected()[k] = selection.expectedShare(carriers[k]);
            shares.installed()[k] = selection.bucketShare(carriers[k]);
        }

        if (fill != null && size > 1) {
            int[] legs = fill.legsByBucket(split.preference(activeCase), live);
            Arrays.setAll(shares.installed(), k -> shareOf(shares.members()[k], legs));
        }
        // A fresh record publishes the filled arrays safely, through its final fields.
        recent[slot] = new Shares(activeCase, shares.members(), shares.expected(), shares.installed(), dead);
        return shares;
    }

    private static double shareOf(int member, int[] legsByBucket) {
        return Arrays.stream(legsByBucket).filter(leg -> leg == member).count() / (double) legsByBucket.length;
    }
}
