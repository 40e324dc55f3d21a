package dev.switchback.forwarding.table.internal;

import dev.switchback.forwarding.group.Selection;
import dev.switchback.forwarding.hash.Buckets;
import java.util.function.IntToLongFunction;
import org.agrona.UnsafeApi;

/**
 * What the fast path needs of a group: each bucket's first choice. A packet whose first choice is dead, or is too rich
 * for a {@link Word}, takes the general path.
 *
 * <pre>
 * record:  0              8      12        16                 24
 *          | first choice | salt | buckets | table's address  | id |
 *
 * table:   | word of leg n-1 | ... | word of leg 0 | NONE | 16 bits for each bucket: leg + 1 |
 *                                                         ^ the table's address
 * </pre>
 *
 * The first choice is a leg's word if all buckets agree, and then the group needs no table. Otherwise it is the table's
 * address as a group's word, so that a reader reaches the table through the store that published it. A packet reads one bucket,
 * so a change of case may rewrite the table in place.
 */
public final class GroupRecord {
    private static final int SALT = 8;
    private static final int BUCKETS = 12;
    private static final int TABLE = 16;
    private static final int ID = 24;
    private static final int BYTES = 32;

    private GroupRecord() {}

    public static long create(Memory memory, int id, int salt, int buckets) {
        long record = memory.allocate(BYTES);
        UnsafeApi.putLong(record, Word.NONE);
        UnsafeApi.putInt(record + SALT, salt);
        UnsafeApi.putInt(record + BUCKETS, buckets);
        UnsafeApi.putLong(record + TABLE, 0);
        UnsafeApi.putInt(record + ID, id);
        return record;
    }

    public static void free(Memory memory, long record, int legs) {
        long table = UnsafeApi.getLong(record + TABLE);
        if (table != 0) {
            memory.free(slot(table, legs));
        }
        memory.free(record);
    }

    /** Publishes the first choices of a selection in which every leg is live. */
    public static void publish(Memory memory, long record, Selection intact, int legs, IntToLongFunction wordOfLeg) {
        if (intact.onlyLeg() != Selection.NONE) {
            UnsafeApi.putLongRelease(null, record, wordOfLeg.applyAsLong(intact.onlyLeg()));
            return;
        }
        int buckets = UnsafeApi.getInt(record + BUCKETS);
        long table = UnsafeApi.getLong(record + TABLE);
        if (table == 0) {
            long wordBytes = (legs + 1L) * Long.BYTES;
            table = memory.allocate(wordBytes + 2L * buckets) + wordBytes;
            UnsafeApi.putLong(slot(table, 0), Word.NONE);
            for (int leg = 0; leg < legs; leg++) {
                UnsafeApi.putLong(slot(table, leg + 1), wordOfLeg.applyAsLong(leg));
            }
            UnsafeApi.putLong(record + TABLE, table);
        }
        for (int bucket = 0; bucket < buckets; bucket++) {
            UnsafeApi.putShort(table + 2L * bucket, (short) (intact.legOf(bucket) + 1));
        }
        UnsafeApi.putLongRelease(null, record, Word.group(table));
    }

    private static long slot(long table, long legPlusOne) {
        return table - Long.BYTES - legPlusOne * Long.BYTES;
    }

    public static int id(long record) {
        return UnsafeApi.getInt(record + ID);
    }

    /** A leg's word, {@link Word#NONE}, or a word with the flag {@link Word#GROUP} if the bucket decides. */
    public static long firstChoice(long record) {
        return UnsafeApi.getLong(record);
    }

    /** The first choice of a flow's bucket, given a {@link #firstChoice} that says the bucket decides. */
    public static long byBucket(long record, long firstChoice, int hash) {
        long table = Word.record(firstChoice);
        long bucket = Buckets.bucket(hash, UnsafeApi.getInt(record + SALT), UnsafeApi.getInt(record + BUCKETS));
        return UnsafeApi.getLong(slot(table, UnsafeApi.getShort(table + 2 * bucket) & 0xFFFF));
    }
}
