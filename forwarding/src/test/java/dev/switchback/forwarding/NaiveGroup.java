package dev.switchback.forwarding;

import dev.switchback.forwarding.group.Split;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** A group as docs/hashing.md describes it, with every bucket's whole order written out. */
record NaiveGroup(
        int salt,
        List<NaiveRouter.Way> ways,
        double[] weights,
        int[] tiers,
        List<Case> cases,
        boolean exact,
        int buckets,
        int minLive) {
    record Case(Set<Integer> down, double[] weights) {}

    static int mix(int value) {
        int x = value;
        x ^= x >>> 16;
        x *= 0x85EBCA6B;
        x ^= x >>> 13;
        return x * 0xC2B2AE35;
    }

    static int bucket(int hash, int seed, int salt, int buckets) {
        long mixed = Integer.toUnsignedLong(mix(hash ^ mix(mix(seed + 0x9E3779B9) + salt)));
        return (int) (mixed * buckets / (1L << 32));
    }

    Split split() {
        Split.Builder builder =
                Split.builder(weights).tiers(tiers).buckets(buckets).minLiveLegs(minLive);
        for (Case each : cases) {
            builder.addCase(
                    each.down.stream().mapToInt(s -> s).toArray(),
                    IntStream.range(0, tiers.length).toArray(),
                    each.weights);
        }
        return (exact ? builder.exactMatch() : builder).build();
    }

    double[] activeWeights(Set<Integer> down, IntPredicate live) {
        Set<Integer> seenDown = Set.copyOf(cases.stream()
                .flatMap(c -> c.down.stream())
                .filter(down::contains)
                .toList());
        return cases.stream()
                .filter(c -> exact ? seenDown.equals(c.down) : down.containsAll(c.down))
                .filter(c -> IntStream.range(0, tiers.length).allMatch(leg -> c.weights[leg] == 0 || live.test(leg)))
                .sorted(Comparator.comparing(c -> -c.down.size()))
                .map(Case::weights)
                .findFirst()
                .orElse(weights);
    }

    int stratum(double[] active, int leg) {
        return 2 * tiers[leg] + (active[leg] == 0 ? 1 : 0);
    }

    List<Integer> order(double[] active, int bucket) {
        List<Integer> order = new ArrayList<>();
        for (int stratum : IntStream.range(0, tiers.length)
                .map(leg -> stratum(active, leg))
                .distinct()
                .sorted()
                .toArray()) {
            List<Integer> left = new ArrayList<>(IntStream.range(0, tiers.length)
                    .filter(leg -> stratum(active, leg) == stratum)
                    .boxed()
                    .toList());
            double[] weight = stratum % 2 == 0
                    ? active
                    : IntStream.of(tiers).mapToDouble(t -> 1).toArray();
            double point = (bucket + 0.5) / buckets;
            double width = buckets;
            for (int step = 1; !left.isEmpty(); step++) {
                double total = left.stream().map(leg -> weight[leg]).reduce(0.0, Double::sum);
                double x = point * total;
                int k = 0;
                while (k < left.size() && x >= weight[left.get(k)]) {
                    x -= weight[left.get(k++)];
                }
                int leg = left.remove(Math.min(k, left.size() - 1));
                order.add(leg);
                width *= weight[leg] / total;
                point = width < 1 ? Integer.toUnsignedLong(mix(mix(step) + bucket)) / 4294967296.0 : x / weight[leg];
            }
        }
        return order;
    }
}
