package dev.switchback.router.internal.port;

import static java.nio.ByteOrder.BIG_ENDIAN;

import dev.switchback.control.plan.InputException;
import java.nio.ByteBuffer;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** One AF_PACKET socket, read and written in batches. */
@SuppressWarnings("ByteBufferBackingArray") // Each C structure is a whole array of its own.
public final class PacketSocket implements Transport.Receiver, AutoCloseable {
    private static final int AF_PACKET = 17;
    private static final short ETH_P_ALL = 3;
    private static final int SOL_PACKET = 263;
    private static final int ADD_MEMBERSHIP = 1;
    private static final int STATISTICS = 6;
    private static final int AUXDATA = 8;
    private static final int VNET_HEADER = 15;
    private static final int IGNORE_OUTGOING = 23;
    private static final short PROMISCUOUS = 1;
    private static final short ALL_MULTICAST = 2;
    private static final short UNICAST = 3;
    private static final int SO_SNDBUF = 7;
    private static final int SO_RCVBUF = 8;
    private static final int SO_SNDBUFFORCE = 32;
    private static final int SO_RCVBUFFORCE = 33;
    private static final int QUEUE_BYTES = 2 << 20;
    private static final int VLAN_VALID = 1 << 4;

    final int fd;
    private final PortCounters counters;
    private final MessageBatch in;

    PacketSocket(int interfaceIndex, long mac, boolean urgent, int frameBytes, PortCounters counters) {
        this.counters = counters;
        in = new MessageBatch(frameBytes, true);
        fd = open();
        try {
            new SocketFilter(mac, urgent, 0).attachTo(fd);
            Libc.check(Libc.setOption(fd, SOL_PACKET, AUXDATA, 1), "ask for VLAN tags");
            Libc.check(Libc.setOption(fd, SOL_PACKET, IGNORE_OUTGOING, 1), "ignore sent frames (Linux 4.20)");
            enlarge(SO_RCVBUFFORCE, SO_RCVBUF);
            enlarge(SO_SNDBUFFORCE, SO_SNDBUF);
            Libc.check(Libc.setOption(fd, SOL_PACKET, VNET_HEADER, 1), "ask where checksums belong");
            bind(interfaceIndex, mac);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** Takes an interface, in place of any earlier one. */
    void bind(int interfaceIndex, long mac) {
        join(interfaceIndex, mac == Interface.PROMISCUOUS ? PROMISCUOUS : UNICAST, mac);
        join(interfaceIndex, ALL_MULTICAST, mac);
        ByteBuffer address = Libc.struct(20).putShort(0, (short) AF_PACKET).putInt(4, interfaceIndex);
        Libc.check(
                Libc.bind(fd, address.order(BIG_ENDIAN).putShort(2, ETH_P_ALL).array(), 20), "bind");
    }

    /** A socket that receives nothing until it is bound. */
    static int open() {
        int fd = Libc.socket(AF_PACKET, Libc.SOCK_RAW | Libc.NONBLOCK_CLOEXEC, 0);
        if (fd < 0 && (Libc.errno() == Libc.EPERM || Libc.errno() == Libc.EACCES)) {
            throw new InputException(
                    "opening a network interface needs the CAP_NET_RAW privilege",
                    "Run as root, or inside 'unshare -rn', or use UDP ports (--udp), which need none");
        }
        return Libc.check(fd, "open a packet socket");
    }

    @Override
    public int receive(FrameSink sink) {
        int count = Libc.recvmmsg(fd, in.address(0), Transport.BATCH, 0, 0);
        if (count <= 0) {
            return 0;
        }
        counters.received.addAndGet(count);
        for (int i = 0; i < count; i++) {
            if (in.truncated(i) || in.receivedLength(i) < FrameHeaders.ETHERNET_BYTES) {
                counters.refused.incrementAndGet();
            } else {
                deliver(i, sink);
            }
        }
        return count;
    }

    Transport.Sender newSender() {
        return new Batch();
    }

    /** Adds the kernel's count of lost frames, which reading resets. */
    void collectOverruns() {
        ByteBuffer statistics = Libc.struct(8);
        if (Libc.getsockopt(fd, SOL_PACKET, STATISTICS, statistics.array(), new int[] {8}) == 0) {
            counters.overrun.addAndGet(Integer.toUnsignedLong(statistics.getInt(4)));
        }
    }

    private void deliver(int i, FrameSink sink) {
        UnsafeBuffer memory = in.memory;
        int start = in.frame(i);
        int end = start + in.receivedLength(i);
        if (in.needsChecksum(i)) {
            FrameHeaders.finishChecksum(memory, start + in.checksumStart(i), in.checksumOffset(i), end);
        }
        if ((in.status(i) & VLAN_VALID) != 0) {
            start -= 4;
            memory.putLong(start, memory.getLong(start + 4));
            memory.putInt(start + 8, memory.getInt(start + 12));
            memory.putShort(start + 12, in.vlanType(i), BIG_ENDIAN);
            memory.putShort(start + 14, in.vlanTag(i), BIG_ENDIAN);
        }
        sink.accept(memory, start, end - start);
    }

    private void enlarge(int privileged, int ordinary) {
        if (Libc.setOption(fd, Libc.SOL_SOCKET, privileged, QUEUE_BYTES) < 0) {
            Libc.setOption(fd, Libc.SOL_SOCKET, ordinary, QUEUE_BYTES);
        }
    }

    private void join(int interfaceIndex, short kind, long mac) {
        ByteBuffer request =
                Libc.struct(16).putInt(interfaceIndex).putShort(kind).putShort((short) 6);
        request.order(BIG_ENDIAN).putLong(mac << 16);
        Libc.check(Libc.setsockopt(fd, SOL_PACKET, ADD_MEMBERSHIP, request.array(), 16), "listen to a MAC address");
    }

    @Override
    public void close() {
        Libc.close(fd);
    }

    private final class Batch implements Transport.Sender {
        private final MessageBatch out = new MessageBatch(in.frameBytes, false);
        private int count;

        @Override
        public void accept(DirectBuffer frame, int offset, int length) {
            if (length > out.frameBytes) {
                counters.unsent.incrementAndGet();
                return;
            }
            out.memory.putBytes(out.frame(count), frame, offset, length);
            out.setLength(count++, length);
            if (count == Transport.BATCH) {
                flush();
            }
        }

        @Override
        public void flush() {
            int next = 0;
            while (next < count) {
                int sent = Libc.sendmmsg(fd, out.address(next), count - next, 0);
                // The call stops at a frame that fails; those behind it may still go.
                (sent > 0 ? counters.sent : counters.unsent).addAndGet(Math.max(1, sent));
                next += Math.max(1, sent);
            }
            count = 0;
        }
    }
}
