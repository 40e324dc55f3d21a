package dev.switchback.forwarding.packet.internal;

/**
 * Gathers the fields that identify a packet's flow (RFC 7325 section 2.4.5) as 32-bit words: label values from the
 * top, then for IP the source, the destination, {@code flow label << 8 | protocol} and the two ports.
 *
 * <p>Scratch space for one thread.
 */
public final class FlowKey {
    /** The length of a key that could not be read. */
    public static final int TRUNCATED = -1;

    private static final int IPV6_WORDS = 10;
    /** By protocol, all ones if it starts with two ports. Real traffic mixes protocols too finely for a branch. */
    private static final byte[] HAS_PORTS = new byte[256];

    static {
        // TCP, UDP, DCCP, SCTP and UDP-Lite
        for (int protocol : new int[] {6, 17, 33, 132, 136}) {
            HAS_PORTS[protocol] = -1;
        }
    }

    private final int[] words;
    private final int depth;
    private final boolean withPayload;
    private final int portsMask;

    public FlowKey(int depth, boolean withPayload, boolean withPorts) {
        this.words = new int[depth + IPV6_WORDS];
        this.depth = depth;
        this.withPayload = withPayload;
        portsMask = withPorts ? -1 : 0;
    }

    public int[] words() {
        return words;
    }

    /** Reads a labelled packet's key, and returns its length in words or {@link #TRUNCATED}. */
    public int ofStack(long top, long end) {
        int count = 0;
        int previous = -1;
        long at = top;
        for (int seen = 0; seen < depth; seen++) {
            if (at + Mpls.BYTES > end) {
                return TRUNCATED;
            }
            int entry = Wire.i32(at);
            int label = Mpls.label(entry);
            at += Mpls.BYTES;
            if (label >= Mpls.FIRST_UNRESERVED && previous != Mpls.EXTENSION) {
                words[count++] = label;
            }
            if (previous == Mpls.ENTROPY_INDICATOR) {
                return count;
            }
            if (Mpls.isBottom(entry)) {
                return withPayload ? ofPayload(at, end, count) : count;
            }
            previous = previous == Mpls.EXTENSION ? -1 : label;
        }
        return count;
    }

    private int ofPayload(long payload, long end, int count) {
        if (payload == end) {
            return TRUNCATED;
        }
        return Ip.absence(payload, end) == null ? ofIp(payload, end, count) : count;
    }

    /** Appends the key of an IP packet whose fixed header is present to {@code count} words; returns the length. */
    public int ofIp(long ip, long frameEnd, int count) {
        long end = Math.min(frameEnd, ip + Ip.totalBytes(ip));
        if (Ip.version(ip) == 4) {
            words[count] = Wire.i32(ip + Ipv4.SOURCE);
            words[count + 1] = Wire.i32(ip + Ipv4.DESTINATION);
            words[count + 2] = Wire.u8(ip + Ipv4.PROTOCOL);
            words[count + 3] =
                    Ipv4.headerBytes(ip) < Ipv4.BYTES ? 0 : ipv4Ports(ip, Ipv4.headerBytes(ip), (int) (end - ip));
            return count + 4;
        }
        for (int i = 0; i < 8; i++) {
            words[count + i] = Wire.i32(ip + Ipv6.SOURCE + 4L * i);
        }
        long tail = ipv6Tail(ip, end);
        words[count + 8] = (int) (tail >>> 32);
        words[count + 9] = (int) tail;
        return count + IPV6_WORDS;
    }

    /** The last two words of an IPv6 packet's key. */
    public long ipv6Tail(long ip, long end) {
        int upper = Ipv6.upperLayer(ip, end);
        int protocol = upper & 0xFF;
        int offset = upper >>> 8;
        int ports = offset == 0 ? 0 : ports(protocol, ip + offset, (int) (end - ip) - offset);
        return (long) ((Wire.i32(ip) & Ipv6.FLOW_LABEL_MASK) << 8 | protocol) << 32 | Integer.toUnsignedLong(ports);
    }

    /** The last word of an IPv4 packet's key. */
    public int ipv4Ports(long ip, int headerBytes, int bytes) {
        return Ipv4.isFragment(ip) ? 0 : ports(Wire.u8(ip + Ipv4.PROTOCOL), ip + headerBytes, bytes - headerBytes);
    }

    private int ports(int protocol, long header, int bytesLeft) {
        return bytesLeft >= 4 ? Wire.i32(header) & HAS_PORTS[protocol] & portsMask : 0;
    }
}
