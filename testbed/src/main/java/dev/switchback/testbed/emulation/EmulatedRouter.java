package dev.switchback.testbed.emulation;

import dev.switchback.control.ControlHost;
import dev.switchback.control.ControlLoop;
import dev.switchback.control.ControlSettings;
import dev.switchback.control.SignalEvent;
import dev.switchback.control.Start;
import dev.switchback.control.bfd.BfdState;
import dev.switchback.control.internal.plan.Legs;
import dev.switchback.control.internal.plan.ServiceRoutes;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.forwarding.Burst;
import dev.switchback.forwarding.Worker;
import dev.switchback.planner.scheme.Replanner;
import dev.switchback.testbed.internal.meter.Timeline;
import java.util.BitSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * One router that can be switched off and on. It owns an engine and a control loop, and is the host that the loop
 * calls.
 */
final class EmulatedRouter implements ControlHost, AutoCloseable {
    /** The engine takes one time per burst, so a router that meters by time gets its frames one by one. */
    int burstLimit = 1;

    /** Whether its loop is never polled, because it is one of the {@link IdleRouters}. */
    boolean asleep;

    /** See {@link RunSpec#lastWrite}. */
    boolean rewritesTogether;

    private final EmulationSetup setup;
    private final int node;
    private final Timeline timeline;
    private final SplittableRandom seeds;
    private final @Nullable CaptureRecorder recorder;
    private final SpareParts spares;
    private final boolean policed;
    private final BitSet darkPorts = new BitSet();
    private FrameSender sender = (port, nowNs, frame, offset, length) -> {};
    private @Nullable ControlLoop loop;
    private boolean started;
    private boolean linksChanged;
    private boolean replanned;
    private long clockNs;
    private long perPacketOffset;
    private LongConsumer changeListener = nowNs -> {};
    private boolean changed;
    private long policyDueNs;
    private final ProgramTally programs = new ProgramTally();

    /** Whether the engine's choices follow from its signals alone, so that a later run cannot tell it from a new one. */
    private boolean reusable;

    /** Where the control loop's own frames go. */
    interface FrameSender {
        void transmit(int port, long nowNs, DirectBuffer frame, int offset, int length);
    }

    EmulatedRouter(
            EmulationSetup setup,
            int node,
            Timeline timeline,
            SplittableRandom seeds,
            SpareParts spares,
            boolean policed,
            @Nullable CaptureRecorder recorder) {
        this.setup = setup;
        this.node = node;
        this.timeline = timeline;
        this.seeds = seeds;
        this.spares = spares;
        this.policed = policed;
        this.recorder = recorder;
    }

    void sendTo(FrameSender ports) {
        sender = ports;
    }

    /** Sets what to call, with the time, after the router may have begun to forward differently. */
    void onChange(LongConsumer listener) {
        changeListener = listener;
    }

    /** How many frames of this run have taken its engine's per-packet path, over all its restarts. */
    long perPacket() {
        return perPacketOffset + (loop == null ? 0 : loop.engine().worker(0).perPacket());
    }

    /** Adds what its packet program has done in this run, over all its restarts. */
    void tallyProgram(ProgramTally total) {
        total.add(programs);
        if (loop != null) {
            total.add(loop.engine());
        }
    }

    boolean isAlive() {
        return loop != null;
    }

    /** Returns whether that was a change. The first start has every BFD session up, and a later one none. */
    boolean setAlive(boolean alive, long nowNs) {
        if (alive == isAlive()) {
            return false;
        }
        changed = started;
        close();
        if (alive) {
            RouterTables tables = setup.plan.routers().get(node);
            Start start = started ? Start.COLD : Start.UP;
            long seed = seeds.nextLong();
            clockNs = nowNs;
            reusable = !policed && recorder == null && !setup.hasPluginCode;
            ControlLoop spare = reusable ? spares.take(node) : null;
            if (spare == null) {
                ControlSettings.Builder settings = setup.control(node, policed, recorder != null)
                        .start(start)
                        .seed(seed);
                if (spares.idle.maySleep(setup)) {
                    settings.graceNs(IdleRouters.PATIENCE_NS);
                }
                loop = new ControlLoop(setup.plan.tablesOf(node), settings.build(), this, nowNs);
            } else {
                loop = asleep && spares.isUnused(node) ? spare : spare.restart(this, start, seed, nowNs);
                perPacketOffset -= loop.engine().worker(0).perPacket();
            }
            if (rewritesTogether && !asleep) {
                loop().rewriteTogether();
            }
            policyDueNs = loop().engine().poll(nowNs);
            limitBursts(tables);
            if (recorder != null && started) {
                tables.signals().forEach(signal -> recorder.signal(signal.name(), loop().isUp(signal.name()), nowNs));
            }
            started = true;
        }
        return true;
    }

    /** Returns whether that was a change. */
    boolean setLight(int port, boolean light, long nowNs) {
        if (loop == null || darkPorts.get(port) != light) {
            return false;
        }
        darkPorts.set(port, !light);
        clockNs = nowNs;
        loop.setCarrier(port, light, nowNs);
        return true;
    }

