package dev.switchback.router.internal.port;

import static java.nio.ByteOrder.BIG_ENDIAN;

import dev.switchback.control.config.UdpPort;
import dev.switchback.control.plan.InputException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.Map;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * MPLS in UDP (RFC 7510) as a port. The tunnel carries nothing but label stacks, so an unlabelled packet crosses under
 * an explicit-null label with the packet's own TTL, which the far end takes off again.
 */
public final class UdpTunnel implements Transport, Transport.Receiver {
    private static final int WELL_KNOWN_PORT = 6635;
    private static final int QUEUE_BYTES = 4 << 20;
    private static final int BOTTOM = 0x100;

    final DatagramChannel channel;
    private final InetSocketAddress peer;
    private final boolean anySourcePort;
    private final int frameBytes;
    private final PortCounters counters = new PortCounters();
    private final ByteBuffer in;
    private final UnsafeBuffer inView;

    /** Throws {@link InputException} if it cannot listen there. */
    public UdpTunnel(UdpPort port, int mtu) {
        peer = port.peer();
        // Other routers put entropy in the source port. On loopback, the port is all that tells one sender from
        // another.
        anySourcePort = peer.getPort() == WELL_KNOWN_PORT && !peer.getAddress().isLoopbackAddress();
        frameBytes = mtu + Interface.HEADROOM_BYTES;
        in = ByteBuffer.allocateDirect(frameBytes + 1);
        inView = new UnsafeBuffer(in);
        try {
            channel = bind(port.listen());
        } catch (IOException | UnsupportedOperationException e) {
            throw new InputException(
                    "UDP port " + port.name() + " cannot listen on "
                            + port.listen().getHostString() + ":"
                            + port.listen().getPort() + ": " + e.getMessage(),
                    "Choose a free port on one of this machine's addresses");
        }
    }

    private static DatagramChannel bind(InetSocketAddress address) throws IOException {
        boolean ipv4 = address.getAddress().getAddress().length == 4;
        DatagramChannel channel =
                DatagramChannel.open(ipv4 ? StandardProtocolFamily.INET : StandardProtocolFamily.INET6);
        try {
            channel.setOption(StandardSocketOptions.SO_RCVBUF, QUEUE_BYTES).configureBlocking(false);
            return channel.bind(address);
        } catch (IOException e) {
            channel.close();
            throw e;
        }
    }

    @Override
    public int receive(FrameSink sink) {
        int count = 0;
        for (; count < BATCH; count++) {
            SocketAddress from;
            try {
                from = channel.receive(in.clear().position(FrameHeaders.ETHERNET_BYTES));
            } catch (IOException closed) {
                break;
            }
            if (from == null) {
                break;
            }
            counters.received.incrementAndGet();
            if (isPeer((InetSocketAddress) from) && in.hasRemaining()) {
                deliver(in.position(), sink);
            } else {
                counters.refused.incrementAndGet();
            }
        }
        return count;
    }

    private boolean isPeer(InetSocketAddress from) {
        return from.getAddress().equals(peer.getAddress()) && (anySourcePort || from.getPort() == peer.getPort());
    }

    private void deliver(int end, FrameSink sink) {
        int top = FrameHeaders.ETHERNET_BYTES;
        boolean bare = end >= top + 4 + 20 && inView.getInt(top, BIG_ENDIAN) == nullLabel(inView, top + 4);
        int start = bare ? 4 : 0;
        int ipType = FrameHeaders.u8(inView, top + 4) >> 4 == 6 ? FrameHeaders.IPV6 : FrameHeaders.IPV4;
        inView.setMemory(0, start + 12, (byte) 0);
        inView.putShort(start + 12, (short) (bare ? ipType : FrameHeaders.MPLS), BIG_ENDIAN);
        sink.accept(inView, start, end - start);
    }

    private static int nullLabel(DirectBuffer packet, int ip) {
        boolean ipv6 = FrameHeaders.u8(packet, ip) >> 4 == 6;
        int trafficClass = FrameHeaders.u16(packet, ip) >> (ipv6 ? 9 : 5) & 7;
        return (ipv6 ? 2 : 0) << 12 | trafficClass << 9 | BOTTOM | FrameHeaders.u8(packet, ip + (ipv6 ? 7 : 8));
    }

    @Override
    public Receiver receiver() {
        return this;
    }

    @Override
    public Sender newSender() {
        return new Datagrams();
    }

    @Override
    public boolean carrier() {
        return true;
    }

    @Override
    public Map<String, Long> counters() {
        return counters.snapshot();
    }

    @Override
    public void close() {
        org.agrona.CloseHelper.quietClose(channel);
    }

    private final class Datagrams implements Sender {
        private final ByteBuffer out = ByteBuffer.allocateDirect(frameBytes + 4);

        @Override
        public void accept(DirectBuffer frame, int offset, int length) {
            int end = offset + length;
            int packet = FrameHeaders.afterTags(frame, offset, end);
            int type = FrameHeaders.u16(frame, packet - 2);
            boolean ip = (type == FrameHeaders.IPV4 || type == FrameHeaders.IPV6) && packet + 20 <= end;
            boolean sent = false;
            if (length <= frameBytes && (ip || type == FrameHeaders.MPLS)) {
                out.clear();
                if (ip) {
                    out.putInt(nullLabel(frame, packet));
                }
                frame.getBytes(packet, out, end - packet);
                sent = send();
            }
            (sent ? counters.sent : counters.unsent).incrementAndGet();
        }

        private boolean send() {
            try {
                return channel.send(out.flip(), peer) > 0;
            } catch (IOException unreachable) {
                return false;
            }
        }

        @Override
        public void flush() {}
    }
}
