package dev.switchback.forwarding.packet;

import dev.switchback.forwarding.internal.Require;

/**
 * The addresses that share their first bits.
 *
 * @param address the lowest of them
 * @param length how many bits they share
 */
public record Prefix(IpAddress address, int length) {
    /** Refuses an address with bits set past the length. */
    public Prefix {
        IpAddress lowest = masked(address, length);
        if (!lowest.equals(address)) {
            throw new IllegalArgumentException(
                    address + "/" + length + " has bits set past its length; the prefix is " + lowest + "/" + length);
        }
    }

    /** The prefix of that length which holds {@code address}. */
    public static Prefix covering(IpAddress address, int length) {
        return new Prefix(masked(address, length), length);
    }

    /** Reads {@code address/length}, or an address alone as a host's prefix. */
    public static Prefix parse(String text) {
        int slash = text.indexOf('/');
        IpAddress address = IpAddress.parse(slash < 0 ? text : text.substring(0, slash));
        if (slash < 0) {
            return new Prefix(address, address.bits());
        }
        int length = Decimal.parseSmall(text, slash + 1, text.length());
        if (length < 0) {
            throw new IllegalArgumentException("'" + text + "' is not a prefix such as 192.0.2.0/24");
        }
        return new Prefix(address, length);
    }

    /** Whether an address lies within this prefix. */
    public boolean contains(IpAddress other) {
        return other.isIpv6() == address.isIpv6() && masked(other, length).equals(address);
    }

    private static IpAddress masked(IpAddress address, int length) {
        Require.range("the prefix length", length, 0, address.bits());
        return new IpAddress(address.isIpv6(), address.high() & mask(length), address.low() & mask(length - 64));
    }

    private static long mask(int bits) {
        return bits <= 0 ? 0 : -1L << (64 - Math.min(bits, 64));
    }

    @Override
    public String toString() {
        return address + "/" + length;
    }
}
