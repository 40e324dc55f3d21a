package dev.switchback.control.base.internal;

import static java.nio.ByteOrder.BIG_ENDIAN;

import java.util.List;
import org.agrona.DirectBuffer;

/**
 * Where things are in a UDP datagram, and how to find one in a frame.
 *
 * <pre>
 *   IPv4   0 version, header words   2 total length     6 fragment   8 TTL   9 protocol   10 checksum   12 source   16 destination
 *   IPv6   0 version                 4 payload length   6 next header   7 hop limit                      8 source   24 destination
 *   UDP    0 source port             2 destination port   4 length   6 checksum
 * </pre>
 */
public final class Udp {
    /** In place of a link's VLANs: the port is a tunnel, with one peer. */
    public static final long POINT_TO_POINT = -1;

    /** Single-hop BFD and BFD over an LSP (RFC 5881, 5884). */
    public static final int BFD_PORT = 3784;
    /** The first of the ports that RFC 4727 keeps for experiments. */
    public static final int NOTICE_PORT = 1021;
    /** The TTL that proves a packet came from a neighbour (RFC 5082). */
    public static final int NEIGHBOUR_TTL = 255;
    /** In place of an offset or a port: there is none. */
    public static final int ABSENT = -1;

    static final int PROTOCOL = 17;
    static final int HEADER = 8;
    static final int IPV4_HEADER = 20;
    static final int IPV6_HEADER = 40;

    private static final int ETHERTYPE = 12;
    private static final int MPLS = 0x8847;
    private static final int FRAGMENT_BITS = 0x3fff;

    private Udp() {}

    /** The offset of the IP header beneath a frame's VLAN tags and labels, or {@link #ABSENT}. */
    public static int findIp(DirectBuffer frame, int offset, int end) {
        int at = findEthertype(frame, offset, end);
        int type = at + 2 <= end ? u16(frame, at) : 0;
        at += 2;
        if (type != MPLS) {
            return type == 0x0800 || type == 0x86dd ? at : ABSENT;
        }
        for (; at + 4 <= end; at += 4) {
            if ((frame.getByte(at + 2) & 1) != 0) {
                return at + 4;
            }
        }
        return ABSENT;
    }

    /** Whether a frame with an IP header came over an LSP. The explicit null of a tunnel does not count. */
    public static boolean isLabelled(DirectBuffer frame, int offset, int end) {
        int type = findEthertype(frame, offset, end);
        return u16(frame, type) == MPLS
                && !(hasNoLinkLayer(frame, offset) && isFreshNull(frame.getInt(type + 2, BIG_ENDIAN)));
    }

    /** Names the link of a port that a frame came by: its VLANs as {@link #link(List)} has them, or {@link #POINT_TO_POINT}. */
    public static long link(DirectBuffer frame, int offset, int end) {
        long link = 0;
        for (int at = offset + ETHERTYPE; at < findEthertype(frame, offset, end); at += 4) {
            link = withTag(link, u16(frame, at + 2) & 0xfff);
        }
        return link == 0 && hasNoLinkLayer(frame, offset) ? POINT_TO_POINT : link;
    }

    /** The link with these VLAN ids, the outer first. */
    public static long link(List<Integer> vlans) {
        return vlans.stream().mapToLong(Integer::longValue).reduce(0, Udp::withTag);
    }

    /** A tag with id 0 carries only a priority. */
    private static long withTag(long link, long id) {
        return id == 0 ? link : link << 12 | id;
    }

    /** A tunnel's frames get an Ethernet header with no source. */
    private static boolean hasNoLinkLayer(DirectBuffer frame, int offset) {
        return frame.getInt(offset + 6) == 0 && frame.getShort(offset + 10) == 0;
    }

    /** A lone explicit null, of any class, that no router has forwarded. It is how a tunnel carries an unlabelled packet. */
    private static boolean isFreshNull(int entry) {
        int label = entry >>> 12;
        return (label == 0 || label == 2) && (entry & 0x1ff) == 0x1ff;
    }

    /** The destination port of the unfragmented UDP datagram at {@code ip}, or {@link #ABSENT}. */
    public static int destinationPort(DirectBuffer buffer, int ip, int end) {
        if (ip == ABSENT || ip + IPV4_HEADER > end) {
            return ABSENT;
        }
        boolean udp = isV6(buffer, ip)
                ? u8(buffer, ip + 6) == PROTOCOL
                : u8(buffer, ip) >> 4 == 4
                        && headerLength(buffer, ip) >= IPV4_HEADER
                        && u8(buffer, ip + 9) == PROTOCOL
                        && (u16(buffer, ip + 6) & FRAGMENT_BITS) == 0;
        int header = ip + headerLength(buffer, ip);
        return udp && header + HEADER <= end ? u16(buffer, header + 2) : ABSENT;
    }

