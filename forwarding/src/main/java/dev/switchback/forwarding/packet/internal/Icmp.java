package dev.switchback.forwarding.packet.internal;

import dev.switchback.forwarding.packet.IpAddress;

/**
 * The ICMP and ICMPv6 errors that a router sends, with the label stack extension of RFC 4950.
 *
 * <pre>
 * | IP | type, code, checksum | length (RFC 4884), MTU | quoted packet | version 2, checksum | object | labels |
 * </pre>
 */
public enum Icmp {
    TIME_EXCEEDED(11, 0, 3),
    UNREACHABLE(3, 0, 1),
    TOO_BIG(3, 4, 2);

    /** The longest error, from its IP header on. */
    public static final int MAX_BYTES = 1280;

    private static final int MAX_IPV4_BYTES = 576;
    private static final int ICMP = 1;
    private static final int ICMPV6 = 58;
    private static final int FIRST_INFORMATIONAL = 128;
    private static final int REDIRECT = 137;
    private static final int HEADER_BYTES = 8;
    private static final int EXTENSION_HEADER_BYTES = 8;
    /** Tools older than RFC 4884 look for the extension exactly here. */
    private static final int EXTENDED_QUOTE_BYTES = 128;

    private static final int INTERNETWORK_CONTROL = 0xC0;

    private final int ipv4Type;
    private final int ipv4Code;
    private final int ipv6Type;

    Icmp(int ipv4Type, int ipv4Code, int ipv6Type) {
        this.ipv4Type = ipv4Type;
        this.ipv4Code = ipv4Code;
        this.ipv6Type = ipv6Type;
    }

    /** Whether a sound packet may be answered: RFC 1812 section 4.3.2.7 and RFC 4443 section 2.4. */
    public boolean mayAnswer(long ip) {
        return Ip.version(ip) == 4 ? mayAnswerIpv4(ip) : mayAnswerIpv6(ip);
    }

    private static boolean mayAnswerIpv4(long ip) {
        int destination = Wire.i32(ip + Ipv4.DESTINATION);
        boolean toMany = destination >>> 28 == 0xE || destination == -1;
        boolean laterFragment = (Wire.u16(ip + Ipv4.FRAGMENT) & Ipv4.OFFSET_MASK) != 0;
        if (Ipv4.isMartianSource(Wire.i32(ip + Ipv4.SOURCE)) || toMany || laterFragment) {
            return false;
        }
        return Wire.u8(ip + Ipv4.PROTOCOL) != ICMP
                || (Fragments.dataBytes(ip) > 0 && !isIpv4Error(Wire.u8(ip + Ipv4.headerBytes(ip))));
    }

    private static boolean isIpv4Error(int type) {
        return type == 3 || type == 4 || type == 5 || type == 11 || type == 12;
    }

    private boolean mayAnswerIpv6(long ip) {
        if (Ipv6.isMartianSource(Wire.i64(ip + Ipv6.SOURCE), Wire.i64(ip + Ipv6.SOURCE + 8))
                || (this != TOO_BIG && Ipv6.isMulticast(Wire.i64(ip + Ipv6.DESTINATION)))) {
            return false;
        }
        int upper = Ipv6.upperLayerOfFirstFragment(ip, ip + Ipv6.totalBytes(ip));
        int offset = upper >>> 8;
        if ((upper & 0xFF) != ICMPV6) {
            return true;
        }
        int type = offset < Ipv6.totalBytes(ip) ? Wire.u8(ip + offset) : 0;
        return type >= FIRST_INFORMATIONAL && type != REDIRECT;
    }

    /**
     * Writes at {@code to} the error about the packet at {@code ip}, whose received labels start at {@code stack} and
     * end at {@code ip}. Returns its length.
     */
    public int write(long to, IpAddress source, long stack, long ip, int mtu) {
        boolean ipv6 = source.isIpv6();
        int ipBytes = ipv6 ? Ipv6.BYTES : Ipv4.BYTES;
        int room = (ipv6 ? MAX_BYTES : MAX_IPV4_BYTES) - ipBytes - HEADER_BYTES;
        boolean extended = stack != ip && !(ipv6 && this == TOO_BIG);
        long icmp = to + ipBytes;
        int quoted = Math.min(Ip.totalBytes(ip), extended ? EXTENDED_QUOTE_BYTES : room);
        Wire.fill(to, ipBytes + HEADER_BYTES + EXTENDED_QUOTE_BYTES, 0);
        Wire.copy(ip, icmp + HEADER_BYTES, quoted);
        Wire.put32(icmp + 4, this == TOO_BIG ? mtu : 0);
        int bytes = HEADER_BYTES + (extended ? extend(icmp, ipv6, stack, (int) (ip - stack), room) : quoted);
        if (ipv6) {
            finishIpv6(to, source, ip, bytes);
        } else {
            finishIpv4(to, source, ip, bytes);
        }
        return ipBytes + bytes;
    }

    private static int extend(long icmp, boolean ipv6, long stack, int stackBytes, int room) {
        Wire.put8(icmp + (ipv6 ? 4 : 5), EXTENDED_QUOTE_BYTES / (ipv6 ? 8 : 4));
        long extension = icmp + HEADER_BYTES + EXTENDED_QUOTE_BYTES;
        int bytes = Math.min(EXTENSION_HEADER_BYTES + stackBytes, room - EXTENDED_QUOTE_BYTES);
        Wire.put32(extension, 2 << 28);
        Wire.put32(extension + 4, (bytes - 4) << 16 | 0x0101);
        Wire.copy(stack, extension + EXTENSION_HEADER_BYTES, bytes - EXTENSION_HEADER_BYTES);
        Wire.put16(extension + 2, Wire.checksum(Wire.sum(extension, bytes)));
        return EXTENDED_QUOTE_BYTES + bytes;
    }

    private void finishIpv4(long to, IpAddress source, long offender, int icmpBytes) {
        long icmp = to + Ipv4.BYTES;
        Wire.put16(icmp, ipv4Type << 8 | ipv4Code);
        Wire.put16(icmp + 2, Wire.checksum(Wire.sum(icmp, icmpBytes)));
        Wire.put32(to, Ipv4.PLAIN << 24 | INTERNETWORK_CONTROL << 16 | Ipv4.BYTES + icmpBytes);
        Wire.put16(to + Ipv4.TTL, Mpls.MAX_TTL << 8 | ICMP);
        Wire.put32(to + Ipv4.SOURCE, source.toInt());
        Wire.put32(to + Ipv4.DESTINATION, Wire.i32(offender + Ipv4.SOURCE));
        Ipv4.seal(to);
    }

    private void finishIpv6(long to, IpAddress source, long offender, int icmpBytes) {
        Wire.put32(to, 6 << 28 | INTERNETWORK_CONTROL << 20);
        Wire.put32(to + Ipv6.PAYLOAD_LENGTH, icmpBytes << 16 | ICMPV6 << 8 | Mpls.MAX_TTL);
        Wire.put64(to + Ipv6.SOURCE, source.high());
        Wire.put64(to + Ipv6.SOURCE + 8, source.low());
        Wire.copy(offender + Ipv6.SOURCE, to + Ipv6.DESTINATION, 16);
        Wire.put8(to + Ipv6.BYTES, ipv6Type);
        long addressesAndMessage = Wire.sum(to + Ipv6.SOURCE, 32 + icmpBytes);
        Wire.put16(to + Ipv6.BYTES + 2, Wire.checksum(addressesAndMessage + icmpBytes + ICMPV6));
    }
}
