package dev.switchback.forwarding.internal.compiled;

import dev.switchback.forwarding.hash.internal.Buckets;
import dev.switchback.forwarding.internal.memory.Memory;
import dev.switchback.forwarding.internal.memory.Raw;
import org.agrona.BitUtil;

/**
 * A group: one cache line for up to four legs. Only its {@link ChoiceTable} ever changes, by one store, and only when
 * its case or policy says so. A failure rewrites nothing here.
 *
 * <pre>
 * 0                       8      12   16     18              20           24        32
 * | ChoiceTable's address | salt | id | legs | min live legs | tally size | tallies | each leg's TargetWord |
 *
 * tallies, if the router counts by leg:  for each worker, on lines of its own, each leg's | packets | bytes |
 * </pre>
 */
public final class GroupRecord {
    private static final int CHOICES = 0;
    private static final int SALT = 8;
    private static final int ID = 12;
    private static final int LEG_COUNT = 16;
    private static final int MIN_LIVE_LEGS = 18;
    private static final int WORKER_TALLY_BYTES = 20;
    private static final int TALLIES = 24;
    private static final int LEGS = 32;
    private static final int TALLY_BYTES = 16;

    private GroupRecord() {}

    /** A record with no choices yet, and with tallies for so many workers. */
    public static long create(Memory memory, int id, int salt, long[] legs, int minLiveLegs, int countingWorkers) {
        int tallies = BitUtil.align(LEGS + legs.length * Long.BYTES, Memory.LINE_BYTES);
        int workerBytes = BitUtil.align(legs.length * TALLY_BYTES, Memory.LINE_BYTES);
        long group = memory.allocateZeroed(tallies + (long) countingWorkers * workerBytes);
        Raw.put32(group + SALT, salt);
        Raw.put32(group + ID, id);
        Raw.put16(group + LEG_COUNT, legs.length);
        Raw.put16(group + MIN_LIVE_LEGS, minLiveLegs);
        Raw.put32(group + WORKER_TALLY_BYTES, workerBytes);
        Raw.put64(group + TALLIES, group + tallies);
        for (int index = 0; index < legs.length; index++) {
            Raw.put64(group + LEGS + (long) index * Long.BYTES, legs[index]);
        }
        return group;
    }

    public static void setChoicesRelease(long group, long table) {
        Raw.put64Release(group + CHOICES, table);
    }

    /** A plain load, for a reader that follows it only by address or through a {@link Registry}. */
    public static long choices(long group) {
        return Raw.i64(group + CHOICES);
    }

    /** A flow's bucket, of so many. */
    public static int bucket(long group, int hash, int buckets) {
        return Buckets.bucket(hash, Raw.i32(group + SALT), buckets);
    }

    public static int id(long group) {
        return Raw.i32(group + ID);
    }

    public static int legCount(long group) {
        return Raw.u16(group + LEG_COUNT);
    }

    public static int minLiveLegs(long group) {
        return Raw.u16(group + MIN_LIVE_LEGS);
    }

    /** A leg's word. */
    public static long leg(long group, int index) {
        return Raw.i64(group + LEGS + (long) index * Long.BYTES);
    }

    private static long tally(long group, int worker, int index) {
        return Raw.i64(group + TALLIES)
                + (long) worker * Raw.i32(group + WORKER_TALLY_BYTES)
                + (long) index * TALLY_BYTES;
    }

    /** For that worker alone. */
    public static void count(long group, int worker, int index, int frameBytes) {
        long tally = tally(group, worker, index);
        Raw.put64(tally, Raw.i64(tally) + 1);
        Raw.put64(tally + Long.BYTES, Raw.i64(tally + Long.BYTES) + frameBytes);
    }

    public static long packets(long group, int worker, int index) {
        return Raw.i64Acquire(tally(group, worker, index));
    }

    public static long bytes(long group, int worker, int index) {
        return Raw.i64Acquire(tally(group, worker, index) + Long.BYTES);
    }
}
