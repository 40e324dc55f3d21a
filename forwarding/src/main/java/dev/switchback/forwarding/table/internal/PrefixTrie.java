package dev.switchback.forwarding.table.internal;

import dev.switchback.forwarding.packet.IpAddress;
import dev.switchback.forwarding.packet.Prefix;
import java.util.function.IntConsumer;
import org.agrona.UnsafeApi;
import org.agrona.collections.Long2LongHashMap;

/**
 * Longest-prefix match by a leaf-pushed multibit trie: a root of 8, 16 or 24 bits, then nodes of 8. With 24 it is
 * DIR-24-8 of Gupta, Lin and McKeown. A lookup costs one load for each level; an update costs the slots that the prefix
 * covers, each replaced by one store, so readers need no lock.
 *
 * <pre>
 * block: | root | node | node | ...      counted in nodes of 256 slots
 * slot:  | 1 | node number |   or   | 0 | prefix length + 1 (8 bits) | route (23 bits) |   or 0 for no route
 * </pre>
 */
public final class PrefixTrie {
    /** The route of an address that no prefix covers. */
    public static final int NO_ROUTE = 0;

    private static final int ROUTE_BITS = 23;
    private static final int ROUTE_MASK = (1 << ROUTE_BITS) - 1;
    private static final int STRIDE = 8;
    private static final int SLOTS = 1 << STRIDE;
    private static final long NODE_BYTES = SLOTS * 4L;
    private static final int MAX_NODES = 1 << 22;
    private static final long ABSENT = -1;

    private final Memory memory;
    private final Epochs epochs;
    private final int rootBits;
    private final IdPool nodes;
    /** The writer's record of prefixes, shadowed ones too: {@code first slot << 8 | length} to route. */
    private final Long2LongHashMap routes;

    private int capacityNodes;
    private volatile long base;

    PrefixTrie(Memory memory, Epochs epochs, int rootBits) {
        this.memory = memory;
        this.epochs = epochs;
        this.rootBits = rootBits;
        int rootNodes = 1 << rootBits - STRIDE;
        nodes = new IdPool(epochs, rootNodes, MAX_NODES);
        routes = new Long2LongHashMap(ABSENT);
        capacityNodes = rootNodes + Math.max(4, rootNodes / 8);
        long block = memory.allocate(capacityNodes * NODE_BYTES);
        UnsafeApi.setMemory(block, rootNodes * NODE_BYTES, (byte) 0);
        base = block;
    }

    PrefixTrie(PrefixTrie original) {
        memory = original.memory;
        epochs = original.epochs;
        rootBits = original.rootBits;
        nodes = original.nodes.copy();
        routes = new Long2LongHashMap(original.routes);
        capacityNodes = original.capacityNodes;
        base = memory.copy(original.base, nodes.highWater() * NODE_BYTES, capacityNodes * NODE_BYTES);
    }

    void free() {
        memory.free(base);
    }

    /** The route of a left-aligned address. */
    int lookUp(long high, long low) {
        long block = base;
        int slot = get(block, high >>> 64 - rootBits);
        for (int start = rootBits; slot < 0; start += STRIDE) {
            slot = get(block, firstSlot(slot) + byteAt(high, low, start));
        }
        return slot & ROUTE_MASK;
    }

    /** Looks up IPv4 addresses in a loop short enough for the processor to overlap their cache misses. */
    void lookUp(int[] addresses, int[] results, int count) {
        long block = base;
        int rootShift = 32 - rootBits;
        for (int i = 0; i < count; i++) {
            int address = addresses[i];
            int slot = get(block, address >>> rootShift);
            if (slot < 0) {
                slot = descend(block, slot, address, rootShift);
            }
            results[i] = slot & ROUTE_MASK;
        }
    }

    private static int descend(long block, int pointer, int address, int bitsLeft) {
        int slot = get(block, firstSlot(pointer) + (address >>> bitsLeft - STRIDE & 0xFF));
        if (slot < 0) {
            slot = get(block, firstSlot(slot) + (address >>> bitsLeft - 2 * STRIDE & 0xFF));
        }
        return slot < 0 ? get(block, firstSlot(slot) + (address & 0xFF)) : slot;
    }

    /** The route of exactly this prefix, or {@link #NO_ROUTE}. */
    int find(IpAddress address, int length) {
        long first = locate(address, length, false);
        return first == ABSENT ? NO_ROUTE : (int) routes.getOrDefault(first << 8 | length, NO_ROUTE);
    }

