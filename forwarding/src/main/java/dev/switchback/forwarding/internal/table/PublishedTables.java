package dev.switchback.forwarding.internal.table;

import dev.switchback.forwarding.packet.internal.Mpls;

/**
 * The tables that a burst is forwarded by. Single entries change in place; a transaction replaces the snapshot.
 *
 * @param version how many transactions it includes
 * @param tries for each family and traffic class, the address of its {@link TrieRoot}, or 0
 * @param ipv4HasClasses whether the class of an IPv4 packet can matter to its route
 * @param ipv6HasClasses the same for IPv6
 */
public record PublishedTables(long version, long[] tries, boolean ipv4HasClasses, boolean ipv6HasClasses) {
    static final int TRIES_PER_FAMILY = Mpls.CLASSES + 1;

    static PublishedTables of(long version, long[] tries) {
        return new PublishedTables(version, tries, hasClasses(tries, false), hasClasses(tries, true));
    }

    private static boolean hasClasses(long[] tries, boolean ipv6) {
        for (int trafficClass = 0; trafficClass < Mpls.CLASSES; trafficClass++) {
            if (tries[index(ipv6, trafficClass)] != 0) {
                return true;
            }
        }
        return false;
    }

    static int index(boolean ipv6, int trafficClass) {
        return (ipv6 ? TRIES_PER_FAMILY : 0) + trafficClass - RouteTable.ANY_CLASS;
    }

    long trie(boolean ipv6, int trafficClass) {
        return tries[index(ipv6, trafficClass)];
    }
}
