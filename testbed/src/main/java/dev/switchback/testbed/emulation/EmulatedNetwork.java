package dev.switchback.testbed.emulation;

import dev.switchback.control.plan.Network;
import dev.switchback.testbed.internal.meter.Probe;
import dev.switchback.testbed.measure.Flow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.IntFunction;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** All the routers and links of one run, and the order in which the routers take their turns. */
final class EmulatedNetwork implements AutoCloseable {
    private static final int TURNS_PER_REPORT = 32;

    final PacketAccounts accounts;
    final Probe probe;
    final TimedBurst batch = new TimedBurst();
    final FramePool pool;
    final EmulatedWire[] wires;
    final RouterScheduler[] schedulers;

    /** The schedulers of the routers that are not asleep. */
    RouterScheduler[] awake;

    /** Gets the virtual time now and then. */
    LongConsumer progress = nowNs -> {};

    private final EmulatedWire[][] wiresIn;
    private final long[] shortestInNs;
    private final EventSchedule schedule;
    private final boolean stepwise;
    private long nowNs;
    private int turns;

    /**
     * Wires the network.
     *
     * @param flows those whose probes the hosts send one by one
     * @param stepwise whether no router may run ahead, which is slower and must give the same result
     * @param routers makes each node's router, still switched off
     */
    EmulatedNetwork(
            EmulationSetup setup,
            List<Flow> flows,
            PacketAccounts accounts,
            FramePool pool,
            boolean stepwise,
            IntFunction<EmulatedRouter> routers) {
        this.stepwise = stepwise;
        Network network = setup.plan.network();
        this.accounts = accounts;
        this.pool = pool;
        probe = new Probe(setup.plan, flows, setup.wiring.addresses);
        int nodes = network.nodes().size();
        wires = new EmulatedWire[setup.wiring.members.spanArcCount()];
        wiresIn = new EmulatedWire[nodes][];
        shortestInNs = new long[nodes];
        schedulers = new RouterScheduler[nodes];
        schedule = new EventSchedule(nodes);
        for (int node = 0; node < nodes; node++) {
            wiresIn[node] = wiresInto(setup, node);
            shortestInNs[node] = Arrays.stream(wiresIn[node])
                    .mapToLong(wire -> wire.delayNs)
                    .min()
                    .orElse(EventSchedule.NEVER);
        }
        int[][] bySource = ProbeSource.bySource(nodes, flows);
        for (int node = 0; node < nodes; node++) {
            ProbeSource source = new ProbeSource(setup.wiring.hostPort(node), flows, bySource[node]);
            schedulers[node] = scheduler(setup, node, routers.apply(node), source);
        }
        awake = schedulers;
    }

    /** Lets all but some routers sleep. It must come before they are switched on. */
    void wakeOnly(BitSet nodes) {
        awake = nodes.stream().mapToObj(node -> schedulers[node]).toArray(RouterScheduler[]::new);
        for (RouterScheduler scheduler : schedulers) {
            scheduler.router.asleep = !nodes.get(scheduler.node);
        }
    }

    long nowNs() {
        return nowNs;
    }

    /** Handles everything that happens before a time. */
    void runUntil(long untilNs) {
        // Between calls the caller may have woken any router.
        for (RouterScheduler scheduler : awake) {
            schedule.set(scheduler.node, scheduler.nextNs());
        }
        while (schedule.firstNs() < untilNs) {
            if (Thread.currentThread().isInterrupted()) {
                throw new CancellationException("the emulation was interrupted");
            }
            if (++turns % TURNS_PER_REPORT == 0) {
                progress.accept(schedule.firstNs());
            }
            RouterScheduler scheduler = schedulers[schedule.firstSlot()];
            scheduler.advance(stepwise ? schedule.firstNs() + 1 : Math.min(untilNs, horizonNs(scheduler.node)));
            schedule.set(scheduler.node, scheduler.nextNs());
        }
        nowNs = untilNs;
    }

    void launch(DelayLine line, long arrivalNs, long tag, DirectBuffer frame, int offset, int length) {
        if (line.add(arrivalNs, tag, frame, offset, length)) {
            schedulers[line.wire.to].expect(line, arrivalNs);
            schedule.bringForward(line.wire.to, arrivalNs);
        }
    }

    /** Switches a router off or on. */
    void setAlive(int node, boolean alive) {
        if (schedulers[node].router.setAlive(alive, nowNs) && !schedulers[node].router.asleep) {
            schedulers[node].wake(nowNs);
            Arrays.stream(wiresIn[node]).forEach(this::updateLight);
        }
    }

    /** Tells a wire's receiver whether it has light now. */
    void updateLight(EmulatedWire wire) {
        if (schedulers[wire.to].router.setLight(wire.inPort, !wire.isDark(nowNs), nowNs)) {
            schedulers[wire.to].wake(nowNs);
        }
    }

    /** Leaves the routers as they are from now on, while the last probes arrive. */
    void stopControl() {
        Arrays.stream(schedulers).forEach(RouterScheduler::stopControl);
    }

    @Override
    public void close() {
        Arrays.stream(schedulers).forEach(scheduler -> scheduler.router.retire());
    }

    /**
     * The soonest that a frame not yet sent could reach the router whose turn it is. A neighbour sends nothing before
     * its own next event, or before something that is sent from now on reaches it.
     */
    private long horizonNs(int node) {
        long firstNs = schedule.firstNs();
        long horizonNs = EventSchedule.NEVER;
        for (EmulatedWire wire : wiresIn[node]) {
            long sendsNs = Math.min(schedule.timeNs(wire.from), firstNs + shortestInNs[wire.from]);
            horizonNs = Math.min(horizonNs, sendsNs + wire.delayNs);
        }
        return horizonNs;
    }

    private EmulatedWire[] wiresInto(EmulationSetup setup, int node) {
        List<EmulatedWire> into = new ArrayList<>();
        int slot = RouterScheduler.FIRST_LINE;
        for (int port = 0; port < setup.wiring.ports(node); port++) {
            if (setup.wiring.arcOut(node, port) != Wiring.NO_ARC) {
                int arc = Network.opposite(setup.wiring.arcOut(node, port));
                wires[arc] = new EmulatedWire(setup, arc, slot, pool);
                slot = wires[arc].control.slot + 1;
                into.add(wires[arc]);
            }
        }
        return into.toArray(EmulatedWire[]::new);
    }

    private RouterScheduler scheduler(EmulationSetup setup, int node, EmulatedRouter router, ProbeSource source) {
        @Nullable
        EmulatedWire[] out =
                new EmulatedWire[setup.plan.routers().get(node).ports().size()];
        for (EmulatedWire wire : wiresIn[node]) {
            out[wire.inPort] = wires[Network.opposite(wire.arc)];
        }
        DelayLine[] lines = Arrays.stream(wiresIn[node])
                .flatMap(wire -> Stream.of(wire.probes, wire.control).distinct())
                .toArray(DelayLine[]::new);
        RouterScheduler scheduler = new RouterScheduler(node, this, router, source, lines, out);
        router.sendTo(scheduler::transmit);
        return scheduler;
    }
}
