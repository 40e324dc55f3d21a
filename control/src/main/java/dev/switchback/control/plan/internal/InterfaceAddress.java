package dev.switchback.control.plan.internal;

import dev.switchback.control.plan.RouterTables;
import dev.switchback.forwarding.packet.IpAddress;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A port's own address, with the length of its subnet's prefix. */
public record InterfaceAddress(IpAddress address, int prefixLength) {
    /** Reads {@code 192.0.2.1/25}; without a length, the subnet is the address alone. */
    public static InterfaceAddress parse(String text) {
        int slash = text.indexOf('/');
        IpAddress address = IpAddress.parse(slash < 0 ? text : text.substring(0, slash));
        int bits = 8 * address.toBytes().length;
        int length = slash < 0 ? bits : Integer.parseInt(text.substring(slash + 1));
        if (length < 0 || length > bits) {
            throw new IllegalArgumentException("the prefix length of " + text + " is not from 0 to " + bits);
        }
        return new InterfaceAddress(address, length);
    }

    /** The address to talk to a neighbour from: the port's in its subnet, the port's first, or the router's own. */
    public static Optional<IpAddress> sourceFor(RouterTables tables, int port, IpAddress peer) {
        return Stream.concat(tables.ports().get(port).addresses().stream(), Stream.of(tables.address()))
                .map(InterfaceAddress::parse)
                .filter(own -> own.address.isV6() == peer.isV6())
                .min(Comparator.comparing(own -> !own.reaches(peer)))
                .map(InterfaceAddress::address);
    }

    private boolean reaches(IpAddress peer) {
        byte[] own = address.toBytes();
        byte[] other = peer.toBytes();
        return IntStream.range(0, prefixLength).allMatch(bit -> ((own[bit / 8] ^ other[bit / 8]) & 0x80 >> bit % 8) == 0);
    }
}
