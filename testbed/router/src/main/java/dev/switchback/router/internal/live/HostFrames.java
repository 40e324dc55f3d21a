package dev.switchback.router.internal.live;

import static java.nio.ByteOrder.BIG_ENDIAN;

import dev.switchback.control.internal.subnet.Subnet;
import dev.switchback.router.internal.port.FrameHeaders;
import java.nio.ByteBuffer;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;

/** Builds the frames that a router sends as a host: ARP (RFC 826), neighbour discovery (RFC 4861) and echo replies. */
@SuppressWarnings("ByteBufferBackingArray") // Each frame is a whole array of its own.
record HostFrames(long fromMac, long toMac, List<Integer> vlans, List<Integer> vlanTypes) {
    static final long BROADCAST = 0xffff_ffff_ffffL;
    static final int ARP_REQUEST = 1;
    static final int ARP_REPLY = 2;
    static final int ICMP = 1;
    static final int ICMP6 = 58;
    static final int SOLICITATION = 135;
    static final int ADVERTISEMENT = 136;
    static final int ON_LINK_ONLY = 255;
    static final long ARP_FOR_IPV4 = 0x0001_0800_0604L;

    /** Where frames go. */
    interface Out {
        void send(int port, byte[] frame);
    }

    /** Asks the whole link for the MAC address of {@code target}. */
    static byte[] ask(long fromMac, List<Integer> vlans, List<Integer> vlanTypes, Subnet own, Subnet target) {
        if (!target.isIpv6()) {
            return new HostFrames(fromMac, BROADCAST, vlans, vlanTypes).arp(ARP_REQUEST, own, target);
        }
        Subnet solicited = new Subnet(true, 0xff02L << 48, 0x1_ff00_0000L | (target.low() & 0xff_ffff), 128);
        return new HostFrames(fromMac, 0x3333L << 32 | (solicited.low() & 0xffff_ffffL), vlans, vlanTypes)
                .discovery(SOLICITATION, 0, own, solicited, target);
    }

    byte[] arp(int operation, Subnet from, Subnet to) {
        ByteBuffer frame = putMac(ethernet(FrameHeaders.ARP, 46), ARP_FOR_IPV4).putShort((short) operation);
        putMac(frame, fromMac).put(from.bytes());
        return putMac(frame, operation == ARP_REPLY ? toMac : 0).put(to.bytes()).array();
    }

    byte[] discovery(int type, int flags, Subnet from, Subnet to, Subnet target) {
        ByteBuffer message =
                ByteBuffer.allocate(32).putInt(type << 24).putInt(flags << 24).put(target.bytes());
        putMac(message.put((byte) (type == SOLICITATION ? 1 : 2)).put((byte) 1), fromMac);
        return icmp(from, to, ON_LINK_ONLY, message.array());
    }

    /** Fills in the message's checksum, whose bytes must be 0. */
    byte[] icmp(Subnet from, Subnet to, int ttl, byte[] message) {
        int headerBytes = from.isIpv6() ? 40 : 20;
        ByteBuffer frame =
                ethernet(from.isIpv6() ? FrameHeaders.IPV6 : FrameHeaders.IPV4, headerBytes + message.length);
        int ip = frame.position();
        if (from.isIpv6()) {
            frame.putInt(6 << 28)
                    .putShort((short) message.length)
                    .put((byte) ICMP6)
                    .put((byte) ttl);
        } else {
            frame.putInt(0x45 << 24 | (headerBytes + message.length)).putInt(0).putInt(ttl << 24 | ICMP << 16);
        }
        UnsafeBuffer bytes = new UnsafeBuffer(
                frame.put(from.bytes()).put(to.bytes()).put(message).array());
        bytes.putShort(
                ip + headerBytes + 2,
                icmpChecksum(bytes, from.isIpv6(), ip + headerBytes, bytes.capacity()),
                BIG_ENDIAN);
        if (!from.isIpv6()) {
            bytes.putShort(ip + 10, FrameHeaders.checksum(bytes, ip, ip + headerBytes, 0), BIG_ENDIAN);
        }
        return frame.array();
    }

    /** An IPv6 message must come right after its addresses, which the sum covers. */
    static short icmpChecksum(UnsafeBuffer frame, boolean ipv6, int start, int end) {
        return ipv6
                ? FrameHeaders.checksum(frame, start - 32, end, ICMP6 + (long) end - start)
                : FrameHeaders.checksum(frame, start, end, 0);
    }

    private ByteBuffer ethernet(int type, int payloadBytes) {
        ByteBuffer frame = ByteBuffer.allocate(FrameHeaders.ETHERNET_BYTES + 4 * vlans.size() + payloadBytes);
        putMac(putMac(frame, toMac), fromMac);
        for (int i = 0; i < vlans.size(); i++) {
            frame.putInt(vlanTypes.get(i) << 16 | vlans.get(i));
        }
        return frame.putShort((short) type);
    }

    private static ByteBuffer putMac(ByteBuffer frame, long mac) {
        return frame.putShort((short) (mac >> 32)).putInt((int) mac);
    }
}
