package dev.switchback.forwarding.table.internal;

import static dev.switchback.forwarding.table.internal.TrieSlot.STRIDE;
import static dev.switchback.forwarding.table.internal.TrieSlot.child;
import static dev.switchback.forwarding.table.internal.TrieSlot.get;
import static dev.switchback.forwarding.table.internal.TrieSlot.setRelease;

import dev.switchback.forwarding.packet.IpAddress;
import dev.switchback.forwarding.packet.Prefix;
import org.agrona.UnsafeApi;

/**
 * Longest-prefix match by a leaf-pushed multibit trie of {@link TrieSlot}s: a root of 8, 16 or 24 bits, then nodes of
 * 8. With 24 it is DIR-24-8 of Gupta, Lin and McKeown. A lookup costs one load for each level; an update costs the slots
 * that the prefix covers, each replaced by one store, so readers need no lock.
 */
public final class PrefixTrie {
    /** The route of an address that no prefix covers. */
    public static final int NO_ROUTE = 0;

    private static final int SLOTS = 1 << STRIDE;
    private static final long NODE_BYTES = SLOTS * 4L;
    private static final int MAX_NODES = 1 << 22;

    final int rootBits;
    final PrefixIndex index;
    volatile long block;

    private final Memory memory;
    private final Epochs epochs;
    private final IdPool nodes;
    private int capacityNodes;

    PrefixTrie(Memory memory, Epochs epochs, int rootBits) {
        this.memory = memory;
        this.epochs = epochs;
        this.rootBits = rootBits;
        int rootNodes = 1 << (rootBits - STRIDE);
        nodes = new IdPool(epochs, rootNodes, MAX_NODES);
        index = new PrefixIndex();
        capacityNodes = rootNodes + Math.max(4, rootNodes / 8);
        long fresh = memory.allocate(capacityNodes * NODE_BYTES);
        UnsafeApi.setMemory(fresh, rootNodes * NODE_BYTES, (byte) 0);
        block = fresh;
    }

    PrefixTrie(PrefixTrie original) {
        memory = original.memory;
        epochs = original.epochs;
        rootBits = original.rootBits;
        nodes = original.nodes.copy();
        index = original.index.copy();
        capacityNodes = original.capacityNodes;
        block = memory.copy(original.block, nodes.highWater() * NODE_BYTES, capacityNodes * NODE_BYTES);
    }

    void free() {
        memory.free(block);
    }

    /** Adds a prefix that is not there yet. */
    void add(Prefix prefix, int route) {
        int length = prefix.length();
        paint(locate(prefix.address(), length), span(length), length, TrieSlot.leaf(length, route));
        index.put(prefix, route);
    }

    /** Removes a prefix that is there. */
    void remove(Prefix prefix) {
        int length = prefix.length();
        index.remove(prefix);
        int cover = NO_ROUTE;
        for (int shorter = length - 1; shorter >= 0 && cover == NO_ROUTE; shorter--) {
            int route = index.get(Prefix.covering(prefix.address(), shorter));
            cover = route == NO_ROUTE ? NO_ROUTE : TrieSlot.leaf(shorter, route);
        }
        paint(locate(prefix.address(), length), span(length), length, cover);
        int end = levelEnd(length) - STRIDE;
        while (end >= rootBits && collapse(locate(prefix.address(), end), end)) {
            end -= STRIDE;
        }
    }

    /** The first slot that a prefix covers in its own level. Makes the nodes on the way that are missing. */
    private long locate(IpAddress address, int length) {
        long at = address.high() >>> (64 - rootBits);
        for (int start = rootBits; start < length; start += STRIDE) {
            if (get(block, at) >= 0) {
                expand(at);
            }
            at = child(get(block, at), TrieSlot.byteAt(address.high(), address.low(), start));
        }
        return at;
    }

    private void expand(long at) {
        int node = nodes.take();
        if (node == IdPool.EXHAUSTED) {
            throw new IllegalStateException("the prefix table is full: it has " + MAX_NODES + " nodes");
        }
        if (node >= capacityNodes) {
            long old = block;
            int wanted = capacityNodes + Math.max(16, (capacityNodes - (1 << (rootBits - STRIDE))) / 2);
            block = memory.copy(old, capacityNodes * NODE_BYTES, wanted * NODE_BYTES);
            capacityNodes = wanted;
            epochs.defer(() -> memory.free(old));
        }
        long base = block;
        int inherited = get(base, at);
        for (int i = 0; i < SLOTS; i++) {
            setRelease(base, child(node, i), inherited);
        }
        setRelease(base, at, TrieSlot.pointer(node));
    }

    /** Writes {@code leaf} wherever no prefix longer than {@code length} holds the slot. */
    private void paint(long first, int count, int length, int leaf) {
        long base = block;
        for (long at = first; at < first + count; at++) {
            int slot = get(base, at);
            if (slot < 0) {
                paint(child(slot, 0), SLOTS, length, leaf);
            } else if (TrieSlot.length(slot) <= length) {
                setRelease(base, at, leaf);
            }
        }
    }

    /** Unlinks the node below a slot if it holds nothing longer than {@code length}. */
    private boolean collapse(long parent, int length) {
        long base = block;
        int pointer = get(base, parent);
        for (int i = 0; i < SLOTS; i++) {
            int slot = get(base, child(pointer, i));
            if (slot < 0 || TrieSlot.length(slot) > length) {
                return false;
            }
        }
        setRelease(base, parent, get(base, child(pointer, 0)));
        nodes.giveBack(TrieSlot.node(pointer));
        return true;
    }

    private int levelEnd(int length) {
        return Math.max(rootBits, length + STRIDE - 1 & -STRIDE);
    }

    private int span(int length) {
        return 1 << (levelEnd(length) - length);
    }
}
