package dev.switchback.control.internal.subnet;

import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import dev.switchback.forwarding.packet.IpAddress;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An address with a prefix length, as iproute2 writes it: bits may be set beyond the length, and an IPv4 prefix may
 * leave out its last zeros, as in {@code 10/8}. The address starts at the top of {@code high}.
 */
public record Subnet(boolean isIpv6, long high, long low, int length) {
    private static final List<Subnet> NEVER_FORWARDED = Stream.of("127/8", "224/4", "::1/128", "fe80::/10", "ff00::/8")
            .map(Subnet::parse)
            .toList();

    /** Without a length, it is one host. Throws {@link InputException} for anything but an address. */
    public static Subnet parse(String text) {
        int slash = text.indexOf('/');
        String address = slash < 0 ? text : text.substring(0, slash);
        if (slash > 0 && address.indexOf(':') < 0) {
            address += ".0".repeat(Math.max(0, 3 - dots(address)));
        }
        try {
            Subnet host = of(IpAddress.parse(address));
            int length = slash < 0 ? host.length : Integer.parseInt(text.substring(slash + 1));
            if (length < 0 || length > host.length) {
                throw notAnAddress(text);
            }
            return host.withLength(length);
        } catch (IllegalArgumentException e) {
            throw notAnAddress(text);
        }
    }

    /** The host of these 4 or 16 bytes. */
    public static Subnet of(byte[] address) {
        return of(IpAddress.of(address));
    }

    private static Subnet of(IpAddress address) {
        return new Subnet(address.isIpv6(), address.high(), address.low(), address.bits());
    }

    /** Whether a word starts as only a number or an address does. */
    public static boolean resembles(String word) {
        return !word.isEmpty() && (Character.isDigit(word.charAt(0)) || word.indexOf(':') != word.lastIndexOf(':'));
    }

    public Subnet withLength(int bits) {
        return new Subnet(isIpv6, high, low, bits);
    }

    public Subnet host() {
        return withLength(isIpv6 ? 128 : 32);
    }

    /** This, which must be one address. */
    public Subnet requireHost() {
        if (!equals(host())) {
            throw new InputException(this + " is a prefix where an address belongs", "Leave out /" + length);
        }
        return this;
    }

    /** Without the bits beyond the length. */
    public Subnet network() {
        return new Subnet(isIpv6, high & topBits(length), low & topBits(length - 64), length);
    }

    public boolean contains(Subnet other) {
        return other.length >= length && other.withLength(length).network().equals(network());
    }

    /** Whether it is loopback, multicast or IPv6 link-local. */
    public boolean isNeverForwarded() {
        for (Subnet special : NEVER_FORWARDED) {
            if (special.contains(this)) {
                return true;
            }
        }
        return false;
    }

    public byte[] bytes() {
        return ip().toBytes();
    }

    public IpAddress ip() {
        return new IpAddress(isIpv6, high, low);
    }

    /** The address without its length. */
    public String address() {
        return ip().toString();
    }

    @Override
    public String toString() {
        return address() + "/" + length;
    }

    /** The bits of prefixes crowd at the top of a long, where a record's own hash would lose many. */
    @Override
    public int hashCode() {
        return Long.hashCode((Long.rotateLeft(high, 32) + 31 * low + length) * 0x9e3779b97f4a7c15L);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Subnet that
                && isIpv6 == that.isIpv6
                && high == that.high
                && low == that.low
                && length == that.length;
    }

    private static int dots(String text) {
        int dots = 0;
        for (int at = text.indexOf('.'); at >= 0; at = text.indexOf('.', at + 1)) {
            dots++;
        }
        return dots;
    }

    private static long topBits(int count) {
        return count <= 0 ? 0 : -1L << (64 - Math.min(64, count));
    }

    private static InputException notAnAddress(String text) {
        return new InputException(
                Spelling.quote(text) + " is not an address or a prefix",
                "Write it as in 192.0.2.1, 203.0.113.0/24 or 2001:db8::/32");
    }
}
