package dev.switchback.router.internal.live;

import static java.nio.ByteOrder.BIG_ENDIAN;

import dev.switchback.control.ControlLoop;
import dev.switchback.control.internal.subnet.Subnet;
import dev.switchback.forwarding.packet.MacAddress;
import dev.switchback.router.internal.port.FrameHeaders;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Answers ARP, neighbour solicitations, pings and UDP to closed ports, at a bounded rate for each port. For the control loop's thread. */
final class HostStack {
    private static final long NS_PER_FRAME = 1_000_000;
    private static final long BURST_NS = 100 * NS_PER_FRAME;
    private static final int ECHO_REQUEST = 8;
    private static final int ECHO_REQUEST_6 = 128;
    private static final int FROM_ROUTER_OVERRIDING = 0xa0;
    private static final int SOLICITED = 0x40;
    private static final int PORT_UNREACHABLE = 0x0303_0000;
    private static final int PORT_UNREACHABLE_6 = 0x0104_0000;
    private static final int REPLY_TTL = 64;
    private static final Subnet ALL_NODES = Subnet.parse("ff02::1");

    private final ControlLoop loop;
    private final NeighbourResolver neighbours;
    private final HostFrames.Out link;
    private final HostFrames.Out engine;
    private final long[] freeAtNs;

    HostStack(ControlLoop loop, NeighbourResolver neighbours, HostFrames.Out link, HostFrames.Out engine) {
        this.loop = loop;
        this.neighbours = neighbours;
        this.link = link;
        this.engine = engine;
        freeAtNs = new long[loop.tables().ports().size()];
        Arrays.fill(freeAtNs, System.nanoTime());
    }

    void take(int port, DirectBuffer frame, int offset, int length, long nowNs) {
        if (length < FrameHeaders.ETHERNET_BYTES || freeAtNs[port] - nowNs > BURST_NS) {
            return;
        }
        freeAtNs[port] = Math.max(freeAtNs[port], nowNs) + NS_PER_FRAME;
        byte[] bytes = new byte[length];
        frame.getBytes(offset, bytes);
        new Received(port, new UnsafeBuffer(bytes)).answer();
    }

    private static boolean isUnicast(Subnet address) {
        int first = (int) (address.high() >>> 56);
        return address.isIpv6()
                ? first != 0xff && (address.high() | address.low()) != 0
                : first != 0 && first != 127 && first < 224;
    }

    @SuppressWarnings("ByteBufferBackingArray") // Each message is a whole array of its own.
    private final class Received {
        private final int port;
        private final UnsafeBuffer frame;
        private final int packet;
        private final int type;
        private final HostFrames back;

        Received(int port, UnsafeBuffer frame) {
            this.port = port;
            this.frame = frame;
            int tagsEnd = FrameHeaders.afterTags(frame, 0, frame.capacity());
            packet = FrameHeaders.afterLabels(frame, 0, frame.capacity());
            type = FrameHeaders.u16(frame, tagsEnd - 2);
            List<Integer> vlans = IntStream.iterate(FrameHeaders.ETHERNET_BYTES, at -> at < tagsEnd, at -> at + 4)
                    .mapToObj(at -> FrameHeaders.u16(frame, at) & 0xfff)
                    .toList();
            List<Integer> types = IntStream.range(0, vlans.size())
                    .mapToObj(tag -> FrameHeaders.u16(frame, FrameHeaders.ETHERNET_BYTES - 2 + 4 * tag))
                    .toList();
            back = new HostFrames(
                    MacAddress.parse(loop.tables().ports().get(port).mac()), sixBytes(6), vlans, types);
        }

        void answer() {
            int length = frame.capacity() - packet;
            if (length < 28) {
                return;
            }
            if (type == FrameHeaders.ARP) {
                arp();
            } else if (u8(packet) == 0x45 && (u16(packet + 6) & 0x3fff) == 0) {
                transport(
                        u8(packet + 9),
                        address(packet + 12, 4),
                        address(packet + 16, 4),
                        packet + 20,
                        packet + u16(packet + 2));
            } else if (u8(packet) >> 4 == 6 && length >= 48) {
                transport(
                        u8(packet + 6),
                        address(packet + 8, 16),
                        address(packet + 24, 16),
                        packet + 40,
                        packet + 40 + u16(packet + 4));
            }
        }

