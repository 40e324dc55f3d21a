package dev.switchback.testbed.replay;

import dev.switchback.router.internal.capture.CapturedFrame;
import dev.switchback.testbed.replay.Dissection.Field;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Hashes of parts of a frame, by which a device's frames are matched with the inputs. They only propose a match, which
 * {@link FrameDiff} then checks, so a collision cannot make a wrong frame pass.
 */
final class FrameKeys {
    private static final Set<String> ADDRESSES =
            Set.of("ip.proto", "ip.src", "ip.dst", "ipv6.flow", "ipv6.proto", "ipv6.src", "ipv6.dst");
    private static final Set<String> PORTS = Set.of("udp.srcport", "udp.dstport", "tcp.srcport", "tcp.dstport");
    private static final Set<String> CONTENT =
            Set.of("ip.id", "ip.frag_offset", "icmp.type", "icmp.code", "icmp.unused", "icmp.mtu", "payload");
    private static final Set<String> LINK = Set.of("eth.dst", "eth.src", "vlan.id", "mpls.label");
    private static final Set<String> CLASS = Set.of("vlan.priority", "mpls.tc", "mpls.entropy", "ip.dscp", "ipv6.dscp");
    private static final Set<Long> OTHER_PROTOCOLS_WITH_PORTS = Set.of(33L, 132L, 136L);

    private final FrameDiff diff;
    private final int comparableBytes;

    /** @param comparableBytes how much of every packet was captured, counted from the end of its IP header or labels */
    FrameKeys(FrameDiff diff, int comparableBytes) {
        this.diff = diff;
        this.comparableBytes = comparableBytes;
    }

    /** How much of a frame lies beyond its IP header or its labels; no limit unless it was snapped. */
    static int comparableBytes(CapturedFrame frame) {
        return frame.snapped()
                ? Math.max(0, frame.bytes().length - new Dissection(frame.bytes()).headerBytes())
                : Integer.MAX_VALUE;
    }

    /** What no router changes: the same for a packet as it came in and as it left, by any leg. */
    long packet(CapturedFrame frame) {
        Dissection parts = new Dissection(frame.bytes());
        int end = (int) Math.min(frame.bytes().length, (long) parts.headerBytes() + comparableBytes);
        return hash(
                0,
                frame.bytes(),
                end,
                parts,
                name -> (ADDRESSES.contains(name) || PORTS.contains(name) || CONTENT.contains(name))
                        && !diff.ignores(name));
    }

    /** The leg that a frame left by, as far as the comparison can see it. */
    long path(int port, CapturedFrame frame) {
        byte[] bytes = frame.bytes();
        return hash(
                port + 1,
                bytes,
                bytes.length,
                new Dissection(bytes),
                name -> LINK.contains(name) && !diff.ignores(name));
    }

    /**
     * The finest flow that a device may tell apart, by its hash or by its queues: the port, the link's addresses, the
     * labels, the classes and the five-tuple. Fragments have no ports, and are a flow of their own.
     */
    static long flow(int port, CapturedFrame frame) {
        byte[] bytes = frame.bytes();
        Dissection parts = new Dissection(bytes);
        boolean fragment = parts.value("ip.frag_offset") > 0 || parts.value("ip.flags") % 2 == 1;
        long hash = hash(
                2L * port + (fragment ? 1 : 2),
                bytes,
                bytes.length,
                parts,
                name -> LINK.contains(name)
                        || CLASS.contains(name)
                        || ADDRESSES.contains(name)
                        || (PORTS.contains(name) && !fragment));
        int ports = fragment ? -1 : otherPorts(bytes, parts);
        for (int at = ports; ports >= 0 && at < Math.min(bytes.length, ports + 4); at++) {
            hash = mix(hash + (bytes[at] & 0xff));
        }
        return hash;
    }

    /** Where the ports are that a {@link Dissection} does not name, or -1: those of SCTP, or behind IPv6 extensions. */
    private static int otherPorts(byte[] bytes, Dissection parts) {
        int at = parts.headerBytes();
        long protocol = parts.value("ipv6.proto");
        while ((protocol == 0 || protocol == 43 || protocol == 51 || protocol == 60) && at + 2 <= bytes.length) {
            int length = bytes[at + 1] & 0xff;
            int next = bytes[at] & 0xff;
            at += protocol == 51 ? 4 * (length + 2) : 8 * (length + 1);
            protocol = next;
        }
        protocol = Math.max(protocol, parts.value("ip.proto"));
        return protocol == 6 || protocol == 17 || OTHER_PROTOCOLS_WITH_PORTS.contains(protocol) ? at : -1;
    }

    /** Zeros at the end of a payload do not count, since padding under labels cannot be told from them. */
    private static long hash(long seed, byte[] bytes, int end, Dissection parts, Predicate<String> wanted) {
        long hash = mix(seed);
        for (Field field : parts.fields()) {
            if (!wanted.test(field.name())) {
                continue;
            }
            if (field.firstBit() % 8 == 0 && field.bits() % 8 == 0) {
                int first = field.firstBit() / 8;
                int last = Math.min(end, field.endBit() / 8);
                while (last > first && bytes[last - 1] == 0) {
                    last--;
                }
                for (int at = first; at < last; at++) {
                    hash = mix(hash + (bytes[at] & 0xff) + 1);
                }
            } else if (field.endBit() <= 8 * end) {
                hash = mix(hash + field.of(bytes));
            }
            hash = mix(hash - 1);
        }
        return hash;
    }

    private static long mix(long value) {
        long product = value * 0x9e3779b97f4a7c15L;
        return product ^ product >>> 29;
    }
}
