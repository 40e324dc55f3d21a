package dev.switchback.forwarding.packet.internal;

/** Cuts a sound IPv4 packet as RFC 791 section 3.2 describes. */
public final class Fragments {
    private static final int END_OF_OPTIONS = 0;
    private static final int NO_OPERATION = 1;
    private static final int COPIED = 0x80;
    private static final int MAX_DATAGRAM_BYTES = 65_535;

    private Fragments() {}

    /** The data in each fragment but the last; 0 or less if the packet may not or cannot be cut to that MTU. */
    public static int dataBytes(long ip, int mtu) {
        int field = Wire.u16(ip + Ipv4.FRAGMENT);
        boolean overflows = (field & Ipv4.OFFSET_MASK) * 8 + Ipv4.totalBytes(ip) > MAX_DATAGRAM_BYTES;
        return overflows || (field & Ipv4.DONT_FRAGMENT) != 0 ? 0 : (mtu - Ipv4.headerBytes(ip)) & ~7;
    }

    /** The data in the whole packet. */
    public static int dataBytes(long ip) {
        return Ipv4.totalBytes(ip) - Ipv4.headerBytes(ip);
    }

    /** Writes at {@code to} the fragment that holds {@code bytes} of the data from {@code start}, which is above 0. */
    public static void writeLater(long ip, int start, int bytes, long to) {
        int headerBytes = Ipv4.headerBytes(ip);
        Wire.copy(ip, to, headerBytes);
        Wire.copy(ip + headerBytes + start, to + headerBytes, bytes);
        blankUncopiedOptions(to + Ipv4.BYTES, to + headerBytes);
        finish(to, start, bytes, start + bytes < dataBytes(ip));
    }

    /** Turns the packet into its own first fragment, after the later ones were written. */
    public static void shrinkToFirst(long ip, int bytes) {
        finish(ip, 0, bytes, true);
    }

    private static void finish(long ip, int start, int bytes, boolean more) {
        Wire.put16(ip + Ipv4.TOTAL_LENGTH, Ipv4.headerBytes(ip) + bytes);
        Wire.put16(ip + Ipv4.FRAGMENT, (Wire.u16(ip + Ipv4.FRAGMENT) + start / 8) | (more ? Ipv4.MORE_FRAGMENTS : 0));
        Ipv4.seal(ip);
    }

    private static void blankUncopiedOptions(long options, long end) {
        long at = options;
        while (at + 1 < end && Wire.u8(at) != END_OF_OPTIONS) {
            int type = Wire.u8(at);
            int bytes = type == NO_OPERATION ? 1 : Wire.u8(at + 1);
            if (bytes == 0 || at + bytes > end) {
                return;
            }
            if ((type & COPIED) == 0) {
                Wire.fill(at, bytes, NO_OPERATION);
            }
            at += bytes;
        }
    }
}
