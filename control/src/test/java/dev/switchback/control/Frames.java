package dev.switchback.control;

import dev.switchback.control.base.internal.Udp;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.agrona.concurrent.UnsafeBuffer;

/** Builds and takes apart frames by the RFCs' diagrams, sharing no code with the product. */
final class Frames {
    static final int ETHERNET = 14;

    private Frames() {}

    /** An untagged IPv4 UDP frame with no UDP checksum, under these labels. */
    static byte[] udp(String source, String target, int ttl, int sourcePort, int port, byte[] payload, int... labels) {
        ByteBuffer out = ByteBuffer.allocate(ETHERNET + 4 * labels.length + 28 + payload.length);
        out.put(new byte[] {2, 0, 0, 0, 0, 1, 2, 0, 0, 0, 0, 2})
                .putShort((short) (labels.length > 0 ? 0x8847 : 0x0800));
        for (int i = 0; i < labels.length; i++) {
            out.putInt(labels[i] << 12 | (i == labels.length - 1 ? 0x100 : 0) | 255);
        }
        int ip = out.position();
        out.putInt(0x45000000 | 28 + payload.length)
                .putInt(0)
                .putInt(ttl << 24 | 17 << 16)
                .putInt(address(source))
                .putInt(address(target));
        out.putShort(ip + 10, (short) ~sum(out.array(), ip, 20));
        return out.putShort((short) sourcePort)
                .putShort((short) port)
                .putShort((short) (8 + payload.length))
                .putShort((short) 0)
                .put(payload)
                .array();
    }

    /** A packet of a user's flow. */
    static byte[] data(int flow, int... labels) {
        return udp("198.51.100.7", "203.0.113.9", 64, 1024 + flow, 9, new byte[18], labels);
    }

    static int address(String dotted) {
        return Stream.of(dotted.split("\\.")).mapToInt(Integer::parseInt).reduce(0, (high, low) -> high << 8 | low);
    }

    /** The one's complement sum of RFC 1071. */
    static int sum(byte[] bytes, int offset, int length) {
        int sum = 0;
        for (int i = 0; i < length; i++) {
            sum += (bytes[offset + i] & 255) << (i % 2 == 0 ? 8 : 0);
            sum = (sum & 0xffff) + (sum >> 16);
        }
        return sum;
    }

    static List<Integer> labels(byte[] frame) {
        ByteBuffer in = ByteBuffer.wrap(frame).position(12);
        List<Integer> labels = new ArrayList<>();
        for (boolean more = in.getShort() == (short) 0x8847; more; ) {
            int entry = in.getInt();
            labels.add(entry >>> 12);
            more = (entry & 0x100) == 0;
        }
        return labels;
    }

    /** The IP packet of an untagged frame. */
    static ByteBuffer ip(byte[] frame) {
        return ByteBuffer.wrap(
                Arrays.copyOfRange(frame, ETHERNET + 4 * labels(frame).size(), frame.length));
    }

    static byte[] payload(byte[] frame) {
        byte[] ip = ip(frame).array();
        return Arrays.copyOfRange(ip, ip[0] >> 4 == 6 ? 48 : 28, ip.length);
    }

    static FrameKind kind(byte[] frame) {
        UnsafeBuffer buffer = new UnsafeBuffer(frame);
        return FrameKind.ofPort(Udp.destinationPort(buffer, Udp.findIp(buffer, 0, frame.length), frame.length));
    }
}
