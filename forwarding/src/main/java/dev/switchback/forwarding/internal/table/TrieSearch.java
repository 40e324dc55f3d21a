package dev.switchback.forwarding.internal.table;

import dev.switchback.forwarding.internal.memory.Raw;

/**
 * The workers' side of the {@link PrefixTrie}s. A bulk search runs short loops that seldom branch on what they load, so
 * that the processor overlaps their cache misses. Pointers stay in this object's own arrays, never in the caller's, and
 * an address is read before its route is written, so the caller's two arrays may be one. For one thread.
 */
public final class TrieSearch {
    private static final int BATCH = 256;
    private static final int MIN_IPV6_BATCH = 3;
    private static final int STRIDE = TrieSlot.STRIDE;
    private static final int SMALL = TrieRoot.SMALL_PAGE_BITS;
    private static final int LARGE = TrieRoot.LARGE_PAGE_BITS;

    private final long nodes;
    private final int[] slots = new int[BATCH];

    /** Which addresses have not reached a leaf yet. */
    private final int[] deeper = new int[BATCH];

    TrieSearch(long nodeIndex) {
        nodes = nodeIndex;
    }

    /** The route of one left-aligned address. The packet's own class is searched first. */
    public int one(PublishedTables tables, boolean ipv6, int trafficClass, long high, long low) {
        int route = trafficClass == RouteTable.ANY_CLASS
                ? RouteTable.NO_ROUTE
                : one(tables.trie(ipv6, trafficClass), high, low);
        return route != RouteTable.NO_ROUTE ? route : one(tables.trie(ipv6, RouteTable.ANY_CLASS), high, low);
    }

    private int one(long root, long high, long low) {
        if (root == 0) {
            return RouteTable.NO_ROUTE;
        }
        int pageBits = TrieRoot.pageBits(root);
        int slot = TrieRoot.slot(root, pageBits, (int) (high >>> 32));
        for (int start = 2 * pageBits; slot < 0; start += STRIDE) {
            slot = child(nodes, slot, TrieSlot.byteAt(high, low, start));
        }
        return routeOrDefault(slot, TrieRoot.defaultRoute(root));
    }

    /** Looks up many IPv4 addresses of one class. */
    public void ipv4(PublishedTables tables, int trafficClass, int[] addresses, int[] routes, int count) {
        long root = onlyTrie(tables, false, trafficClass);
        if (root == 0) {
            for (int i = 0; i < count; i++) {
                routes[i] = one(tables, false, trafficClass, (long) addresses[i] << 32, 0);
            }
        } else if (TrieRoot.pageBits(root) == LARGE) {
            largeIpv4(root, addresses, routes, count);
        } else {
            smallIpv4(root, addresses, routes, count);
        }
    }

    private void largeIpv4(long root, int[] addresses, int[] routes, int count) {
        for (int i = 0; i < count; i++) {
            int address = addresses[i];
            int slot = TrieRoot.slot(root, LARGE, address);
            if (slot < 0) {
                slot = child(nodes, slot, address & 0xFF);
            }
            routes[i] = TrieSlot.route(slot);
        }
        int defaultRoute = TrieRoot.defaultRoute(root);
        for (int i = 0; i < count && defaultRoute != RouteTable.NO_ROUTE; i++) {
            routes[i] = routeOrDefault(routes[i], defaultRoute);
        }
    }

    private void smallIpv4(long root, int[] addresses, int[] routes, int count) {
        long index = nodes;
        int defaultRoute = TrieRoot.defaultRoute(root);
        for (int i = 0; i < count; i++) {
            int address = addresses[i];
            int slot = childOrSame(index, TrieRoot.slot(root, SMALL, address), address >>> STRIDE & 0xFF);
            if (slot < 0) {
                slot = child(index, slot, address & 0xFF);
            }
            routes[i] = routeOrDefault(slot, defaultRoute);
        }
    }

    /** Looks up many IPv6 addresses of one class, each a pair of longs. */
    public void ipv6(PublishedTables tables, int trafficClass, long[] addresses, int[] routes, int count) {
        long root = onlyTrie(tables, true, trafficClass);
        if (root == 0 || count < MIN_IPV6_BATCH) {
            for (int i = 0; i < count; i++) {
                routes[i] = one(tables, true, trafficClass, addresses[2 * i], addresses[2 * i + 1]);
            }
            return;
        }
        int defaultRoute = TrieRoot.defaultRoute(root);
        for (int from = 0; from < count; from += BATCH) {
            int size = Math.min(BATCH, count - from);
            int pending = firstThreeLevels(root, addresses, from, size);
            for (int start = 2 * SMALL + 2 * STRIDE; pending > 0; start += STRIDE) {
                nextLevel(start, addresses, from, pending);
                pending = keepPointers(pending);
            }
            for (int i = 0; i < size; i++) {
                routes[from + i] = routeOrDefault(slots[i], defaultRoute);
            }
        }
    }

    /** Hardly any IPv6 prefix is shorter than these levels reach, so sorting out between them would only cost. */
    private int firstThreeLevels(long root, long[] addresses, int from, int size) {
        long index = nodes;
        for (int i = 0; i < size; i++) {
            int path = (int) (addresses[2 * (from + i)] >>> 32);
            int slot = childOrSame(index, TrieRoot.slot(root, SMALL, path), path >>> STRIDE & 0xFF);
            slots[i] = childOrSame(index, slot, path & 0xFF);
        }
        int pending = 0;
        for (int i = 0; i < size; i++) {
            deeper[pending] = i;
            pending += slots[i] >>> 31;
        }
        return pending;
    }

    private void nextLevel(int start, long[] addresses, int from, int pending) {
        int half = 2 * from + start / 64;
        int shift = 56 - start % 64;
        for (int k = 0; k < pending; k++) {
            int i = deeper[k];
            slots[i] = child(nodes, slots[i], (int) (addresses[2 * i + half] >>> shift) & 0xFF);
        }
    }

    private int keepPointers(int listed) {
        int pending = 0;
        for (int k = 0; k < listed; k++) {
            int i = deeper[k];
            deeper[pending] = i;
            pending += slots[i] >>> 31;
        }
        return pending;
    }

    /** The root of the one trie that can answer for this class, or 0 if there are two or none. */
    private static long onlyTrie(PublishedTables tables, boolean ipv6, int trafficClass) {
        return trafficClass == RouteTable.ANY_CLASS || tables.trie(ipv6, trafficClass) == 0
                ? tables.trie(ipv6, RouteTable.ANY_CLASS)
                : 0;
    }

    private static int child(long nodes, int pointer, int slotInNode) {
        return Raw.i32(TrieNodes.slotAddress(nodes, pointer, slotInNode));
    }

    /** A leaf reads the empty node, which is all zeros. */
    private static int childOrSame(long nodes, int slot, int slotInNode) {
        int ifPointer = slot >> 31;
        return (slot & ~ifPointer) | child(nodes, slot & ifPointer, slotInNode);
    }

    private static int routeOrDefault(int leaf, int defaultRoute) {
        return TrieSlot.route(leaf) | (defaultRoute & (leaf - 1) >> 31);
    }
}
