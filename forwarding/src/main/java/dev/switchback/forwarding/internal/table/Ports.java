package dev.switchback.forwarding.internal.table;

import dev.switchback.forwarding.packet.IpAddress;
import dev.switchback.forwarding.packet.Prefix;
import dev.switchback.forwarding.packet.internal.Ipv4;
import dev.switchback.forwarding.packet.internal.Ipv6;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A router's ports, and the addresses from which it answers with ICMP. Immutable. */
public final class Ports {
    /** The source of last resort for ICMP (RFC 7600). */
    private static final IpAddress DUMMY_IPV4 = IpAddress.ipv4(0xC000_0008);

    public final LocalAddresses local;

    private final @Nullable Entry[] ports;
    private final @Nullable IpAddress[] ipv4Sources;
    private final @Nullable IpAddress[] ipv6Sources;
    private final IpAddress anyIpv4Source;
    private final IpAddress anyIpv6Source;

    /** One port. */
    public record Entry(long mac, int mtu, List<IpAddress> addresses, List<Prefix> subnets) {}

    Ports() {
        this(new Entry[0]);
    }

    private Ports(@Nullable Entry[] ports) {
        this.ports = ports;
        List<Entry> present = Arrays.stream(ports).filter(Objects::nonNull).toList();
        List<IpAddress> own =
                present.stream().flatMap(port -> port.addresses().stream()).toList();
        local = new LocalAddresses(
                own, present.stream().flatMap(port -> port.subnets().stream()).toList());
        ipv4Sources = sources(ports, false);
        ipv6Sources = sources(ports, true);
        anyIpv4Source = Objects.requireNonNullElse(first(own, false), DUMMY_IPV4);
        anyIpv6Source = Objects.requireNonNullElse(
                first(own, true),
                linkLocal(present.isEmpty() ? 0 : present.get(0).mac()));
    }

    private static @Nullable IpAddress[] sources(@Nullable Entry[] ports, boolean ipv6) {
        return Arrays.stream(ports)
                .map(port -> port == null ? null : first(port.addresses(), ipv6))
                .toArray(IpAddress[]::new);
    }

    /** A link-local or loopback address is passed over, since an error from it would not be forwarded. */
    private static @Nullable IpAddress first(List<IpAddress> addresses, boolean ipv6) {
        for (IpAddress address : addresses) {
            boolean unusable = ipv6
                    ? Ipv6.isLinkLocal(address.high()) || Ipv6.isMartianSource(address.high(), address.low())
                    : Ipv4.isMartianSource(address.toInt());
            if (address.isIpv6() == ipv6 && !unusable) {
                return address;
            }
        }
        return null;
    }

    /** The modified EUI-64 address of RFC 4291, appendix A. */
    private static IpAddress linkLocal(long mac) {
        return IpAddress.ipv6(0xFE80L << 48, (mac >>> 24 << 40 | 0xFFFEL << 24 | (mac & 0xFF_FFFF)) ^ 1L << 57);
    }

    public Ports with(int number, Entry port) {
        @Nullable Entry[] more = Arrays.copyOf(ports, Math.max(ports.length, number + 1));
        more[number] = port;
        return new Ports(more);
    }

    public @Nullable Entry get(int number) {
        return number < ports.length ? ports[number] : null;
    }

    /** The address from which to answer a packet that came in by this port. */
    public IpAddress icmpSource(int number, boolean ipv6) {
        IpAddress own = number < ports.length ? (ipv6 ? ipv6Sources : ipv4Sources)[number] : null;
        return own != null ? own : ipv6 ? anyIpv6Source : anyIpv4Source;
    }
}
