package dev.switchback.forwarding.packet;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.regex.Pattern;

/**
 * An IPv4 or IPv6 address, left-aligned in 128 bits.
 *
 * @param isIpv6 the family
 * @param high the first 64 bits; an IPv4 address fills the upper half
 * @param low the last 64 bits
 */
public record IpAddress(boolean isIpv6, long high, long low) {
    private static final Pattern IPV6 = Pattern.compile("\\p{XDigit}*:[\\p{XDigit}:.]+");

    /** Checks that an IPv4 address has 32 bits. */
    public IpAddress {
        if (!isIpv6 && ((int) high != 0 || low != 0)) {
            throw new IllegalArgumentException(
                    "an IPv4 address fills only the upper half of high, not " + Long.toHexString(high));
        }
    }

    /** An IPv4 address, first byte highest. */
    public static IpAddress ipv4(int address) {
        return new IpAddress(false, (long) address << 32, 0);
    }

    /** An IPv6 address. */
    public static IpAddress ipv6(long high, long low) {
        return new IpAddress(true, high, low);
    }

    /** An address from its 4 or 16 bytes. */
    public static IpAddress of(byte[] bytes) {
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        return switch (bytes.length) {
            case 4 -> ipv4(buffer.getInt());
            case 16 -> ipv6(buffer.getLong(), buffer.getLong());
            default -> throw new IllegalArgumentException("an IP address has 4 or 16 bytes, not " + bytes.length);
        };
    }

    /** Reads a literal address. Never asks a name server. */
    public static IpAddress parse(String text) {
        if (text.indexOf(':') < 0) {
            return parseIpv4(text);
        }
        if (!IPV6.matcher(text).matches()) {
            throw new IllegalArgumentException(notAnAddress(text));
        }
        try {
            // In brackets, the JDK takes nothing but an IPv6 literal. It turns an IPv4-mapped one into IPv4.
            IpAddress parsed = of(InetAddress.getByName("[" + text + "]").getAddress());
            return parsed.isIpv6 ? parsed : ipv6(0, 0xFFFF_0000_0000L | parsed.high >>> 32);
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException(notAnAddress(text), e);
        }
    }

    /** By hand, since a full table has a million of these. A leading zero is refused: some tools read it as octal. */
    private static IpAddress parseIpv4(String text) {
        int address = 0;
        int at = 0;
        for (int part = 0; part < 4; part++) {
            int end = part < 3 ? text.indexOf('.', at) : text.length();
            int octet = Decimal.parseSmall(text, at, end);
            if (octet < 0 || octet > 255 || (end > at + 1 && text.charAt(at) == '0')) {
                throw new IllegalArgumentException(notAnAddress(text));
            }
            address = address << 8 | octet;
            at = end + 1;
        }
        return ipv4(address);
    }

    private static String notAnAddress(String text) {
        return "'" + text + "' is not an IP address such as 192.0.2.1 or 2001:db8::1";
    }

    /** The address's length: 32 or 128. */
    public int bits() {
        return isIpv6 ? 128 : 32;
    }

    /** The first 32 bits, which are the whole of an IPv4 address. */
    public int toInt() {
        return (int) (high >>> 32);
    }

    /** The address's 4 or 16 bytes. */
    public byte[] toBytes() {
        return Arrays.copyOf(ByteBuffer.allocate(16).putLong(high).putLong(low).array(), bits() / 8);
    }

    /** Dotted decimal, or the canonical IPv6 form of RFC 5952. */
    @Override
    public String toString() {
        if (!isIpv6) {
            return (high >>> 56) + "." + (high >>> 48 & 255) + "." + (high >>> 40 & 255) + "." + (high >>> 32 & 255);
        }
        String[] groups = new String[8];
        int longestEnd = 0;
        int longest = 1;
        int zeros = 0;
        for (int i = 0; i < groups.length; i++) {
            long group = (i < 4 ? high : low) >>> (48 - 16 * (i % 4)) & 0xFFFF;
            groups[i] = Long.toHexString(group);
            zeros = group == 0 ? zeros + 1 : 0;
            if (zeros > longest) {
                longest = zeros;
                longestEnd = i + 1;
            }
        }
        return longestEnd == 0
                ? String.join(":", groups)
                : String.join(":", Arrays.copyOf(groups, longestEnd - longest)) + "::"
                        + String.join(":", Arrays.copyOfRange(groups, longestEnd, groups.length));
    }
}
