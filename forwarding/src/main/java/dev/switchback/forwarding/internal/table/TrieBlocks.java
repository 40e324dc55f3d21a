package dev.switchback.forwarding.internal.table;

import dev.switchback.forwarding.internal.memory.Memory;
import dev.switchback.forwarding.internal.memory.Transaction;
import org.agrona.collections.LongHashSet;

/**
 * Makes and frees the roots, pages and nodes of a router's tries, and knows which of them may be written. Outside a
 * transaction all may, one store at a time. Within one, only those that it made may, since no worker can reach them.
 */
final class TrieBlocks {
    final TrieNodes nodes;

    private final Memory memory;
    private final Transaction transaction;

    /** The addresses of what the open transaction made. */
    private LongHashSet unpublished = new LongHashSet();

    TrieBlocks(Memory memory, Transaction transaction, TrieNodes nodes) {
        this.memory = memory;
        this.transaction = transaction;
        this.nodes = nodes;
    }

    boolean isWritable(long block) {
        return block != nodes.emptyPage && (!transaction.isOpen() || unpublished.contains(block));
    }

    long newRoot(int pageBits) {
        return made(TrieRoot.create(memory, pageBits, nodes.emptyPage));
    }

    /** A copy of a root or a page. */
    long copy(long block, long bytes) {
        return made(memory.copy(block, bytes));
    }

    int newNode() {
        int node = nodes.take();
        made(nodes.address(node));
        return node;
    }

    private long made(long block) {
        if (transaction.isOpen()) {
            unpublished.add(block);
        }
        return block;
    }

    /** Frees a root or a page that has just been unlinked. */
    void free(long block) {
        if (block != nodes.emptyPage) {
            reclaim(block, () -> memory.free(block));
        }
    }

    /** Frees a node that has just been unlinked. */
    void freeNode(int node) {
        reclaim(nodes.address(node), () -> nodes.giveBack(node));
    }

    private void reclaim(long block, Runnable free) {
        if (unpublished.remove(block)) {
            free.run();
        } else {
            transaction.retire(free);
        }
    }

    void published() {
        if (!unpublished.isEmpty()) {
            unpublished = new LongHashSet();
        }
    }
}
