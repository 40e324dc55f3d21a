package dev.switchback.testbed.emulation;

import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.packet.Verdict;
import dev.switchback.testbed.internal.meter.Probe;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Feeds one router. It merges the router's links, hosts and timer in time order, hands the frames to the engine in
 * bursts, and sends on what comes out. At one instant the timer goes first, then the ports in order.
 */
final class RouterScheduler {
    private static final int TIMER = 0;
    private static final int HOSTS = 1;
    static final int FIRST_LINE = 2;

    private static final int ETHER_TYPE = 12;
    private static final long HASH_MULTIPLIER = 0x9E3779B97F4A7C15L;

    final int node;
    final EmulatedRouter router;
    final ProbeSource source;

    private final EmulatedNetwork fabric;
    private final PacketAccounts accounts;
    private final TimedBurst batch;
    private final Probe probe;
    private final EventSchedule schedule;
    private final DelayLine[] lines;
    private final @Nullable EmulatedWire[] wiresOut;
    private long stopNs = Long.MAX_VALUE;
    private long digest;

    /** {@code lines} are in the order of their slots, and {@code wiresOut} in that of the ports. */
    RouterScheduler(
            int node,
            EmulatedNetwork fabric,
            EmulatedRouter router,
            ProbeSource source,
            DelayLine[] lines,
            @Nullable EmulatedWire[] wiresOut) {
        this.node = node;
        this.fabric = fabric;
        this.router = router;
        this.source = source;
        this.lines = lines;
        this.wiresOut = wiresOut;
        accounts = fabric.accounts;
        batch = fabric.batch;
        probe = fabric.probe;
        schedule = new EventSchedule(FIRST_LINE + lines.length);
    }

    long nextNs() {
        return schedule.firstNs();
    }

    /** A hash of every frame that has reached this router, with its time and what became of it. */
    long digest() {
        return digest;
    }

    /** Has the control loop polled at this time, unless that is due sooner. */
    void wake(long timeNs) {
        schedule.bringForward(TIMER, timeNs);
    }

    void expect(DelayLine line, long arrivalNs) {
        schedule.set(line.slot, arrivalNs);
    }

    /** Lets the hosts send until this time after the start of the traffic. */
    void sendUntil(long untilNs) {
        stopNs = untilNs;
        scheduleHosts();
    }

    /** Handles all that happens before a time, by which no further frame may become due. */
    void advance(long untilNs) {
        for (long nowNs = schedule.firstNs(); nowNs < untilNs; nowNs = schedule.firstNs()) {
            int slot = schedule.firstSlot();
            if (slot >= FIRST_LINE) {
                receive(lines[slot - FIRST_LINE], nowNs);
            } else if (slot == HOSTS) {
                emit(nowNs);
            } else {
                forward();
                schedule.set(TIMER, router.poll(nowNs));
            }
            if (batch.size >= router.burstLimit) {
                forward();
            }
        }
        forward();
    }

    /** Sends a frame that the control loop made. */
    void transmit(int port, long nowNs, DirectBuffer frame, int offset, int length) {
        EmulatedWire wire = wiresOut[port];
        if (wire != null) {
            accounts.controlSent(nowNs);
            sendControl(wire, nowNs, FrameTags.control(nowNs), frame, offset, length);
        }
    }

    private void receive(DelayLine line, long nowNs) {
        long tag = line.tag();
        int length = line.length();
        int fate = line.wire.fate(nowNs);
        if (fate == ProbeFate.NONE) {
            batch.add(line.wire.inPort, nowNs, tag, line.buffer(), line.offset(), length);
        } else {
            lose(line, fate, nowNs);
        }
        if (FrameTags.isControl(tag)) {
            // It may move a signal, so the burst must end before any later frame joins it.
            wake(nowNs + 1);
        } else {
            accounts.probesInFlight--;
        }
        schedule.set(line.slot, line.remove(length));
    }

    private void lose(DelayLine line, int fate, long nowNs) {
        int end = line.offset() + line.length();
        if (FrameTags.isControl(line.tag())) {
            accounts.controlEnded(line.tag(), nowNs);
        } else {
            accounts.end(fate, node, line.tag(), line.buffer(), end, nowNs);
        }
        record(nowNs, -1 - fate, line.buffer(), line.offset(), end);
    }

