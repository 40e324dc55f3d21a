package dev.switchback.control.plan;

import java.util.List;

/**
 * Prefixes that lie behind one egress router, as its BGP routes do. Every router forwards them as it does that router's
 * hosts, so a plan holds them once. Immutable.
 *
 * @param node the position of the egress router
 * @param prefixes IPv4 or IPv6, as in {@code 203.0.113.0/24}
 */
public record ServicePrefixes(int node, List<String> prefixes) {
    /** Copies the list. */
    public ServicePrefixes {
        prefixes = List.copyOf(prefixes);
    }
}
