package dev.switchback.router.internal.port;

import static java.nio.ByteOrder.BIG_ENDIAN;

import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/** Finds the headers in a frame, and sums them. Offsets are the buffer's, and nothing at or past {@code end} is read. */
public final class FrameHeaders {
    public static final int ETHERNET_BYTES = 14;
    public static final int IPV4 = 0x0800;
    public static final int IPV6 = 0x86dd;
    public static final int MPLS = 0x8847;
    public static final int ARP = 0x0806;
    public static final int VLAN = 0x8100;
    public static final int SERVICE_VLAN = 0x88a8;
    public static final int UDP = 17;
    private static final int SCTP_CHECKSUM = 8;

    private FrameHeaders() {}

    public static int u8(DirectBuffer frame, int at) {
        return frame.getByte(at) & 0xff;
    }

    public static int u16(DirectBuffer frame, int at) {
        return frame.getShort(at, BIG_ENDIAN) & 0xffff;
    }

    /** Where the Ethernet header and its tags end, with the type just before. The frame has at least that header. */
    public static int afterTags(DirectBuffer frame, int start, int end) {
        int at = start + ETHERNET_BYTES;
        while (at + 4 <= end && (u16(frame, at - 2) == VLAN || u16(frame, at - 2) == SERVICE_VLAN)) {
            at += 4;
        }
        return at;
    }

    /** Where the tags and any labels end. */
    public static int afterLabels(DirectBuffer frame, int start, int end) {
        int at = afterTags(frame, start, end);
        boolean more = u16(frame, at - 2) == MPLS;
        while (more && at + 4 <= end) {
            more = (u8(frame, at + 2) & 1) == 0;
            at += 4;
        }
        return at;
    }

    /** The Internet checksum of some bytes and of a sum so far (RFC 1071); 0 if they hold a right one. */
    public static short checksum(DirectBuffer frame, int from, int to, long sumSoFar) {
        long sum = sumSoFar;
        for (int at = from; at < to; at += 2) {
            sum += at + 1 < to ? u16(frame, at) : u8(frame, at) << 8;
        }
        while (sum >> 16 != 0) {
            sum = (sum & 0xffff) + (sum >> 16);
        }
        return (short) ~sum;
    }

    /**
     * Does what a sender on this machine left to its card: the checksum at {@code from + offset} covers only a pseudo-header.
     * SCTP, whose field is at offset 8, wants a CRC instead, and is left as it is.
     */
    static void finishChecksum(MutableDirectBuffer frame, int from, int offset, int end) {
        if (offset != SCTP_CHECKSUM && from + offset + 2 <= end) {
            short sum = checksum(frame, from, end, 0);
            frame.putShort(from + offset, sum == 0 ? -1 : sum, BIG_ENDIAN);
        }
    }
}
