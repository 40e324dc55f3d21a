package dev.switchback.control.base.internal;

import dev.switchback.forwarding.NextHop;
import dev.switchback.forwarding.packet.IpAddress;
import java.nio.ByteBuffer;

/** A way to send datagrams to one peer: prebuilt IP and UDP headers, labels, and a next hop that is never rerouted. */
public final class UdpFlow {
    /** Network control, as CS6 in the IP header and as the labels' traffic class. */
    static final int TRAFFIC_CLASS = 6;

    final NextHop hop;
    final int[] labels;
    final byte[] headers;

    /** The addresses, the TTL and the ports that every datagram of a flow has. */
    public record Header(IpAddress source, IpAddress destination, int ttl, int sourcePort, int destinationPort) {}

    public UdpFlow(NextHop hop, int[] labels, Header header) {
        this.hop = hop;
        this.labels = labels.clone();
        boolean v6 = header.source.isIpv6();
        ByteBuffer out = ByteBuffer.allocate((v6 ? Udp.IPV6_HEADER : Udp.IPV4_HEADER) + Udp.HEADER);
        if (v6) {
            out.putInt(6 << 28 | TRAFFIC_CLASS << 25)
                    .putShort((short) 0)
                    .put((byte) Udp.PROTOCOL)
                    .put((byte) header.ttl);
        } else {
            int dontFragment = 0x4000;
            out.putInt(0x45 << 24 | TRAFFIC_CLASS << 21)
                    .putInt(dontFragment)
                    .putInt(header.ttl << 24 | Udp.PROTOCOL << 16);
        }
        out.put(header.source.toBytes()).put(header.destination.toBytes());
        headers = out.putShort((short) header.sourcePort)
                .putShort((short) header.destinationPort)
                .array();
    }

    /** The router's port that it leaves by. */
    public int port() {
        return hop.port();
    }
}
