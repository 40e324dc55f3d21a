package dev.switchback.testbed.emulation;

import dev.switchback.control.plan.Network;
import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.Explanation;
import dev.switchback.testbed.internal.meter.Probe;
import java.util.List;
import java.util.function.IntFunction;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Passes the frame of a train through a router's real engine, as that is now, and keeps what came of it. */
final class Tracer {
    /** The arc that the last frame left by, or {@link Wiring#NO_ARC}. */
    int arc;

    /** How it ended, or {@link ProbeFate#NONE} if it left by an arc. */
    int fate;

    /** Whether it took the engine's per-packet path. */
    boolean perPacket;

    long passes;

    final Wiring wiring;
    final Network network;

    private final IntFunction<EmulatedRouter> routers;
    private final Burst burst = new Burst(1);
    private final UnsafeBuffer wrapped = new UnsafeBuffer();

    Tracer(EmulationSetup setup, IntFunction<EmulatedRouter> routers) {
        this.routers = routers;
        wiring = setup.wiring;
        network = setup.plan.network();
    }

    /** {@code inArc} is {@link Wiring#NO_ARC} for a frame from the router's own hosts. */
    void pass(int node, int inArc, int target, byte[] frame) {
        wrapped.wrap(frame);
        pass(node, inArc, target, wrapped, 0, frame.length);
    }

    void pass(int node, int inArc, int target, DirectBuffer frame, int offset, int length) {
        EmulatedRouter router = routers.apply(node);
        arc = Wiring.NO_ARC;
        perPacket = false;
        if (!router.isAlive()) {
            fate = ProbeFate.NODE_DOWN;
            return;
        }
        int inPort = inArc == Wiring.NO_ARC ? wiring.hostPort(node) : wiring.inPort(inArc);
        forward(router, inPort, frame, offset, length);
        int port = burst.outPort(0);
        if (port < 0) {
            fate = ProbeFate.of(burst, 0);
            return;
        }
        arc = wiring.arcOut(node, port);
        if (arc != Wiring.NO_ARC) {
            fate = ProbeFate.NONE;
        } else if (node == target
                && port == wiring.hostPort(node)
                && LabelStacks.isEmpty(buffer(), offset(), length())) {
            fate = ProbeFate.DELIVERED;
        } else {
            fate = ProbeFate.MISDELIVERED;
        }
    }

    /** The groups that choose a leg for a frame at a router. It leaves no outcome. */
    List<Explanation.Choice> choices(int node, int inArc, DirectBuffer frame, int offset, int length) {
        EmulatedRouter router = routers.apply(node);
        if (!router.isAlive()) {
            return List.of();
        }
        burst.explain(true);
        forward(router, inArc == Wiring.NO_ARC ? wiring.hostPort(node) : wiring.inPort(inArc), frame, offset, length);
        List<Explanation.Choice> choices = burst.explanation(0).choices();
        burst.explain(false);
        return choices;
    }

    /** The last frame as it left, until the next pass. */
    DirectBuffer buffer() {
        return burst.buffer();
    }

    int offset() {
        return burst.offset(0);
    }

    int length() {
        return burst.length(0);
    }

    byte[] output() {
        return burst.toBytes(0);
    }

    boolean outputIs(byte[] frame) {
        wrapped.wrap(frame);
        return outputIs(wrapped, 0, frame.length);
    }

    /** Compares the headers. What follows them is the same at every hop. */
    boolean outputIs(DirectBuffer frame, int offset, int length) {
        DirectBuffer output = buffer();
        int from = offset();
        boolean same = length == length();
        for (int at = 0; same && at < length - Probe.PAYLOAD_BYTES; at += Long.BYTES) {
            same = output.getLong(from + at) == frame.getLong(offset + at);
        }
        return same;
    }

    private void forward(EmulatedRouter router, int inPort, DirectBuffer frame, int offset, int length) {
        burst.clear();
        burst.add(inPort, frame, offset, length);
        perPacket = router.forwardTrain(burst);
        passes++;
    }
}
