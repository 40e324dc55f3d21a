package dev.switchback.control;

import dev.switchback.control.base.internal.LoopCounter;
import dev.switchback.control.bfd.BfdKey;
import dev.switchback.control.bfd.BfdTimers;
import dev.switchback.control.plan.InputException;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.control.plan.TableEdit;
import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.Group;
import dev.switchback.forwarding.Router;
import dev.switchback.forwarding.packet.IpAddress;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import org.jctools.queues.atomic.MpscUnboundedAtomicArrayQueue;
import org.jspecify.annotations.Nullable;

/**
 * One router. It installs tables in a forwarding engine, runs BFD and notices, and tells the engine which next hops are
 * down.
 *
 * <p>It owns no thread and reads no clock. The host forwards through {@link #engine}, {@linkplain #offer offers} each
 * punted frame, and calls {@link #poll}. Every time is in nanoseconds on one clock of the host's choice, which never runs
 * backwards. Ports are numbered from 0 by their positions in the tables.
 *
 * <p><b>Threads.</b> {@link #engine}, {@link #offer}, {@link #submit}, {@link #prepare}, {@link #keepingFlows(RouterTables)},
 * {@link #tables} and {@link #counters} are safe from any thread. All else belongs to one thread, the loop's.
 *
 * <p><b>Exceptions.</b> A name, an edit or tables that do not fit throw {@link InputException} and change nothing. A
 * method that changes the loop throws {@link IllegalStateException} after {@link #close}, and from within
 * {@link ControlHost#transmit} or {@link ControlHost#signalChanged}. If the host or a reroute policy throws, the method
 * first finishes its work and then throws the same object (the engine wraps a policy's checked exception). Only a
 * policy that throws while its group is being installed makes the loop refuse the tables.
 */
public final class ControlLoop implements AutoCloseable {
    private static final int TIMERS_PER_STEP = 1024;
    private static final int TASKS_PER_STEP = 64;

    private final LoopParts parts;
    private final Callbacks callbacks;
    private final MpscUnboundedAtomicArrayQueue<LongConsumer> tasks = new MpscUnboundedAtomicArrayQueue<>(16);
    private final PuntQueues queues;
    private final SignalBoard board;
    private final SignalSources sources;
    private final TablesInForce inForce;
    private long lastNs;
    private long engineDeadlineNs;
    private boolean working;
    private boolean closed;

    /**
     * Checks the tables whole and installs them in a new engine. The host hears nothing before the first poll.
     *
     * @param host sends the loop's frames and hears of its events
     * @param nowNs the present time
     * @throws InputException if the tables are not valid or do not fit the device, or the settings name a BFD session
     *     that the tables lack
     */
    public ControlLoop(RouterTables tables, ControlSettings settings, ControlHost host, long nowNs) {
        this(LoopParts.start(tables, settings, host, nowNs), nowNs);
    }

    private ControlLoop(LoopParts parts, long nowNs) {
        this.parts = parts;
        callbacks = parts.callbacks;
        queues = parts.queues;
        board = parts.board;
        sources = parts.sources;
        inForce = parts.inForce;
        engineDeadlineNs = parts.engineDeadlineNs;
        lastNs = nowNs;
    }

    /**
     * Ends this loop, and returns a new one with its engine, tables and settings, at a cost that follows only the signals.
     * Sessions, signals and notices start afresh, as {@code start} says. What the engine's counters, rate limits and
     * policies hold is kept; under the standard policy, the new loop's clock may be any other.
     */
    public ControlLoop restart(ControlHost host, Start start, long seed, long nowNs) {
        callbacks.end(enter(nowNs));
        closed = true;
        return new ControlLoop(parts.restart(host, start, seed, nowNs), nowNs);
    }

    /** The engine, for its workers and counters. Its tables and signals are this loop's to change. */
    public Router engine() {
        return parts.engine;
    }

    /** The tables that are installed. */
    public RouterTables tables() {
        return inForce.tables();
    }

