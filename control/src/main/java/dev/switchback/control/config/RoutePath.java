package dev.switchback.control.config;

import dev.switchback.control.internal.subnet.Subnet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One way that a route sends packets.
 *
 * @param gateway the next hop's address; null if the destination itself is on the link
 * @param mac the next hop's MAC address, where the route gives that instead
 * @param link null until it has been found from the gateway
 * @param labels pushed, top first
 */
record RoutePath(
        @Nullable Subnet gateway,
        @Nullable String mac,
        @Nullable LinuxDevice link,
        List<Integer> labels,
        int weight) {
    static RoutePath onLink(LinuxDevice link) {
        return new RoutePath(null, null, link, List.of(), 1);
    }

    RoutePath on(@Nullable LinuxDevice device) {
        return new RoutePath(gateway, mac, device, labels, weight);
    }

    /** Whether this path has all that a command names of one. */
    boolean fits(RoutePath named) {
        return (named.gateway == null || named.gateway.equals(gateway))
                && (named.link == null || link == null || named.link.equals(link))
                && (named.labels.isEmpty() || named.labels.equals(labels));
    }

    RoutePath weighing(int newWeight) {
        return new RoutePath(gateway, mac, link, labels, newWeight);
    }
}