    /** Adds a prefix that is not there yet. */
    void add(Prefix prefix, int route) {
        int length = prefix.length();
        long first = locate(prefix.address(), length, true);
        routes.put(first << 8 | length, route);
        paint(first, span(length), length, leaf(length, route));
    }

    /** Removes a prefix that is there. */
    void remove(Prefix prefix) {
        int length = prefix.length();
        long first = locate(prefix.address(), length, false);
        routes.remove(first << 8 | length);
        int cover = NO_ROUTE;
        for (int shorter = length - 1; shorter >= 0 && cover == NO_ROUTE; shorter--) {
            int route = find(prefix.address(), shorter);
            cover = route == NO_ROUTE ? NO_ROUTE : leaf(shorter, route);
        }
        paint(first, span(length), length, cover);
        int end = levelEnd(length) - STRIDE;
        while (end >= rootBits && collapse(locate(prefix.address(), end, false), end)) {
            end -= STRIDE;
        }
    }

    void forEachRoute(IntConsumer action) {
        routes.forEachLong((key, route) -> action.accept((int) route));
    }

    /** The first slot that a prefix covers in its own level, or {@link #ABSENT} if that level has no node for it. */
    private long locate(IpAddress address, int length, boolean create) {
        long index = address.high() >>> 64 - rootBits;
        for (int start = rootBits; start < length; start += STRIDE) {
            if (get(base, index) >= 0) {
                if (!create) {
                    return ABSENT;
                }
                expand(index);
            }
            index = firstSlot(get(base, index)) + byteAt(address.high(), address.low(), start);
        }
        return index & -span(length);
    }

    private void expand(long index) {
        int node = nodes.take();
        if (node == IdPool.EXHAUSTED) {
            throw new IllegalStateException("the prefix table is full: it has " + MAX_NODES + " nodes");
        }
        if (node >= capacityNodes) {
            long old = base;
            int wanted = capacityNodes + Math.max(16, (capacityNodes - (1 << rootBits - STRIDE)) / 2);
            base = memory.copy(old, capacityNodes * NODE_BYTES, wanted * NODE_BYTES);
            capacityNodes = wanted;
            epochs.defer(() -> memory.free(old));
        }
        long block = base;
        int inherited = get(block, index);
        for (int i = 0; i < SLOTS; i++) {
            UnsafeApi.putInt(block + node * NODE_BYTES + 4L * i, inherited);
        }
        setRelease(block, index, Integer.MIN_VALUE | node);
    }

    /** Writes {@code leaf} wherever no prefix longer than {@code length} holds the slot. */
    private void paint(long first, int count, int length, int leaf) {
        long block = base;
        for (long index = first; index < first + count; index++) {
            int slot = get(block, index);
            if (slot < 0) {
                paint(firstSlot(slot), SLOTS, length, leaf);
            } else if (lengthOf(slot) <= length) {
                setRelease(block, index, leaf);
            }
        }
    }

    /** Unlinks the node below a slot if it holds nothing longer than {@code length}. */
    private boolean collapse(long parent, int length) {
        long block = base;
        int pointer = get(block, parent);
        for (int i = 0; i < SLOTS; i++) {
            int slot = get(block, firstSlot(pointer) + i);
            if (slot < 0 || lengthOf(slot) > length) {
                return false;
            }
        }
        setRelease(block, parent, get(block, firstSlot(pointer)));
        nodes.giveBack(pointer & Integer.MAX_VALUE);
        return true;
    }

    private int levelEnd(int length) {
        return Math.max(rootBits, length + STRIDE - 1 & -STRIDE);
    }

    private int span(int length) {
        return 1 << levelEnd(length) - length;
    }

    private static int leaf(int length, int route) {
        return length + 1 << ROUTE_BITS | route;
    }

    private static int lengthOf(int leaf) {
        return (leaf >>> ROUTE_BITS) - 1;
    }

    private static long firstSlot(int pointer) {
        return (long) (pointer & Integer.MAX_VALUE) << STRIDE;
    }

    private static long byteAt(long high, long low, int startBit) {
        return (startBit < 64 ? high : low) >>> 56 - startBit % 64 & 0xFF;
    }

    private static int get(long block, long index) {
        return UnsafeApi.getInt(block + index * 4);
    }

    private static void setRelease(long block, long index, int slot) {
        UnsafeApi.putIntRelease(null, block + index * 4, slot);
    }
}
