package dev.switchback.testbed.internal.tester;

import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Sends probes through a device, and has the user's commands break and mend it. It runs on the calling thread. */
public final class LiveTester {
    private static final long STEADY_NS = 100_000_000;
    private static final long DRAIN_NS = 200_000_000;
    private static final int WARM_UP_TRIES = 20;

    private final LiveSettings settings;
    private final TesterPorts ports;
    private final List<DeviceTrial> trials = new ArrayList<>();
    private final List<String> caveats = new ArrayList<>();
    private final SplittableRandom random;
    private final AtomicBoolean broken = new AtomicBoolean();
    private SentPackets sent = new SentPackets();

    /** The number of the first probe in {@link #sent}. */
    private long firstNumber;

    private long dueNs;

    private LiveTester(LiveSettings settings, TesterPorts ports, long seed) {
        this.settings = settings;
        this.ports = ports;
        random = new SplittableRandom(seed);
    }

    /** A fault is always followed by its repair, also when the command fails or the JVM is told to stop. */
    public static DeviceResult measure(LiveSettings settings, long seed, Consumer<String> progress) {
        try (TesterPorts ports = new TesterPorts(settings)) {
            LiveTester tester = new LiveTester(settings, ports, seed);
            Thread hook = new Thread(tester::mend);
            Runtime.getRuntime().addShutdownHook(hook);
            try {
                return tester.run(progress);
            } catch (CompletionException e) {
                throw e.getCause() instanceof InputException cause ? cause : e;
            } finally {
                Runtime.getRuntime().removeShutdownHook(hook);
                tester.mend();
            }
        }
    }

    private DeviceResult run(Consumer<String> progress) {
        if (!ports.findDevice()) {
            caveats.add("Nothing answered ARP, so the probes went to the MAC address of "
                    + settings.rx().get(0) + ". For a router, give --via or --dst-mac.");
        }
        for (int trial = 1; trial <= settings.trials() && isCarrying(trial); trial++) {
            broken.set(settings.fault() != null);
            DeviceTrial fault = watch("trial " + trial, settings.fault(), false);
            progress.accept("Trial " + trial + " of " + settings.trials() + ": "
                    + (fault.unrecoveredFlows() > 0 ? "not recovered" : Units.show(fault.outageMs()) + " ms"));
            if (settings.repair() != null && fault.unrecoveredFlows() == 0) {
                broken.set(false);
                watch("the repair of trial " + trial, settings.repair(), true);
            }
            mend();
        }
        long harmless = trials.stream()
                .filter(trial -> !trial.repair() && trial.total(flow -> flow.sent() - flow.delivered()) == 0)
                .count();
        if (settings.fault() != null && harmless > 0) {
            caveats.add(
                    harmless
                            + " of the faults lost no probe. Check that the probes take the path that fails; if they return to it slowly, raise --duration.");
        }
        return new DeviceResult(trials, caveats);
    }

    /** Waits until every probe arrives. If that never comes, it is the last trial's result. */
    private boolean isCarrying(int trial) {
        for (int tries = 0; tries < WARM_UP_TRIES; tries++) {
            startAfresh();
            probeFor(Math.max(STEADY_NS, 2 * settings.intervalNs()));
            drain();
            if (sent.allArrived()) {
                return true;
            }
        }
        trials.add(new DeviceTrial(
                "trial " + trial, false, sent.measure(), List.of("the device was losing probes before the fault")));
        return false;
    }

    private DeviceTrial watch(String name, @Nullable String command, boolean repair) {
        startAfresh();
        long lostBefore = ports.ownLosses();
        // A random start keeps the faults from falling in step with BFD.
        probeFor(STEADY_NS / 2 + 2 * settings.intervalNs() + random.nextLong(STEADY_NS / 2));
        if (command != null) {
            CompletableFuture<Void> running = UserCommand.start(command);
            while (!running.isDone()) {
                probeFor(settings.intervalNs());
            }
            running.join();
        }
        probeFor(settings.watchNs());
        drain();
        long lost = ports.ownLosses() - lostBefore;
        DeviceTrial trial = new DeviceTrial(
                name,
                repair,
                sent.measure(),
                lost == 0 ? List.of() : List.of("this machine lost " + lost + " frames itself; send fewer probes"));
        trials.add(trial);
        return trial;
    }

    private void mend() {
        if (broken.getAndSet(false) && settings.repair() != null) {
            UserCommand.run(settings.repair());
        }
    }

    private void startAfresh() {
        firstNumber += sent.size();
        sent = new SentPackets();
        for (int flow = 0; flow < settings.flows(); flow++) {
            sent.addFlow("UDP from port " + (TesterPorts.FIRST_SOURCE_PORT + flow));
        }
        dueNs = System.nanoTime();
    }

    /** After a stall it sends no burst to catch up. The stall shows as the longest pause. */
    private void probeFor(long timeNs) {
        long endNs = System.nanoTime() + timeNs;
        for (long nowNs = System.nanoTime(); nowNs < endNs; nowNs = System.nanoTime()) {
            if (nowNs >= dueNs) {
                ports.sendRound(firstNumber + sent.size());
                for (int flow = 0; flow < settings.flows(); flow++) {
                    sent.add(flow, nowNs);
                }
                dueNs = Math.max(dueNs + settings.intervalNs(), nowNs + settings.intervalNs() / 2);
            }
            ports.receive(Math.min(dueNs, endNs) - System.nanoTime(), this::arrive);
        }
    }

    private void drain() {
        for (long endNs = System.nanoTime() + DRAIN_NS; System.nanoTime() < endNs && !sent.allArrived(); ) {
            ports.receive(endNs - System.nanoTime(), this::arrive);
        }
    }

    private void arrive(long number) {
        if (number >= firstNumber && number < firstNumber + sent.size()) {
            sent.arrive((int) (number - firstNumber), System.nanoTime());
        }
    }
}
