package dev.switchback.forwarding.table.internal;

import java.util.concurrent.atomic.AtomicLong;
import org.agrona.UnsafeApi;

/** One byte of liveness for each signal, 0 while it is up. Signal -1 is always up. */
public final class Signals {
    private final long base;
    private final AtomicLong changes = new AtomicLong();

    public Signals(Memory memory, int count) {
        base = memory.allocateZeroed(count + 1L) + 1;
    }

    long address(int signal) {
        return base + signal;
    }

    public boolean isUp(int signal) {
        return UnsafeApi.getByteAcquire(null, base + signal) == 0;
    }

    /** As {@link #isUp}, but ordered only against the start of the burst. */
    public boolean isUpPlain(int signal) {
        return UnsafeApi.getByte(base + signal) == 0;
    }

    /** The one store of a failover. For the writer only. */
    public void set(int signal, boolean up) {
        UnsafeApi.putByteRelease(null, base + signal, (byte) (up ? 0 : 1));
        changes.setRelease(changes.getPlain() + 1);
    }

    /** Counts stores after they are made: between two equal readings, at most one signal changed. */
    public long changes() {
        return changes.get();
    }
}
