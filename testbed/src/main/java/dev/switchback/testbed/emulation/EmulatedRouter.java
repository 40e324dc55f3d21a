package dev.switchback.testbed.emulation;

import dev.switchback.control.ControlHost;
import dev.switchback.control.ControlLoop;
import dev.switchback.control.ControlSettings;
import dev.switchback.control.SignalEvent;
import dev.switchback.control.Start;
import dev.switchback.control.internal.plan.Legs;
import dev.switchback.control.plan.Action;
import dev.switchback.control.plan.Leg;
import dev.switchback.control.plan.RouterTables;
import dev.switchback.forwarding.Burst;
import dev.switchback.planner.scheme.Replanner;
import dev.switchback.testbed.internal.meter.Timeline;
import java.util.BitSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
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

    private final EmulationSetup setup;
    private final int node;
    private final Timeline timeline;
    private final SplittableRandom seeds;
    private final @Nullable CaptureRecorder recorder;
    private final BitSet darkPorts = new BitSet();
    private FrameSender sender = (port, nowNs, frame, offset, length) -> {};
    private @Nullable ControlLoop loop;
    private boolean started;
    private boolean linksChanged;
    private boolean replanned;
    private long clockNs;
    private long perPacketInEarlierLives;

    /** Where the control loop's own frames go. */
    interface FrameSender {
        void transmit(int port, long nowNs, DirectBuffer frame, int offset, int length);
    }

    EmulatedRouter(
            EmulationSetup setup,
            int node,
            Timeline timeline,
            SplittableRandom seeds,
            @Nullable CaptureRecorder recorder) {
        this.setup = setup;
        this.node = node;
        this.timeline = timeline;
        this.seeds = seeds;
        this.recorder = recorder;
    }

    void sendTo(FrameSender ports) {
        sender = ports;
    }

    /** How many frames have taken its engine's per-packet path, over all its restarts. */
    long perPacket() {
        return perPacketInEarlierLives
                + (loop == null ? 0 : loop.engine().counters().perPacket());
    }

    boolean isAlive() {
        return loop != null;
    }

    /** Returns whether that was a change. The first start has every BFD session up, and a later one none. */
    boolean setAlive(boolean alive, long nowNs) {
        if (alive == isAlive()) {
            return false;
        }
        close();
        if (alive) {
            RouterTables tables = setup.plan.routers().get(node);
            ControlSettings settings = setup.control(node, recorder != null)
                    .start(started ? Start.COLD : Start.UP)
                    .seed(seeds.nextLong())
                    .build();
            clockNs = nowNs;
            loop = new ControlLoop(tables, settings, this, nowNs);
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

    void offer(Burst burst, int frame) {
        loop().offer(burst, frame);
    }

    /** Does all that is due, and returns when more will be. */
    long poll(long nowNs) {
        if (loop == null) {
            return EventSchedule.NEVER;
        }
        clockNs = nowNs;
        do {
            loop.poll(nowNs);
            if (linksChanged) {
                linksChanged = false;
                setup.replanner().ifPresent(this::replan);
            }
        } while (loop.nextDeadlineNs() <= nowNs);
        return loop.nextDeadlineNs();
    }

    /** Whether no timer is running that will move a signal. */
    boolean isSettled() {
        return loop == null || loop.settled();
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
        if (recorder != null && (event == SignalEvent.SWITCHED || event == SignalEvent.REVERTED)) {
            recorder.signal(signal, event == SignalEvent.REVERTED, nowNs);
        }
    }

    @Override
    public void linksChanged(long nowNs) {
        linksChanged = true;
    }

    @Override
    public void close() {
        if (loop != null) {
            perPacketInEarlierLives = perPacket();
            loop.close();
        }
        loop = null;
        replanned = false;
        darkPorts.clear();
    }

    private void replan(Replanner replanner) {
        Set<Integer> dead = new TreeSet<>(loop().linksDown().stream().boxed().toList());
        Optional<RouterTables> newTables = replanner.tablesFor(node, dead);
        if (newTables.isPresent() || replanned) {
            RouterTables tables = newTables.orElse(setup.plan.routers().get(node));
            replanned = newTables.isPresent();
            loop().install(tables, clockNs);
            limitBursts(tables);
            timeline.replanned(node, dead, clockNs);
        }
    }

    private void limitBursts(RouterTables tables) {
        Stream<Action> actions =
                Stream.concat(Legs.actions(tables), tables.groups().stream().flatMap(Legs::of));
        boolean meters =
                recorder != null || actions.anyMatch(action -> action instanceof Leg leg && leg.rateLimitBps() > 0);
        burstLimit = meters ? 1 : TimedBurst.CAPACITY;
    }

    private ControlLoop loop() {
        return Objects.requireNonNull(loop, "a dead router's links are cut, so nothing reaches it");
    }
}
