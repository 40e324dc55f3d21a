package dev.switchback.forwarding.internal.table;

import dev.switchback.forwarding.internal.memory.Raw;
import dev.switchback.forwarding.packet.IpAddress;
import dev.switchback.forwarding.packet.Prefix;

/**
 * Longest-prefix match by a leaf-pushed multibit trie: a {@link TrieRoot} of 16 or 24 bits, then {@link TrieNodes} of 8.
 * With 24 it is DIR-24-8 of Gupta, Lin and McKeown. This is the editor's side, and {@link TrieSearch} the workers'.
 *
 * <p>An edit costs the slots that the prefix covers, each replaced by one store, so workers need no lock. A transaction
 * first copies the pages and nodes on the way to those slots.
 */
final class PrefixTrie {
    final PrefixIndex index = new PrefixIndex();

    private final TrieBlocks blocks;
    private final int pageBits;
    private final int rootBits;
    private long root;

    PrefixTrie(TrieBlocks blocks, int pageBits) {
        this.blocks = blocks;
        this.pageBits = pageBits;
        rootBits = 2 * pageBits;
    }

    /** The address of its root, or 0 if it has no prefix. A transaction moves it. */
    long root() {
        return root;
    }

    /** Adds a prefix, or gives it another route. */
    void set(Prefix prefix, int route) {
        if (root == 0) {
            root = blocks.newRoot(pageBits);
        }
        paint(prefix, TrieSlot.leaf(prefix.length(), route));
        index.put(prefix, route);
    }

    /** Removes a prefix that is there. The root of an empty trie stays until {@link #dropIfEmpty}. */
    void remove(Prefix prefix) {
        index.remove(prefix);
        int cover = 0;
        for (int shorter = prefix.length() - 1; shorter > 0 && cover == 0; shorter--) {
            int route = index.covering(prefix.address(), shorter);
            cover = route == RouteTable.NO_ROUTE ? 0 : TrieSlot.leaf(shorter, route);
        }
        paint(prefix, cover);
        int end = levelEnd(prefix.length()) - TrieSlot.STRIDE;
        while (end >= rootBits && collapse(locate(prefix.address(), end), end)) {
            end -= TrieSlot.STRIDE;
        }
        for (int page = 0; page < pagesCovered(prefix) && cover == 0; page++) {
            dropPageIfEmpty(firstPage(prefix.address()) + page);
        }
    }

    /** Returns the root that it gave up, which the caller frees once it is unpublished, or else 0. */
    long dropIfEmpty() {
        long old = index.isEmpty() ? root : 0;
        root -= old;
        return old;
    }

    private void paint(Prefix prefix, int leaf) {
        int length = prefix.length();
        if (length == 0) {
            TrieRoot.setDefaultRouteRelease(writableRoot(), TrieSlot.route(leaf));
        } else if (length <= pageBits) {
            for (int page = 0; page < pagesCovered(prefix); page++) {
                paint(writablePage(firstPage(prefix.address()) + page), 1 << pageBits, length, leaf);
            }
        } else {
            paint(locate(prefix.address(), length), 1 << (levelEnd(length) - length), length, leaf);
        }
    }

    /** Writes {@code leaf} wherever no prefix longer than {@code length} holds the slot. */
    private void paint(long first, int count, int length, int leaf) {
        for (int i = 0; i < count; i++) {
            long at = first + (long) i * TrieSlot.BYTES;
            int slot = Raw.i32(at);
            if (slot < 0) {
                paint(writableNodeBelow(at), TrieNodes.SLOTS, length, leaf);
            } else if (TrieSlot.length(slot) <= length) {
                Raw.put32Release(at, leaf);
            }
        }
    }

    /** The address of the first slot that a prefix covers in its own level, with all on the way made writable. */
    private long locate(IpAddress address, int length) {
        long inPage = address.high() >>> (64 - rootBits) & (1 << pageBits) - 1;
        long at = writablePage(firstPage(address)) + inPage * TrieSlot.BYTES;
        for (int start = rootBits; start < length; start += TrieSlot.STRIDE) {
            at = writableNodeBelow(at) + (long) TrieSlot.byteAt(address.high(), address.low(), start) * TrieSlot.BYTES;
        }
        return at;
    }

