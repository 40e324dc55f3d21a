package dev.switchback.forwarding.table.internal;

import dev.switchback.forwarding.packet.Prefix;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import org.agrona.collections.Int2IntHashMap;

/** The writer's record of a trie's prefixes and their routes, those that longer ones hide included. */
final class PrefixIndex {
    /** By length, then by address: a full table takes a sixth of what objects would. */
    private final Map<Integer, Int2IntHashMap> ipv4 = new TreeMap<>();

    private final Map<Prefix, Integer> ipv6 = new HashMap<>();

    PrefixIndex copy() {
        PrefixIndex copy = new PrefixIndex();
        ipv4.forEach((length, routes) -> copy.ipv4.put(length, new Int2IntHashMap(routes)));
        copy.ipv6.putAll(ipv6);
        return copy;
    }

    int get(Prefix prefix) {
        return prefix.address().isIpv6()
                ? ipv6.getOrDefault(prefix, PrefixTrie.NO_ROUTE)
                : ipv4Of(prefix).get(prefix.address().toInt());
    }

    void put(Prefix prefix, int route) {
        if (prefix.address().isIpv6()) {
            ipv6.put(prefix, route);
        } else {
            ipv4Of(prefix).put(prefix.address().toInt(), route);
        }
    }

    void remove(Prefix prefix) {
        if (prefix.address().isIpv6()) {
            ipv6.remove(prefix);
        } else {
            ipv4Of(prefix).remove(prefix.address().toInt());
        }
    }

    void forEachRoute(IntConsumer action) {
        ipv4.values().forEach(routes -> routes.forEachInt((address, route) -> action.accept(route)));
        ipv6.values().forEach(action::accept);
    }

    private Int2IntHashMap ipv4Of(Prefix prefix) {
        return ipv4.computeIfAbsent(prefix.length(), length -> new Int2IntHashMap(PrefixTrie.NO_ROUTE));
    }
}
