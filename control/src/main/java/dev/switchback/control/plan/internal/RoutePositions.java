package dev.switchback.control.plan.internal;

import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.FecEntry;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.TableEdit;
import dev.switchback.forwarding.packet.Prefix;
import org.agrona.collections.Int2ObjectHashMap;
import org.agrona.collections.Object2IntHashMap;

/**
 * The position of each route in a FEC table. The routes are dealt over many hash maps, so that growth rehashes only a
 * small share of them at a time. For one thread.
 */
public final class RoutePositions {
    private static final int SHARD_BITS = 8;

    private final Int2ObjectHashMap<Object2IntHashMap<String>> shards = new Int2ObjectHashMap<>();

    RoutePositions() {}

    /** The one spelling of a prefix. Throws {@link InputException} if it is none. */
    public static String canonical(String prefix) {
        try {
            Prefix parsed = Prefix.parse(prefix);
            int slash = prefix.indexOf('/');
            // An IPv4 address has one spelling, and keeping the caller's string spares a full table a copy of each.
            boolean usual = !parsed.address().isIpv6() && slash > 0 && prefix.charAt(slash + 1) != '0';
            return usual ? prefix : parsed.toString();
        } catch (IllegalArgumentException e) {
            throw new InputException(
                    Spelling.quote(prefix) + " is not a prefix",
                    "Write it as in 203.0.113.0/24, with no host bits set");
        }
    }

    /** The route's position, or {@link RouterTables#NONE}. */
    int get(TableEdit.Destination route) {
        return shard(route).getValue(route.prefix());
    }

    void put(FecEntry entry, int position) {
        TableEdit.Destination route = destination(entry);
        shard(route).put(route.prefix(), position);
    }

    void remove(FecEntry entry) {
        TableEdit.Destination route = destination(entry);
        shard(route).removeKey(route.prefix());
    }

    static TableEdit.Destination destination(FecEntry entry) {
        return new TableEdit.Destination(entry.trafficClass(), entry.prefix());
    }

    private Object2IntHashMap<String> shard(TableEdit.Destination route) {
        int shard = (route.prefix().hashCode() * 0x9E3779B9) >>> (Integer.SIZE - SHARD_BITS);
        return shards.computeIfAbsent(
                (route.trafficClass() << SHARD_BITS) | shard,
                (int unused) -> new Object2IntHashMap<>(RouterTables.NONE));
    }
}
