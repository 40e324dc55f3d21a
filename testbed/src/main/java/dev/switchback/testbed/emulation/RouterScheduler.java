package dev.switchback.testbed.emulation;

import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.packet.Verdict;
import dev.switchback.testbed.internal.meter.Probe;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Feeds one router. It merges the router's links, hosts and timer in time order, hands the frames to the engine in
 * bursts, and sends on what comes out. At one instant the timer goes first, then the ports in order.
 */
final class RouterScheduler {
    private static final int TIMER = 0;
    private static final int HOSTS = 1;
    static final int FIRST_LINE = 2;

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
    private boolean controlStopped;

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
        if (wire != null && !fabric.schedulers[wire.to].router.asleep) {
            accounts.controlSent(nowNs);
            sendControl(wire, nowNs, FrameTags.control(nowNs), frame, offset, length);
        }
    }

    /** Takes a control packet that a {@link BfdPhaseShifter} repeats, when every router has reached this time. */
    void receiveRepeated(int port, byte[] frame, long nowNs) {
        batch.add(port, nowNs, FrameTags.repeated(nowNs), new UnsafeBuffer(frame), 0, frame.length);
        forward();
        wake(nowNs + 1);
    }

    void stopControl() {
        controlStopped = true;
        schedule.set(TIMER, EventSchedule.NEVER);
    }

    private void receive(DelayLine line, long nowNs) {
        long tag = line.tag();
        int length = line.length();
        EmulatedWire wire = line.wire;
        int fate = wire.fate(nowNs, tag, line.buffer(), line.offset(), length, accounts);
        if (FrameTags.isControl(tag)) {
            if (fate == ProbeFate.NONE && !controlStopped) {
                batch.add(wire.inPort, nowNs, tag, line.buffer(), line.offset(), length);
                // It may move a signal, so the burst must end before any later frame joins it.
                wake(nowNs + 1);
            } else {
                accounts.controlEnded(tag, nowNs);
            }
        } else {
            accounts.probesInFlight--;
            if (fate == ProbeFate.NONE) {
                batch.add(wire.inPort, nowNs, tag, line.buffer(), line.offset(), length);
            } else {
                accounts.end(fate, tag, line.buffer(), line.offset() + length, nowNs);
            }
        }
        schedule.set(line.slot, line.remove(length));
    }

    private void emit(long nowNs) {
        if (router.isAlive()) {
            int offset = batch.reserve(source.port, nowNs, FrameTags.NEW_PROBE, Probe.BYTES);
            probe.write(source.flow(), source.sequence(), source.dueNs(), batch.burst.buffer(), offset);
        } else {
            accounts.unsent(source.flow(), source.sequence());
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
        for (int i = 0; i < size; i++) {
            long nowNs = batch.timesNs[i];
            long tag = batch.tags[i];
            int port = burst.outPort(i);
            if (FrameTags.isControl(tag)) {
                relay(i, port < 0 ? null : wiresOut[port], tag, nowNs);
            } else if (port < 0) {
                accounts.end(ProbeFate.of(burst, i), tag, burst.buffer(), burst.offset(i) + burst.length(i), nowNs);
            } else {
                sendProbe(port, tag, burst.offset(i), burst.length(i), nowNs);
            }
        }
        batch.clear();
    }

    private void sendProbe(int port, long route, int offset, int length, long nowNs) {
        DirectBuffer frames = batch.burst.buffer();
        EmulatedWire wire = wiresOut[port];
        if (wire == null) {
            if (port == source.port && LabelStacks.isEmpty(frames, offset, length)) {
                accounts.leave(node, route, frames, offset + length, nowNs);
            } else {
                accounts.end(ProbeFate.MISDELIVERED, route, frames, offset + length, nowNs);
            }
            return;
        }
        long arrivalNs = wire.admit(nowNs);
        if (arrivalNs == EmulatedWire.QUEUE_FULL) {
            accounts.end(ProbeFate.QUEUE_FULL, route, frames, offset + length, nowNs);
        } else {
            accounts.probesInFlight++;
            accounts.loops.sent(route, wire, frames, offset, length);
            fabric.launch(wire.probes, arrivalNs, FrameTags.crossed(route, wire.arc), frames, offset, length);
        }
    }

    /** Sends a control packet on by a wire; with none, it ends here. */
    private void relay(int frame, @Nullable EmulatedWire wire, long tag, long nowNs) {
        Burst burst = batch.burst;
        if (wire != null) {
            sendControl(wire, nowNs, tag, burst.buffer(), burst.offset(frame), burst.length(frame));
            return;
        }
        accounts.controlEnded(tag, nowNs);
        if (burst.verdict(frame) == Verdict.PUNTED) {
            router.offer(burst, frame);
        }
    }

    private void sendControl(EmulatedWire wire, long nowNs, long tag, DirectBuffer frame, int offset, int length) {
        wire.controlBytes += length;
        fabric.launch(wire.control, nowNs + wire.delayNs, tag, frame, offset, length);
    }
}
