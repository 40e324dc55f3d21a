package dev.switchback.control;

import dev.switchback.control.base.internal.Counter;
import dev.switchback.control.base.internal.Counters;
import dev.switchback.control.base.internal.Outbox;
import dev.switchback.control.base.internal.Services;
import dev.switchback.control.base.internal.Timers;
import dev.switchback.control.bfd.BfdKey;
import dev.switchback.control.bfd.BfdTimers;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.Group;
import dev.switchback.forwarding.Router;
import dev.switchback.forwarding.RouterConfig;
import dev.switchback.forwarding.packet.IpAddress;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.LongConsumer;
import org.jctools.queues.atomic.MpscUnboundedAtomicArrayQueue;
import org.jspecify.annotations.Nullable;

/**
 * One router: an engine, kept true to its tables and to what is up.
 *
 * <p>It owns no thread and reads no clock. The host forwards through {@link #engine}, {@linkplain #offer offers} each
 * punted frame, and calls {@link #poll} with the time, which never runs backwards. Ports are numbered by their positions
 * in the tables. {@link #engine}, {@link #offer}, {@link #submit}, {@link #prepare}, {@link #tables} and {@link #counters}
 * are safe from any thread; all else belongs to one thread, the loop's. A name or tables that do not fit throw
 * {@code InputException} and change nothing.
 */
public final class ControlLoop implements AutoCloseable {
    private static final int TIMERS_PER_STEP = 1024;
    private static final int TASKS_PER_STEP = 64;

    private final ControlSettings.Builder settings;
    private final ControlHost host;
    private final RouterConfig config;
    private final Router engine;
    private final Timers timers = new Timers();
    private final Counters counters = new Counters();
    private final MpscUnboundedAtomicArrayQueue<LongConsumer> tasks = new MpscUnboundedAtomicArrayQueue<>(16);
    private final Inbox inbox;
    private final Installer installer;
    private final SignalBoard board;
    private final Sources sources;
    private long lastNs;
    private long engineDeadlineNs;
    private boolean working;
    private boolean closed;

    /** Checks the tables whole and installs them in a new engine. The host hears nothing before the first poll. */
    public ControlLoop(RouterTables tables, ControlSettings settings, ControlHost host, long nowNs) {
        this.settings = settings.values;
        this.host = host;
        tables.validate();
        config = Sizing.fit(this.settings.engine, this.settings.device, tables);
        TableUpdate first = new TableUpdate(Layout.EMPTY, tables, config, this.settings);
        engine = new Router(config);
        Outbox outbox = new Outbox((port, frame, length) -> host.transmit(port, frame, 0, length), counters);
        Services services = new Services(timers, outbox, counters, new SplittableRandom(this.settings.seed));
        inbox = new Inbox(counters, this.settings.start == Start.MANUAL);
        installer = new Installer(engine, this.settings.rateLimitScale);
        board = new SignalBoard(engine, services, this.settings, host);
        sources = new Sources(services, this.settings, installer, board);
        try {
            engine.poll(nowNs);
            apply(first, this.settings.start, nowNs);
            if (this.settings.start != Start.MANUAL) {
                // A key under a misspelt name would leave its session open.
                this.settings.keysBySignal.keySet().forEach(sources.peerings::named);
                this.settings.timersBySignal.keySet().forEach(sources.peerings::named);
            }
            lastNs = nowNs;
            engineDeadlineNs = engine.poll(nowNs);
        } catch (RuntimeException e) {
            engine.close();
            throw e;
        }
    }

    /** The engine, for its workers and counters. Its tables and signals are this loop's to change. */
    public Router engine() {
        return engine;
    }

    /** The tables that are installed. */
    public RouterTables tables() {
        return installer.layout().tables;
    }

    /** Queues a copy of a punted frame for the next poll; false if it was dropped, which is counted. */
    public boolean offer(Burst burst, int frame) {
        return inbox.offer(burst.inPort(frame), burst.buffer(), burst.offset(frame), burst.length(frame));
    }

    /** Runs a task in the next poll, with that poll's time. It may call any method, and what it throws leaves the poll. */
    public void submit(LongConsumer task) {
        tasks.add(task);
    }

    /** Does a bounded amount of what is due, and says how much: 0 means that the thread may idle. */
    public int poll(long nowNs) {
        int work;
        enter(nowNs);
        try {
            work = inbox.drainControl(sources, nowNs) + timers.run(nowNs, TIMERS_PER_STEP);
        } finally {
            working = false;
        }
        leave(nowNs);
        work += inbox.drainToHost(host, nowNs);
        for (int task = 0; task < TASKS_PER_STEP && !closed && !tasks.isEmpty(); task++, work++) {
            tasks.remove().accept(nowNs);
        }
        return work;
    }

    /** When to poll next, in O(1): no later than the last time given if work is left, {@link Long#MAX_VALUE} if never. */
    public long nextDeadlineNs() {
        return inbox.isEmpty() && tasks.isEmpty() ? Math.min(timers.nextNs(), engineDeadlineNs) : lastNs;
    }

