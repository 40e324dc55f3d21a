package dev.switchback.forwarding;

import dev.switchback.forwarding.internal.Require;
import dev.switchback.forwarding.packet.IpAddress;
import dev.switchback.forwarding.packet.MacAddress;
import dev.switchback.forwarding.packet.Prefix;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One of a router's Ethernet interfaces.
 *
 * @param mac the source address of the frames that leave by it
 * @param mtu the longest packet that it sends, labels included and the Ethernet header not
 * @param addresses the router's own: packets to them go to the host, and the first of each family sends ICMP errors
 * @param subnets the connected subnets, or null for none. Packets to the broadcast address of an IPv4 subnet go to the
 *     host, and are never forwarded or answered with an error (RFC 2644)
 */
public record Port(
        long mac,
        int mtu,
        List<IpAddress> addresses,
        @Nullable List<Prefix> subnets) {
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
        subnets = subnets == null || subnets.isEmpty() ? null : List.copyOf(subnets);
    }

    /** A port whose subnets are not known. */
    public Port(long mac, int mtu, List<IpAddress> addresses) {
        this(mac, mtu, addresses, null);
    }

    /** A port whose addresses are given as text. One with a length, such as {@code 192.0.2.1/24}, names its subnet too. */
    public static Port of(long mac, int mtu, String... addresses) {
        List<IpAddress> own = new ArrayList<>();
        List<Prefix> subnets = new ArrayList<>();
        for (String text : addresses) {
            int slash = text.indexOf('/');
            IpAddress address = IpAddress.parse(slash < 0 ? text : text.substring(0, slash));
            own.add(address);
            if (slash >= 0) {
                subnets.add(Prefix.covering(address, Integer.parseInt(text.substring(slash + 1))));
            }
        }
        return new Port(mac, mtu, own, subnets);
    }
}
