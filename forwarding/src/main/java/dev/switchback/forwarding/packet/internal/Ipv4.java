package dev.switchback.forwarding.packet.internal;

/**
 * An IPv4 header (RFC 791).
 *
 * <pre>
 * 0              1     2              4    6               8     9          10         12       16
 * | version, IHL | TOS | total length | id | flags, offset | TTL | protocol | checksum | source | destination |
 * </pre>
 */
public final class Ipv4 {
    public static final int TOS = 1;
    public static final int TOTAL_LENGTH = 2;
    public static final int FRAGMENT = 6;
    public static final int TTL = 8;
    public static final int PROTOCOL = 9;
    public static final int CHECKSUM = 10;
    public static final int SOURCE = 12;
    public static final int DESTINATION = 16;
    public static final int BYTES = 20;

    /** The first byte of a header without options. */
    public static final int PLAIN = 0x45;

    public static final int DONT_FRAGMENT = 0x4000;
    public static final int MORE_FRAGMENTS = 0x2000;
    public static final int OFFSET_MASK = 0x1FFF;

    /** The first half of 169.254.0.0/16. */
    public static final int LINK_LOCAL_BLOCK = 0xA9FE;

    private static final long INVERSE_OF_65535 = 0xFFFEFFFEFFFEFFFFL;

    private Ipv4() {}

    public static int headerBytes(long ip) {
        return (Wire.u8(ip) & 0xF) * 4;
    }

    public static int totalBytes(long ip) {
        return Wire.u16(ip + TOTAL_LENGTH);
    }

    /** The top three bits of the DSCP. */
    public static int trafficClass(long ip) {
        return Wire.u8(ip + TOS) >>> 5;
    }

    /** The same bits, where a label stack entry has its class. */
    public static int classBits(long ip) {
        return (Wire.u8(ip + TOS) & 0xE0) << 4;
    }

    public static boolean isFragment(long ip) {
        return Wire.hasAny16(ip + FRAGMENT, MORE_FRAGMENTS | OFFSET_MASK);
    }

    /** Whether a header without options has the right checksum. */
    public static boolean plainChecksumHolds(long ip) {
        long sum = Wire.twoWords(ip)
                + Wire.twoWords(ip + 4)
                + Wire.twoWords(ip + 8)
                + Wire.twoWords(ip + 12)
                + Wire.twoWords(ip + 16);
        // A right sum is a multiple of 65,535, and only a multiple becomes small when multiplied by the inverse.
        return (sum * INVERSE_OF_65535) >>> 32 == 0;
    }

    public static boolean checksumHolds(long ip) {
        return Wire.u8(ip) == PLAIN ? plainChecksumHolds(ip) : Wire.checksum(Wire.sum(ip, headerBytes(ip))) == 0;
    }

    /** Computes the checksum afresh. */
    public static void seal(long ip) {
        Wire.put16(ip + CHECKSUM, 0);
        Wire.put16(ip + CHECKSUM, Wire.checksum(Wire.sum(ip, headerBytes(ip))));
    }

    /** As {@link #withTtl} for a TTL one lower. */
    public static int decremented(int ttlWord) {
        // The TTL is the low byte here and the checksum the high half, which gains 1, or 2 if that wraps it around.
        int sum = ttlWord + 0x2_0000;
        return ttlWord + 0xFFFF + ((ttlWord & ~sum) >>> 31 << 16);
    }

    /**
     * Changes the TTL in the four bytes that start with it, the first lowest. The checksum follows by equation 3 of RFC
     * 1624, so that a wrong one stays wrong.
     */
    public static int withTtl(int ttlWord, int ttl) {
        int ttlAndProtocol = (ttlWord & 0xFF00) | ttl;
        int sum = (~ttlWord & 0xFFFF) + (~ttlWord >>> 16) + ttlAndProtocol;
        sum = (sum & 0xFFFF) + (sum >>> 16);
        return ~(sum + (sum >>> 16)) << 16 | ttlAndProtocol;
    }

    /** Whether no single host on another link can have this address (RFC 1812, 5.3.7, and RFC 3927, 2.7). */
    public static boolean isMartianSource(int address) {
        int first = address >>> 24;
        return first == 0 || first >= 224 || first == 127 || address >>> 16 == LINK_LOCAL_BLOCK;
    }
}
