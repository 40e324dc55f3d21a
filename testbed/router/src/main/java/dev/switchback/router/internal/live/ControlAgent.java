package dev.switchback.router.internal.live;

import dev.switchback.control.ControlHost;
import dev.switchback.control.ControlLoop;
import dev.switchback.control.ControlSettings;
import dev.switchback.control.SignalEvent;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.router.internal.port.Interface;
import dev.switchback.router.internal.port.PacketSocket;
import dev.switchback.router.internal.port.Poller;
import dev.switchback.router.internal.port.Transport;
import dev.switchback.router.internal.port.Waiter;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.Agent;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * The thread of the control loop. It reads the ports' urgent queues itself, and does so before it looks at its timers:
 * after a stall, BFD packets that arrived in time then count as in time.
 */
final class ControlAgent implements Agent, ControlHost {
    private static final long MAX_SLEEP_NS = 50_000_000;

    final ControlLoop loop;
    final NeighbourResolver neighbours;
    final Waiter waiter;
    private final OpenPorts ports;
    private final int[] interfaces;
    private final Transport.Sender[] senders;
    private final RouterObserver observer;
    private final HostStack host;
    private final FrameForwarder forwarder;
    private final boolean[] lit;
    private final BitSet shut = new BitSet();

    /** Uses the engine's worker 0. */
    ControlAgent(
            RouterTables tables,
            ControlSettings settings,
            OpenPorts ports,
            RouterObserver observer,
            NeighbourResolver.Listener listener) {
        this.ports = ports;
        this.observer = observer;
        loop = new ControlLoop(tables, settings, this, System.nanoTime());
        interfaces = ports.ofKind(Interface.class);
        senders = IntStream.range(0, ports.size())
                .mapToObj(port -> ports.get(port) instanceof Interface real
                        ? real.newUrgentSender()
                        : ports.get(port).newSender())
                .toArray(Transport.Sender[]::new);
        waiter = interfaces.length == 0
                ? Waiter.of(List.of())
                : new Poller(Arrays.stream(interfaces).mapToObj(this::urgent).toList(), true);
        forwarder = new FrameForwarder(loop, 0, senders, ports.longestFrame(), observer, () -> {});
        neighbours = new NeighbourResolver(loop, this::send, listener);
        host = new HostStack(loop, neighbours, this::send, this::route);
        lit = new boolean[ports.size()];
        Arrays.fill(lit, true);
    }

    @Override
    public void onStart() {
        if (interfaces.length > 0) {
            Poller.preferThisThread();
        }
    }

    @Override
    public int doWork() {
        long beforeNs = System.nanoTime();
        waiter.await(Math.min(loop.nextDeadlineNs(), beforeNs + MAX_SLEEP_NS) - beforeNs);
        long nowNs = System.nanoTime();
        if (loop.nextDeadlineNs() <= nowNs) {
            // The thread may have stalled since it woke, and frames that came meanwhile must be read first.
            waiter.await(0);
        }
        for (int i = 0; i < interfaces.length; i++) {
            if (waiter.ready(i)) {
                forwarder.forwardBatch(interfaces[i], urgent(interfaces[i]));
            }
        }
        if (waiter.takeLinkNews()) {
            readCarriers(nowNs);
        }
        loop.poll(nowNs);
        neighbours.poll(nowNs);
        for (Transport.Sender sender : senders) {
            sender.flush();
        }
        return 1;
    }

    /** Treats these ports as dark, whatever their interfaces say. */
    void shut(IntStream down, long nowNs) {
        shut.clear();
        down.forEach(shut::set);
        readCarriers(nowNs);
    }

    boolean isLit(int port) {
        return lit[port];
    }

    @Override
    public void transmit(int port, DirectBuffer frame, int offset, int length) {
        senders[port].accept(frame, offset, length);
    }

    @Override
    public void punted(int port, DirectBuffer frame, int offset, int length, long nowNs) {
        host.take(port, frame, offset, length, nowNs);
    }

    @Override
    public void signalChanged(String signal, SignalEvent event, long nowNs) {
        observer.signalChanged(signal, event, nowNs);
    }

    @Override
    public String roleName() {
        return "switchback-control";
    }

    private void readCarriers(long nowNs) {
        for (int port = 0; port < lit.length; port++) {
            boolean light = !shut.get(port) && ports.get(port).carrier();
            if (light != lit[port]) {
                lit[port] = light;
                loop.setCarrier(port, light, nowNs);
            }
        }
    }

    private void send(int port, byte[] frame) {
        senders[port].accept(new UnsafeBuffer(frame), 0, frame.length);
    }

    private void route(int port, byte[] frame) {
        loop.submit(nowNs -> forwarder.forwardBatch(port, sink -> {
            sink.accept(new UnsafeBuffer(frame), 0, frame.length);
            return 1;
        }));
    }

    private PacketSocket urgent(int port) {
        return ((Interface) ports.get(port)).urgentReceiver();
    }
}
