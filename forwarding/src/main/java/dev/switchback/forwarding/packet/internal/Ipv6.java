package dev.switchback.forwarding.packet.internal;

/**
 * An IPv6 header and its extensions (RFC 8200).
 *
 * <pre>
 * 0                            4                6             7           8        24
 * | version, class, flow label | payload length | next header | hop limit | source | destination |
 * </pre>
 */
public final class Ipv6 {
    public static final int PAYLOAD_LENGTH = 4;
    public static final int NEXT_HEADER = 6;
    public static final int HOP_LIMIT = 7;
    public static final int SOURCE = 8;
    public static final int DESTINATION = 24;
    public static final int BYTES = 40;
    public static final int FLOW_LABEL_MASK = 0xFFFFF;

    private static final int HOP_BY_HOP = 0;
    private static final int ROUTING = 43;
    private static final int FRAGMENT = 44;
    private static final int AUTHENTICATION = 51;
    private static final int DESTINATION_OPTIONS = 60;
    private static final int FRAGMENT_OFFSET_MASK = 0xFFF8;
    private static final int MAX_EXTENSIONS = 8;

    private Ipv6() {}

    public static int totalBytes(long ip) {
        return BYTES + Wire.u16(ip + PAYLOAD_LENGTH);
    }

    /** The top three bits of the DSCP. */
    public static int trafficClass(long ip) {
        return Wire.u8(ip) >>> 1 & 7;
    }

    /** The same bits, where a label stack entry has its class. */
    public static int classBits(long ip) {
        return (Wire.u8(ip) & 0x0E) << 8;
    }

    /**
     * Walks the extension headers, stopping at a fragment header so that all of a packet's fragments agree. Returns
     * {@code offset << 8 | protocol}, where the offset of that protocol's header is 0 in a fragment or if the chain
     * is cut short.
     */
    public static int upperLayer(long ip, long end) {
        int protocol = Wire.u8(ip + NEXT_HEADER);
        return isExtension(protocol) ? walk(ip, end, false) : BYTES << 8 | protocol;
    }

    /** As {@link #upperLayer}, but it goes on through a first fragment. A later one gives {@link #FRAGMENT}. */
    static int upperLayerOfFirstFragment(long ip, long end) {
        return walk(ip, end, true);
    }

    private static int walk(long ip, long end, boolean throughFirstFragment) {
        int protocol = Wire.u8(ip + NEXT_HEADER);
        int offset = BYTES;
        for (int seen = 0; isExtension(protocol); seen++) {
            if (seen == MAX_EXTENSIONS || ip + offset + 8 > end) {
                return protocol;
            }
            int next = Wire.u8(ip + offset);
            if (protocol == FRAGMENT && !throughFirstFragment) {
                return next;
            }
            if (protocol == FRAGMENT && Wire.hasAny16(ip + offset + 2, FRAGMENT_OFFSET_MASK)) {
                return FRAGMENT;
            }
            int units = protocol == FRAGMENT ? 0 : Wire.u8(ip + offset + 1);
            offset += protocol == AUTHENTICATION ? (units + 2) * 4 : (units + 1) * 8;
            protocol = next;
        }
        return offset << 8 | protocol;
    }

    private static boolean isExtension(int protocol) {
        return switch (protocol) {
            case HOP_BY_HOP, ROUTING, FRAGMENT, AUTHENTICATION, DESTINATION_OPTIONS -> true;
            default -> false;
        };
    }

    public static boolean isMulticast(long high) {
        return high >>> 56 == 0xFF;
    }

    public static boolean isLinkLocal(long high) {
        return high >>> 54 == 0xFE80 >>> 6;
    }

    /** Whether an address that starts with this byte may be multicast, link-local, loopback or unspecified. */
    public static boolean maybeSpecial(int firstByte) {
        return (firstByte + 2 & 0xFF) < 3;
    }

    /** Whether no single host can have sent from this address (RFC 4291, 2.5.2, 2.5.3 and 2.7). */
    public static boolean isMartianSource(long high, long low) {
        return isMulticast(high) || isLoopback(high, low);
    }

    /** The unspecified address, {@code ::1}, or the mapped 127/8 to which BFD over an LSP is sent. */
    public static boolean isLoopback(long high, long low) {
        return high == 0 && (low >>> 1 == 0 || low >>> 24 == 0xFFFF7F);
    }
}
