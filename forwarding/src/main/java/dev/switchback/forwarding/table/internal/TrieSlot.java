package dev.switchback.forwarding.table.internal;

import org.agrona.UnsafeApi;

/**
 * One slot of a {@link PrefixTrie}.
 *
 * <pre>
 * block:    | root | node | node | ...      counted in nodes of 256 slots
 * pointer:  | 1 | node number |
 * leaf:     | 0 | prefix length + 1 (8 bits) | route (23 bits) |      or 0 for no route
 * </pre>
 */
final class TrieSlot {
    static final int STRIDE = 8;

    private static final int ROUTE_BITS = 23;

    private TrieSlot() {}

    static int leaf(int length, int route) {
        return (length + 1) << ROUTE_BITS | route;
    }

    static int route(int leaf) {
        return leaf & (1 << ROUTE_BITS) - 1;
    }

    /** A leaf's route, or a pointer as it is. */
    static int withoutLength(int slot) {
        return slot & (Integer.MIN_VALUE | (1 << ROUTE_BITS) - 1);
    }

    static int length(int leaf) {
        return (leaf >>> ROUTE_BITS) - 1;
    }

    static int pointer(int node) {
        return Integer.MIN_VALUE | node;
    }

    static int node(int pointer) {
        return pointer & Integer.MAX_VALUE;
    }

    /** The index in the block of one of a node's slots. */
    static long child(int pointer, int slotInNode) {
        // Nodes number under 2^23, so the shift drops the pointer's flag and nothing else.
        return Integer.toUnsignedLong(pointer << STRIDE | slotInNode);
    }

    static int byteAt(long high, long low, int startBit) {
        return (int) ((startBit < 64 ? high : low) >>> (56 - (startBit & 63))) & 0xFF;
    }

    static int get(long block, long index) {
        return UnsafeApi.getInt(block + index * Integer.BYTES);
    }

    static void setRelease(long block, long index, int slot) {
        UnsafeApi.putIntRelease(null, block + index * Integer.BYTES, slot);
    }
}
