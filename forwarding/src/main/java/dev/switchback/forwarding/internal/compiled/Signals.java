package dev.switchback.forwarding.internal.compiled;

import dev.switchback.forwarding.internal.memory.Raw;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicLong;
import org.agrona.BufferUtil;

/**
 * One byte for each signal: 0 while it is up, and 1 while it is down. Any thread may set one. The garbage collector
 * frees the bytes, so that a store which races with the router's closing needs no lock.
 */
@SuppressWarnings("ReachabilityFenceUsage") // What precedes each fence cannot throw while it touches raw memory.
public final class Signals {
    public static final int ALWAYS_UP = -1;

    /** For a record that the first, quick look at its signals must never pass. */
    static final int ALWAYS_DOWN = -2;

    private final ByteBuffer bytes;
    private final long base;
    private final AtomicLong storesBegun = new AtomicLong();
    private final AtomicLong storesEnded = new AtomicLong();

    public Signals(int count) {
        bytes = Raw.collectable(count - ALWAYS_DOWN);
        base = BufferUtil.address(bytes) - ALWAYS_DOWN;
        Raw.put8(base + ALWAYS_DOWN, 1);
    }

    long address(int signal) {
        return base + signal;
    }

    public int sizeBytes() {
        return bytes.capacity();
    }

    public boolean isUp(int signal) {
        boolean up = Raw.u8Acquire(base + signal) == 0;
        Reference.reachabilityFence(this);
        return up;
    }

    /** The one store of a failover. */
    public void set(int signal, boolean up) {
        storesBegun.incrementAndGet();
        Raw.put8Volatile(base + signal, up ? 0 : 1);
        storesEnded.incrementAndGet();
        Reference.reachabilityFence(this);
    }

    /** With {@link #storesEnded}, this tells a reader how many signals may have changed while it read them. */
    public long storesBegun() {
        return storesBegun.get();
    }

    public long storesEnded() {
        return storesEnded.get();
    }
}
