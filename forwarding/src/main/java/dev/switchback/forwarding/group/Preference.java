package dev.switchback.forwarding.group;

import dev.switchback.forwarding.internal.Require;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A fixed order of preference over a group's legs for each of its buckets. The orders are implied by weights and
 * tiers, and {@link Selection} works them out on demand, so a preference is as small as its list of weighted legs.
 *
 * <p>Immutable. Obtain one from a {@link Split}.
 */
public final class Preference {
    private static final double MAX_WEIGHT = 1e100;

    final int buckets;
    final int[] tiers;
    final int lowestTier;
    /** The legs whose weight is above 0, ascending. */
    final int[] weighted;

    final double[] weights;
    /** Orders spelled out by a policy, which replace the weights. */
    final int @Nullable [][] orders;

    /** Beside {@link #orders}: the weights that rank the legs which an order leaves out. */
    final @Nullable Preference leftOut;

    /** First choices that replace those of the weights. */
    final @Nullable KeptBuckets kept;

    Preference(int buckets, int[] tiers, int[] legs, double[] legWeights) {
        Require.range("the number of weights", legWeights.length, legs.length, legs.length);
        this.buckets = buckets;
        this.tiers = tiers;
        this.lowestTier = lowest(tiers);
        this.orders = null;
        this.leftOut = null;
        this.kept = null;
        long[] byLeg = new long[legs.length];
        int count = 0;
        for (int i = 0; i < legs.length; i++) {
            Require.range("a weighted leg", legs[i], 0, tiers.length - 1);
            if (!(legWeights[i] >= 0 && legWeights[i] <= MAX_WEIGHT)) {
                throw new IllegalArgumentException(
                        "the weight of leg " + legs[i] + " is " + legWeights[i] + ", but must be from 0 to 1e100");
            }
            if (legWeights[i] > 0) {
                byLeg[count++] = (long) legs[i] << 32 | i;
            }
        }
        Arrays.sort(byLeg, 0, count);
        this.weighted = new int[count];
        this.weights = new double[count];
        for (int k = 0; k < count; k++) {
            weighted[k] = (int) (byLeg[k] >>> 32);
            weights[k] = legWeights[(int) byLeg[k]];
            if (k > 0 && weighted[k] == weighted[k - 1]) {
                throw new IllegalArgumentException("leg " + weighted[k] + " is weighted twice");
            }
        }
    }

    Preference(Preference weighted, @Nullable KeptBuckets kept) {
        this.buckets = weighted.buckets;
        this.tiers = weighted.tiers;
        this.lowestTier = weighted.lowestTier;
        this.weighted = weighted.weighted;
        this.weights = weighted.weights;
        this.orders = null;
        this.leftOut = null;
        this.kept = kept;
    }

    Preference(Preference base, int[][] ordersByBucket) {
        this.buckets = base.buckets;
        this.tiers = base.tiers;
        this.leftOut = base;
        this.kept = null;
        Require.range("the number of orders", ordersByBucket.length, buckets, buckets);
        this.lowestTier = 0;
        this.weighted = new int[0];
        this.weights = new double[0];
        int[][] copy = new int[buckets][];
        for (int bucket = 0; bucket < buckets; bucket++) {
            copy[bucket] = ordersByBucket[bucket].clone();
            for (int leg : copy[bucket]) {
                Require.range("a leg in an order", leg, 0, tiers.length - 1);
            }
        }
        this.orders = copy;
    }

    static Preference dense(int buckets, int[] tiers, double[] weights) {
        int[] legs = new int[tiers.length];
        Arrays.setAll(legs, leg -> leg);
        return new Preference(buckets, tiers, legs, weights);
    }

    private static int lowest(int[] tiers) {
        int lowest = Integer.MAX_VALUE;
        for (int tier : tiers) {
            lowest = Math.min(lowest, tier);
        }
        return lowest;
    }

    /** The number of legs. */
    public int legs() {
        return tiers.length;
    }

    /** The number of buckets. */
    public int buckets() {
        return buckets;
    }

    /** A leg's weight as it was given; 0 if the orders were spelled out. */
    public double weight(int leg) {
        int at = Arrays.binarySearch(weighted, Require.range("the leg", leg, 0, tiers.length - 1));
        return at < 0 ? 0 : weights[at];
    }

    /** One bucket's legs, most preferred first. Allocates; meant for documentation, tests and firmware tables. */
    public int[] order(int bucket) {
        Selection selection = new Selection(legs());
        boolean[] taken = new boolean[legs()];
        IntStream.Builder order = IntStream.builder();
        while (true) {
            selection.select(this, leg -> !taken[leg]);
            int next = selection.legOf(bucket);
            if (next == Selection.NONE) {
                return order.build().toArray();
            }
            taken[next] = true;
            order.add(next);
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Preference that
                && buckets == that.buckets
                && Arrays.equals(tiers, that.tiers)
                && Arrays.equals(weighted, that.weighted)
                && Arrays.equals(weights, that.weights)
                && Arrays.deepEquals(orders, that.orders)
                && Objects.equals(leftOut, that.leftOut)
                && Objects.equals(kept, that.kept);
    }

    @Override
    public int hashCode() {
        int ofWeights = (Arrays.hashCode(tiers) * 31 + Arrays.hashCode(weighted)) * 31 + Arrays.hashCode(weights);
        return (ofWeights * 31 + Arrays.deepHashCode(orders)) * 31 + Objects.hashCode(kept);
    }
}
