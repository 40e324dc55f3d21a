package dev.switchback.control.base.internal;

import static java.nio.ByteOrder.BIG_ENDIAN;

import dev.switchback.forwarding.NextHop;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Turns a payload into a frame and hands it to the host, in buffers that all of a router's senders share. */
public final class DatagramSender {
    /** Where a sender writes its payload in {@link #buffer}, leaving room for the longest headers. */
    public static final int PAYLOAD = Udp.IPV6_HEADER + Udp.HEADER;

    private static final int MAX_FRAME_BYTES = 1024;

    private final UnsafeBuffer packet = new UnsafeBuffer(new byte[MAX_FRAME_BYTES]);
    private final UnsafeBuffer frame = new UnsafeBuffer(new byte[MAX_FRAME_BYTES]);
    private final Wire wire;
    private final LoopCounters counters;

    /** Takes finished frames, which start at offset 0, and says whether it could. */
    public interface Wire {
        boolean transmit(int port, DirectBuffer frame, int length);
    }

    public DatagramSender(Wire wire, LoopCounters counters) {
        this.wire = wire;
        this.counters = counters;
    }

    public MutableDirectBuffer buffer() {
        return packet;
    }

    /** Sends the payload, unless the neighbour's MAC address is still unknown. */
    public boolean send(UdpFlow flow, int payloadLength) {
        if (flow.hop.mac() == NextHop.UNRESOLVED) {
            counters.count(LoopCounter.UNRESOLVED);
            return false;
        }
        int ip = PAYLOAD - flow.headers.length;
        int udp = PAYLOAD - Udp.HEADER;
        int length = flow.headers.length + payloadLength;
        packet.putBytes(ip, flow.headers);
        put16(udp + 4, Udp.HEADER + payloadLength);
        if (udp - ip == Udp.IPV6_HEADER) {
            put16(ip + 4, Udp.HEADER + payloadLength);
        } else {
            put16(ip + 2, length);
            put16(ip + 10, Udp.headerChecksum(packet, ip));
        }
        int checksum = Udp.checksum(packet, ip);
        put16(udp + 6, checksum == 0 ? 0xffff : checksum);
        int frameLength = flow.hop.encapsulate(flow.labels, UdpFlow.TRAFFIC_CLASS, packet, ip, length, frame, 0);
        return wire.transmit(flow.port(), frame, frameLength);
    }

    private void put16(int offset, int value) {
        packet.putShort(offset, (short) value, BIG_ENDIAN);
    }
}
