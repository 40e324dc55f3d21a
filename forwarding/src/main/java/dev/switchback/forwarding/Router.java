package dev.switchback.forwarding;

import dev.switchback.forwarding.internal.Platform;
import dev.switchback.forwarding.internal.Require;
import dev.switchback.forwarding.internal.compiled.Signals;
import dev.switchback.forwarding.internal.pipeline.program.ProgramCalls;
import dev.switchback.forwarding.internal.table.Ports;
import dev.switchback.forwarding.packet.internal.Ethernet;
import dev.switchback.forwarding.program.PacketProgram;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One router's forwarding state. It owns no thread and reads no clock: the host calls a {@link Worker} with frames
 * and the time.
 *
 * <p>Any number of workers forward at once, without locks, while ports, next hops, signals and {@link Tables} change.
 * Any thread may call the methods here. Those that edit exclude each other, so one editor waits for another;
 * {@link #setSignal}, {@link #isUp} and {@link #counters} never wait. A value out of range throws
 * {@link IllegalArgumentException}. After {@link #close}, edits and workers throw {@link IllegalStateException}.
 */
public final class Router implements AutoCloseable {
    /** The signal of a next hop that is always up. */
    public static final int NO_SIGNAL = Signals.ALWAYS_UP;

    private final RouterState state;
    private final Rerouter rerouter;
    private final EditorLock lock;
    private final NextHops hops;
    private final Tables tables;
    private final List<Worker> workers;
    private final List<String> programCounters;

    /**
     * Makes a router with empty tables and every signal up. Its memory is held until {@link #close}.
     *
     * @throws IllegalStateException if the JVM lacks the flag for raw memory, which the message names
     */
    public Router(RouterConfig config) {
        Platform.requireRawMemory();
        state = new RouterState(config);
        rerouter = new Rerouter(state);
        lock = new EditorLock(state, rerouter);
        hops = new NextHops(state);
        tables = new Tables(state, lock, rerouter);
        try {
            programCounters =
                    List.copyOf(config.program().map(PacketProgram::counters).orElse(List.of()));
            if (Set.copyOf(programCounters).size() < programCounters.size()) {
                throw new IllegalArgumentException("the program names a counter twice: " + programCounters);
            }
            workers = IntStream.range(0, config.workers())
                    .mapToObj(index -> new Worker(state, index, programCounters.size()))
                    .toList();
        } catch (Throwable fromProgram) {
            state.tables.memory.freeAll();
            throw fromProgram;
        }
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
        return workers.get(Require.below("the worker", index, 0, workers.size(), "workers"));
    }

    /**
     * Adds or replaces a port. Next hops that exist keep the source address and MTU that they were made with.
     *
     * @param number from 0 to {@link Port#MAX_NUMBER}
     */
    public void setPort(int number, Port port) {
        Objects.requireNonNull(port, "port");
        Ports.Entry entry = new Ports.Entry(
                port.mac(), port.mtu(), port.addresses(), Objects.requireNonNullElse(port.subnets(), List.of()));
        lock.run(() -> state.tables.setPorts(state.tables.ports().with(checkPort(number), entry)));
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
     * @param mtu its own MTU in bytes, labels included, or 0 for the port's
     * @param vlanIds up to two tags from 0 to 4,094, the outer first
     * @throws IllegalStateException if the router has {@link RouterConfig#nextHops} already
     */
    public NextHop addNextHop(int port, long mac, int signal, int mtu, int... vlanIds) {
        return addNextHop(port, mac, signal, mtu, vlanIds, Ethernet.usualTagTypes(vlanIds.length));
    }

    /**
     * As {@link #addNextHop(int, long, int, int, int...)}, which gives the inner tag the type 0x8100 and an outer one
     * 0x88a8.
     *
     * @param vlanTypes the type of each tag: 0x8100, 0x88a8 or 0x9100
     */
    public NextHop addNextHop(int port, long mac, int signal, int mtu, int[] vlanIds, int[] vlanTypes) {
        int[] tags = NextHops.tags(vlanIds.clone(), vlanTypes.clone());
        return lock.call(() -> {
            Ports.Entry known = state.tables.ports().get(checkPort(port));
            if (known == null) {
                throw new IllegalArgumentException("port " + port + " has not been set");
            }
            return hops.add(port, known, mac, signal == NO_SIGNAL ? signal : state.checkSignal(signal), mtu, tags);
        });
    }

    /** Changes a neighbour's address, or with {@link NextHop#UNRESOLVED} forgets it, for every leg that goes through it. */
    public void setMac(NextHop hop, long mac) {
        lock.run(() -> hops.setMac(hop, mac));
    }

    /**
     * Removes a next hop.
     *
     * @throws IllegalStateException while an entry or a bypass still refers to it
     */
    public void removeNextHop(NextHop hop) {
        lock.run(() -> hops.remove(hop));
    }

    /**
     * A rate limit for this router's legs.
     *
     * @param bitsPerSecond over all workers, counting each frame as it arrived, Ethernet header included
     * @param burstBytes how much a worker may send back to back. A longer frame never passes
     */
    public RateLimit newRateLimit(double bitsPerSecond, long burstBytes) {
        if (!(bitsPerSecond >= 0) || Double.isInfinite(bitsPerSecond)) {
            throw new IllegalArgumentException(
                    "the rate is " + bitsPerSecond + ", but must be finite and not negative");
        }
        return new RateLimit(state, bitsPerSecond, Require.range("burstBytes", burstBytes, 0, Long.MAX_VALUE));
    }

    /**
     * Raises or drops a signal. One store moves all traffic off the legs that depend on it, for every burst that starts
     * afterwards. It never waits, for an editor or for a worker.
     *
     * <p>The groups that have cases or a policy on the signal then decide anew. That is done before this returns, unless
     * another thread is editing the router: then that thread does it before its own call returns. If a policy throws,
     * the other groups are still served, and the throwable comes from this call, or else from the next {@link #poll}.
     *
     * @param signal from 0 to one less than {@link RouterConfig#signals}
     * @param nowNs the host's time, which policies are told
     */
    public void setSignal(int signal, boolean up, long nowNs) {
        if (isUp(signal) != up) {
            state.tables.signals.set(signal, up);
            rerouter.policies.setTime(nowNs);
            lock.signalChanged(signal);
        }
    }

    /** Whether a signal is up. */
    public boolean isUp(int signal) {
        state.checkOpen();
        return state.tables.signals.isUp(state.checkSignal(signal));
    }

    /**
     * Serves the policies' timers that are due, and frees memory that workers were still reading when it was replaced.
     * A change of signals or tables may set an earlier timer, so call it after those too.
     *
     * @param nowNs the host's time, on the clock of {@link #setSignal}
     * @return when the next timer is due, or {@link Long#MAX_VALUE}
     */
    public long poll(long nowNs) {
        return lock.poll(nowNs);
    }

    /** The totals so far. Any thread may ask, even after {@link #close}. */
    public Counters counters() {
        Map<String, Long> program = new LinkedHashMap<>();
        programs().forEach(calls -> {
            for (int index = 0; index < programCounters.size(); index++) {
                program.merge(programCounters.get(index), calls.view.counter(index), Long::sum);
            }
        });
        return Counters.total(workers.stream().map(Worker::counters).toList(), Collections.unmodifiableMap(program));
    }

    /** The first thing that the packet program threw on some worker, which tells why it has dropped packets. */
    public Optional<Throwable> programFailure() {
        return programs()
                .flatMap(calls -> Stream.ofNullable(calls.firstFailure()))
                .findFirst();
    }

    private Stream<ProgramCalls> programs() {
        return workers.stream().flatMap(worker -> Stream.ofNullable(worker.program()));
    }

    /** The memory reserved outside the heap, in bytes; 0 after {@link #close}. */
    public long offHeapBytes() {
        return lock.callEvenIfClosed(
                () -> state.closed ? 0 : state.tables.memory.bytes() + state.tables.signals.sizeBytes());
    }

    /**
     * Waits for bursts that are under way, then frees the tables. Closing again does nothing.
     *
     * @throws IllegalStateException from within a transaction, a policy or a hash of this router
     */
    @Override
    public void close() {
        state.checkOutsidePolicy();
        state.tables.epochs.requireOutsideReaders();
        lock.callEvenIfClosed(() -> {
            if (state.tables.transaction.isOpen()) {
                throw new IllegalStateException("a router cannot be closed from within atomically()");
            }
            state.closed = true;
            state.tables.epochs.close();
            state.tables.memory.freeAll();
            return true;
        });
    }

    private static int checkPort(int number) {
        return Require.range("the port", number, 0, Port.MAX_NUMBER);
    }
}
