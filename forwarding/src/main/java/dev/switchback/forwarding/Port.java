package dev.switchback.forwarding;

import dev.switchback.forwarding.internal.Require;
import dev.switchback.forwarding.packet.IpAddress;
import dev.switchback.forwarding.packet.MacAddress;
import java.util.Arrays;
import java.util.List;

/**
 * One of a router's Ethernet interfaces.
 *
 * @param mac the source address of the frames that leave by it
 * @param mtu the longest packet that it sends, labels included and the Ethernet header not
 * @param addresses the router's own: packets to them go to the host, and the first of each family sends ICMP errors
 */
public record Port(long mac, int mtu, List<IpAddress> addresses) {
    /** The highest port number. */
    public static final int MAX_NUMBER = 65_535;

    /** The lowest MTU, which is that of IPv4. */
    public static final int MIN_MTU = 68;

    /** The highest MTU, which is that of a Linux loopback interface. */
    public static final int MAX_MTU = 65_536;

    /** Checks the ranges. */
    public Port {
        Require.range("the MAC address", mac, 0, MacAddress.BROADCAST);
        Require.range("the MTU", mtu, MIN_MTU, MAX_MTU);
        addresses = List.copyOf(addresses);
    }

    /** A port whose addresses are given as text. */
    public static Port of(long mac, int mtu, String... addresses) {
        return new Port(mac, mtu, Arrays.stream(addresses).map(IpAddress::parse).toList());
    }
}
