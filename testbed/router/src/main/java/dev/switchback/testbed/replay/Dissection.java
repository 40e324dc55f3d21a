package dev.switchback.testbed.replay;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Names the fields of a frame's headers, as Wireshark does where it can. Reads nothing past the frame's end. */
final class Dissection {
    private static final String ETHERNET = "eth.dst:48 eth.src:48 eth.type:16";
    private static final String VLAN = "vlan.priority:3 vlan.dei:1 vlan.id:12 vlan.type:16";
    private static final String MPLS = "mpls.label:20 mpls.tc:3 mpls.bottom:1 mpls.ttl:8";
    private static final String IPV4 = "ip.version:4 ip.hdr_len:4 ip.dscp:6 ip.ecn:2 ip.len:16 ip.id:16 ip.flags:3"
            + " ip.frag_offset:13 ip.ttl:8 ip.proto:8 ip.checksum:16 ip.src:32 ip.dst:32";
    private static final String IPV6 = "ipv6.version:4 ipv6.dscp:6 ipv6.ecn:2 ipv6.flow:20 ipv6.len:16 ipv6.proto:8"
            + " ipv6.ttl:8 ipv6.src:128 ipv6.dst:128";
    private static final String ICMP = "icmp.type:8 icmp.code:8 icmp.checksum:16 icmp.unused:16 icmp.mtu:16";
    private static final String UDP = "udp.srcport:16 udp.dstport:16 udp.len:16 udp.checksum:16";
    private static final String TCP = "tcp.srcport:16 tcp.dstport:16";
    private static final String UNSIZED = "mpls.entropy:0 ip.options:0 payload:0 padding:0";
    private static final Map<String, List<Field>> LAYOUTS = layouts();
    private static final int ENTROPY_INDICATOR = 7;

    /** Some bits of a frame. {@code depth} counts the labels or tags from 0 at the top, and is -1 elsewhere. */
    record Field(String name, int depth, int firstBit, int bits) {
        int endBit() {
            return firstBit + bits;
        }

        /** The value of a field of at most 64 bits. */
        long of(byte[] frame) {
            long value = 0;
            for (int bit = firstBit; bit < endBit(); bit++) {
                value = value << 1 | (frame[bit >> 3] >> (~bit & 7) & 1);
            }
            return value;
        }
    }

    private final byte[] frame;
    private final List<Field> fields = new ArrayList<>();
    private int at;
    private int headerBytes;
    private int shimBytes;
    private int packetEnd = Integer.MAX_VALUE;

    Dissection(byte[] frame) {
        this.frame = frame;
        int type = add(ETHERNET, -1) ? number(at - 2, 2) : -1;
        for (int depth = 0; type == 0x8100 || type == 0x88a8 || type == 0x9100; depth++) {
            type = add(VLAN, depth) ? number(at - 2, 2) : -1;
        }
        boolean labelled = type == 0x8847 || type == 0x8848;
        if (labelled) {
            labels();
        }
        shimBytes = at - 14;
        int protocol = labelled || type == 0x0800 || type == 0x86dd ? ip() : -1;
        headerBytes = at;
        switch (protocol) {
            case 1, 58 -> add(ICMP, -1);
            case 6 -> add(TCP, -1);
            case 17 -> add(UDP, -1);
            default -> {}
        }
        rest("payload", Math.min(packetEnd, frame.length));
        rest("padding", frame.length);
    }

    /** Every name that a field can have. */
    static List<String> names() {
        return LAYOUTS.values().stream().flatMap(List::stream).map(Field::name).toList();
    }

    /** In order, covering the whole frame. The last may reach past its end. */
    List<Field> fields() {
        return fields;
    }

    /** The length of the headers that a router reads, up to the end of the IP header. May exceed the frame's. */
    int headerBytes() {
        return headerBytes;
    }

