package dev.switchback.testbed.emulation;

import java.util.Arrays;

/**
 * Keeps the next event time for each of a fixed number of slots, and finds the earliest; a tie goes to the lowest slot.
 * It is a tournament tree whose keys hold the time and the slot in one word, so a change costs log n steps with no
 * branch on the data.
 */
final class EventSchedule {
    private static final int SLOT_BITS = 20;
    static final int MAX_SLOTS = 1 << SLOT_BITS;

    /** Later than any run. */
    static final long NEVER = Long.MAX_VALUE >> SLOT_BITS;

    private final long[] tree;
    private final int leaves;

    EventSchedule(int slots) {
        leaves = Integer.highestOneBit(Math.max(1, 2 * slots - 1));
        tree = new long[2 * leaves];
        Arrays.fill(tree, Long.MAX_VALUE);
    }

    void set(int slot, long timeNs) {
        long key = Math.min(timeNs, NEVER) << SLOT_BITS | slot;
        int at = leaves + slot;
        tree[at] = key;
        while (at > 1) {
            // Keys are not negative, so the difference cannot overflow; Math.min would branch.
            long lead = tree[at ^ 1] - key;
            key += lead & lead >> 63;
            at >>= 1;
            tree[at] = key;
        }
    }

    /** Brings a slot forward to this time, unless it is due sooner. */
    void bringForward(int slot, long timeNs) {
        if (timeNs < timeNs(slot)) {
            set(slot, timeNs);
        }
    }

    long timeNs(int slot) {
        return tree[leaves + slot] >> SLOT_BITS;
    }

    long firstNs() {
        return tree[1] >> SLOT_BITS;
    }

    int firstSlot() {
        return (int) tree[1] & MAX_SLOTS - 1;
    }
}
