package dev.switchback.forwarding.internal.compiled;

import dev.switchback.forwarding.internal.memory.Memory;
import dev.switchback.forwarding.internal.memory.Raw;
import java.util.Arrays;

/**
 * The first few legs in each bucket's order, by their numbers. It depends on the weights and never on the signals, so
 * groups with equal weights share one, and it never changes.
 *
 * <pre>
 * 0                           4         8       12   16
 * | buckets of the first rank | buckets | ranks | id | first leg of each bucket | second of each | ...   16 bits each
 * </pre>
 *
 * Where all buckets agree there is only one, and the flow's hash is not needed.
 */
public final class ChoiceTable {
    private static final int FIRST_RANK_BUCKETS = 0;
    private static final int BUCKETS = 4;
    private static final int RANKS = 8;
    private static final int ID = 12;
    private static final int LEGS = 16;

    private ChoiceTable() {}

    /** From {@code legs[rank][bucket]}. */
    static long create(Memory memory, int id, char[][] legs) {
        int buckets = Arrays.stream(legs).allMatch(ChoiceTable::agree) ? 1 : legs[0].length;
        long table = memory.allocate(LEGS + (long) legs.length * buckets * Character.BYTES);
        Raw.put32(table + FIRST_RANK_BUCKETS, agree(legs[0]) ? 1 : buckets);
        Raw.put32(table + BUCKETS, buckets);
        Raw.put32(table + RANKS, legs.length);
        Raw.put32(table + ID, id);
        long at = table + LEGS;
        for (char[] rank : legs) {
            for (int bucket = 0; bucket < buckets; bucket++) {
                Raw.put16(at, rank[bucket]);
                at += Character.BYTES;
            }
        }
        return table;
    }

    private static boolean agree(char[] rank) {
        return Arrays.equals(rank, 1, rank.length, rank, 0, rank.length - 1);
    }

    public static int firstRankBuckets(long table) {
        return Raw.i32(table + FIRST_RANK_BUCKETS);
    }

    public static int buckets(long table) {
        return Raw.i32(table + BUCKETS);
    }

    public static int ranks(long table) {
        return Raw.i32(table + RANKS);
    }

    static int id(long table) {
        return Raw.i32(table + ID);
    }

    public static int firstLeg(long table, int bucket) {
        return Raw.u16(table + LEGS + (long) bucket * Character.BYTES);
    }

    public static int leg(long table, int rank, int bucket) {
        return firstLeg(table, rank * buckets(table) + bucket);
    }
}
