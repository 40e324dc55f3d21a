package dev.switchback.forwarding.group;

import dev.switchback.forwarding.internal.Require;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Each bucket's first leg, where an edit of a group left the buckets other than its weights would deal them. Immutable. */
final class KeptBuckets {
    private final int[] legs;

    /** How many earlier buckets have the same leg. */
    private final int[] ranks;

    private final int[] counts;

    KeptBuckets(Preference weights, int[] legByBucket) {
        Require.range("the number of first legs", legByBucket.length, weights.buckets, weights.buckets);
        boolean[] carries = new boolean[weights.legs()];
        Selection intact = new Selection(weights.legs());
        intact.select(weights, leg -> true);
        for (int k = 0; k < intact.size(); k++) {
            carries[intact.leg(k)] = true;
        }
        legs = legByBucket;
        ranks = new int[legs.length];
        counts = new int[weights.legs()];
        for (int bucket = 0; bucket < legs.length; bucket++) {
            int leg = Require.range("a bucket's first leg", legs[bucket], 0, counts.length - 1);
            if (!carries[leg]) {
                throw new IllegalArgumentException("bucket " + bucket + " starts with leg " + leg
                        + ", whose weight and tier give it no traffic while all legs are live");
            }
            ranks[bucket] = counts[leg]++;
        }
    }

    int[] legs() {
        return legs.clone();
    }

    int leg(int bucket) {
        return legs[bucket];
    }

    int bucketsOf(int leg) {
        return counts[leg];
    }

    /** From 0 to 1, evenly over the buckets of one leg, so that they spread in proportion when it dies. */
    double pointWithinLeg(int bucket) {
        return (ranks[bucket] + 0.5) / counts[legs[bucket]];
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof KeptBuckets that && Arrays.equals(legs, that.legs);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(legs);
    }
}