    /**
     * Queues a copy of a punted frame for the next poll. It never waits.
     *
     * @param frame the frame's index in the burst, from 0
     * @return false if the frame was dropped, which is counted
     */
    public boolean offer(Burst burst, int frame) {
        return queues.offer(burst.inPort(frame), burst.buffer(), burst.offset(frame), burst.length(frame));
    }

    /** Runs a task in the next poll, with that poll's time. It may call any method, and what it throws leaves the poll. */
    public void submit(LongConsumer task) {
        tasks.add(task);
    }

    /**
     * Does a bounded amount of what is due: received BFD and notices, timers, frames for the host, and tasks.
     *
     * @return how many pieces of work it did; 0 means that the thread may idle until {@link #nextDeadlineNs}
     */
    public int poll(long nowNs) {
        Throwable outer = enter(nowNs);
        int work = 0;
        try {
            work = queues.drainControl(sources, nowNs) + parts.timers.run(nowNs, TIMERS_PER_STEP);
            leave(nowNs);
            work += queues.drainToHost(callbacks, nowNs);
            for (int task = 0; task < TASKS_PER_STEP && !closed; task++, work++) {
                LongConsumer next = tasks.relaxedPoll();
                if (next == null) {
                    break;
                }
                next.accept(nowNs);
            }
        } catch (Throwable thrown) {
            working = false;
            callbacks.hold(thrown);
        }
        callbacks.end(outer);
        return work;
    }

    /** When to poll next, in O(1): no later than the last time given if work is left, {@link Long#MAX_VALUE} if never. */
    public long nextDeadlineNs() {
        return queues.isEmpty() && tasks.isEmpty() ? Math.min(parts.timers.nextNs(), engineDeadlineNs) : lastNs;
    }

    /**
     * Does the slow part of {@link #install}, which reads the tables whole, so that another thread can spare the loop's.
     *
     * @throws InputException if the tables are not valid, or do not fit the engine or the device
     */
    public TableUpdate prepare(RouterTables tables) {
        return inForce.prepare(tables);
    }

    /**
     * Replaces the tables by their difference from the old, all at once. Signals are matched by name and keep their state.
     * Unchanged sessions run on, and the signals of new ones count as up for the grace time.
     *
     * @throws InputException if the tables are refused; the old ones then stay
     */
    public void install(RouterTables tables, long nowNs) {
        install(prepare(tables), nowNs);
    }

    /**
     * Installs prepared tables, at a cost that follows what they change. If the tables in force have changed since
     * {@link #prepare}, it prepares them again on this thread, and they replace those changes too.
     *
     * @throws InputException if the tables are refused; the old ones then stay
     */
    public void install(TableUpdate update, long nowNs) {
        change(nowNs, () -> {
            inForce.install(update, Start.WARM, nowNs);
            parts.counters.count(LoopCounter.INSTALLS);
        });
    }

    /**
     * Applies an edit all at once, at a cost that follows the edit and not the tables. Replacing a group or a next hop
     * also sets again each entry that leads to it.
     *
     * @throws InputException if the edit is refused; none of it is then applied
     */
    public void apply(TableEdit edit, long nowNs) {
        change(nowNs, () -> {
            inForce.apply(edit);
            parts.counters.count(LoopCounter.INSTALLS);
        });
    }

    /**
     * The same edit, with {@linkplain dev.switchback.control.plan.Group#kept kept flows} in each group that it replaces,
     * so that only the flows move that must. It changes nothing: give the result to {@link #apply}, and to the store.
     *
     * @throws InputException if the edit does not fit the tables
     */
    public TableEdit keepingFlows(TableEdit edit) {
        return inForce.keepingFlows(edit);
    }

    /**
     * The same tables, with {@linkplain dev.switchback.control.plan.Group#kept kept flows} in each group that replaces
     * one in force, so that only the flows move that must. It changes nothing, and reads the tables whole: give the
     * result to {@link #prepare}, and to the store.
     *
     * @throws InputException if the tables are not valid
     */
    public RouterTables keepingFlows(RouterTables tables) {
        return inForce.keepingFlows(tables);
    }

