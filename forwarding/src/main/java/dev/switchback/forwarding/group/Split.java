package dev.switchback.forwarding.group;

import dev.switchback.forwarding.internal.Require;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * How a group divides traffic among its legs, which it knows only by number: their weights and tiers, and the cases,
 * each a set of down signals with weights of its own.
 *
 * <p>Immutable, and free to be shared between groups, routers and threads.
 */
public final class Split {
    /** The case that holds when no other does. */
    public static final int BASE = -1;

    /** The number of buckets unless set. */
    public static final int DEFAULT_BUCKETS = 256;

    /** The most buckets that a group may have. */
    public static final int MAX_BUCKETS = 65_536;

    /** The most legs that a group may have. */
    public static final int MAX_LEGS = 65_535;

    private static final int MAX_TIER = 65_535;
    private static final int[] NO_SIGNALS = {};
    private static final Case[] NO_CASES = {};

    private final Preference base;
    private final Case[] cases;
    private final int[] watched;
    private final boolean exact;
    private final int minLiveLegs;

    private Split(Split other, @Nullable KeptBuckets kept) {
        base = new Preference(other.base, kept);
        cases = other.cases;
        watched = other.watched;
        exact = other.exact;
        minLiveLegs = other.minLiveLegs;
    }

    private Split(Builder builder) {
        int legs = builder.weights.length;
        int[] tiers = builder.tiers == null ? new int[legs] : builder.tiers;
        base = Preference.dense(builder.buckets, tiers, builder.weights);
        exact = builder.exact;
        minLiveLegs = builder.minLiveLegs;
        cases = builder.cases.isEmpty() ? NO_CASES : new Case[builder.cases.size()];
        for (int c = 0; c < cases.length; c++) {
            SparseCase given = builder.cases.get(c);
            cases[c] = new Case(given.down, new Preference(builder.buckets, tiers, given.legs, given.weights));
        }
        watched = cases.length == 0
                ? NO_SIGNALS
                : sortedSet(IntStream.concat(
                                Arrays.stream(builder.alsoWatched),
                                Arrays.stream(cases).flatMapToInt(c -> Arrays.stream(c.down)))
                        .toArray());
    }

    /** One tier with these weights, and no cases. */
    public static Split of(double... weights) {
        return builder(weights).build();
    }

    /** Starts a split with one base weight for each leg. Only the ratios of weights matter. */
    public static Builder builder(double... weights) {
        return new Builder(weights);
    }

    /** The number of legs. */
    public int legs() {
        return base.legs();
    }

    /** The number of buckets. */
    public int buckets() {
        return base.buckets;
    }

    /** A leg's tier. A tier carries traffic only while no leg of a lower one is live. */
    public int tier(int leg) {
        return base.tiers[Require.range("the leg", leg, 0, legs() - 1)];
    }

    /** How many legs must be live, of any tier, for the group to carry anything. */
    public int minLiveLegs() {
        return minLiveLegs;
    }

    /** Each bucket's first leg under the base weights if those were {@link Builder#firstLegs kept}, or else nothing. */
    public int[] firstLegs() {
        return base.kept == null ? new int[0] : base.kept.legs();
    }

    /**
     * This split, with the buckets of an earlier one left where they were as far as the base weights allow. If legs
     * were only removed, their buckets go where they went while those legs were dead, and no other moves. Otherwise the
     * fewest buckets move that give each leg its share. The group must keep its salt for flows to keep their buckets.
     *
     * @param before the split that this one replaces
     * @param legBefore for each leg of this split, its number in {@code before}, or -1 if it is new
     * @throws IllegalArgumentException if a number is out of range or is given twice
     */
    public Split keepingBucketsOf(Split before, int[] legBefore) {
        return new Split(
                this, BucketHandover.between(before.base, new Preference(base, (KeptBuckets) null), legBefore));
    }

    /** The number of cases. */
    public int cases() {
        return cases.length;
    }

    /** The signals that {@link #activeCase} asks about, ascending. */
    public int[] watchedSignals() {
        return watched.clone();
    }

    /**
     * The case that applies, or {@link #BASE}. A case applies if its signals are all down and its weighted legs are
     * live; the one with most signals wins, then the first. Under an exact match no other watched signal may be down.
     * Costs O(cases + watched signals) and allocates nothing.
     */
    public int activeCase(IntPredicate signalDown, IntPredicate legLive) {
        int fewestSignals = 0;
        if (exact) {
            for (int signal : watched) {
                fewestSignals += signalDown.test(signal) ? 1 : 0;
            }
        }
        int best = BASE;
        for (int c = 0; c < cases.length; c++) {
            Case candidate = cases[c];
            if (candidate.down.length >= fewestSignals
                    && all(candidate.down, signalDown)
                    && all(candidate.preference.weighted, legLive)) {
                best = c;
                fewestSignals = candidate.down.length + 1;
            }
        }
        return best;
    }

    /**
     * An immutable value for comparing splits. If two splits' values are equal, {@link #activeCase} gives the same answer
     * for both under any signals and live legs, although their weights may differ.
     */
    public Object caseConditions() {
        IntArrayList numbers = new IntArrayList();
        numbers.addInt(exact ? 1 : 0);
        addCounted(numbers, watched);
        for (Case each : cases) {
            addCounted(numbers, each.down);
            addCounted(numbers, each.preference.weighted);
        }
        return new CaseConditions(numbers);
    }

