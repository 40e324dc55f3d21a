package dev.switchback.testbed.emulation;

import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.packet.Verdict;
import dev.switchback.testbed.internal.meter.Probe;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * One router's place in the network: it merges its links, its hosts and its timer in the order of time, hands the frames
 * to the engine in bursts, and sends on what comes out. At one instant the timer goes first, then the ports in order.
 */
final class Station {
    private static final int TIMER = 0;
    private static final int HOSTS = 1;
    static final int FIRST_LANE = 2;

    private static final int ETHER_TYPE = 12;
    private static final long ODD = 0x9E3779B97F4A7C15L;

    final int node;
    final Box box;
    final Source source;

    private final Fabric fabric;
    private final Ledger ledger;
    private final Batch batch;
    private final Probe probe;
    private final Agenda agenda;
    private final Lane[] lanes;
    private final @Nullable Wire[] wiresOut;
    private long stopNs = Long.MAX_VALUE;
    private long digest;

    /** {@code lanes} are in the order of their slots, and {@code wiresOut} in that of the ports. */
    Station(int node, Fabric fabric, Box box, Source source, Lane[] lanes, @Nullable Wire[] wiresOut) {
        this.node = node;
        this.fabric = fabric;
        this.box = box;
        this.source = source;
        this.lanes = lanes;
        this.wiresOut = wiresOut;
        ledger = fabric.ledger;
        batch = fabric.batch;
        probe = fabric.probe;
        agenda = new Agenda(FIRST_LANE + lanes.length);
    }

    long nextNs() {
        return agenda.firstNs();
    }

    /** A hash of every frame that has reached this router, with its time and what became of it. */
    long digest() {
        return digest;
    }

    /** Has the control loop polled at this time, unless that is due sooner. */
    void wake(long timeNs) {
        agenda.hasten(TIMER, timeNs);
    }

    void expect(Lane lane, long arrivalNs) {
        agenda.set(lane.slot, arrivalNs);
    }

    /** Lets the hosts send until this time after the start of the traffic. */
    void sendUntil(long untilNs) {
        stopNs = untilNs;
        scheduleHosts();
    }

    /** Handles all that happens before a time, by which no further frame may become due. */
    void advance(long untilNs) {
        for (long nowNs = agenda.firstNs(); nowNs < untilNs; nowNs = agenda.firstNs()) {
            int slot = agenda.firstSlot();
            if (slot >= FIRST_LANE) {
                receive(lanes[slot - FIRST_LANE], nowNs);
            } else if (slot == HOSTS) {
                emit(nowNs);
            } else {
                forward();
                agenda.set(TIMER, box.poll(nowNs));
            }
            if (batch.size >= box.burstLimit) {
                forward();
            }
        }
        forward();
    }

    /** Sends a frame that the control loop made. */
    void transmit(int port, long nowNs, DirectBuffer frame, int offset, int length) {
        Wire wire = wiresOut[port];
        if (wire != null) {
            ledger.controlSent(nowNs);
            sendControl(wire, nowNs, Tags.control(nowNs), frame, offset, length);
        }
    }

    private void receive(Lane lane, long nowNs) {
        long tag = lane.tag();
        int length = lane.length();
        int fate = lane.wire.fate(nowNs);
        if (fate == Fate.NONE) {
            batch.add(lane.wire.inPort, nowNs, tag, lane.buffer(), lane.offset(), length);
        } else {
            lose(lane, fate, nowNs);
        }
        if (Tags.isControl(tag)) {
            // It may move a signal, so the burst must end before any later frame joins it.
            wake(nowNs + 1);
        } else {
            ledger.probesInFlight--;
        }
        agenda.set(lane.slot, lane.remove(length));
    }

    private void lose(Lane lane, int fate, long nowNs) {
        int end = lane.offset() + lane.length();
        if (Tags.isControl(lane.tag())) {
            ledger.controlEnded(lane.tag(), nowNs);
        } else {
            ledger.end(fate, node, lane.tag(), lane.buffer(), end, nowNs);
        }
        record(nowNs, -1 - fate, lane.buffer(), lane.offset(), end);
    }

    private void emit(long nowNs) {
        int marks = ledger.census.marks(source.previousNs(), source.dueNs());
        if (box.isAlive()) {
            int offset = batch.reserve(source.port, nowNs, marks, Probe.BYTES);
            probe.write(source.flow(), source.sequence(), source.dueNs(), batch.burst.buffer(), offset);
        } else {
            ledger.unsent(marks, source.flow(), node);
            digest += (nowNs ^ source.flow()) * ODD;
        }
        source.advance();
        scheduleHosts();
    }

    private void scheduleHosts() {
        agenda.set(HOSTS, source.dueNs() < stopNs ? ledger.originNs + source.dueNs() : Agenda.NEVER);
    }

    private void forward() {
        int size = batch.size;
        if (size == 0) {
            return;
        }
        Burst burst = batch.burst;
        box.forward(burst, batch.timesNs[size - 1]);
        ledger.enginePasses += size;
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
            } else if (Tags.isControl(tag)) {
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
        Wire wire = wiresOut[port];
        if (wire == null) {
            return port == source.port && !Census.isLabelled(frames, offset, end)
                    ? -1 - ledger.leave(node, tag, frames, end, nowNs)
                    : -1 - ledger.end(Fate.MISDELIVERED, node, tag, frames, end, nowNs);
        }
        long arrivalNs = wire.admit(nowNs);
        if (arrivalNs == Wire.QUEUE_FULL) {
            return -1 - ledger.end(Fate.QUEUE_FULL, node, tag, frames, end, nowNs);
        }
        if (Tags.marks(tag) != 0) {
            ledger.census.crossed(Tags.marks(tag), wire.arc, frames, offset, end, nowNs - ledger.originNs);
        }
        ledger.probesInFlight++;
        fabric.launch(wire.probes, arrivalNs, Tags.crossed(tag, wire.arc), frames, offset, end - offset);
        return port;
    }

    private int relay(int port, long tag, int offset, int end, long nowNs) {
        Wire wire = wiresOut[port];
        if (wire == null) {
            ledger.controlEnded(tag, nowNs);
        } else {
            sendControl(wire, nowNs, tag, batch.burst.buffer(), offset, end - offset);
        }
        return port;
    }

    private int stop(int i, long tag, int end, long nowNs) {
        Burst burst = batch.burst;
        boolean punted = burst.verdict(i) == Verdict.PUNTED;
        int fate = punted ? Fate.PUNTED : Fate.of(burst.dropReason(i));
        if (!Tags.isControl(tag)) {
            return -1 - ledger.end(fate, node, tag, burst.buffer(), end, nowNs);
        }
        ledger.controlEnded(tag, nowNs);
        if (punted) {
            box.offer(burst, i);
        }
        return -1 - fate;
    }

    private void sendControl(Wire wire, long nowNs, long tag, DirectBuffer frame, int offset, int length) {
        wire.controlBytes += length;
        fabric.launch(wire.control, nowNs + wire.delayNs, tag, frame, offset, length);
    }

    /** Events are summed, since a frame that a link loses is booked ahead of the burst that came before it. */
    private void record(long nowNs, int outcome, DirectBuffer frame, int offset, int end) {
        long hash = (nowNs << 20 ^ outcome ^ (long) (end - offset) << 10) * ODD;
        hash = (Long.rotateLeft(hash, 29) ^ frame.getLong(offset + ETHER_TYPE)) * ODD;
        hash = (Long.rotateLeft(hash, 29) ^ frame.getLong(end - 20)) * ODD;
        digest += hash ^ hash >>> 32;
    }
}