    public static int ttl(DirectBuffer buffer, int ip) {
        return u8(buffer, ip + (isV6(buffer, ip) ? 7 : 8));
    }

    /** Whether it is for 127/8, as BFD over an LSP is. */
    public static boolean isForLoopback(DirectBuffer buffer, int ip) {
        return !isV6(buffer, ip) && u8(buffer, ip + 16) == 127;
    }

    /** The source of an IPv4 packet. */
    public static int source4(DirectBuffer buffer, int ip) {
        return buffer.getInt(ip + 12, BIG_ENDIAN);
    }

    public static boolean isFrom(DirectBuffer buffer, int ip, byte[] address) {
        boolean v6 = isV6(buffer, ip);
        boolean same = address.length == (v6 ? 16 : 4);
        for (int i = 0; same && i < address.length; i++) {
            same = buffer.getByte(ip + (v6 ? 8 : 12) + i) == address[i];
        }
        return same;
    }

    public static int payloadOffset(DirectBuffer buffer, int ip) {
        return ip + headerLength(buffer, ip) + HEADER;
    }

    /** The length of the payload of a datagram that has a port, or {@link #ABSENT} if a length or checksum is wrong. */
    public static int payloadLength(DirectBuffer buffer, int ip, int end) {
        boolean v6 = isV6(buffer, ip);
        int udp = ip + headerLength(buffer, ip);
        int ipEnd = v6 ? udp + u16(buffer, ip + 4) : ip + u16(buffer, ip + 2);
        int length = u16(buffer, udp + 4);
        if (ipEnd > end || length < HEADER || udp + length > ipEnd || (!v6 && headerChecksum(buffer, ip) != 0)) {
            return ABSENT;
        }
        boolean sound = u16(buffer, udp + 6) == 0 ? !v6 : checksum(buffer, ip) == 0;
        return sound ? length - HEADER : ABSENT;
    }

    static int headerChecksum(DirectBuffer buffer, int ip) {
        return complement(sum(buffer, ip, headerLength(buffer, ip)));
    }

    /** The checksum of RFC 768, with the field as it stands. */
    static int checksum(DirectBuffer buffer, int ip) {
        int udp = ip + headerLength(buffer, ip);
        int length = u16(buffer, udp + 4);
        long addresses = isV6(buffer, ip) ? sum(buffer, ip + 8, 32) : sum(buffer, ip + 12, 8);
        return complement(addresses + PROTOCOL + length + sum(buffer, udp, length));
    }

    private static long sum(DirectBuffer buffer, int offset, int length) {
        long sum = 0;
        int i = 0;
        for (; i + 4 <= length; i += 4) {
            sum += Integer.toUnsignedLong(buffer.getInt(offset + i, BIG_ENDIAN));
        }
        for (; i < length; i++) {
            sum += (long) u8(buffer, offset + i) << (i % 2 == 0 ? 8 : 0);
        }
        return sum;
    }

    private static int complement(long sum) {
        long folded = sum;
        while (folded > 0xffff) {
            folded = (folded & 0xffff) + (folded >>> 16);
        }
        return (int) folded ^ 0xffff;
    }

    private static int findEthertype(DirectBuffer frame, int offset, int end) {
        int at = offset + ETHERTYPE;
        while (at + 2 <= end && isVlan(u16(frame, at))) {
            at += 4;
        }
        return at;
    }

    private static boolean isVlan(int type) {
        return type == 0x8100 || type == 0x88a8 || type == 0x9100;
    }

    private static boolean isV6(DirectBuffer buffer, int ip) {
        return u8(buffer, ip) >> 4 == 6;
    }

    private static int headerLength(DirectBuffer buffer, int ip) {
        return isV6(buffer, ip) ? IPV6_HEADER : 4 * (u8(buffer, ip) & 15);
    }

    public static int u8(DirectBuffer buffer, int offset) {
        return buffer.getByte(offset) & 0xff;
    }

    public static int u16(DirectBuffer buffer, int offset) {
        return buffer.getShort(offset, BIG_ENDIAN) & 0xffff;
    }
}
