package dev.switchback.forwarding;

import dev.switchback.forwarding.internal.Platform;
import dev.switchback.forwarding.internal.Require;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * One router's forwarding state. It owns no thread and reads no clock: the host calls a {@link Worker} with frames
 * and the time.
 *
 * <p>Any number of workers forward at once, without locks, while one writer changes ports, next hops, signals and
 * {@link Tables}. The writer's methods exclude each other, so calling them from several threads is safe, though one
 * then waits for another. None waits for an idle worker. After {@link #close} they throw, as do the workers.
 */
public final class Router implements AutoCloseable {
    /** The signal of a next hop that is always up. */
    public static final int NO_SIGNAL = -1;

    private final RouterState state;
    private final Rerouter rerouter;
    private final Tables tables;
    private final List<Worker> workers;

    /** Makes a router with empty tables and every signal up. Its memory is held until {@link #close}. */
    public Router(RouterConfig config) {
        Platform.requireRawMemory();
        state = new RouterState(config);
        rerouter = new Rerouter(state);
        tables = new Tables(state, rerouter);
        workers = IntStream.range(0, config.workers())
                .mapToObj(index -> new Worker(state, index))
                .toList();
    }

    /** The configuration that it was made with. */
    public RouterConfig config() {
        return state.config;
    }

    /** The labels, routes and bypasses. */
    public Tables tables() {
        return tables;
    }

    /** One of the configured workers, numbered from 0. */
    public Worker worker(int index) {
        return workers.get(Require.range("the worker", index, 0, workers.size() - 1));
    }

    /** Adds or replaces a port. Next hops that exist keep the source address and MTU that they were made with. */
    public void setPort(int number, Port port) {
        synchronized (state) {
            state.checkOpen();
            state.ports = state.ports.with(checkPort(number), Objects.requireNonNull(port, "port"));
        }
    }

    /** Adds an untagged next hop with its port's MTU. */
    public NextHop addNextHop(int port, long mac, int signal) {
        return addNextHop(port, mac, signal, 0);
    }

    /**
     * Adds a next hop.
     *
     * @param port a port that has been set
     * @param mac the neighbour's address, or {@link NextHop#UNRESOLVED}
     * @param signal the signal that says whether it is up, or {@link #NO_SIGNAL}
     * @param mtu its own MTU, or 0 for the port's
     * @param vlanIds up to two tags, the outer first
     */
    public NextHop addNextHop(int port, long mac, int signal, int mtu, int... vlanIds) {
        synchronized (state) {
            state.checkOpen();
            Port known = state.ports.get(checkPort(port));
            if (known == null) {
                throw new IllegalArgumentException("port " + port + " has not been set");
            }
            return state.hops.add(
                    port, known, mac, signal == NO_SIGNAL ? signal : state.checkSignal(signal), mtu, vlanIds);
        }
    }

    /** Changes a neighbour's address, for every leg that goes through it. */
    public void setMac(NextHop hop, long mac) {
        synchronized (state) {
            state.checkOpen();
            state.hops.setMac(hop, mac);
        }
    }

    /** Removes a next hop. Throws while an entry or a bypass still refers to it. */
    public void removeNextHop(NextHop hop) {
        synchronized (state) {
            state.checkOpen();
            state.hops.remove(hop);
        }
    }

    /** A rate limit for this router's legs. A frame longer than {@code burstBytes} never passes. */
    public RateLimit newRateLimit(double bitsPerSecond, long burstBytes) {
        if (!(bitsPerSecond >= 0) || Double.isInfinite(bitsPerSecond)) {
            throw new IllegalArgumentException(
                    "the rate is " + bitsPerSecond + ", but must be finite and not negative");
        }
        return new RateLimit(state, bitsPerSecond, Require.range("burstBytes", burstBytes, 0, Long.MAX_VALUE));
    }

    /**
     * Raises or drops a signal. One store moves all traffic off the legs that depend on it, for every burst that
     * starts afterwards. Before returning, it also lets the groups that have cases or a policy on it decide anew.
     */
    public void setSignal(int signal, boolean up, long nowNs) {
        synchronized (state) {
            if (isUp(signal) != up) {
                state.signals.set(signal, up);
                rerouter.setTime(nowNs);
                rerouter.signalChanged(signal);
            }
        }
    }

    /** Whether a signal is up. */
    public boolean isUp(int signal) {
        synchronized (state) {
            state.checkOpen();
            return state.signals.isUp(state.checkSignal(signal));
        }
    }

    /**
     * Serves the policies' timers that are due, and frees memory that workers were still reading when it was replaced.
     * A change of signals or tables may set an earlier timer, so call it after those too.
     *
     * @return when the next timer is due, or {@link Long#MAX_VALUE}
     */
    public long poll(long nowNs) {
        synchronized (state) {
            state.checkOpen();
            state.epochs.collect();
            rerouter.setTime(nowNs);
            return rerouter.runTimers();
        }
    }

    /** The totals so far. Any thread may ask, even after {@link #close}. */
    public Counters counters() {
        return WorkerCounters.total(
                workers.stream().map(worker -> worker.counters).toList());
    }

    /** The memory reserved outside the heap. */
    public long offHeapBytes() {
        synchronized (state) {
            return state.memory.bytes();
        }
    }

    /** Waits for bursts that are under way, then frees the tables. Closing again does nothing. */
    @Override
    public void close() {
        synchronized (state) {
            if (tables.inTransaction()) {
                throw new IllegalStateException("a router cannot be closed from within atomically()");
            }
            state.close();
        }
    }

    private static int checkPort(int number) {
        return Require.range("the port", number, 0, Port.MAX_NUMBER);
    }
}
