package dev.switchback.control.plan;

/**
 * What to do with an unlabelled packet, by longest prefix.
 *
 * @param trafficClass the top three bits of the DSCP, or {@link RouterTables#ANY_CLASS}
 * @param prefix IPv4 or IPv6, as in {@code 203.0.113.0/24}
 */
public record FecEntry(int trafficClass, String prefix, Action action) {}
