package dev.switchback.forwarding.group;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** Deals buckets to legs in turn. With equal weights, bucket i has leg i modulo their number. */
final class RoundRobin {
    private RoundRobin() {}

    /** For each bucket, one of the legs that carry traffic: the one that is furthest behind its share. */
    static int[] deal(Selection carriers, int buckets) {
        int[] legs = new int[buckets];
        int[] dealt = new int[carriers.size()];
        for (int bucket = 0; bucket < buckets; bucket++) {
            int next = 0;
            for (int k = 1; k < dealt.length; k++) {
                if ((dealt[k] + 0.5) / carriers.expectedShare(k) < (dealt[next] + 0.5) / carriers.expectedShare(next)) {
                    next = k;
                }
            }
            dealt[next]++;
            legs[bucket] = carriers.leg(next);
        }
        return legs;
    }

    /** Orders that name only each bucket's first leg. */
    static Preference firstLegs(Split split, IntUnaryOperator legOfBucket) {
        int[][] orders = new int[split.buckets()][];
        Arrays.setAll(orders, bucket -> new int[] {legOfBucket.applyAsInt(bucket)});
        return split.ordered(orders);
    }
}
