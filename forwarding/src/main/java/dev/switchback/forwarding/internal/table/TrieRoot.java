package dev.switchback.forwarding.internal.table;

import dev.switchback.forwarding.internal.memory.Memory;
import dev.switchback.forwarding.internal.memory.Raw;

/**
 * The first level of a {@link PrefixTrie}, cut into pages so that a transaction copies only those that it touches. It
 * takes 16 bits of an address or 24: half choose the page, and half the {@link TrieSlot}. Pages with no prefix share one
 * empty page. The default route is kept apart, since it would otherwise fill every page.
 *
 * <pre>
 * 0               4           64
 * | default route | page bits | ... | the address of each page |
 * </pre>
 */
final class TrieRoot {
    static final int SMALL_PAGE_BITS = 8;
    static final int LARGE_PAGE_BITS = 12;

    private static final int DEFAULT_ROUTE = 0;
    private static final int PAGE_BITS = 4;
    private static final int PAGES = 64;

    private TrieRoot() {}

    static long create(Memory memory, int pageBits, long emptyPage) {
        long root = memory.allocateZeroed(bytes(pageBits));
        Raw.put32(root + PAGE_BITS, pageBits);
        for (int page = 0; page < 1 << pageBits; page++) {
            Raw.put64(pageAddress(root, page), emptyPage);
        }
        return root;
    }

    static long bytes(int pageBits) {
        return PAGES + ((long) Long.BYTES << pageBits);
    }

    static long pageBytes(int pageBits) {
        return (long) TrieSlot.BYTES << pageBits;
    }

    static int pageBits(long root) {
        return Raw.i32(root + PAGE_BITS);
    }

    static int defaultRoute(long root) {
        return Raw.i32(root + DEFAULT_ROUTE);
    }

    static void setDefaultRouteRelease(long root, int route) {
        Raw.put32Release(root + DEFAULT_ROUTE, route);
    }

    /** Where a page's address is kept. */
    static long pageAddress(long root, int page) {
        return root + PAGES + (long) page * Long.BYTES;
    }

    /** The slot of an address, given by its first 32 bits. */
    static int slot(long root, int pageBits, int address) {
        long page = Raw.i64(pageAddress(root, address >>> (32 - pageBits)));
        return Raw.i32(page + (long) (address >>> (32 - 2 * pageBits) & (1 << pageBits) - 1) * TrieSlot.BYTES);
    }
}
