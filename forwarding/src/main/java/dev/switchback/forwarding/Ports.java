package dev.switchback.forwarding;

import dev.switchback.forwarding.packet.IpAddress;
import dev.switchback.forwarding.packet.internal.Ip;
import dev.switchback.forwarding.packet.internal.Ipv4;
import dev.switchback.forwarding.packet.internal.Ipv6;
import dev.switchback.forwarding.packet.internal.Wire;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A router's ports, and the destinations that belong to its host. Immutable. */
final class Ports {
    /** The source of last resort for ICMP (RFC 7600). */
    private static final IpAddress DUMMY_IPV4 = IpAddress.ipv4(0xC000_0008);

    private static final int LINK_LOCAL_IPV4 = 0xA9FE;

    private final @Nullable Port[] ports;
    /** A bit for each /16 that holds any local destination, so that transit packets are cleared by one load. */
    private final long[] localIpv4Blocks = new long[1 << 10];

    private final int[] ownIpv4;
    private final IpAddress[] ownIpv6;
    private final @Nullable IpAddress[] ipv4Sources;
    private final @Nullable IpAddress[] ipv6Sources;
    private final IpAddress anyIpv4Source;
    private final IpAddress anyIpv6Source;

    Ports() {
        this(new Port[0]);
    }

    private Ports(@Nullable Port[] ports) {
        this.ports = ports;
        List<Port> present = Arrays.stream(ports).filter(Objects::nonNull).toList();
        List<IpAddress> own =
                present.stream().flatMap(port -> port.addresses().stream()).toList();
        ownIpv4 = own.stream()
                .filter(a -> !a.isIpv6())
                .mapToInt(IpAddress::toInt)
                .sorted()
                .toArray();
        ownIpv6 = own.stream().filter(IpAddress::isIpv6).toArray(IpAddress[]::new);
        ipv4Sources = sources(ports, false);
        ipv6Sources = sources(ports, true);
        anyIpv4Source = Objects.requireNonNullElse(first(own, false), DUMMY_IPV4);
        anyIpv6Source = Objects.requireNonNullElse(
                first(own, true),
                linkLocal(present.isEmpty() ? 0 : present.get(0).mac()));
        Arrays.fill(localIpv4Blocks, 127 << 2, 128 << 2, -1L);
        Arrays.fill(localIpv4Blocks, 224 << 2, 240 << 2, -1L);
        markBlock(LINK_LOCAL_IPV4);
        markBlock(0xFFFF);
        for (int address : ownIpv4) {
            markBlock(address >>> 16);
        }
    }

    private static @Nullable IpAddress[] sources(@Nullable Port[] ports, boolean ipv6) {
        return Arrays.stream(ports)
                .map(port -> port == null ? null : first(port.addresses(), ipv6))
                .toArray(IpAddress[]::new);
    }

    /** A link-local address is passed over, since an error from it would not be forwarded. */
    private static @Nullable IpAddress first(List<IpAddress> addresses, boolean ipv6) {
        for (IpAddress address : addresses) {
            if (address.isIpv6() == ipv6
                    && !(ipv6 ? Ipv6.isLinkLocal(address.high()) : address.toInt() >>> 24 == 127)) {
                return address;
            }
        }
        return null;
    }

    /** The modified EUI-64 address of RFC 4291, appendix A. */
    private static IpAddress linkLocal(long mac) {
        return IpAddress.ipv6(0xFE80L << 48, (mac >>> 24 << 40 | 0xFFFEL << 24 | (mac & 0xFF_FFFF)) ^ 1L << 57);
    }

    private void markBlock(int block) {
        localIpv4Blocks[block >>> 6] |= 1L << block;
    }

    Ports with(int number, Port port) {
        @Nullable Port[] more = Arrays.copyOf(ports, Math.max(ports.length, number + 1));
        more[number] = port;
        return new Ports(more);
    }

    @Nullable
    Port get(int number) {
        return number < ports.length ? ports[number] : null;
    }

    /** The address from which to answer a packet that came in by this port. */
    IpAddress icmpSource(int number, boolean ipv6) {
        IpAddress own = number < ports.length ? (ipv6 ? ipv6Sources : ipv4Sources)[number] : null;
        return own != null ? own : ipv6 ? anyIpv6Source : anyIpv4Source;
    }

    /** Whether the IP packet at this address is for the host, or may not leave its link. */
    boolean isLocal(long ip) {
        if (Ip.version(ip) == 4) {
            return isLocalIpv4(Wire.i32(ip + Ipv4.DESTINATION));
        }
        long high = Wire.i64(ip + Ipv6.DESTINATION);
        long low = Wire.i64(ip + Ipv6.DESTINATION + 8);
        for (IpAddress own : ownIpv6) {
            if (own.low() == low && own.high() == high) {
                return true;
            }
        }
        return Ipv6.isMulticast(high)
                || Ipv6.isLinkLocal(high)
                || Ipv6.isLoopback(high, low)
                || Ipv6.isLinkLocal(Wire.i64(ip + Ipv6.SOURCE));
    }

    boolean isLocalIpv4(int destination) {
        return (localIpv4Blocks[destination >>> 22] >>> (destination >>> 16) & 1) != 0 && isInLocalBlock(destination);
    }

    private boolean isInLocalBlock(int destination) {
        return destination >>> 24 == 127
                || destination >>> 28 == 0xE
                || destination >>> 16 == LINK_LOCAL_IPV4
                || destination == -1
                || Arrays.binarySearch(ownIpv4, destination) >= 0;
    }
}
