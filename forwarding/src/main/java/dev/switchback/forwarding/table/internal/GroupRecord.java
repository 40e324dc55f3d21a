package dev.switchback.forwarding.table.internal;

import dev.switchback.forwarding.group.Selection;
import dev.switchback.forwarding.hash.internal.Buckets;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import org.agrona.UnsafeApi;

/**
 * Each bucket's first choice among a group's legs, and its second if the group never changes its orders. They do not
 * depend on the signals, so a failure rewrites nothing here. A packet that needs more takes the general path.
 *
 * <pre>
 * record:  0              8      12        16              24                32          36
 *          | first choice | salt | buckets | second choice | table's address | first leg | id |
 *
 * table:   | word of leg n-1 | ... | word of leg 0 | NONE | first of each bucket | second of each bucket |
 *                                                         ^ the table's address; a byte each: leg + 1
 * </pre>
 *
 * A choice is a leg's word if all buckets agree. Otherwise it is the table's address as a group's word, so that a reader
 * reaches the table through the store that published it. A packet reads one bucket, so a change of case may rewrite the
 * table in place.
 */
public final class GroupRecord {
    private static final int SALT = 8;
    private static final int BUCKETS = 12;
    private static final int SECOND_CHOICE = 16;
    private static final int TABLE = 24;
    private static final int FIRST_LEG = 32;
    private static final int ID = 36;
    private static final int BYTES = 40;
    /** The buckets of any later leg are left to the general path. */
    private static final int MAX_LEGS = 255;
    /** Finding the second choices costs the legs times the buckets. */
    private static final int MAX_LEGS_FOR_SECOND_CHOICES = 32;

    private GroupRecord() {}

    public static long create(Memory memory, int id, int salt, int buckets) {
        long record = memory.allocateZeroed(BYTES);
        UnsafeApi.putInt(record + SALT, salt);
        UnsafeApi.putInt(record + BUCKETS, buckets);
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
        int only = intact.onlyLeg();
        long choice;
        if (only == Selection.NONE) {
            long table = table(memory, record, legs, wordOfLeg);
            for (int bucket = 0; bucket < buckets(record); bucket++) {
                putLeg(table + bucket, intact.legOf(bucket));
            }
            choice = Word.group(table);
        } else {
            choice = wordOfLeg.applyAsLong(only);
        }
        UnsafeApi.putIntRelease(null, record + FIRST_LEG, only);
        UnsafeApi.putLongRelease(null, record, choice);
    }

    /**
     * Adds the second choices of a group that no worker can reach yet, and whose first choices are final.
     *
     * @param without selects with every leg live but the one given
     */
    public static void settle(
            Memory memory, long record, IntFunction<Selection> without, int legs, IntToLongFunction wordOfLeg) {
        if (legs < 2 || legs > MAX_LEGS_FOR_SECOND_CHOICES) {
            return;
        }
        int first = onlyFirstLeg(record);
        int second = first == Selection.NONE ? first : without.apply(first).onlyLeg();
        if (second != Selection.NONE) {
            UnsafeApi.putLong(record + SECOND_CHOICE, wordOfLeg.applyAsLong(second));
            return;
        }
        long table = table(memory, record, legs, wordOfLeg);
        int buckets = buckets(record);
        for (int dead = 0; dead < legs; dead++) {
            Selection rest = without.apply(dead);
            for (int bucket = 0; bucket < buckets; bucket++) {
                if (dead == (first == Selection.NONE ? getLeg(table + bucket) : first)) {
                    putLeg(table + buckets + bucket, rest.legOf(bucket));
                }
            }
        }
        UnsafeApi.putLong(record + SECOND_CHOICE, Word.group(table));
    }

    private static long table(Memory memory, long record, int legs, IntToLongFunction wordOfLeg) {
        long table = UnsafeApi.getLong(record + TABLE);
        if (table == 0) {
            long wordBytes = (legs + 1L) * Long.BYTES;
            table = memory.allocateZeroed(wordBytes + 2L * buckets(record)) + wordBytes;
            for (int leg = 0; leg < legs; leg++) {
                UnsafeApi.putLong(slot(table, leg + 1), wordOfLeg.applyAsLong(leg));
            }
            UnsafeApi.putLong(record + TABLE, table);
        }
        return table;
    }

    private static void putLeg(long at, int leg) {
        UnsafeApi.putByte(at, (byte) (leg < MAX_LEGS ? leg + 1 : 0));
    }

    private static int getLeg(long at) {
        return (UnsafeApi.getByte(at) & 0xFF) - 1;
    }

    private static long slot(long table, long legPlusOne) {
        return table - Long.BYTES - legPlusOne * Long.BYTES;
    }

    private static int buckets(long record) {
        return UnsafeApi.getInt(record + BUCKETS);
    }

    private static long bucket(long record, int hash) {
        return Buckets.bucket(hash, UnsafeApi.getInt(record + SALT), buckets(record));
    }

    public static int id(long record) {
        return UnsafeApi.getInt(record + ID);
    }

    /** A leg's word, {@link Word#NONE}, or a word with the flag {@link Word#GROUP} if the bucket decides. */
    public static long firstChoice(long record) {
        return UnsafeApi.getLong(record);
    }

    /** The first choice of a flow's bucket, given a {@link #firstChoice} that says the bucket decides. */
    public static long firstByBucket(long record, long choice, int hash) {
        return wordAt(Word.record(choice), bucket(record, hash));
    }

    /** As {@link #firstChoice}, for a packet whose first choice is dead. */
    public static long secondChoice(long record) {
        return UnsafeApi.getLong(record + SECOND_CHOICE);
    }

    public static long secondByBucket(long record, long choice, int hash) {
        return wordAt(Word.record(choice), buckets(record) + bucket(record, hash));
    }

    private static long wordAt(long table, long index) {
        return UnsafeApi.getLong(slot(table, UnsafeApi.getByte(table + index) & 0xFF));
    }

    /** The number of the leg that is every bucket's first choice, or {@link Selection#NONE} if the bucket decides. */
    public static int onlyFirstLeg(long record) {
        return UnsafeApi.getIntAcquire(null, record + FIRST_LEG);
    }

    /** The number of a flow's first leg or {@link Selection#NONE}, once {@link #onlyFirstLeg} has named none. */
    public static int firstLeg(long record, int hash) {
        return getLeg(UnsafeApi.getLong(record + TABLE) + bucket(record, hash));
    }
}