    void forward(Burst burst, long nowNs) {
        if (recorder != null) {
            recorder.inputs(burst, nowNs);
        }
        loop().engine().worker(0).forward(burst, nowNs);
        if (recorder != null) {
            recorder.outputs(burst, nowNs);
        }
    }

    /** Forwards the frame of a train, and says whether it took the per-packet path. {@link #perPacket} leaves it out. */
    boolean forwardTrain(Burst burst) {
        Worker worker = loop().engine().worker(0);
        long before = worker.perPacket();
        worker.forward(burst, clockNs);
        long taken = worker.perPacket() - before;
        perPacketOffset -= taken;
        return taken > 0;
    }

    void offer(Burst burst, int frame) {
        loop().offer(burst, frame);
    }

    /** Does all that is due, and returns when more will be. */
    long poll(long nowNs) {
        clockNs = nowNs;
        long nextNs = loop == null ? EventSchedule.NEVER : pollLoop(loop, nowNs);
        if (changed) {
            changed = false;
            changeListener.accept(nowNs);
        }
        return nextNs;
    }

    /** Whether no timer is running that will move a signal. */
    boolean isSettled() {
        return loop == null || loop.settled();
    }

    /** Whether a session is up, but still waits for longer than usual before it gives its peer up. */
    boolean hasSlowSession(long detectionNs) {
        return loop != null
                && loop.sessions().stream()
                        .anyMatch(session -> session.state() == BfdState.UP && session.detectionTimeNs() > detectionNs);
    }

    /** Whether every session is up and has heard from its peer, by the engine's usual path. */
    boolean hearsAllPeers() {
        return perPacket() == 0
                && loop().sessions().stream()
                        .allMatch(session -> session.state() == BfdState.UP && session.received() > 0);
    }

    boolean hasSessionDown() {
        return loop != null && loop.sessionsDown() > 0;
    }

    @Override
    public void transmit(int port, DirectBuffer frame, int offset, int length) {
        sender.transmit(port, clockNs, frame, offset, length);
    }

    @Override
    public void signalChanged(String signal, SignalEvent event, long nowNs) {
        timeline.signal(node, signal, event, nowNs);
        boolean inEngine = event == SignalEvent.SWITCHED || event == SignalEvent.REVERTED;
        changed |= inEngine;
        if (recorder != null && inEngine) {
            recorder.signal(signal, event == SignalEvent.REVERTED, nowNs);
        }
    }

    @Override
    public void partlyRewritten(long nowNs) {
        changed = true;
    }

    @Override
    public void linksChanged(long nowNs) {
        linksChanged = true;
    }

    @Override
    public void close() {
        if (loop != null) {
            perPacketOffset = perPacket();
            if (setup.settings.code.hasProgram()) {
                programs.add(loop.engine());
            }
            if (reusable) {
                spares.give(node, loop, asleep);
            } else {
                loop.close();
            }
        }
        loop = null;
        replanned = false;
        linksChanged = false;
        darkPorts.clear();
    }

    /** Closes it for good. A spare loop keeps its host until it is restarted, so this must let go of the run. */
    void retire() {
        close();
        sender = (port, nowNs, frame, offset, length) -> {};
        changeListener = nowNs -> {};
    }

    private void replan(Replanner replanner) {
        Set<Integer> dead = new TreeSet<>(loop().linksDown().stream().boxed().toList());
        Optional<RouterTables> newTables = replanner.tablesFor(node, dead);
        if (newTables.isPresent() || replanned) {
            RouterTables tables = newTables.orElse(setup.plan.routers().get(node));
            replanned = newTables.isPresent();
            changed = true;
            reusable = false;
            loop().install(ServiceRoutes.addedTo(tables, setup.plan.services()), clockNs);
            limitBursts(tables);
            timeline.replanned(node, dead, clockNs);
        }
    }

    private long pollLoop(ControlLoop running, long nowNs) {
        do {
            running.poll(nowNs);
            if (linksChanged) {
                linksChanged = false;
                setup.replanner().ifPresent(this::replan);
            }
        } while (running.nextDeadlineNs() <= nowNs);
        changed |= policyDueNs <= nowNs;
        if (changed) {
            // The loop has served the engine's timers, so this only asks for the next.
            policyDueNs = running.engine().poll(nowNs);
            reusable &= policyDueNs == Long.MAX_VALUE;
        }
        return running.nextDeadlineNs();
    }

    /** The frames of a burst share one time, so whatever reads the clock gets a burst for each frame. */
    private void limitBursts(RouterTables tables) {
        boolean timed = recorder != null || setup.settings.code.hasProgram() || (policed && hasRateLimits(tables));
        burstLimit = timed ? 1 : TimedBurst.CAPACITY;
    }

    static boolean hasRateLimits(RouterTables tables) {
        return Stream.concat(Legs.actions(tables), tables.groups().stream().flatMap(Legs::of))
                .anyMatch(action -> action instanceof Leg leg && leg.rateLimitBps() > 0);
    }

    private ControlLoop loop() {
        return Objects.requireNonNull(loop, "a dead router's links are cut, so nothing reaches it");
    }
}