    private void emit(long nowNs) {
        int marks = accounts.snapshotLog.marks(source.previousNs(), source.dueNs());
        if (router.isAlive()) {
            int offset = batch.reserve(source.port, nowNs, marks, Probe.BYTES);
            probe.write(source.flow(), source.sequence(), source.dueNs(), batch.burst.buffer(), offset);
        } else {
            accounts.unsent(marks, source.flow(), node);
            digest += (nowNs ^ source.flow()) * HASH_MULTIPLIER;
        }
        source.advance();
        scheduleHosts();
    }

    private void scheduleHosts() {
        schedule.set(HOSTS, source.dueNs() < stopNs ? accounts.originNs + source.dueNs() : EventSchedule.NEVER);
    }

    private void forward() {
        int size = batch.size;
        if (size == 0) {
            return;
        }
        Burst burst = batch.burst;
        router.forward(burst, batch.timesNs[size - 1]);
        accounts.enginePasses += size;
        DirectBuffer frames = burst.buffer();
        for (int i = 0; i < size; i++) {
            long nowNs = batch.timesNs[i];
            long tag = batch.tags[i];
            int offset = burst.offset(i);
            int end = offset + burst.length(i);
            int port = burst.outPort(i);
            int outcome;
            if (port < 0) {
                outcome = stop(i, tag, end, nowNs);
            } else if (FrameTags.isControl(tag)) {
                outcome = relay(port, tag, offset, end, nowNs);
            } else {
                outcome = sendProbe(port, tag, offset, end, nowNs);
            }
            record(nowNs, outcome, frames, offset, end);
        }
        batch.clear();
    }

    /** Like {@link #relay} and {@link #stop}, it returns the port that the frame left by, or -1 less its fate. */
    private int sendProbe(int port, long tag, int offset, int end, long nowNs) {
        DirectBuffer frames = batch.burst.buffer();
        EmulatedWire wire = wiresOut[port];
        if (wire == null) {
            return port == source.port && !SnapshotLog.isLabelled(frames, offset, end)
                    ? -1 - accounts.leave(node, tag, frames, end, nowNs)
                    : -1 - accounts.end(ProbeFate.MISDELIVERED, node, tag, frames, end, nowNs);
        }
        long arrivalNs = wire.admit(nowNs);
        if (arrivalNs == EmulatedWire.QUEUE_FULL) {
            return -1 - accounts.end(ProbeFate.QUEUE_FULL, node, tag, frames, end, nowNs);
        }
        if (FrameTags.marks(tag) != 0) {
            accounts.snapshotLog.crossed(
                    FrameTags.marks(tag), wire.arc, frames, offset, end, nowNs - accounts.originNs);
        }
        accounts.probesInFlight++;
        fabric.launch(wire.probes, arrivalNs, FrameTags.crossed(tag, wire.arc), frames, offset, end - offset);
        return port;
    }

    private int relay(int port, long tag, int offset, int end, long nowNs) {
        EmulatedWire wire = wiresOut[port];
        if (wire == null) {
            accounts.controlEnded(tag, nowNs);
        } else {
            sendControl(wire, nowNs, tag, batch.burst.buffer(), offset, end - offset);
        }
        return port;
    }

    private int stop(int i, long tag, int end, long nowNs) {
        Burst burst = batch.burst;
        boolean punted = burst.verdict(i) == Verdict.PUNTED;
        int fate = punted ? ProbeFate.PUNTED : ProbeFate.of(burst.dropReason(i));
        if (!FrameTags.isControl(tag)) {
            return -1 - accounts.end(fate, node, tag, burst.buffer(), end, nowNs);
        }
        accounts.controlEnded(tag, nowNs);
        if (punted) {
            router.offer(burst, i);
        }
        return -1 - fate;
    }

    private void sendControl(EmulatedWire wire, long nowNs, long tag, DirectBuffer frame, int offset, int length) {
        wire.controlBytes += length;
        fabric.launch(wire.control, nowNs + wire.delayNs, tag, frame, offset, length);
    }

    /** Events are summed, since a frame that a link loses is counted ahead of the burst that came before it. */
    private void record(long nowNs, int outcome, DirectBuffer frame, int offset, int end) {
        long hash = (nowNs << 20 ^ outcome ^ (long) (end - offset) << 10) * HASH_MULTIPLIER;
        hash = (Long.rotateLeft(hash, 29) ^ frame.getLong(offset + ETHER_TYPE)) * HASH_MULTIPLIER;
        hash = (Long.rotateLeft(hash, 29) ^ frame.getLong(end - 20)) * HASH_MULTIPLIER;
        digest += hash ^ hash >>> 32;
    }
}
