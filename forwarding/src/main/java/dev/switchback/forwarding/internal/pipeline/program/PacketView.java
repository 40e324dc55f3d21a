package dev.switchback.forwarding.internal.pipeline.program;

import dev.switchback.forwarding.internal.Require;
import dev.switchback.forwarding.internal.batch.PacketState;
import dev.switchback.forwarding.packet.internal.Mpls;
import dev.switchback.forwarding.packet.internal.Wire;
import dev.switchback.forwarding.program.ProgramPacket;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLongArray;

/** A program's copy of a packet, and the label operations that it has asked for. */
public final class PacketView implements ProgramPacket {
    private final int[] labels = new int[MAX_LABELS];
    private final int[] pushed = new int[MAX_LABELS];
    private final AtomicLongArray counters;
    private long nowNs;
    private int inPort;
    private int frameBytes;
    private int trafficClass;
    private int hash;
    private int depth;
    private int pushes;
    private int pops;
    private boolean dropped;

    PacketView(int counterCount) {
        counters = new AtomicLongArray(counterCount);
    }

    void read(PacketState packet, int port, int flowHash, long timeNs) {
        nowNs = timeNs;
        inPort = port;
        hash = flowHash;
        frameBytes = packet.frameBytes;
        trafficClass = packet.trafficClass();
        dropped = false;
        int count = 0;
        boolean more = packet.isLabelled();
        for (long at = packet.top; more && count < MAX_LABELS && at + Mpls.BYTES <= packet.end; at += Mpls.BYTES) {
            labels[count++] = Mpls.label(Wire.i32(at));
            more = !Mpls.isBottom(Wire.i32(at));
        }
        depth = count;
        forgetOperations();
    }

    public void forgetOperations() {
        pushes = 0;
        pops = 0;
    }

    /** How many labels are popped, before any is pushed. */
    public int pops() {
        return pops;
    }

    public int pushes() {
        return Math.min(pushes, MAX_LABELS);
    }

    /** One of the labels to push, the lowest first. */
    public int pushed(int index) {
        return pushed[index];
    }

    boolean isDropped() {
        return dropped;
    }

    /** From any thread. */
    public long counter(int index) {
        return counters.get(index);
    }

    @Override
    public long nowNs() {
        return nowNs;
    }

    @Override
    public int inPort() {
        return inPort;
    }

    @Override
    public int frameBytes() {
        return frameBytes;
    }

    @Override
    public int trafficClass() {
        return trafficClass;
    }

    @Override
    public int hash() {
        return hash;
    }

    @Override
    public int depth() {
        return depth;
    }

    @Override
    public int label(int position) {
        return labels[Objects.checkIndex(position, depth)];
    }

    @Override
    public void push(int label) {
        if (Require.range("the label", label, 0, Mpls.LABEL_SPACE - 1) == Mpls.IMPLICIT_NULL) {
            throw new IllegalArgumentException("the implicit null label, 3, never appears in a packet");
        }
        pushed[Require.range("the number of pushes", pushes + 1, 1, MAX_LABELS) - 1] = label;
        pushes++;
    }

    @Override
    public void pop() {
        if (pushes > 0) {
            pushes--;
        } else {
            pops = Require.range("the number of pops", pops + 1, 1, MAX_LABELS);
        }
    }

    @Override
    public void count(int counter) {
        counters.setRelease(counter, counters.getPlain(counter) + 1);
    }

    @Override
    public void drop(int counter) {
        count(counter);
        dropped = true;
    }
}