    /** Does the slow part of {@link #install}, checking and comparing, so that another thread can spare the loop's. */
    public TableUpdate prepare(RouterTables tables) {
        tables.validate();
        return new TableUpdate(installer.layout(), tables, config, settings);
    }

    /**
     * Replaces the tables by their difference from the old, all at once. Signals are matched by name and keep their state.
     * Unchanged sessions run on, and the signals of new ones count as up for the grace time.
     */
    public void install(RouterTables tables, long nowNs) {
        install(prepare(tables), nowNs);
    }

    /** Installs prepared tables. If others were installed in between, it compares them again. */
    public void install(TableUpdate update, long nowNs) {
        change(
                nowNs,
                () -> apply(
                        update.base.equals(installer.layout()) ? update : prepare(update.tables()), Start.WARM, nowNs));
    }

    /** Reports a port's light. Its loss takes effect after the device's delay, and then each signal's hold-off. */
    public void setCarrier(int port, boolean light, long nowNs) {
        change(nowNs, () -> sources.setCarrier(port, light, nowNs));
    }

    /** Sets a signal in the engine at once, whatever its source says, until {@link #release}. */
    public void force(String signal, boolean up, long nowNs) {
        change(nowNs, () -> board.force(board.named(signal), up, nowNs));
    }

    /** Lets a forced signal follow its source again. */
    public void release(String signal, long nowNs) {
        change(nowNs, () -> board.force(board.named(signal), null, nowNs));
    }

    /** Restores every signal that is down only because it waits to restore or does not revert. */
    public void revert(long nowNs) {
        change(nowNs, () -> board.revert(nowNs));
    }

    /** Changes the timers of a signal's session while it runs. */
    public void setBfdTimers(String signal, BfdTimers newTimers, long nowNs) {
        change(nowNs, () -> sources.peerings.setTimers(signal, newTimers));
    }

    /** Changes the key of a signal's session; null ends its authentication. */
    public void setBfdKey(String signal, @Nullable BfdKey key) {
        change(lastNs, () -> sources.peerings.setKey(signal, key));
    }

    /** Takes a signal's session down by order, or lets it come up again. */
    public void setAdminDown(String signal, boolean down, long nowNs) {
        change(nowNs, () -> sources.peerings.named(signal).session.setAdminDown(down, nowNs));
    }

    /** Gives a MAC address to the next hops that have only this IP address. It outlasts a change of tables. */
    public void setNeighbour(int port, IpAddress address, long mac) {
        change(lastNs, () -> installer.setNeighbour(port, address, mac));
    }

    /** Whether no hold-off, wait, switchover, delay of the device, policy timer or unacknowledged notice is pending. */
    public boolean settled() {
        return engineDeadlineNs == Long.MAX_VALUE && board.settled() && sources.settled();
    }

    /** Whether a signal is up in the engine. */
    public boolean isUp(String signal) {
        return board.named(signal).installedUp;
    }

    /** The links of the network that this router knows to be down, as a new set. */
    public BitSet linksDown() {
        return sources.flooding.linksDown();
    }

    /** The signals as they are now, in the order of the tables. */
    public List<SignalStatus> signals() {
        return board.all().stream().map(LiveSignal::status).toList();
    }

    /** The BFD sessions as they are now, in the order of their signals. */
    public List<BfdStatus> sessions() {
        return sources.peerings.all().stream().map(Peering::status).toList();
    }

    /** How many sessions are not Up. */
    public int sessionsDown() {
        return (int) sources.peerings.all().stream()
                .filter(peering -> !peering.session.isUp())
                .count();
    }

    /** The loop's counters by name, in a fixed order. The engine has its own. */
    public Map<String, Long> counters() {
        return counters.snapshot();
    }

    /** The position in the tables of a group that the engine's explanation names, or -1. */
    public int groupIndex(Group group) {
        return installer.position(group);
    }

    /** Closes the engine. Peers are told nothing, as when the power fails. */
    @Override
    public void close() {
        closed = true;
        engine.close();
    }

    private void apply(TableUpdate update, Start start, long nowNs) {
        List<LiveSignal> signals = board.stage(update.next, sources.startsUp(update.tables(), start), nowNs);
        installer.apply(update);
        board.adopt(update.tables(), signals);
        sources.adopt(update.tables(), start, nowNs);
        inbox.configure(update.tables());
        counters.count(Counter.INSTALLS);
    }

    private void change(long nowNs, Runnable work) {
        enter(nowNs);
        try {
            work.run();
        } finally {
            working = false;
        }
        leave(nowNs);
    }

    private void enter(long nowNs) {
        if (closed || working) {
            throw new IllegalStateException(
                    closed
                            ? "the control loop is closed"
                            : "the control loop was called from its own callback; use submit");
        }
        working = true;
        lastNs = nowNs;
    }

    private void leave(long nowNs) {
        engineDeadlineNs = engine.poll(nowNs);
        if (sources.takeLinksChanged()) {
            host.linksChanged(nowNs);
        }
    }
}
