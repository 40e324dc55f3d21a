package dev.switchback.bench.workload;

import dev.switchback.control.internal.text.Spelling;
import dev.switchback.control.plan.InputException;
import java.nio.ByteBuffer;
import java.util.SplittableRandom;

/** Builds UDP frames of a given length, which counts the Ethernet header and the labels but no frame check sequence. */
public final class UdpFrames {
    /** The length of the frames that the targets are set for. */
    public static final int MIN_BYTES = 64;

    static final int ETHERTYPE_OFFSET = 12;
    static final int MAX_BYTES = 1514;
    static final int MPLS = 0x8847;
    static final int VLAN = 0x8100;

    private static final int TTL = 64;
    private static final int UDP = 17;
    private static final int BENCHMARK_NET4 = 0xc6120000; // 198.18.0.0/15, RFC 2544
    private static final long BENCHMARK_NET6 = 0x2001_0002_0000_0000L; // 2001:2::/48, RFC 5180
    private static final int EPHEMERAL_PORTS = 49152;

    private UdpFrames() {}

    /** The lengths to draw from for a mix: one length in bytes, or "imix", seven short to four to one full. */
    public static int[] lengths(String mix) {
        if (mix.equals("imix")) {
            return new int[] {64, 64, 64, 64, 64, 64, 64, 590, 590, 590, 590, MAX_BYTES};
        }
        if (!mix.matches("[0-9]{1,9}")) {
            throw new InputException("there is no frame mix " + Spelling.quote(mix), "Give a length in bytes, or imix");
        }
        return new int[] {ParameterValues.within("frames", Integer.parseInt(mix), MIN_BYTES, MAX_BYTES)};
    }

    /** A frame from a random source and port, under the given labels, the top one first. */
    public static byte[] udp(int length, PrefixBits destination, SplittableRandom random, int... labels) {
        ByteBuffer frame = ByteBuffer.allocate(length);
        putMac(frame, BenchRouter.portMac(BenchRouter.IN_PORT));
        putMac(frame, BenchRouter.neighbourMac(BenchRouter.IN_PORT));
        frame.putShort((short) (labels.length > 0 ? MPLS : destination.ipv6() ? 0x86dd : 0x0800));
        for (int i = 0; i < labels.length; i++) {
            frame.putInt(labels[i] << 12 | (i == labels.length - 1 ? 0x100 : 0) | TTL);
        }
        if (destination.ipv6()) {
            frame.putInt(6 << 28).putShort((short) (frame.remaining() - 36));
            frame.put((byte) UDP).put((byte) TTL);
            frame.putLong(BENCHMARK_NET6).putLong(random.nextLong());
            frame.putLong(destination.high()).putLong(destination.low());
        } else {
            putIpv4(frame, BENCHMARK_NET4 + random.nextInt(1 << 17), destination.bits4());
        }
        int udpLength = frame.remaining();
        frame.putShort((short) random.nextInt(EPHEMERAL_PORTS, 1 << 16)).putShort((short) EPHEMERAL_PORTS);
        return frame.putShort((short) udpLength).array();
    }

    /** A copy of a frame, with a VLAN tag put in. */
    static byte[] tagged(int vlan, byte[] frame) {
        return ByteBuffer.allocate(frame.length + Integer.BYTES)
                .put(frame, 0, ETHERTYPE_OFFSET)
                .putInt(VLAN << 16 | vlan)
                .put(frame, ETHERTYPE_OFFSET, frame.length - ETHERTYPE_OFFSET)
                .array();
    }

    /** Writes the six bytes of an address. */
    public static ByteBuffer putMac(ByteBuffer buffer, long mac) {
        return buffer.putShort((short) (mac >>> 32)).putInt((int) mac);
    }

    private static void putIpv4(ByteBuffer frame, int source, int destination) {
        int start = frame.position();
        frame.putInt(0x4500_0000 | frame.remaining()).putInt(0x4000).putInt(TTL << 24 | UDP << 16);
        frame.putInt(source).putInt(destination);
        setIpv4Checksum(frame, start);
    }

    /** Computes anew the checksum of an IPv4 header without options. */
    static void setIpv4Checksum(ByteBuffer frame, int start) {
        frame.putShort(start + 10, (short) 0);
        int sum = 0;
        for (int at = start; at < start + 20; at += 2) {
            sum += frame.getChar(at);
        }
        sum = (sum & 0xffff) + (sum >>> 16);
        frame.putShort(start + 10, (short) ~(sum + (sum >>> 16)));
    }
}
