package dev.switchback.testbed.internal.tester;

import dev.switchback.router.internal.port.FrameHeaders;
import dev.switchback.router.internal.port.Interface;
import dev.switchback.router.internal.port.Poller;
import dev.switchback.router.internal.port.Transport;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import org.agrona.CloseHelper;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * The interfaces on which a tester sends and receives its probes. It sends nothing else but ARP: requests for the device's
 * address, and replies for that of the probes. For one thread.
 *
 * <pre>
 *   0 Ethernet   14 IPv4   34 UDP to the discard port   42 this run's mark   50 the probe's number   58 zeros   64
 * </pre>
 */
@SuppressWarnings("ByteBufferBackingArray") // Each frame is a whole array of its own.
final class TesterPorts implements AutoCloseable {
    static final int FIRST_SOURCE_PORT = 49_152;

    private static final int PROBE_BYTES = 64;
    private static final int IP = 14;
    private static final int SOURCE_PORT = 34;
    private static final int MARK = 42;
    private static final int NUMBER = 50;
    private static final int DISCARD_PORT = 9;
    private static final long ARP_FOR_IPV4 = 0x0001_0800_0604L;
    private static final long BROADCAST = 0xffff_ffff_ffffL;
    private static final long UNKNOWN = -1;

    private final LiveSettings settings;

    /** The sending one, and then the receiving ones. */
    private final List<Interface> ports = new ArrayList<>();

    private final List<Transport.Sender> senders;
    private final Poller poller;
    private final long mark = new SecureRandom().nextLong();
    private final UnsafeBuffer probe = new UnsafeBuffer(new byte[PROBE_BYTES]);
    private long deviceMac = UNKNOWN;

    TesterPorts(LiveSettings settings) {
        this.settings = settings;
        try {
            ports.add(new Interface(settings.tx(), Interface.OWN_MAC));
            settings.rx().forEach(name -> ports.add(new Interface(name, Interface.PROMISCUOUS)));
        } catch (RuntimeException e) {
            CloseHelper.closeAll(ports);
            throw e;
        }
        senders = ports.stream().map(Interface::newSender).toList();
        poller = new Poller(ports.stream().map(Interface::receiver).toList(), false);
    }

    /** Finds the MAC address to send to. Returns false if ARP got no answer, and it is that of the first receiving interface. */
    boolean findDevice() {
        deviceMac = settings.deviceMac() == null ? UNKNOWN : settings.deviceMac();
        for (int tries = 0; deviceMac == UNKNOWN && tries < 5; tries++) {
            send(0, arp(0, BROADCAST, 1, settings.from(), settings.via()));
            for (long endNs = System.nanoTime() + 200_000_000; deviceMac == UNKNOWN && System.nanoTime() < endNs; ) {
                receive(endNs - System.nanoTime(), number -> {});
            }
        }
        boolean found = deviceMac != UNKNOWN;
        deviceMac = found ? deviceMac : ports.get(1).mac();
        ByteBuffer frame = ethernet(0, deviceMac, FrameHeaders.IPV4)
                .putInt(0x45 << 24 | (PROBE_BYTES - IP))
                .putInt(0x4000)
                .putInt(64 << 24 | FrameHeaders.UDP << 16)
                .putInt(settings.from())
                .putInt(settings.to())
                .putInt(DISCARD_PORT)
                .putInt((PROBE_BYTES - SOURCE_PORT) << 16)
                .putLong(mark);
        probe.putBytes(0, frame.array());
        probe.putShort(IP + 10, FrameHeaders.checksum(probe, IP, SOURCE_PORT, 0), ByteOrder.BIG_ENDIAN);
        return found;
    }

    /** Sends one probe of each flow, with consecutive numbers. */
    void sendRound(long firstNumber) {
        for (int flow = 0; flow < settings.flows(); flow++) {
            probe.putShort(SOURCE_PORT, (short) (FIRST_SOURCE_PORT + flow), ByteOrder.BIG_ENDIAN);
            probe.putLong(NUMBER, firstNumber + flow, ByteOrder.BIG_ENDIAN);
            senders.get(0).accept(probe, 0, PROBE_BYTES);
        }
        senders.get(0).flush();
    }

    /** Waits up to so long for frames, and hands over the number of each probe. */
    void receive(long timeoutNs, LongConsumer numbers) {
        poller.await(timeoutNs);
        for (int port = 0; port < ports.size(); port++) {
            int at = port;
            if (poller.ready(port)) {
                ports.get(port)
                        .receiver()
                        .receive((frame, offset, length) -> take(at, frame, offset, offset + length, numbers));
            }
        }
    }

    /** The frames that this machine would not send, or had no room to receive. */
    long ownLosses() {
        return ports.get(0).counters().getOrDefault("unsent", 0L)
                + ports.stream()
                        .skip(1)
                        .mapToLong(port -> port.counters().getOrDefault("overrun", 0L))
                        .sum();
    }

    private void take(int port, DirectBuffer frame, int start, int end, LongConsumer numbers) {
        int packet = FrameHeaders.afterLabels(frame, start, end);
        if (FrameHeaders.u16(frame, start + IP - 2) == FrameHeaders.ARP && packet + 28 <= end) {
            long mac = frame.getLong(packet + 6, ByteOrder.BIG_ENDIAN) & BROADCAST;
            int sender = frame.getInt(packet + 14, ByteOrder.BIG_ENDIAN);
            if (port == 0 && sender == settings.via() && deviceMac == UNKNOWN) {
                deviceMac = mac;
            } else if (port > 0
                    && FrameHeaders.u16(frame, packet + 6) == 1
                    && frame.getInt(packet + 24, ByteOrder.BIG_ENDIAN) == settings.to()) {
                send(port, arp(port, mac, 2, settings.to(), sender));
            }
        } else if (port > 0
                && packet + PROBE_BYTES - IP <= end
                && frame.getLong(packet + MARK - IP, ByteOrder.BIG_ENDIAN) == mark) {
            numbers.accept(frame.getLong(packet + NUMBER - IP, ByteOrder.BIG_ENDIAN));
        }
    }

    private ByteBuffer arp(int port, long toMac, int operation, int from, int to) {
        ByteBuffer frame =
                putMac(ethernet(port, toMac, FrameHeaders.ARP), ARP_FOR_IPV4).putShort((short) operation);
        return putMac(putMac(frame, ports.get(port).mac()).putInt(from), toMac == BROADCAST ? 0 : toMac)
                .putInt(to);
    }

    private ByteBuffer ethernet(int port, long toMac, int type) {
        return putMac(
                        putMac(ByteBuffer.allocate(PROBE_BYTES), toMac),
                        ports.get(port).mac())
                .putShort((short) type);
    }

    private static ByteBuffer putMac(ByteBuffer frame, long mac) {
        return frame.putShort((short) (mac >> 32)).putInt((int) mac);
    }

    private void send(int port, ByteBuffer frame) {
        senders.get(port).accept(new UnsafeBuffer(frame.array()), 0, PROBE_BYTES);
        senders.get(port).flush();
    }

    @Override
    public void close() {
        poller.close();
        CloseHelper.closeAll(ports);
    }
}
