package dev.switchback.forwarding.internal.table;

/**
 * One slot of a {@link PrefixTrie}.
 *
 * <pre>
 * pointer:  | 1 | the number of one of the TrieNodes |
 * leaf:     | 0 | prefix length (8 bits) | route (23 bits) |      or 0 for the default route
 * </pre>
 */
final class TrieSlot {
    static final int STRIDE = 8;
    static final int BYTES = 4;

    private static final int ROUTE_BITS = 23;

    private TrieSlot() {}

    static int leaf(int length, int route) {
        return length << ROUTE_BITS | route;
    }

    static int route(int leaf) {
        return leaf & (1 << ROUTE_BITS) - 1;
    }

    static int length(int leaf) {
        return leaf >>> ROUTE_BITS;
    }

    static int pointer(int node) {
        return Integer.MIN_VALUE | node;
    }

    static int node(int pointer) {
        return pointer & Integer.MAX_VALUE;
    }

    static int byteAt(long high, long low, int startBit) {
        return (int) ((startBit < 64 ? high : low) >>> (56 - (startBit & 63))) & 0xFF;
    }
}
