package dev.switchback.forwarding.internal.table;

import dev.switchback.forwarding.packet.IpAddress;
import dev.switchback.forwarding.packet.Prefix;
import java.util.Comparator;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import org.agrona.collections.Int2IntHashMap;
import org.agrona.collections.Int2ObjectHashMap;

/**
 * The editor's record of a trie's prefixes and their routes, those that longer ones hide included. No addition rehashes
 * more than a small part of it.
 */
final class PrefixIndex {
    private static final Comparator<Prefix> IPV6_ORDER = Comparator.comparingInt(Prefix::length)
            .thenComparingLong(prefix -> prefix.address().high())
            .thenComparingLong(prefix -> prefix.address().low());

    /** By length and first byte, then by address: a full table takes a sixth of what objects would. */
    private final Int2ObjectHashMap<Int2IntHashMap> ipv4 = new Int2ObjectHashMap<>();

    private final Map<Prefix, Integer> ipv6 = new TreeMap<>(IPV6_ORDER);
    private final int[] countByLength = new int[129];
    private int size;

    boolean isEmpty() {
        return size == 0;
    }

    int get(Prefix prefix) {
        if (prefix.address().isIpv6()) {
            return ipv6.getOrDefault(prefix, RouteTable.NO_ROUTE);
        }
        Int2IntHashMap part = ipv4.get(partOf(prefix));
        return part == null ? RouteTable.NO_ROUTE : part.get(prefix.address().toInt());
    }

    /** The route of the prefix of this length that holds an address. */
    int covering(IpAddress address, int length) {
        return countByLength[length] == 0 ? RouteTable.NO_ROUTE : get(Prefix.covering(address, length));
    }

    void put(Prefix prefix, int route) {
        boolean added = prefix.address().isIpv6()
                ? ipv6.put(prefix, route) == null
                : ipv4.computeIfAbsent(partOf(prefix), (int part) -> new Int2IntHashMap(RouteTable.NO_ROUTE))
                                .put(prefix.address().toInt(), route)
                        == RouteTable.NO_ROUTE;
        if (added) {
            countByLength[prefix.length()]++;
            size++;
        }
    }

    /** Removes a prefix that is there. */
    void remove(Prefix prefix) {
        if (prefix.address().isIpv6()) {
            ipv6.remove(prefix);
        } else {
            Objects.requireNonNull(ipv4.get(partOf(prefix)))
                    .remove(prefix.address().toInt());
        }
        countByLength[prefix.length()]--;
        size--;
    }

    void forEachRoute(IntConsumer action) {
        ipv4.values().forEach(routes -> routes.forEachInt((address, route) -> action.accept(route)));
        ipv6.values().forEach(action::accept);
    }

    private static int partOf(Prefix prefix) {
        return prefix.length() << 8 | prefix.address().toInt() >>> 24;
    }
}
