package dev.switchback.forwarding.table.internal;

import static dev.switchback.forwarding.table.internal.TrieSlot.STRIDE;
import static dev.switchback.forwarding.table.internal.TrieSlot.child;
import static dev.switchback.forwarding.table.internal.TrieSlot.get;

/**
 * The readers' side of a {@link PrefixTrie}. A bulk search takes its addresses down a level at a time, in short loops
 * with no branch on what they load, so that the processor overlaps their cache misses. Scratch space for one thread.
 */
public final class TrieSearch {
    private static final int BATCH = 256;

    /** Which addresses have not reached a leaf yet. */
    private final int[] deeper = new int[BATCH];

    /** The route of a left-aligned address of either family. */
    static int one(PrefixTrie trie, long high, long low) {
        long block = trie.block;
        int slot = get(block, high >>> (64 - trie.rootBits));
        for (int start = trie.rootBits; slot < 0; start += STRIDE) {
            slot = get(block, child(slot, TrieSlot.byteAt(high, low, start)));
        }
        return TrieSlot.route(slot);
    }

    /** All addresses go down to /24 together; the few that go on are then listed. */
    void ipv4(PrefixTrie trie, int[] addresses, int[] routes, int count) {
        long block = trie.block;
        int rootShift = 32 - trie.rootBits;
        for (int from = 0; from < count; from += BATCH) {
            int to = Math.min(count, from + BATCH);
            for (int i = from; i < to; i++) {
                routes[i] = TrieSlot.withoutLength(get(block, addresses[i] >>> rootShift));
            }
            for (int shift = rootShift - STRIDE; shift > 0; shift -= STRIDE) {
                for (int i = from; i < to; i++) {
                    routes[i] = TrieSlot.withoutLength(childOrSame(block, routes[i], addresses[i] >>> shift & 0xFF));
                }
            }
            int pending = 0;
            for (int i = from; i < to; i++) {
                if (routes[i] < 0) {
                    deeper[pending++] = i;
                }
            }
            for (int k = 0; k < pending; k++) {
                int i = deeper[k];
                routes[i] = TrieSlot.route(get(block, child(routes[i], addresses[i] & 0xFF)));
            }
        }
    }

    void ipv6(PrefixTrie trie, long[] addresses, int[] routes, int count) {
        long block = trie.block;
        for (int from = 0; from < count; from += BATCH) {
            int to = Math.min(count, from + BATCH);
            firstThreeLevels(block, 64 - trie.rootBits, addresses, routes, from, to);
            int pending = sortOut(routes, from, to);
            for (int start = trie.rootBits + 2 * STRIDE; pending > 0; start += STRIDE) {
                nextLevel(block, start, addresses, routes, pending);
                pending = sortOutAgain(routes, pending);
            }
        }
    }

    /** Hardly any IPv6 prefix is shorter than these levels reach, so sorting out between them would only cost. */
    private static void firstThreeLevels(long block, int shift, long[] addresses, int[] slots, int from, int to) {
        for (int i = from; i < to; i++) {
            long path = addresses[2 * i] >>> (shift - 2 * STRIDE);
            int slot = get(block, path >>> (2 * STRIDE));
            slot = childOrSame(block, slot, (int) path >>> STRIDE & 0xFF);
            slots[i] = childOrSame(block, slot, (int) path & 0xFF);
        }
    }

    /** A leaf reads the start of the root in vain. */
    private static int childOrSame(long block, int slot, int slotInNode) {
        int ifPointer = slot >> 31;
        return slot ^ ((slot ^ get(block, child(slot & ifPointer, slotInNode))) & ifPointer);
    }

    private void nextLevel(long block, int start, long[] addresses, int[] slots, int pending) {
        int half = start / 64;
        int shift = 56 - start % 64;
        for (int k = 0; k < pending; k++) {
            int i = deeper[k];
            slots[i] = get(block, child(slots[i], (int) (addresses[2 * i + half] >>> shift) & 0xFF));
        }
    }

    /** Cuts leaves down to routes and pointers to node numbers, lists the pointers, and returns how many. */
    private int sortOut(int[] slots, int from, int to) {
        int pending = 0;
        for (int i = from; i < to; i++) {
            int slot = slots[i];
            slots[i] = TrieSlot.route(slot);
            deeper[pending] = i;
            pending += slot >>> 31;
        }
        return pending;
    }

    private int sortOutAgain(int[] slots, int listed) {
        int pending = 0;
        for (int k = 0; k < listed; k++) {
            int i = deeper[k];
            int slot = slots[i];
            slots[i] = TrieSlot.route(slot);
            deeper[pending] = i;
            pending += slot >>> 31;
        }
        return pending;
    }
}
