package dev.switchback.forwarding.table.internal;

import dev.switchback.forwarding.packet.Prefix;
import dev.switchback.forwarding.packet.internal.Ip;
import dev.switchback.forwarding.packet.internal.Ipv4;
import dev.switchback.forwarding.packet.internal.Ipv6;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.packet.internal.Wire;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.function.LongConsumer;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * The FEC table: a trie for each family and traffic class, made when its first prefix arrives, whose leaves number the
 * routes. A route's number indexes the {@link Entries}.
 *
 * <p>A {@link #draft} shares counters with the table that it will replace, so it must not reuse the numbers of routes
 * that it removes until it is {@link #published}. There are twice as many numbers as prefixes for that reason.
 */
public final class RouteTable {
    /** The class of the table that serves when a packet's own class has no match. */
    public static final int ANY_CLASS = -1;

    public static final int MAX_PREFIXES = 4_000_000;

    private static final int TRIES_PER_FAMILY = Mpls.CLASSES + 1;
    private static final int MOST_FOR_8_BIT_ROOT = 4096;
    private static final int FEWEST_FOR_24_BIT_ROOT = 65_536;

    private final Memory memory;
    private final Epochs epochs;
    private final int capacity;
    private final Entries entries;
    private final IdPool ids;
    private volatile @Nullable PrefixTrie[] tries = new PrefixTrie[2 * TRIES_PER_FAMILY];
    /** Bit 0 for IPv4, and bit 1 for IPv6. */
    private volatile int familiesWithClasses;

    private @Nullable IntArrayList removedInDraft;
    private int size;

    public RouteTable(Memory memory, Epochs epochs, int capacity, int workers) {
        int numbers = 2 * capacity + 1;
        this.memory = memory;
        this.epochs = epochs;
        this.capacity = capacity;
        this.entries = new Entries(memory, epochs, workers, numbers, PrefixTrie.NO_ROUTE + 1);
        this.ids = new IdPool(epochs, PrefixTrie.NO_ROUTE + 1, numbers);
    }

    private RouteTable(RouteTable original) {
        memory = original.memory;
        epochs = original.epochs;
        capacity = original.capacity;
        entries = original.entries.draft(original.ids.highWater());
        ids = original.ids.copy();
        size = original.size;
        familiesWithClasses = original.familiesWithClasses;
        removedInDraft = new IntArrayList();
        tries = Arrays.stream(original.tries)
                .map(trie -> trie == null ? null : new PrefixTrie(trie))
                .toArray(PrefixTrie[]::new);
    }

    /** A copy that no reader sees. */
    public RouteTable draft() {
        return new RouteTable(this);
    }

    /** Says that this draft has replaced its original. */
    public void published() {
        entries.published();
        Objects.requireNonNull(removedInDraft).forEachInt(ids::giveBack);
        removedInDraft = null;
    }

    public void freeTries() {
        for (PrefixTrie trie : tries) {
            if (trie != null) {
                trie.free();
            }
        }
    }

    /** Empties a draft, handing over each route's word. */
    public void clearDraft(LongConsumer removed) {
        IntConsumer remove = route -> removed.accept(forget(route));
        for (PrefixTrie trie : tries) {
            if (trie != null) {
                trie.index.forEachRoute(remove);
            }
        }
        freeTries();
        tries = new PrefixTrie[2 * TRIES_PER_FAMILY];
        familiesWithClasses = 0;
    }

    public Entries entries() {
        return entries;
    }

    /** The route of exactly this prefix and class, or {@link PrefixTrie#NO_ROUTE}. */
    public int find(Prefix prefix, int trafficClass) {
        PrefixTrie trie = tries[index(prefix.address().isIpv6(), trafficClass)];
        return trie == null ? PrefixTrie.NO_ROUTE : trie.index.get(prefix);
    }

    /** Adds a route that is not there yet, and returns its number. */
    public int add(Prefix prefix, int trafficClass, long word) {
        PrefixTrie trie = trieFor(prefix.address().isIpv6(), trafficClass);
        int route = size < capacity ? ids.take() : IdPool.EXHAUSTED;
        if (route == IdPool.EXHAUSTED) {
            throw new IllegalStateException(
                    "no room for " + prefix + ": the router is configured for " + capacity + " prefixes");
        }
        entries.reset(route);
        entries.setRelease(route, word);
        trie.add(prefix, route);
        size++;
        return route;
    }

    /** Removes a route and returns its word, or {@link Word#NONE} if it was not there. */
    public long remove(Prefix prefix, int trafficClass) {
        int route = find(prefix, trafficClass);
        if (route == PrefixTrie.NO_ROUTE) {
            return Word.NONE;
        }
        trieFor(prefix.address().isIpv6(), trafficClass).remove(prefix);
        return forget(route);
    }

    /** The word stays in place, for a reader that has already found the route's number. */
    private long forget(int route) {
        size--;
        if (removedInDraft != null) {
            removedInDraft.addInt(route);
        } else {
            ids.giveBack(route);
        }
        return entries.get(route);
    }

    private PrefixTrie trieFor(boolean ipv6, int trafficClass) {
        int index = index(ipv6, trafficClass);
        PrefixTrie trie = tries[index];
        if (trie == null) {
            boolean direct = !ipv6 && trafficClass == ANY_CLASS && capacity >= FEWEST_FOR_24_BIT_ROOT;
            trie = new PrefixTrie(memory, epochs, direct ? 24 : capacity > MOST_FOR_8_BIT_ROOT ? 16 : 8);
            @Nullable PrefixTrie[] more = tries.clone();
            more[index] = trie;
            tries = more;
            if (trafficClass != ANY_CLASS) {
                int before = familiesWithClasses;
                familiesWithClasses = before | (ipv6 ? 2 : 1);
            }
        }
        return trie;
    }

    private static int index(boolean ipv6, int trafficClass) {
        return (ipv6 ? TRIES_PER_FAMILY : 0) + trafficClass + 1;
    }

    /** The route of the IP packet at an address, or {@link PrefixTrie#NO_ROUTE}. */
    public int lookUp(long ip, int trafficClass) {
        return Ip.version(ip) == 4
                ? lookUp(false, trafficClass, (long) Wire.i32(ip + Ipv4.DESTINATION) << 32, 0)
                : lookUp(true, trafficClass, Wire.i64(ip + Ipv6.DESTINATION), Wire.i64(ip + Ipv6.DESTINATION + 8));
    }

    private int lookUp(boolean ipv6, int trafficClass, long high, long low) {
        @Nullable PrefixTrie[] all = tries;
        PrefixTrie own = trafficClass == ANY_CLASS ? null : all[index(ipv6, trafficClass)];
        int route = own == null ? PrefixTrie.NO_ROUTE : TrieSearch.one(own, high, low);
        PrefixTrie any = all[index(ipv6, ANY_CLASS)];
        return route != PrefixTrie.NO_ROUTE || any == null ? route : TrieSearch.one(any, high, low);
    }

    /** Whether the class of a packet of this family can matter. */
    public boolean hasClasses(boolean ipv6) {
        return (familiesWithClasses & (ipv6 ? 2 : 1)) != 0;
    }

    /** Looks up many IPv4 addresses of one class. */
    public void lookUp(int trafficClass, int[] addresses, int[] results, int count, TrieSearch search) {
        PrefixTrie only = onlyTrie(false, trafficClass);
        if (only != null) {
            search.ipv4(only, addresses, results, count);
            return;
        }
        for (int i = 0; i < count; i++) {
            results[i] = lookUp(false, trafficClass, (long) addresses[i] << 32, 0);
        }
    }

    /** Looks up many IPv6 addresses of one class, each a pair of longs. */
    public void lookUp(int trafficClass, long[] addresses, int[] results, int count, TrieSearch search) {
        PrefixTrie only = onlyTrie(true, trafficClass);
        if (only != null) {
            search.ipv6(only, addresses, results, count);
            return;
        }
        for (int i = 0; i < count; i++) {
            results[i] = lookUp(true, trafficClass, addresses[2 * i], addresses[2 * i + 1]);
        }
    }

    private @Nullable PrefixTrie onlyTrie(boolean ipv6, int trafficClass) {
        @Nullable PrefixTrie[] all = tries;
        return trafficClass == ANY_CLASS || all[index(ipv6, trafficClass)] == null ? all[index(ipv6, ANY_CLASS)] : null;
    }
}
