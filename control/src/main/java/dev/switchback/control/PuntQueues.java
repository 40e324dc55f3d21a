package dev.switchback.control;

import dev.switchback.control.base.internal.LoopCounter;
import dev.switchback.control.base.internal.LoopCounters;
import dev.switchback.control.base.internal.Udp;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.Signal;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;
import org.jctools.queues.atomic.MpmcAtomicArrayQueue;
import org.jctools.queues.atomic.MpscAtomicArrayQueue;
import org.jctools.queues.atomic.MpscGrowableAtomicArrayQueue;
import org.jspecify.annotations.Nullable;

/**
 * Carries punted frames from any number of workers to the loop. BFD and notices have a queue to themselves, in which
 * each port has a quota, and those that cannot be a peer's never enter it: no flood elsewhere can crowd them out.
 * The loop never waits for a worker that was descheduled in the middle of an offer. Buffers are made when first needed and then reused.
 */
final class PuntQueues {
    private static final int HOST_CAPACITY = 256;
    private static final int HOST_FRAMES_PER_STEP = 64;
    private static final int CONTROL_CAPACITY = 1 << 20;
    private static final int QUOTA_PER_PORT = 1024;
    private static final int QUOTA_PER_SESSION = 4;
    private static final int MAX_DATAGRAM_BYTES = 2048;

    private final MpscGrowableAtomicArrayQueue<Slot> control = new MpscGrowableAtomicArrayQueue<>(64, CONTROL_CAPACITY);
    private final MpscAtomicArrayQueue<Slot> forHost = new MpscAtomicArrayQueue<>(HOST_CAPACITY);
    private final MpmcAtomicArrayQueue<Slot> spare = new MpmcAtomicArrayQueue<>(1024);
    private final LoopCounters counters;
    private final boolean manual;
    private volatile Gate[] gates = {};

    /** What one port lets in. */
    private static final class Gate {
        final AtomicInteger queued = new AtomicInteger();
        boolean singleHop;
        boolean overLsp;
        boolean notices;
        int quota;
    }

    /** What each port of one version of the tables lets in. */
    static final class Gates {
        private final Gate[] byPort;

        /** BFD over an LSP may come back by any link of the network, or by a port that such a session leaves by. */
        Gates(RouterTables tables) {
            byPort = Stream.generate(Gate::new).limit(tables.ports().size()).toArray(Gate[]::new);
            int sessions = 0;
            for (Signal signal : tables.signals()) {
                if (signal.source() instanceof Signal.LinkBfd) {
                    int port = SignalWiring.portOf(tables, signal);
                    byPort[port].singleHop = true;
                    byPort[port].notices = tables.ports().get(port).link() != RouterTables.NONE;
                } else if (signal.source() instanceof Signal.PathBfd) {
                    byPort[SignalWiring.portOf(tables, signal)].overLsp = true;
                    sessions++;
                }
            }
            for (int port = 0; port < byPort.length; port++) {
                byPort[port].overLsp |= sessions > 0 && tables.ports().get(port).link() != RouterTables.NONE;
                byPort[port].quota = QUOTA_PER_PORT + QUOTA_PER_SESSION * sessions;
            }
        }
    }

    private static final class Slot {
        final ExpandableArrayBuffer bytes = new ExpandableArrayBuffer(128);
        int port;
        long link;
        int length;
        FrameKind kind = FrameKind.OTHER;

        @Nullable
        Gate gate;
    }

    PuntQueues(LoopCounters counters, boolean manual) {
        this.counters = counters;
        this.manual = manual;
    }

    void configure(Gates next) {
        gates = next.byPort;
    }

    /** Safe from any thread. */
    boolean offer(int port, DirectBuffer frame, int offset, int length) {
        int end = offset + length;
        int ip = Udp.findIp(frame, offset, end);
        FrameKind kind = manual ? FrameKind.OTHER : FrameKind.ofPort(Udp.destinationPort(frame, ip, end));
        if (kind == FrameKind.OTHER) {
            return (forHost.size() < HOST_CAPACITY && forHost.offer(copy(port, kind, frame, offset, length)))
                    || refuse(LoopCounter.HOST_QUEUE_FULL);
        }
        Gate[] present = gates;
        boolean overLsp = kind == FrameKind.BFD && Udp.isForLoopback(frame, ip);
        if (port >= present.length || !admits(present[port], kind, overLsp)) {
            return refuse(LoopCounter.WRONG_PORT);
        }
        if (!overLsp && (Udp.ttl(frame, ip) != Udp.NEIGHBOUR_TTL || Udp.isLabelled(frame, offset, end))) {
            return refuse(LoopCounter.WRONG_TTL);
        }
        Gate gate = present[port];
        if (gate.queued.incrementAndGet() <= gate.quota) {
            Slot slot = copy(port, kind, frame, ip, Math.min(end - ip, MAX_DATAGRAM_BYTES));
            slot.gate = gate;
            slot.link = Udp.link(frame, offset, end);
            if (control.offer(slot)) {
                return true;
            }
        }
        gate.queued.decrementAndGet();
        return refuse(LoopCounter.CONTROL_QUEUE_FULL);
    }

    /** Takes all the BFD and notices that are waiting now, so that no session expires with its packet in the queue. */
    int drainControl(SignalSources sources, long nowNs) {
        int waiting = control.isEmpty() ? 0 : control.size();
        for (int taken = 0; taken < waiting; taken++) {
            Slot slot = control.relaxedPoll();
            if (slot == null) {
                return taken;
            }
            Objects.requireNonNull(slot.gate).queued.decrementAndGet();
            sources.receive(slot.port, slot.link, slot.kind, slot.bytes, slot.length, nowNs);
            spare.relaxedOffer(slot);
        }
        return waiting;
    }

    int drainToHost(Callbacks host, long nowNs) {
        for (int taken = 0; taken < HOST_FRAMES_PER_STEP; taken++) {
            Slot slot = forHost.relaxedPoll();
            if (slot == null) {
                return taken;
            }
            counters.count(LoopCounter.PUNTED_TO_HOST);
            host.punted(slot.port, slot.bytes, slot.length, nowNs);
            spare.relaxedOffer(slot);
        }
        return HOST_FRAMES_PER_STEP;
    }

    boolean isEmpty() {
        return control.isEmpty() && forHost.isEmpty();
    }

    private static boolean admits(Gate gate, FrameKind kind, boolean overLsp) {
        return kind == FrameKind.NOTICE ? gate.notices : overLsp ? gate.overLsp : gate.singleHop;
    }

    private Slot copy(int port, FrameKind kind, DirectBuffer frame, int offset, int length) {
        Slot slot = spare.relaxedPoll();
        if (slot == null) {
            slot = new Slot();
        }
        slot.port = port;
        slot.kind = kind;
        slot.length = length;
        slot.bytes.putBytes(0, frame, offset, length);
        return slot;
    }

    private boolean refuse(LoopCounter reason) {
        counters.count(reason);
        return false;
    }
}
