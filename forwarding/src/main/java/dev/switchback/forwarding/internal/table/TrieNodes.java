package dev.switchback.forwarding.internal.table;

import dev.switchback.forwarding.internal.memory.Epochs;
import dev.switchback.forwarding.internal.memory.Memory;
import dev.switchback.forwarding.internal.memory.Raw;
import org.agrona.collections.IntArrayList;

/**
 * The nodes of 256 {@link TrieSlot}s below the roots of a router's tries. They lie in segments that never move, so the
 * tries grow without being copied. Node 0 is an empty page, which a search may read in vain.
 *
 * <pre>
 * index:  for each segment of 64 nodes, its address less the size of all nodes with lower numbers
 * </pre>
 */
final class TrieNodes {
    static final int SLOTS = 1 << TrieSlot.STRIDE;
    static final long NODE_BYTES = (long) SLOTS * TrieSlot.BYTES;

    private static final int SEGMENT_BITS = 6;
    private static final int NODES_PER_SEGMENT = 1 << SEGMENT_BITS;
    private static final int MIN_NODES = 1 << 16;
    private static final int MAX_NODES = 1 << 22;

    /** An IPv6 host route can need 14 nodes, and a transaction as many again. */
    private static final int NODES_PER_PREFIX = 28;

    final long index;
    final long emptyPage;

    private final Memory memory;
    private final Epochs epochs;
    private final int limit;
    private final IntArrayList free = new IntArrayList();
    private int fresh = NODES_PER_SEGMENT;

    TrieNodes(Memory memory, Epochs epochs, int prefixes, int largestPageBits) {
        this.memory = memory;
        this.epochs = epochs;
        limit = Math.min(MAX_NODES, MIN_NODES + prefixes * NODES_PER_PREFIX) & -NODES_PER_SEGMENT;
        index = memory.allocate((long) (limit >>> SEGMENT_BITS) * Long.BYTES);
        emptyPage = memory.allocateZeroed(TrieRoot.pageBytes(largestPageBits));
        Raw.put64(index, emptyPage);
    }

    /** The address of a slot in the node that a pointer names. */
    static long slotAddress(long index, int pointer, int slotInNode) {
        // Nodes number under 2^22, so the shift drops the pointer's flag and nothing else.
        int slot = pointer << TrieSlot.STRIDE | slotInNode;
        return Raw.i64(index + (long) (slot >>> (TrieSlot.STRIDE + SEGMENT_BITS)) * Long.BYTES)
                + (long) slot * TrieSlot.BYTES;
    }

    long address(int node) {
        return slotAddress(index, node, 0);
    }

    /** A node with arbitrary contents. */
    int take() {
        if (free.isEmpty() && fresh == limit) {
            epochs.awaitReaders();
        }
        if (!free.isEmpty()) {
            return free.popInt();
        }
        if (fresh == limit) {
            throw new IllegalStateException("the prefix table is full: it has " + limit + " nodes");
        }
        if (fresh % NODES_PER_SEGMENT == 0) {
            long segment = memory.allocate(NODES_PER_SEGMENT * NODE_BYTES);
            Raw.put64(index + (long) (fresh >>> SEGMENT_BITS) * Long.BYTES, segment - fresh * NODE_BYTES);
        }
        return fresh++;
    }

    /** Takes back a node that no worker can reach. The segments go with the last. */
    void giveBack(int node) {
        free.pushInt(node);
        if (free.size() == fresh - NODES_PER_SEGMENT) {
            for (int first = NODES_PER_SEGMENT; first < fresh; first += NODES_PER_SEGMENT) {
                memory.free(address(first));
            }
            free.clear();
            fresh = NODES_PER_SEGMENT;
        }
    }
}
