package dev.switchback.testbed.internal.tester;

import dev.switchback.control.internal.subnet.Subnet;
import dev.switchback.router.internal.capture.CapturedFrame;
import dev.switchback.router.internal.port.FrameHeaders;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Set;
import org.agrona.concurrent.UnsafeBuffer;

/** Reads from one frame after another what no router changes: all but the tags, labels, class, TTL and checksums. */
final class CapturedPacket {
    private static final int IPV4_BYTES = 20;
    private static final int IPV6_BYTES = 40;
    private static final int ICMP = 1;
    private static final int TCP = 6;
    private static final int ICMP6 = 58;
    private static final Set<Integer> BFD_PORTS = Set.of(3784, 3785, 4784, 6784);

    /** OSPF, RSVP and IGMP. */
    private static final Set<Integer> ROUTING_PROTOCOLS = Set.of(89, 46, 2);

    private final UnsafeBuffer frame = new UnsafeBuffer(new byte[0]);
    private boolean ipv6;
    private int ip;
    private int addresses;
    private int addressBytes;
    private int protocol;
    private int payload;
    private int payloadBytes;
    private int ports;
    private int checksum;

    /** Returns whether the frame holds a unicast IP packet that a router would forward, with its whole header. */
    boolean read(CapturedFrame captured) {
        frame.wrap(captured.bytes());
        int end = frame.capacity();
        if (end < FrameHeaders.ETHERNET_BYTES + IPV4_BYTES) {
            return false;
        }
        int type = u16(FrameHeaders.afterTags(frame, 0, end) - 2);
        ip = FrameHeaders.afterLabels(frame, 0, end);
        boolean carriesIp = type == FrameHeaders.MPLS || type == FrameHeaders.IPV4 || type == FrameHeaders.IPV6;
        if (!carriesIp || ip + IPV4_BYTES > end || (u8(ip) >> 4 != 4 && u8(ip) >> 4 != 6)) {
            return false;
        }
        readHeader();
        if (payload > end || payloadBytes < 0) {
            return false;
        }
        readTransport();
        return !isForTheLink();
    }

    /** How many bytes after its IP header were captured; no limit if they all were. */
    int capturedBytes() {
        return payload + payloadBytes <= frame.capacity() ? Integer.MAX_VALUE : frame.capacity() - payload;
    }

    /** A hash of the addresses, the protocol and the ports. */
    long flow() {
        return mix(hash(protocol, addresses, addresses + 2 * addressBytes), ports);
    }

    /** A hash of those, the length, IPv4's identification and fragment offset, and so many bytes after the IP header. */
    long identity(int limit) {
        long hash =
                mix(flow(), (long) payloadBytes << 32 | (ipv6 ? 0 : (long) u16(ip + 4) << 16 | (u16(ip + 6) & 0x1fff)));
        int end = payload + Math.min(limit, payloadBytes);
        return checksum < 0
                ? hash(hash, payload, end)
                : hash(hash(hash, payload, Math.min(end, checksum)), checksum + 2, end);
    }

    String flowName() {
        return end(addresses, ports >>> 16) + " > " + end(addresses + addressBytes, ports & 0xffff) + " "
                + (protocol == TCP ? "TCP" : protocol == FrameHeaders.UDP ? "UDP" : "protocol " + protocol);
    }

    private void readHeader() {
        ipv6 = u8(ip) >> 4 == 6;
        addressBytes = ipv6 ? 16 : 4;
        addresses = ip + (ipv6 ? 8 : 12);
        protocol = u8(ip + (ipv6 ? 6 : 9));
        payload = ip + (ipv6 ? IPV6_BYTES : Math.max(IPV4_BYTES, 4 * (u8(ip) & 15)));
        payloadBytes = ipv6 ? u16(ip + 4) : ip + u16(ip + 2) - payload;
    }

    private void readTransport() {
        boolean first = ipv6 || (u16(ip + 6) & 0x1fff) == 0;
        boolean hasPorts = first
                && (protocol == TCP || protocol == FrameHeaders.UDP)
                && payloadBytes >= 4
                && payload + 4 <= frame.capacity();
        ports = hasPorts ? frame.getInt(payload, ByteOrder.BIG_ENDIAN) : 0;
        checksum = !first
                ? -1
                : switch (protocol) {
                    case TCP -> payload + 16;
                    case FrameHeaders.UDP -> payload + 6;
                    case ICMP, ICMP6 -> payload + 2;
                    default -> -1;
                };
    }

    private boolean isForTheLink() {
        int first = u8(addresses + addressBytes);
        boolean local = ipv6 ? first >= 0xfe : first >= 224 || first == 127;
        boolean discovery = protocol == ICMP6 && payload < frame.capacity() && u8(payload) >= 130;
        return local
                || discovery
                || ROUTING_PROTOCOLS.contains(protocol)
                || (protocol == FrameHeaders.UDP && BFD_PORTS.contains(ports & 0xffff));
    }

    private String end(int address, int port) {
        String text = Subnet.of(Arrays.copyOfRange(frame.byteArray(), address, address + addressBytes))
                .address();
        return ports == 0 ? text : (ipv6 ? "[" + text + "]" : text) + ":" + port;
    }

    private long hash(long seed, int from, int to) {
        long hash = seed;
        int at = from;
        for (; at + Long.BYTES <= to; at += Long.BYTES) {
            hash = mix(hash, frame.getLong(at));
        }
        for (; at < to; at++) {
            hash = mix(hash, u8(at));
        }
        return hash;
    }

    private static long mix(long hash, long word) {
        long mixed = (hash ^ word) * 0x9e3779b97f4a7c15L + 1;
        mixed = (mixed ^ mixed >>> 32) * 0xbf58476d1ce4e5b9L;
        return mixed ^ mixed >>> 29;
    }

    private int u8(int at) {
        return FrameHeaders.u8(frame, at);
    }

    private int u16(int at) {
        return FrameHeaders.u16(frame, at);
    }
}
