package dev.switchback.control.plan;

import java.util.List;
import java.util.stream.IntStream;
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
 * @param vlanTypes the type of each tag: 0x8100, 0x88a8 or 0x9100. Null stands for the usual ones: 0x8100 for the last
 *     tag, and 0x88a8 for one before it
 */
public record NextHop(
        int port,
        @Nullable String address,
        @Nullable String mac,
        List<Integer> vlans,
        int signal,
        List<Bypass> bypasses,
        @Nullable List<Integer> vlanTypes) {
    public NextHop {
        vlans = List.copyOf(vlans);
        bypasses = List.copyOf(bypasses);
        vlanTypes = vlanTypes == null || vlanTypes.equals(usualTypes(vlans.size())) ? null : List.copyOf(vlanTypes);
    }

    /** A next hop whose tags have the usual types. */
    public NextHop(
            int port,
            @Nullable String address,
            @Nullable String mac,
            List<Integer> vlans,
            int signal,
            List<Bypass> bypasses) {
        this(port, address, mac, vlans, signal, bypasses, null);
    }

    /** This next hop with a type for each of its tags, or with null for the usual ones. */
    public NextHop withVlanTypes(@Nullable List<Integer> types) {
        return new NextHop(port, address, mac, vlans, signal, bypasses, types);
    }

    /** The type of each tag as it is sent, outermost first. */
    public List<Integer> typesOfTags() {
        return vlanTypes == null ? usualTypes(vlans.size()) : vlanTypes;
    }

    private static List<Integer> usualTypes(int tags) {
        return IntStream.range(0, tags)
                .mapToObj(tag -> tag + 1 < tags ? 0x88a8 : 0x8100)
                .toList();
    }

    /** The group for one traffic class, or for {@link RouterTables#ANY_CLASS}. Its legs, at any depth, never pop. */
    public record Bypass(int trafficClass, int group) {}
}
