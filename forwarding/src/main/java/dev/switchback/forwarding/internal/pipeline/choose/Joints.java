package dev.switchback.forwarding.internal.pipeline.choose;

import dev.switchback.forwarding.internal.batch.Batch;
import dev.switchback.forwarding.internal.compiled.LegRecord;
import dev.switchback.forwarding.internal.memory.Memory;
import dev.switchback.forwarding.internal.table.ForwardingState;
import dev.switchback.forwarding.packet.internal.Mpls;

/**
 * The joints of one batch: {@link LegRecord}s that each do the work of a leg and of the next one in a nested group or a
 * bypass. None outlives its batch, so the signals that allowed it were read during that batch.
 */
final class Joints {
    /** In place of a joint. */
    static final long NONE = 0;

    private static final int SLOTS = 256;
    private static final int LINE_BITS = Integer.numberOfTrailingZeros(Memory.LINE_BYTES);

    private final long records;
    private final int unfitKinds;

    /** For each joint, the first leg's record if all frames of that leg may share the joint, and otherwise 0. */
    private final long[] sharedBy = new long[Batch.CAPACITY];

    /** By some bits of a first leg's address, the number of the joint that it may have. */
    private final int[] guesses = new int[SLOTS];

    private int count;

    Joints(ForwardingState state) {
        unfitKinds = LegRecord.unfitKinds(LegRecord.NEAR_LABELS_BYTES / Mpls.BYTES, state.settings.maxStackDepth());
        records = state.memory.allocate((long) Batch.CAPACITY * Memory.LINE_BYTES);
        for (int number = 0; number < Batch.CAPACITY; number++) {
            LegRecord.prepareJoint(record(number), state.signals);
        }
    }

    void clear() {
        count = 0;
    }

    boolean contains(long leg) {
        return leg >= records && leg < record(Batch.CAPACITY);
    }

    /** The joint that all frames of a leg share, or {@link #NONE}. */
    long sharedBy(long leg) {
        int number = guesses[slot(leg)];
        return number < count && sharedBy[number] == leg ? record(number) : NONE;
    }

    /** Makes a joint, which each frame may do once. It is {@code shared} if the second leg depends on nothing else. */
    long add(long first, long secondWord, boolean shared) {
        long joint = record(count);
        LegRecord.join(joint, first, secondWord, unfitKinds);
        sharedBy[count] = shared ? first : 0;
        guesses[slot(first)] = count++;
        return joint;
    }

    private long record(int number) {
        return records + (long) number * Memory.LINE_BYTES;
    }

    private static int slot(long leg) {
        return (int) (leg >>> LINE_BITS) & SLOTS - 1;
    }
}
