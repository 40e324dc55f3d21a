package dev.switchback.forwarding.packet;

import dev.switchback.forwarding.internal.Require;
import java.util.HexFormat;
import java.util.regex.Pattern;

/** MAC addresses travel as the low 48 bits of a {@code long}, first byte highest. */
public final class MacAddress {
    /** The highest address, which is the broadcast address. */
    public static final long BROADCAST = 0xFFFF_FFFF_FFFFL;

    private static final Pattern TEXT = Pattern.compile("\\p{XDigit}{1,2}([:-]\\p{XDigit}{1,2}){5}");

    private MacAddress() {}

    /** Reads six hexadecimal bytes joined by colons or hyphens. */
    public static long parse(String text) {
        if (!TEXT.matcher(text).matches()) {
            throw new IllegalArgumentException("'" + text + "' is not a MAC address such as 02:00:00:00:00:01");
        }
        long mac = 0;
        for (String part : text.split("[:-]", -1)) {
            mac = mac << 8 | Integer.parseInt(part, 16);
        }
        return mac;
    }

    /** Writes an address such as {@code 02:00:00:00:00:01}. */
    public static String format(long mac) {
        Require.range("the MAC address", mac, 0, BROADCAST);
        byte[] bytes = new byte[6];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) (mac >>> (40 - 8 * i));
        }
        return HexFormat.ofDelimiter(":").formatHex(bytes);
    }
}
