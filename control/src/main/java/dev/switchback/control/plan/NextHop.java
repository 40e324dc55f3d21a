package dev.switchback.control.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A neighbour on a port.
 *
 * @param port the position of the port that it is on
 * @param address the neighbour's IP address, if known
 * @param mac the neighbour's MAC address, or null if it is still to be resolved from {@code address}
 * @param vlans at most two VLAN ids from 0 to 4094 to send with, outermost first
 * @param signal what says that it is up, or {@link RouterTables#NONE} if it always is
 * @param bypasses the groups that take its packets while that signal is down
 */
public record NextHop(
        int port,
        @Nullable String address,
        @Nullable String mac,
        List<Integer> vlans,
        int signal,
        List<Bypass> bypasses) {
    public NextHop {
        vlans = List.copyOf(vlans);
        bypasses = List.copyOf(bypasses);
    }

    /** The group for one traffic class, or for {@link RouterTables#ANY_CLASS}. Its legs, at any depth, never pop. */
    public record Bypass(int trafficClass, int group) {}
}
