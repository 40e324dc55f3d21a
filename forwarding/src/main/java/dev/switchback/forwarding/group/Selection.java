package dev.switchback.forwarding.group;

import dev.switchback.forwarding.internal.Mix;
import dev.switchback.forwarding.internal.Require;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Where a group's traffic goes, given which legs are live: each bucket takes the first live leg of its order.
 *
 * <p>Legs fall into strata: each tier's weighted legs, then its legs of weight 0 as equals. Within a stratum a
 * bucket's order is the arithmetic decoding of the bucket's midpoint: the unit interval is cut by weight, the piece
 * under the point names the first leg, and that piece is cut again among the others. A leg's buckets under any failure
 * are thus a few intervals, each right to within one bucket; with four legs there are at most five of them.
 *
 * <p>{@link #select} costs O(legs), and a bucket O(legs) for each dead leg that it passes. Nothing allocates. An
 * instance is scratch space for one thread.
 */
public final class Selection {
    /** The leg of a bucket that has no live one. */
    public static final int NONE = -1;

    private static final int NO_STRATUM = Integer.MAX_VALUE;

    private final int[] members;
    private final double[] weights;
    private final double[] remaining;
    private final boolean[] live;
    /** Positions in {@link #members} of the live ones. */
    private final int[] carriers;

    private final int[] bucketCounts;
    private int @Nullable [][] orders;
    private @Nullable Preference leftOut;
    private @Nullable KeptBuckets kept;
    private int memberCount;
    private int size;
    private int buckets = 1;
    private double totalWeight;
    private double liveWeight;
    private boolean counted;

    /** Scratch space for groups of up to {@code maxLegs} legs. */
    public Selection(int maxLegs) {
        Require.range("maxLegs", maxLegs, 1, Split.MAX_LEGS);
        members = new int[maxLegs];
        weights = new double[maxLegs];
        remaining = new double[maxLegs];
        live = new boolean[maxLegs];
        carriers = new int[maxLegs];
        bucketCounts = new int[maxLegs];
    }

    /** Applies a preference to the legs that are live. The other methods describe the result. */
    public void select(Preference preference, IntPredicate legLive) {
        Require.range("the number of legs", preference.legs(), 1, members.length);
        buckets = preference.buckets;
        orders = preference.orders;
        leftOut = preference.leftOut;
        kept = preference.kept;
        counted = false;
        startStratum();
        if (orders != null) {
            for (int leg = 0; leg < preference.legs(); leg++) {
                add(leg, 1, legLive.test(leg));
            }
            return;
        }
        gatherWeighted(preference, preference.lowestTier, legLive);
        if (size == 0) {
            gatherFallback(preference, legLive);
        }
    }

    private void gatherFallback(Preference preference, IntPredicate legLive) {
        int[] tiers = preference.tiers;
        int tier = NO_STRATUM;
        for (int leg = 0; leg < tiers.length; leg++) {
            if (tiers[leg] < tier && legLive.test(leg)) {
                tier = tiers[leg];
            }
        }
        gatherWeighted(preference, tier, legLive);
        if (size > 0) {
            return;
        }
        startStratum();
        int nextWeighted = 0;
        for (int leg = 0; leg < tiers.length; leg++) {
            if (nextWeighted < preference.weighted.length && preference.weighted[nextWeighted] == leg) {
                nextWeighted++;
            } else if (tiers[leg] == tier) {
                add(leg, 1, legLive.test(leg));
            }
        }
    }

    private void gatherWeighted(Preference preference, int tier, IntPredicate legLive) {
        startStratum();
        for (int k = 0; k < preference.weighted.length; k++) {
            int leg = preference.weighted[k];
            if (preference.tiers[leg] == tier) {
                add(leg, preference.weights[k], legLive.test(leg));
            }
        }
    }

    private void startStratum() {
        memberCount = 0;
        size = 0;
        totalWeight = 0;
        liveWeight = 0;
    }

    private void add(int leg, double weight, boolean isLive) {
        members[memberCount] = leg;
        weights[memberCount] = weight;
        live[memberCount] = isLive;
        totalWeight += weight;
        if (isLive) {
            carriers[size++] = memberCount;
            liveWeight += weight;
        }
        memberCount++;
    }

    /** How many legs may carry traffic; 0 if every packet is dropped. */
    public int size() {
        return size;
    }

    /** The {@code k}th leg that may carry traffic, in ascending order. */
    public int leg(int k) {
        return members[carrier(k)];
    }

    /** The share of the {@code k}th such leg by the unrounded weights. */
    public double expectedShare(int k) {
        return orders != null ? bucketShare(k) : weights[carrier(k)] / liveWeight;
    }

    /** The share of the buckets that the {@code k}th such leg takes. */
    public double bucketShare(int k) {
        int member = carrier(k);
        if (size == 1 && orders == null) {
            return 1;
        }
        if (!counted) {
            Arrays.fill(bucketCounts, 0, memberCount, 0);
            for (int bucket = 0; bucket < buckets; bucket++) {
                int taker = memberOf(bucket);
                if (taker != NONE) {
                    bucketCounts[taker]++;
                }
            }
            counted = true;
        }
        return (double) bucketCounts[member] / buckets;
    }

    /** The leg that takes every bucket, or {@link #NONE} if the bucket may matter. */
    public int onlyLeg() {
        return size == 1 && orders == null ? members[carriers[0]] : NONE;
    }

    /** The leg that a bucket takes, or {@link #NONE}. */
    public int legOf(int bucket) {
        int member = memberOf(Require.range("the bucket", bucket, 0, buckets - 1));
        return member == NONE ? NONE : members[member];
    }

    private int carrier(int k) {
        return carriers[Objects.checkIndex(k, size)];
    }

    private int memberOf(int bucket) {
        if (orders != null) {
            for (int leg : orders[bucket]) {
                if (live[leg]) {
                    return leg;
                }
            }
            return firstLeftOut(Objects.requireNonNull(leftOut), bucket);
        }
        if (size <= 1) {
            return size == 0 ? NONE : carriers[0];
        }
        return decode(bucket);
    }

    /** The live legs race, each at the speed of its weight, so that a bucket's order over them is fixed. */
    private int firstLeftOut(Preference base, int bucket) {
        int winner = NONE;
        int bestStratum = NO_STRATUM;
        double bestTime = 0;
        for (int k = 0; k < size; k++) {
            int leg = carriers[k];
            double weight = base.weight(leg);
            int stratum = 2 * base.tiers[leg] + (weight == 0 ? 1 : 0);
            double time = -Math.log(1 - draw(bucket, leg)) / (weight == 0 ? 1 : weight);
            if (stratum < bestStratum || (stratum == bestStratum && time < bestTime)) {
                winner = leg;
                bestStratum = stratum;
                bestTime = time;
            }
        }
        return winner;
    }

    private int decode(int bucket) {
        double[] pieces = weights;
        double total = totalWeight;
        double point = (bucket + 0.5) / buckets;
        double widthInBuckets = buckets;
        int step = 1;
        KeptBuckets firsts = kept;
        int first = firsts == null ? NONE : Arrays.binarySearch(members, 0, memberCount, firsts.leg(bucket));
        if (firsts != null && first >= 0) {
            if (live[first]) {
                return first;
            }
            point = firsts.pointWithinLeg(bucket);
            widthInBuckets = firsts.bucketsOf(members[first]);
            total = strikeOut(first, step++);
            pieces = remaining;
        }
        for (; ; step++) {
            double x = point * total;
            int member = 0;
            for (int m = 0; m < memberCount; m++) {
                if (pieces[m] > 0) {
                    member = m;
                    if (x < pieces[m]) {
                        break;
                    }
                    x -= pieces[m];
                }
            }
            if (live[member]) {
                return member;
            }
            widthInBuckets *= pieces[member] / total;
            // A piece narrower than a bucket has nothing left to stratify, and its point has run out of digits.
            point = widthInBuckets < 1 ? draw(bucket, step) : x / pieces[member];
            total = strikeOut(member, step);
            pieces = remaining;
        }
    }

    /** Takes a dead member out of the {@link #remaining} weights, and returns their sum. */
    private double strikeOut(int member, int step) {
        if (step == 1) {
            System.arraycopy(weights, 0, remaining, 0, memberCount);
        }
        remaining[member] = 0;
        double total = 0;
        for (int m = 0; m < memberCount; m++) {
            total += remaining[m];
        }
        return total;
    }

    private static double draw(int bucket, int step) {
        return Integer.toUnsignedLong(Mix.mix(Mix.mix(step) + bucket)) * 0x1p-32;
    }
}
