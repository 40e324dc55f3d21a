package dev.switchback.forwarding.internal.table;

import dev.switchback.forwarding.internal.compiled.VersionedWords;
import dev.switchback.forwarding.internal.memory.Epochs;
import dev.switchback.forwarding.internal.memory.IdPool;
import dev.switchback.forwarding.internal.memory.Memory;
import dev.switchback.forwarding.internal.memory.Transaction;
import dev.switchback.forwarding.packet.Prefix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The editor's side of the FEC table: a {@link PrefixTrie} for each family and traffic class, whose leaves hold
 * {@link RouteNumbers}. Workers see a trie's root through the {@link PublishedTables} that {@link #publish} makes.
 */
public final class RouteTable {
    /** The class of the table that serves when a packet's own class has no match. */
    public static final int ANY_CLASS = -1;

    /** The route of an address that no prefix covers. */
    public static final int NO_ROUTE = 0;

    public static final int MAX_PREFIXES = 4_000_000;

    private static final int MIN_PREFIXES_FOR_LARGE_ROOT = 65_536;

    private final Transaction transaction;
    private final int capacity;
    private final int ipv4PageBits;
    private final TrieBlocks blocks;
    private final RouteNumbers numbers;
    private final List<PrefixTrie> cleared = new ArrayList<>();
    private @Nullable PrefixTrie[] tries = new PrefixTrie[2 * PublishedTables.TRIES_PER_FAMILY];
    private int size;

    RouteTable(Memory memory, Epochs epochs, Transaction transaction, VersionedWords words, EngineSettings settings) {
        this.transaction = transaction;
        capacity = settings.prefixes();
        ipv4PageBits = capacity >= MIN_PREFIXES_FOR_LARGE_ROOT ? TrieRoot.LARGE_PAGE_BITS : TrieRoot.SMALL_PAGE_BITS;
        blocks = new TrieBlocks(memory, transaction, new TrieNodes(memory, epochs, capacity, ipv4PageBits));
        // A shared number is replaced by another, so one more is needed for a moment.
        int limit = 2 * capacity + (settings.countByLeg() ? 2 : 1);
        numbers = new RouteNumbers(
                new Entries(memory, words, settings.workers(), limit, NO_ROUTE + 1),
                new IdPool(epochs, NO_ROUTE + 1, limit),
                transaction,
                settings.countByLeg());
    }

    public Entries entries() {
        return numbers.entries;
    }

    /** A worker's means of searching these tries. */
    public TrieSearch newSearch() {
        return new TrieSearch(blocks.nodes.index);
    }

    /** The route of exactly this prefix and class, or {@link #NO_ROUTE}. */
    public int find(Prefix prefix, int trafficClass) {
        PrefixTrie trie = tries[PublishedTables.index(prefix.address().isIpv6(), trafficClass)];
        return trie == null ? NO_ROUTE : trie.index.get(prefix);
    }

    /** Adds a route that is not there yet, and returns its number. */
    public int add(Prefix prefix, int trafficClass, long word) {
        if (size == capacity) {
            throw new IllegalStateException(
                    "no room for " + prefix + ": the router is configured for " + capacity + " prefixes");
        }
        PrefixTrie trie = trieFor(prefix, trafficClass);
        int route = link(trie, prefix, word);
        size++;
        transaction.onUndo(() -> {
            trie.remove(prefix);
            size--;
        });
        return route;
    }

    /** Gives a route another target, and returns its number. */
    public int replace(Prefix prefix, int trafficClass, int route, long word) {
        if (!numbers.areShared()) {
            numbers.retarget(route, word);
            return route;
        }
        PrefixTrie trie = trieFor(prefix, trafficClass);
        int next = link(trie, prefix, word);
        transaction.onUndo(() -> trie.set(prefix, route));
        release(route);
        return next;
    }

    /** Removes a route that is there. */
    public void remove(Prefix prefix, int trafficClass, int route) {
        PrefixTrie trie = trieFor(prefix, trafficClass);
        trie.remove(prefix);
        size--;
        transaction.onUndo(() -> {
            trie.set(prefix, route);
            size++;
        });
        release(route);
    }

    /** Removes every route, handing over each one's word. Only in a transaction. */
    public void clear(LongConsumer removed) {
        @Nullable PrefixTrie[] before = tries;
        int sizeBefore = size;
        int clearedBefore = cleared.size();
        transaction.onUndo(() -> {
            cleared.subList(clearedBefore, cleared.size()).removeAll(Arrays.asList(before));
            setAside(tries);
            tries = before;
            size = sizeBefore;
        });
        tries = new PrefixTrie[before.length];
        size = 0;
        setAside(before);
        for (PrefixTrie trie : cleared.subList(clearedBefore, cleared.size())) {
            trie.index.forEachRoute(route -> {
                removed.accept(entries().get(route));
                release(route);
            });
        }
    }

    private void setAside(@Nullable PrefixTrie[] unused) {
        Arrays.stream(unused).filter(Objects::nonNull).forEach(cleared::add);
    }

    private int link(PrefixTrie trie, Prefix prefix, long word) {
        int route = numbers.acquire(word);
        boolean linked = false;
        try {
            trie.set(prefix, route);
            linked = true;
        } finally {
            if (!linked) {
                numbers.release(route);
            }
        }
        transaction.onUndo(() -> numbers.release(route));
        return route;
    }

    private void release(int route) {
        long word = entries().get(route);
        numbers.release(route);
        transaction.onUndo(() -> numbers.restore(route, word));
    }

    private PrefixTrie trieFor(Prefix prefix, int trafficClass) {
        int index = PublishedTables.index(prefix.address().isIpv6(), trafficClass);
        PrefixTrie trie = tries[index];
        if (trie == null) {
            trie = new PrefixTrie(
                    blocks, index == PublishedTables.index(false, ANY_CLASS) ? ipv4PageBits : TrieRoot.SMALL_PAGE_BITS);
            tries[index] = trie;
        }
        return trie;
    }

    /** Whether an edit outside a transaction has made or emptied this trie, which then needs a new snapshot. */
    boolean needsPublishing(PublishedTables published, Prefix prefix, int trafficClass) {
        PrefixTrie trie = trieFor(prefix, trafficClass);
        return trie.index.isEmpty()
                || trie.root() != published.trie(prefix.address().isIpv6(), trafficClass);
    }

    /** Hands {@code publish} the roots of the tries, and then frees what it has made unreachable. */
    void publish(Consumer<long[]> publish) {
        long[] roots = new long[tries.length];
        long[] emptied = new long[tries.length];
        for (int index = 0; index < tries.length; index++) {
            PrefixTrie trie = tries[index];
            if (trie != null) {
                emptied[index] = trie.dropIfEmpty();
                roots[index] = trie.root();
            }
        }
        publish.accept(roots);
        for (long root : emptied) {
            if (root != 0) {
                blocks.free(root);
            }
        }
        cleared.forEach(PrefixTrie::free);
        cleared.clear();
        blocks.published();
        numbers.published();
    }
}
