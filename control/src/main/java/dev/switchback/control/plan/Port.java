package dev.switchback.control.plan;

import java.util.List;

/**
 * An Ethernet port.
 *
 * @param mac as in {@code 02:00:00:00:00:10}
 * @param mtu the longest packet that it sends, from 68 to 65,535 bytes, with labels and without the Ethernet header
 * @param addresses its own IPv4 and IPv6 addresses with their prefix lengths, as in {@code 192.0.2.1/25}
 * @param link the network's link that it is an end of, or {@link RouterTables#NONE} if it faces hosts
 * @param minLinks if the link is a bundle, which has a port for each member, the fewest of those ports that must be up
 *     for the router to count the link as up; otherwise 0
 */
public record Port(String name, String mac, int mtu, List<String> addresses, int link, int minLinks) {
    public Port {
        addresses = List.copyOf(addresses);
    }

    /** A port that is no member of a bundle. */
    public Port(String name, String mac, int mtu, List<String> addresses, int link) {
        this(name, mac, mtu, addresses, link, 0);
    }
}
