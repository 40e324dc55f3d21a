package dev.switchback.forwarding;

import dev.switchback.forwarding.packet.IpAddress;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;

/** Builds and takes apart frames as byte arrays, sharing no code with the engine. */
final class Frames {
    static final int IPV4 = 0x0800;
    static final int IPV6 = 0x86DD;
    static final int MPLS = 0x8847;
    static final long SENDER_MAC = 0x02_00_00_00_00_AAL;
    static final String SOURCE4 = "198.18.0.1";
    static final String TARGET4 = "203.0.113.9";
    static final String SOURCE6 = "2001:db8:a::1";
    static final String TARGET6 = "2001:db8:b::9";

    private Frames() {}

    record Label(int value, int trafficClass, int ttl) {}

    static Label label(int value, int ttl) {
        return new Label(value, 0, ttl);
    }

    static byte[] hex(String text) {
        return HexFormat.of().parseHex(text.replace(" ", ""));
    }

    static byte[] join(byte[]... parts) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Arrays.stream(parts).forEach(out::writeBytes);
        return out.toByteArray();
    }

    static byte[] from(byte[] bytes, int start) {
        return Arrays.copyOfRange(bytes, start, bytes.length);
    }

    static byte[] bytes(long value, int count) {
        return from(ByteBuffer.allocate(8).putLong(value).array(), 8 - count);
    }

    static int u8(byte[] bytes, int at) {
        return bytes[at] & 0xFF;
    }

    static int u16(byte[] bytes, int at) {
        return ByteBuffer.wrap(bytes).getChar(at);
    }

    static int i32(byte[] bytes, int at) {
        return ByteBuffer.wrap(bytes).getInt(at);
    }

    static byte[] with16(byte[] bytes, int at, int value) {
        return ByteBuffer.wrap(bytes.clone()).putShort(at, (short) value).array();
    }

    static byte[] address(String text) {
        return IpAddress.parse(text).toBytes();
    }

    static int checksum(byte[] bytes) {
        int sum = 0;
        for (int i = 0; i < bytes.length; i++) {
            sum += u8(bytes, i) << (i % 2 == 0 ? 8 : 0);
            sum = (sum & 0xFFFF) + (sum >> 16);
        }
        return ~sum & 0xFFFF;
    }

    static int headerChecksum(byte[] ipv4) {
        return checksum(Arrays.copyOf(ipv4, (ipv4[0] & 15) * 4));
    }

    /** The packet with one 16-bit field of its header changed, and the checksum right. */
    static byte[] amend(byte[] ipv4, int at, int value) {
        byte[] changed = with16(with16(ipv4, at, value), 10, 0);
        return with16(changed, 10, headerChecksum(changed));
    }

    static byte[] udp(int sourcePort, int destinationPort, int dataBytes) {
        byte[] data = new byte[dataBytes];
        for (int i = 0; i < dataBytes; i++) {
            data[i] = (byte) (i * 7 + 1);
        }
        return join(bytes(sourcePort, 2), bytes(destinationPort, 2), bytes(8 + dataBytes, 2), new byte[2], data);
    }

    static byte[] ipv4(byte[] source, byte[] destination, int ttl, int protocol, byte[] options, byte[] payload) {
        byte[] packet = join(
                bytes(0x45 + options.length / 4, 1),
                new byte[7],
                bytes(ttl << 24 | protocol << 16, 4),
                source,
                destination,
                options,
                payload);
        return amend(packet, 2, packet.length);
    }

    static byte[] ipv4(String source, String destination, int ttl, byte[] udp) {
        return ipv4(address(source), address(destination), ttl, 17, new byte[0], udp);
    }

    static byte[] ipv4(int ttl) {
        return ipv4(SOURCE4, TARGET4, ttl, udp(1000, 2000, 18));
    }

    static byte[] ipv4OfLength(int bytes, boolean dontFragment) {
        return amend(ipv4(SOURCE4, TARGET4, 64, udp(1000, 2000, bytes - 28)), 6, dontFragment ? 0x4000 : 0);
    }

    static byte[] ipv6(byte[] source, byte[] destination, int ttl, int nextHeader, byte[] payload) {
        return join(
                hex("60000000"), bytes(payload.length << 16 | nextHeader << 8 | ttl, 4), source, destination, payload);
    }

    static byte[] ipv6(String source, String destination, int ttl, byte[] udp) {
        return ipv6(address(source), address(destination), ttl, 17, udp);
    }

    static byte[] ipv6(int ttl) {
        return ipv6(SOURCE6, TARGET6, ttl, udp(1000, 2000, 18));
    }

    static byte[] entry(Label label, boolean bottom) {
        return bytes(label.value << 12 | label.trafficClass << 9 | (bottom ? 256 : 0) | label.ttl, 4);
    }

    static byte[] stack(Label... labels) {
        byte[] stack = {};
        for (int i = 0; i < labels.length; i++) {
            stack = join(stack, entry(labels[i], i == labels.length - 1));
        }
        return stack;
    }

    static byte[] ethernet(int type, byte[] payload) {
        return join(hex("0200000000FF"), bytes(SENDER_MAC, 6), bytes(type, 2), payload);
    }

    /** An untagged frame that carries the payload under these labels, top first. */
    static byte[] frame(byte[] payload, Label... labels) {
        int type = labels.length > 0 ? MPLS : u8(payload, 0) >> 4 == 6 ? IPV6 : IPV4;
        return ethernet(type, join(stack(labels), payload));
    }

    static byte[] tagged(byte[] frame, String tagsInHex) {
        return join(Arrays.copyOf(frame, 12), hex(tagsInHex), from(frame, 12));
    }

    static int type(byte[] frame) {
        return u16(frame, 12);
    }

    /** An untagged frame's labels, down to the first with the bottom-of-stack bit. */
    static List<Label> labels(byte[] frame) {
        List<Label> labels = new ArrayList<>();
        boolean more = type(frame) == MPLS;
        while (more) {
            int entry = i32(frame, 14 + 4 * labels.size());
            labels.add(new Label(entry >>> 12, entry >> 9 & 7, entry & 255));
            more = (entry & 256) == 0;
        }
        return labels;
    }

    static byte[] payload(byte[] frame) {
        return from(frame, 14 + 4 * labels(frame).size());
    }
}
