package dev.switchback.control.plan.internal;

import dev.switchback.control.plan.RouterTables;
import dev.switchback.forwarding.packet.IpAddress;
import dev.switchback.forwarding.packet.Prefix;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;

/** A port's own address, with its subnet. */
public record InterfaceAddress(IpAddress address, Prefix subnet) {
    /** Reads {@code 192.0.2.1/25}; without a length, the subnet is the address alone. */
    public static InterfaceAddress parse(String text) {
        int slash = text.indexOf('/');
        IpAddress address = IpAddress.parse(slash < 0 ? text : text.substring(0, slash));
        int length = slash < 0 ? address.bits() : Integer.parseInt(text.substring(slash + 1));
        return new InterfaceAddress(address, Prefix.covering(address, length));
    }

    /** The address to talk to a neighbour from: the port's in its subnet, the port's first, or the router's own. */
    public static Optional<IpAddress> sourceFor(RouterTables tables, int port, IpAddress peer) {
        return Stream.concat(tables.ports().get(port).addresses().stream(), Stream.of(tables.address()))
                .map(InterfaceAddress::parse)
                .filter(own -> own.address.isIpv6() == peer.isIpv6())
                .min(Comparator.comparing(own -> !own.subnet.contains(peer)))
                .map(InterfaceAddress::address);
    }
}
