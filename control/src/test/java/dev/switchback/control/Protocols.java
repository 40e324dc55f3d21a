package dev.switchback.control;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.control.base.internal.DatagramSender;
import dev.switchback.control.base.internal.LoopCounters;
import dev.switchback.control.base.internal.LoopServices;
import dev.switchback.control.base.internal.Timers;
import dev.switchback.control.base.internal.Udp;
import dev.switchback.control.base.internal.UdpFlow;
import dev.switchback.control.bfd.BfdTimers;
import dev.switchback.control.bfd.internal.BfdSessions;
import dev.switchback.control.notice.internal.Flooding;
import dev.switchback.forwarding.Port;
import dev.switchback.forwarding.Router;
import dev.switchback.forwarding.RouterConfig;
import dev.switchback.forwarding.packet.IpAddress;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * A session that is Up and a neighbour for notices, with no loop around them. Jazzer's check of {@code Unsafe} throws on
 * JCTools' queues, so a whole loop cannot be a fuzz target.
 */
final class Protocols implements AutoCloseable {
    private static final long STEP_NS = 150 * Lab.MS;

    private final Router engine = new Router(
            RouterConfig.builder().labels(16).prefixes(1).nextHops(1).signals(1).build());
    private final LoopCounters counters = new LoopCounters();
    private final Timers timers = new Timers();
    private final BfdSessions sessions;
    private final Flooding flooding;
    private long nowNs;

    Protocols() {
        IpAddress peer = IpAddress.parse("192.0.2.2");
        engine.setPort(1, Port.of(2, 1500));
        UdpFlow flow = new UdpFlow(
                engine.addNextHop(1, 4, Router.NO_SIGNAL),
                new int[0],
                new UdpFlow.Header(IpAddress.parse("192.0.2.1"), peer, 255, 49_152, 3784));
        DatagramSender outbox = new DatagramSender((port, frame, length) -> true, counters);
        LoopServices services = new LoopServices(timers, outbox, counters, new SplittableRandom(1));
        sessions = new BfdSessions(services, 0, true);
        sessions.add(flow, 0, peer.toBytes(), BfdTimers.of(100 * Lab.MS, 3), 1 << 30, 0)
                .beginUp(77, 0);
        flooding = new Flooding(services, 0, (link, up, timeNs) -> {});
        flooding.configure(Frames.address("172.16.0.1"), 2, Set.of(0), 0);
        flooding.setLive(flooding.add(flow, peer.toBytes(), () -> null), true, 0);
    }

    /** Each buffer is of exactly its content's size, and so throws at any read past it. */
    void receive(byte[] frame) {
        FrameKind kind = Frames.kind(frame);
        if (kind != FrameKind.OTHER) {
            int ip = Udp.findIp(new UnsafeBuffer(frame), 0, frame.length);
            UnsafeBuffer datagram = new UnsafeBuffer(Arrays.copyOfRange(frame, ip, frame.length));
            int length = Udp.payloadLength(datagram, 0, datagram.capacity());
            if (length != Udp.ABSENT && kind == FrameKind.BFD) {
                sessions.receive(1, 0, datagram, length, nowNs);
            } else if (length != Udp.ABSENT) {
                flooding.receive(1, datagram, length, nowNs);
            }
        }
        nowNs += STEP_NS;
        assertThat(timers.run(nowNs, 100)).as("timers that come to rest").isLessThan(100);
    }

    /** How many BFD packets were counted as taken or discarded. */
    long bfdOutcomes() {
        return counters.snapshot().entrySet().stream()
                .filter(counter ->
                        counter.getKey().startsWith("bfd_") && !counter.getKey().equals("bfd_sent"))
                .mapToLong(Map.Entry::getValue)
                .sum();
    }

    @Override
    public void close() {
        engine.close();
    }
}
