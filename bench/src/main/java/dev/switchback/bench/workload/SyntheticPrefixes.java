package dev.switchback.bench.workload;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Makes up a routing table. Real prefixes come in runs and nest, which decides a trie's size, so these do too. */
final class SyntheticPrefixes {
    /** Pairs of length and count in the Route Views table of 2015-11-01, as pyasn publishes it. */
    private static final String LENGTHS4 = "8 17 9 13 10 36 11 97 12 263 13 508 14 1035 15 1802 16 13138 17 7907 "
            + "18 13236 19 27375 20 39507 21 42113 22 65336 23 57549 24 323926 25 1159 26 983 27 909 28 1086 29 1792 "
            + "30 2239 31 68 32 4044";

    private static final String LENGTHS6 = "16 1 19 2 20 9 21 3 22 4 23 4 24 19 25 5 26 14 27 16 28 70 29 859 30 100 "
            + "31 71 32 7262 33 313 34 213 35 251 36 1004 37 95 38 203 39 73 40 1221 41 188 42 200 43 149 44 1125 "
            + "45 119 46 379 47 191 48 12142 49 24 50 5 51 2 52 17 54 1 55 1 56 180 58 1 60 10 62 1 64 772 65 1 92 2 "
            + "96 1 112 5 116 2 120 2 123 1 124 12 125 12 126 269 127 25 128 42";

    private static final double IN_A_RUN = 0.8;
    private static final double NESTED = 0.5;
    private static final int RUN_BITS = 6;

    private SyntheticPrefixes() {}

    static int fullSize(boolean ipv6) {
        return lengths(ipv6).length;
    }

    static List<PrefixBits> make(boolean ipv6, int size, SplittableRandom random) {
        int[] lengths = lengths(ipv6);
        List<PrefixBits> table = new ArrayList<>();
        Set<PrefixBits> taken = new HashSet<>();
        while (table.size() < size) {
            int length = lengths[(int) ((table.size() + 0.5) * lengths.length / size)];
            PrefixBits prefix = draw(ipv6 ? PrefixBits.GLOBAL6 : PrefixBits.ALL4, table, length, random);
            if (prefix.isUnicast() && taken.add(prefix)) {
                table.add(prefix);
            }
        }
        table.sort(Comparator.comparing(PrefixBits::high, Long::compareUnsigned));
        return List.copyOf(table);
    }

    private static PrefixBits draw(PrefixBits space, List<PrefixBits> earlier, int length, SplittableRandom random) {
        if (!earlier.isEmpty() && random.nextDouble() < IN_A_RUN) {
            PrefixBits last = earlier.get(earlier.size() - 1);
            return last.vary(Math.min(last.length(), length - RUN_BITS), length, random);
        }
        boolean nested = !earlier.isEmpty() && random.nextDouble() < NESTED;
        PrefixBits parent = nested ? earlier.get(random.nextInt(earlier.size())) : space;
        return parent.vary(parent.length(), length, random);
    }

    /** The length of each prefix of the full table, from the shortest. */
    private static int[] lengths(boolean ipv6) {
        int[] pairs = Arrays.stream((ipv6 ? LENGTHS6 : LENGTHS4).split(" ", -1))
                .mapToInt(Integer::parseInt)
                .toArray();
        return IntStream.range(0, pairs.length / 2)
                .flatMap(pair -> IntStream.range(0, pairs[2 * pair + 1]).map(unused -> pairs[2 * pair]))
                .toArray();
    }
}