    private static void addCounted(IntArrayList numbers, int[] values) {
        numbers.addInt(values.length);
        for (int value : values) {
            numbers.addInt(value);
        }
    }

    /** The orders of a case, or of {@link #BASE}. Allocates nothing. */
    public Preference preference(int activeCase) {
        Require.range("the case", activeCase, BASE, cases.length - 1);
        return activeCase == BASE ? base : cases[activeCase].preference;
    }

    /** For a {@link ReroutePolicy}: the orders that other weights, one for each leg, give with the same tiers. */
    public Preference reweighted(double... weights) {
        return Preference.dense(base.buckets, base.tiers, weights);
    }

    /**
     * For a {@link ReroutePolicy}: orders spelled out, one for each bucket, most preferred leg first. The legs that
     * an order leaves out follow it, by their tiers and base weights, so that packets still step past dead legs.
     */
    public Preference ordered(int[][] legsByBucket) {
        return new Preference(base, legsByBucket);
    }

    private static boolean all(int[] values, IntPredicate test) {
        for (int value : values) {
            if (!test.test(value)) {
                return false;
            }
        }
        return true;
    }

    private static int[] sortedSet(int[] signals) {
        int[] sorted = signals.clone();
        Arrays.sort(sorted);
        int size = 0;
        for (int signal : sorted) {
            Require.range("a signal", signal, 0, Integer.MAX_VALUE);
            if (size == 0 || sorted[size - 1] != signal) {
                sorted[size++] = signal;
            }
        }
        return size == sorted.length ? sorted : Arrays.copyOf(sorted, size);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Split that
                && exact == that.exact
                && minLiveLegs == that.minLiveLegs
                && base.equals(that.base)
                && Arrays.equals(watched, that.watched)
                && Arrays.equals(cases, that.cases);
    }

    @Override
    public int hashCode() {
        return base.hashCode() * 31 + Arrays.hashCode(cases);
    }

    private record Case(int[] down, Preference preference) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Case that && Arrays.equals(down, that.down) && preference.equals(that.preference);
        }

        @Override
        public int hashCode() {
            return Arrays.hashCode(down) * 31 + preference.hashCode();
        }
    }

    private record CaseConditions(IntArrayList numbers) {}

    private record SparseCase(int[] down, int[] legs, double[] weights) {}

    /** Gathers the parts of a {@link Split}. Not thread-safe. */
    public static final class Builder {
        private final double[] weights;
        private final List<SparseCase> cases = new ArrayList<>();
        private int @Nullable [] tiers;
        private int[] alsoWatched = NO_SIGNALS;
        private int buckets = DEFAULT_BUCKETS;
        private boolean exact;
        private int minLiveLegs = 1;
        private int @Nullable [] firstLegs;

        private Builder(double[] weights) {
            Require.range("the number of legs", weights.length, 1, MAX_LEGS);
            this.weights = weights.clone();
        }

        /** Each leg's tier, the lowest preferred. All are 0 unless set. */
        public Builder tiers(int... tierByLeg) {
            Require.range("the number of tiers", tierByLeg.length, weights.length, weights.length);
            for (int tier : tierByLeg) {
                Require.range("a tier", tier, 0, MAX_TIER);
            }
            tiers = tierByLeg.clone();
            return this;
        }

        /** The number of buckets, which need not be a power of two. */
        public Builder buckets(int count) {
            buckets = Require.range("the number of buckets", count, 1, MAX_BUCKETS);
            return this;
        }

        /**
         * The fewest live legs with which the group carries traffic, from 1 (the default) to the number of legs. With
         * fewer it is dead, as a link aggregation group is below its minimum of links.
         */
        public Builder minLiveLegs(int count) {
            minLiveLegs = Require.range("minLiveLegs", count, 1, weights.length);
            return this;
        }

        /**
         * Each bucket's first leg under the base weights, as {@link Split#firstLegs} gave them; none to let the weights
         * decide. Each must be one of the legs that carry traffic while all are live.
         */
        public Builder firstLegs(int... legByBucket) {
            firstLegs = legByBucket.length == 0 ? null : legByBucket.clone();
            return this;
        }

        /** Adds a case: while {@code downSignals} are down, {@code legs} have these weights and all others 0. */
        public Builder addCase(int[] downSignals, int[] legs, double[] legWeights) {
            cases.add(new SparseCase(sortedSet(downSignals), legs.clone(), legWeights.clone()));
            return this;
        }

        /**
         * Lets a case apply only if its signals are exactly the watched ones that are down. The signals of every case
         * are watched, and these besides.
         */
        public Builder exactMatch(int... alsoWatchedSignals) {
            exact = true;
            alsoWatched = alsoWatchedSignals.clone();
            return this;
        }

        /** Checks the parts and makes the split. */
        public Split build() {
            Split split = new Split(this);
            return firstLegs == null ? split : new Split(split, new KeptBuckets(split.base, firstLegs));
        }
    }
}