    /**
     * Reports a port's light. Its loss takes effect after the device's delay, and then each signal's hold-off.
     *
     * @throws IndexOutOfBoundsException if the tables have no such port
     */
    public void setCarrier(int port, boolean light, long nowNs) {
        change(nowNs, () -> sources.setCarrier(port, light, nowNs));
    }

    /** Sets the signal of this name in the engine at once, whatever its source says, until {@link #release}. */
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

    /**
     * Makes a loop that {@linkplain ControlSettings.Builder#rewritesInOrder rewrites in order} let all further writes of a
     * switchover take effect with the last, until it is restarted. Every flow then fares as the unluckiest would.
     */
    public void rewriteTogether() {
        board.switchovers.inOrder = false;
    }

    /** Changes the timers of a signal's session while it runs. */
    public void setBfdTimers(String signal, BfdTimers newTimers, long nowNs) {
        change(nowNs, () -> sources.peerings.setTimers(signal, newTimers));
    }

    /** Changes the key of a signal's session; null ends its authentication. */
    public void setBfdKey(String signal, @Nullable BfdKey key) {
        change(lastNs, () -> sources.peerings.setKey(signal, key));
    }

    /** Takes a signal's session down administratively, or lets it come up again. */
    public void setAdminDown(String signal, boolean down, long nowNs) {
        change(nowNs, () -> sources.peerings.named(signal).session.setAdminDown(down, nowNs));
    }

    /**
     * Gives a MAC address to the next hops on a port that have only this IP address. It outlasts a change of tables, and
     * costs nothing for other next hops.
     *
     * @param mac the address in the low 48 bits
     */
    public void setNeighbour(int port, IpAddress address, long mac) {
        change(lastNs, () -> parts.installer.setNeighbour(port, null, address, mac));
    }

    /** The same for one VLAN of the port, given by its ids with the outer first. A link-local address may be on several. */
    public void setNeighbour(int port, List<Integer> vlans, IpAddress address, long mac) {
        change(lastNs, () -> parts.installer.setNeighbour(port, vlans, address, mac));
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
        return board.all().map(LiveSignal::status).toList();
    }

    /** The BFD sessions as they are now, in the order of their signals. */
    public List<BfdStatus> sessions() {
        return sources.peerings.all().map(Peering::status).toList();
    }

    /** How many sessions are not Up. */
    public int sessionsDown() {
        return sources.peerings.countDown();
    }

    /** The loop's counters by name, in a fixed order. The engine has its own. */
    public Map<String, Long> counters() {
        return parts.counters.snapshot();
    }

    /** The position in the tables of a group that the engine's explanation names, or -1. */
    public int groupIndex(Group group) {
        return parts.installer.position(group);
    }

    /** Closes the engine. Peers are told nothing, as when the power fails. */
    @Override
    public void close() {
        if (!closed) {
            closed = true;
            parts.engine.close();
        }
    }

    private void change(long nowNs, Runnable work) {
        Throwable outer = enter(nowNs);
        try {
            work.run();
        } catch (Throwable thrown) {
            callbacks.hold(thrown);
        }
        leave(nowNs);
        callbacks.end(outer);
    }

    private @Nullable Throwable enter(long nowNs) {
        if (closed || working) {
            String cause = closed ? "is closed" : "was called from its own callback; use submit";
            throw new IllegalStateException("the control loop " + cause);
        }
        working = true;
        lastNs = nowNs;
        return callbacks.begin();
    }

    private void leave(long nowNs) {
        engineDeadlineNs = closed ? Long.MAX_VALUE : callbacks.pollEngine(nowNs);
        working = false;
        if (sources.takeLinksChanged()) {
            callbacks.linksChanged(nowNs);
        }
    }
}
