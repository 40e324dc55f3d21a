package dev.switchback.forwarding.group;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The policy of a device that keeps one leg in each bucket. It fills them from the legs that carry traffic under the
 * group's tiers and cases. Until it has done so after a failure, packets step past a dead leg as under any policy.
 * Immutable.
 *
 * @param order how legs are laid out over the buckets
 * @param onFailure what becomes of the buckets while a leg is dead
 */
public record BucketFill(Order order, OnFailure onFailure) implements ReroutePolicy {
    /** Keeps rounding errors in the weights from moving a bucket that lies on a boundary. */
    private static final double TOLERANCE = 1e-9;

    /** How legs are laid out over the buckets. */
    public enum Order {
        /**
         * Each bucket in turn takes the leg with the fewest buckets so far for its weight, and the first of equals. With
         * equal weights, bucket i has leg i modulo their number.
         */
        ROUND_ROBIN,
        /** Each leg has one run of buckets. Of n buckets, bucket i takes the leg whose share of the weights covers i / n. */
        BLOCKS
    }

    /** What becomes of the buckets while a leg is dead. */
    public enum OnFailure {
        /** All are filled again from the live legs. */
        REFILL,
        /** Only those of dead legs change: bucket i takes live leg i modulo their number, whatever the weights. */
        RESILIENT
    }

    /** Throws {@link NullPointerException} for null. */
    public BucketFill {
        Objects.requireNonNull(order, "order");
        Objects.requireNonNull(onFailure, "onFailure");
    }

    @Override
    public String name() {
        return "device";
    }

    @Override
    public boolean reacts(Split split) {
        return split.cases() > 0 || sharesATier(split);
    }

    @Override
    public Decider attach(Split split) {
        if (!sharesATier(split)) {
            return ReroutePolicy.standard().attach(split);
        }
        return now -> {
            Preference weights = split.preference(split.activeCase(now::isDown, now::isLive));
            int[] legs = legsByBucket(weights, now::isLive);
            return legs.length == 0
                    ? weights
                    : split.ordered(
                            Arrays.stream(legs).mapToObj(leg -> new int[] {leg}).toArray(int[][]::new));
        };
    }

    /** If no two legs do, one leg has every bucket, however they are filled. */
    private static boolean sharesATier(Split split) {
        return IntStream.range(0, split.legs()).map(split::tier).distinct().count() < split.legs();
    }

    /**
     * The leg in each bucket, or nothing if no leg is live. Costs O(legs times buckets).
     *
     * @param weights the preference of the case that applies, from {@link Split#preference}
     */
    public int[] legsByBucket(Preference weights, IntPredicate legLive) {
        Selection selection = new Selection(weights.legs());
        selection.select(weights, legLive);
        int[] live = IntStream.range(0, selection.size()).map(selection::leg).toArray();
        if (live.length == 0) {
            return live;
        }
        if (onFailure == OnFailure.REFILL) {
            return fill(weights, live);
        }
        int[] peers = IntStream.range(0, weights.legs())
                .filter(leg -> weights.tiers[leg] == weights.tiers[live[0]]
                        && (weights.weight(leg) > 0) == (weights.weight(live[0]) > 0))
                .toArray();
        int[] legs = fill(weights, peers);
        Arrays.setAll(legs, i -> Arrays.binarySearch(live, legs[i]) >= 0 ? legs[i] : live[i % live.length]);
        return legs;
    }

    private int[] fill(Preference preference, int[] legs) {
        double[] weights = Arrays.stream(legs)
                .mapToDouble(preference::weight)
                .map(weight -> weight == 0 ? 1 : weight)
                .toArray();
        int[] positions =
                order == Order.BLOCKS ? blocks(weights, preference.buckets) : inTurn(weights, preference.buckets);
        return Arrays.stream(positions).map(position -> legs[position]).toArray();
    }

    private static int[] blocks(double[] weights, int buckets) {
        double total = Arrays.stream(weights).sum();
        int[] positions = new int[buckets];
        int position = 0;
        double covered = weights[0];
        for (int bucket = 0; bucket < buckets; bucket++) {
            while (position + 1 < weights.length && covered / total * buckets <= bucket + TOLERANCE) {
                covered += weights[++position];
            }
            positions[bucket] = position;
        }
        return positions;
    }

    private static int[] inTurn(double[] weights, int buckets) {
        int[] taken = new int[weights.length];
        int[] positions = new int[buckets];
        for (int bucket = 0; bucket < buckets; bucket++) {
            int next = 0;
            for (int position = 1; position < weights.length; position++) {
                if (taken[position] / weights[position] < taken[next] / weights[next] * (1 - TOLERANCE)) {
                    next = position;
                }
            }
            taken[next]++;
            positions[bucket] = next;
        }
        return positions;
    }
}
