package dev.switchback.forwarding.group;

import dev.switchback.forwarding.internal.Require;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Deals the buckets of a group to its legs after an edit, moving as few as the new weights allow. */
final class BucketHandover {
    private static final double SAME_SHARE = 1e-9;

    private final Preference before;
    private final int buckets;

    /** By a leg's old number, its new one or {@link Selection#NONE}. */
    private final int[] legAfter;

    /** By a leg's new number, its share of the traffic while all are live. */
    private final double[] shares;

    private final Selection old;

    private BucketHandover(Preference before, Preference after, int[] legBefore, Selection intact) {
        Require.range("the number of earlier legs", legBefore.length, after.legs(), after.legs());
        this.before = before;
        buckets = after.buckets;
        old = new Selection(before.legs());
        legAfter = new int[before.legs()];
        Arrays.fill(legAfter, Selection.NONE);
        for (int leg = 0; leg < legBefore.length; leg++) {
            int was = Require.range("an earlier leg", legBefore[leg], Selection.NONE, before.legs() - 1);
            if (was != Selection.NONE) {
                if (legAfter[was] != Selection.NONE) {
                    throw new IllegalArgumentException("the earlier leg " + was + " is given twice");
                }
                legAfter[was] = leg;
            }
        }
        shares = new double[after.legs()];
        for (int k = 0; k < intact.size(); k++) {
            shares[intact.leg(k)] = intact.expectedShare(k);
        }
    }

    /** The buckets to keep, or null if the weights of {@code after} deal them so anyway. */
    static @Nullable KeptBuckets between(Preference before, Preference after, int[] legBefore) {
        Selection intact = new Selection(after.legs());
        intact.select(after, leg -> true);
        int[] legs = new BucketHandover(before, after, legBefore, intact).deal();
        return IntStream.range(0, legs.length).allMatch(bucket -> legs[bucket] == intact.legOf(bucket))
                ? null
                : new KeptBuckets(after, legs);
    }

    private int[] deal() {
        int[] firsts = oldLegs(leg -> true);
        int[] survivors = oldLegs(this::stillCarries);
        if (survivorsHaveTheirShares()) {
            return survivors;
        }
        int[] room = quotas(firsts);
        int[] legs = new int[buckets];
        Arrays.fill(legs, Selection.NONE);
        for (int[] wishes : new int[][] {firsts, survivors}) {
            for (int bucket = 0; bucket < buckets; bucket++) {
                int wish = wishes[bucket];
                if (legs[bucket] == Selection.NONE && wish != Selection.NONE && room[wish] > 0) {
                    legs[bucket] = wish;
                    room[wish]--;
                }
            }
        }
        int taker = 0;
        for (int bucket = 0; bucket < buckets; bucket++) {
            if (legs[bucket] == Selection.NONE) {
                while (room[taker] == 0) {
                    taker++;
                }
                legs[bucket] = taker;
                room[taker]--;
            }
        }
        return legs;
    }

    private boolean stillCarries(int oldLeg) {
        return legAfter[oldLeg] != Selection.NONE && shares[legAfter[oldLeg]] > 0;
    }

    /** Each bucket's leg under the old orders, by its new number. A bucket's midpoint finds it if their count changed. */
    private int[] oldLegs(IntPredicate live) {
        old.select(before, live);
        return IntStream.range(0, buckets)
                .map(bucket -> old.legOf((int) ((bucket + 0.5) * before.buckets / buckets)))
                .map(leg -> leg == Selection.NONE ? leg : legAfter[leg])
                .toArray();
    }

    /** Whether the last selection, which is that of the survivors, gives the new shares already. */
    private boolean survivorsHaveTheirShares() {
        return old.size() == Arrays.stream(shares).filter(share -> share > 0).count()
                && IntStream.range(0, old.size())
                        .allMatch(k -> Math.abs(old.expectedShare(k) - shares[legAfter[old.leg(k)]]) < SAME_SHARE);
    }

    /** Whole shares of the buckets. Those left over go first to the legs that would otherwise give one up. */
    private int[] quotas(int[] firsts) {
        int[] held = new int[shares.length];
        Arrays.stream(firsts).filter(leg -> leg != Selection.NONE).forEach(leg -> held[leg]++);
        int[] quotas =
                Arrays.stream(shares).mapToInt(share -> (int) (share * buckets)).toArray();
        int[] roundedUp = IntStream.range(0, shares.length)
                .filter(leg -> shares[leg] * buckets > quotas[leg])
                .boxed()
                .sorted(Comparator.<Integer, Boolean>comparing(leg -> held[leg] <= quotas[leg])
                        .thenComparingDouble(leg -> quotas[leg] - shares[leg] * buckets))
                .limit(buckets - Arrays.stream(quotas).sum())
                .mapToInt(Integer::intValue)
                .toArray();
        Arrays.stream(roundedUp).forEach(leg -> quotas[leg]++);
        return quotas;
    }
}