    /** How long the frame is once it has been padded to Ethernet's least size, before or after it got its labels. */
    int paddedLength() {
        return 60 + shimBytes;
    }

    /** Where the IP packet ends, or the frame if it holds none. */
    int packetEnd() {
        return Math.min(packetEnd, frame.length);
    }

    /** The value of the first field of this name, or -1 if the frame does not hold all of one. */
    long value(String name) {
        for (Field field : fields) {
            if (field.name().equals(name)) {
                return field.endBit() <= 8 * frame.length ? field.of(frame) : -1;
            }
        }
        return -1;
    }

    /** The class that routes and bypasses go by: the top label's, or else the top three bits of the DSCP. */
    int trafficClass() {
        long label = value("mpls.tc");
        return (int) (label >= 0 ? label : Math.max(value("ip.dscp"), value("ipv6.dscp")) >> 3);
    }

    /** What the frame carries, for a message. */
    String protocol() {
        int type = frame.length < 14 + shimBytes ? -1 : number(12 + shimBytes, 2);
        if (value("mpls.label") >= 0) {
            return "label " + value("mpls.label");
        }
        long udpPort = value("udp.dstport");
        return switch (type) {
            case 0x0800, 0x86dd -> udpPort == 3784 || udpPort == 4784 ? "BFD" : type == 0x0800 ? "IPv4" : "IPv6";
            case 0x0806 -> "ARP";
            case 0x8809 -> "LACP or OAM";
            case 0x88cc -> "LLDP";
            case -1 -> "no whole header";
            default -> type <= 1500 ? "LLC" : "ethertype 0x" + Integer.toHexString(type);
        };
    }

    private void labels() {
        boolean entropy = false;
        for (int depth = 0; add(MPLS, depth); depth++) {
            if (entropy) {
                fields.set(fields.size() - 4, new Field("mpls.entropy", depth, 8 * (at - 4), 20));
            }
            entropy = number(at - 4, 3) >> 4 == ENTROPY_INDICATOR;
            if ((frame[at - 2] & 1) == 1) {
                return;
            }
        }
    }

    /** Returns the protocol whose header follows, or -1. */
    private int ip() {
        int start = at;
        int version = at < frame.length ? number(at, 1) >> 4 : 0;
        if (version == 6 && add(IPV6, -1)) {
            packetEnd = at + number(start + 4, 2);
            return number(start + 6, 1);
        }
        if (version == 4 && add(IPV4, -1)) {
            rest("ip.options", start + 4 * (frame[start] & 15));
            packetEnd = start + number(start + 2, 2);
            return (number(start + 6, 2) & 0x1fff) == 0 ? number(start + 9, 1) : -1;
        }
        return -1;
    }

    /** Returns whether the frame holds all of the header. */
    private boolean add(String layout, int depth) {
        int firstBit = 8 * at;
        for (Field field : Objects.requireNonNull(LAYOUTS.get(layout))) {
            fields.add(new Field(field.name(), depth, firstBit, field.bits()));
            firstBit += field.bits();
        }
        at = firstBit / 8;
        return at <= frame.length;
    }

    private void rest(String name, int end) {
        if (end > at) {
            fields.add(new Field(name, -1, 8 * at, 8 * (end - at)));
            at = end;
        }
    }

    private int number(int offset, int bytes) {
        return (int) new Field("", -1, 8 * offset, 8 * bytes).of(frame);
    }

    private static Map<String, List<Field>> layouts() {
        Map<String, List<Field>> layouts = new LinkedHashMap<>();
        for (String layout : List.of(ETHERNET, VLAN, MPLS, IPV4, IPV6, ICMP, UDP, TCP, UNSIZED)) {
            layouts.put(
                    layout,
                    Arrays.stream(layout.split(" ", -1))
                            .map(text -> text.split(":", -1))
                            .map(parts -> new Field(parts[0], -1, 0, Integer.parseInt(parts[1])))
                            .toList());
        }
        return layouts;
    }
}