        private void transport(int protocol, Subnet from, Subnet to, int start, int end) {
            if (protocol == (from.isIpv6() ? HostFrames.ICMP6 : HostFrames.ICMP)) {
                icmp(from, to, start, end);
            } else if (protocol == FrameHeaders.UDP
                    && start + 8 <= end
                    && end <= frame.capacity()
                    && neighbours.isOwn(to)
                    && (u8(0) & 1) == 0
                    && isUnicast(from)) {
                portUnreachable(from, to, end);
            }
        }

        /** Ends a traceroute. It quotes as much as RFC 1812 and RFC 4443 allow. */
        private void portUnreachable(Subnet from, Subnet to, int end) {
            int quoted = Math.min(end - packet, from.isIpv6() ? 1280 - 48 : 576 - 28);
            ByteBuffer message = ByteBuffer.allocate(8 + quoted)
                    .putInt(from.isIpv6() ? PORT_UNREACHABLE_6 : PORT_UNREACHABLE)
                    .putInt(0)
                    .put(frame.byteArray(), packet, quoted);
            reply(to, from, message.array());
        }

        /** The neighbour that delivered a labelled packet need not have a route to its sender. */
        private void reply(Subnet from, Subnet to, byte[] message) {
            (type == FrameHeaders.MPLS ? engine : link).send(port, back.icmp(from, to, REPLY_TTL, message));
        }

        private void arp() {
            Subnet sender = address(packet + 14, 4);
            Subnet target = address(packet + 24, 4);
            if (sixBytes(packet) == HostFrames.ARP_FOR_IPV4) {
                boolean forUs = neighbours.isOwn(port, target);
                neighbours.heard(port, back.vlans(), sender, sixBytes(packet + 8), forUs);
                if (forUs && u16(packet + 6) == HostFrames.ARP_REQUEST) {
                    link.send(port, back.arp(HostFrames.ARP_REPLY, target, sender));
                }
            }
        }

        private void icmp(Subnet from, Subnet to, int start, int end) {
            if (end < start + 8
                    || end > frame.capacity()
                    || HostFrames.icmpChecksum(frame, from.isIpv6(), start, end) != 0) {
                return;
            }
            int kind = u8(start);
            if (kind == (from.isIpv6() ? ECHO_REQUEST_6 : ECHO_REQUEST) && neighbours.isOwn(to)) {
                byte[] message = Arrays.copyOfRange(frame.byteArray(), start, end);
                ByteBuffer.wrap(message).putInt(from.isIpv6() ? (ECHO_REQUEST_6 + 1) << 24 : 0);
                reply(to, from, message);
            } else if (type == FrameHeaders.IPV6
                    && from.isIpv6()
                    && end >= start + 24
                    && u8(packet + 7) == HostFrames.ON_LINK_ONLY) {
                discovery(kind, from, address(start + 8, 16), linkAddress(start + 24, end));
            }
        }

        private void discovery(int kind, Subnet from, Subnet target, long mac) {
            if (kind == HostFrames.ADVERTISEMENT) {
                neighbours.heard(port, back.vlans(), target, mac, false);
            } else if (kind == HostFrames.SOLICITATION && neighbours.isOwn(port, target)) {
                boolean probing = from.high() == 0 && from.low() == 0;
                neighbours.heard(port, back.vlans(), from, mac, !probing);
                int flags = FROM_ROUTER_OVERRIDING | (probing ? 0 : SOLICITED);
                link.send(
                        port,
                        back.discovery(HostFrames.ADVERTISEMENT, flags, target, probing ? ALL_NODES : from, target));
            }
        }

        /** That of the message's option, or else the frame's source. */
        private long linkAddress(int options, int end) {
            for (int at = options; at + 8 <= end && u8(at + 1) > 0; at += 8 * u8(at + 1)) {
                if (u8(at) == 1 || u8(at) == 2) {
                    return sixBytes(at + 2);
                }
            }
            return back.toMac();
        }

        private Subnet address(int at, int bytes) {
            return Subnet.of(Arrays.copyOfRange(frame.byteArray(), at, at + bytes));
        }

        private long sixBytes(int at) {
            return frame.getLong(at - 2, BIG_ENDIAN) & HostFrames.BROADCAST;
        }

        private int u8(int at) {
            return FrameHeaders.u8(frame, at);
        }

        private int u16(int at) {
            return FrameHeaders.u16(frame, at);
        }
    }
}