    private long writableRoot() {
        if (!blocks.isWritable(root)) {
            long old = root;
            root = blocks.copy(old, TrieRoot.bytes(pageBits));
            blocks.free(old);
        }
        return root;
    }

    private long writablePage(int page) {
        long old = Raw.i64(TrieRoot.pageAddress(root, page));
        if (blocks.isWritable(old)) {
            return old;
        }
        long at = TrieRoot.pageAddress(writableRoot(), page);
        long copy = blocks.copy(old, TrieRoot.pageBytes(pageBits));
        Raw.put64Release(at, copy);
        blocks.free(old);
        return copy;
    }

    /** The node below a writable slot. A leaf is spread over a new one. */
    private long writableNodeBelow(long at) {
        int slot = Raw.i32(at);
        long old = slot < 0 ? blocks.nodes.address(TrieSlot.node(slot)) : 0;
        if (slot < 0 && blocks.isWritable(old)) {
            return old;
        }
        int node = blocks.newNode();
        long address = blocks.nodes.address(node);
        if (slot < 0) {
            Raw.copy(old, address, TrieNodes.NODE_BYTES);
            blocks.freeNode(TrieSlot.node(slot));
        } else {
            for (int i = 0; i < TrieNodes.SLOTS; i++) {
                Raw.put32(address + (long) i * TrieSlot.BYTES, slot);
            }
        }
        Raw.put32Release(at, TrieSlot.pointer(node));
        return address;
    }

    /** Unlinks the node below a slot if it holds nothing longer than {@code length}. */
    private boolean collapse(long parent, int length) {
        int node = TrieSlot.node(Raw.i32(parent));
        long address = blocks.nodes.address(node);
        for (int i = 0; i < TrieNodes.SLOTS; i++) {
            int slot = Raw.i32(address + (long) i * TrieSlot.BYTES);
            if (slot < 0 || TrieSlot.length(slot) > length) {
                return false;
            }
        }
        Raw.put32Release(parent, Raw.i32(address));
        blocks.freeNode(node);
        return true;
    }

    /** For a page that has just been painted, so that the root is writable. */
    private void dropPageIfEmpty(int page) {
        long at = TrieRoot.pageAddress(root, page);
        long address = Raw.i64(at);
        for (int offset = 0; offset < TrieRoot.pageBytes(pageBits); offset += Long.BYTES) {
            if (Raw.i64(address + offset) != 0) {
                return;
            }
        }
        Raw.put64Release(at, blocks.nodes.emptyPage);
        blocks.free(address);
    }

    private int firstPage(IpAddress address) {
        return (int) (address.high() >>> (64 - pageBits));
    }

    private int pagesCovered(Prefix prefix) {
        return prefix.length() == 0 ? 0 : 1 << Math.max(0, pageBits - prefix.length());
    }

    private int levelEnd(int length) {
        return Math.max(rootBits, length + TrieSlot.STRIDE - 1 & -TrieSlot.STRIDE);
    }

    /** Frees all of a trie that has just been unlinked. */
    void free() {
        for (int page = 0; root != 0 && page < 1 << pageBits; page++) {
            long address = Raw.i64(TrieRoot.pageAddress(root, page));
            if (address != blocks.nodes.emptyPage) {
                freeNodesBelow(address, 1 << pageBits);
                blocks.free(address);
            }
        }
        if (root != 0) {
            blocks.free(root);
        }
    }

    private void freeNodesBelow(long first, int count) {
        for (int i = 0; i < count; i++) {
            int slot = Raw.i32(first + (long) i * TrieSlot.BYTES);
            if (slot < 0) {
                freeNodesBelow(blocks.nodes.address(TrieSlot.node(slot)), TrieNodes.SLOTS);
                blocks.freeNode(TrieSlot.node(slot));
            }
        }
    }
}
