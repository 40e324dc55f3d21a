package dev.switchback.bench.suite;

import dev.switchback.bench.compare.LoadFigure;
import dev.switchback.bench.failover.ExpectedFrames;
import dev.switchback.bench.failover.FailureTarget;
import dev.switchback.bench.failover.LoadedRouter;
import dev.switchback.bench.failover.LoadedRouter.FailoverTimes;
import dev.switchback.bench.failover.OfferedLoad;
import dev.switchback.bench.failover.RouteUpdates;
import dev.switchback.bench.runner.EventRecorder;
import dev.switchback.bench.workload.ParameterValues;
import dev.switchback.control.ControlLoop;
import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.InputException;
import dev.switchback.forwarding.RouterConfig;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.runner.IterationType;

/**
 * The time that a user's router takes to fail over while it forwards their capture at an offered rate and its routes
 * change. Each invocation is one failure. Its figure is not the invocation's own time, but what the workers saw, which
 * goes to the {@link EventRecorder}.
 */
@BenchmarkMode(Mode.SampleTime)
@Warmup(iterations = 5, time = 1, timeUnit = TimeUnit.SECONDS)
@Measurement(iterations = 2, time = 2, timeUnit = TimeUnit.SECONDS)
public class OwnFailover extends Suite {
    private static final int MAX_WORKERS = 64;

    /** Ports or signals, with semicolons between them; if empty, the port that most of the frames leave by. */
    @Param("")
    public String fail;

    /** Frames a second over all workers, or with a unit such as Gbps, bits. */
    @Param("1M")
    public String rate;

    @Param("1")
    public int workers;

    @Param("1000")
    public int updatesPerSecond;

    /** With 0, as many as the traffic can show, up to a thousand. */
    @Param("0")
    public int failuresPerSecond;

    private ControlLoop loop;
    private LoadedRouter router;
    private boolean timesLast;
    private long failures;
    private long deadFrames;
    private long mostDeadFrames;

    @Setup
    public void load(OwnRouter own, BenchmarkParams run) {
        check(run);
        timesLast = run.getBenchmark().endsWith("lastRepaired");
        FailureTarget target;
        try (ControlLoop trial = own.start()) {
            target = FailureTarget.parse(
                    fail.isEmpty()
                            ? own.router.portNames().get(ExpectedFrames.busiestPort(trial, own.frames, own.inPort))
                            : fail,
                    trial);
        }
        ExpectedFrames expected = rehearse(own, own.frames, target);
        List<byte[]> frames = expected.survivors();
        if (own.skipsDrops() && frames.size() < own.frames.size() && expected.repairsAny()) {
            System.err.println(
                    "Frames left out because they have no backup: " + (own.frames.size() - frames.size()) + ".");
            expected = rehearse(own, frames, target);
        }
        expected.requireNoLoss(target);
        OfferedLoad load = new OfferedLoad(
                OfferedLoad.parseRate(rate, frames), workers, own.burst, updatesPerSecond, failuresPerSecond);
        int routes = own.router.tables().fec().size() + 2 * RouteUpdates.ROUTES;
        loop = own.start(RouterConfig.builder().workers(workers).prefixes(routes), PluginLookup.policy(own.policy));
        router = new LoadedRouter(loop, target, expected, load);
        System.err.println("Failing " + target.name() + " every " + Units.show(router.intervalNs() / 1e6)
                + " ms. It carries " + expected.brokenCount() + " of the " + frames.size() + " frames.");
        if (load.exceedsCores()) {
            System.err.println("warning: the workers and the control thread are more than this machine's cores, so"
                    + " the figures include their waits for a core.");
        }
    }

    private void check(BenchmarkParams run) {
        if (run.getThreads() != 1) {
            throw new InputException("OwnFailover starts its own threads", "Give -p workers=N in place of -t");
        }
        if (run.getMode() != Mode.SampleTime || !EventRecorder.isActive()) {
            throw new InputException(
                    "OwnFailover records its own times", "Run it with 'switchback bench', and leave out -bm");
        }
        ParameterValues.within("workers", workers, 1, MAX_WORKERS);
        ParameterValues.within("updatesPerSecond", updatesPerSecond, 0, 100_000_000);
        ParameterValues.within("failuresPerSecond", failuresPerSecond, 0, 100_000);
    }

    private static ExpectedFrames rehearse(OwnRouter own, List<byte[]> frames, FailureTarget target) {
        return new ExpectedFrames(
                policy -> own.start(RouterConfig.builder(), policy),
                PluginLookup.policy(own.policy),
                frames,
                own.inPort,
                target);
    }

    /** From the failure to the first frame that leaves by a backup. */
    @Benchmark
    public void firstRepaired() throws InterruptedException {
        startIfStopped();
        failOnce();
    }

    /** From the failure until every worker has repaired a frame, and all frames take their final paths. */
    @Benchmark
    public void lastRepaired() throws InterruptedException {
        startIfStopped();
        failOnce();
    }

    /** The schedule starts with the first invocation, so that JMH's own preparations are no stall. */
    private void startIfStopped() throws InterruptedException {
        if (!router.isRunning()) {
            failures = 0;
            deadFrames = 0;
            mostDeadFrames = 0;
            router.start();
        }
    }

    private void failOnce() {
        FailoverTimes times = router.failOnce();
        long timeNs = timesLast ? times.lastRepairedNs() : times.firstRepairedNs();
        EventRecorder.record(timeNs);
        times.overtakenNs().forEach(laterNs -> EventRecorder.record(timeNs - laterNs));
        failures++;
        deadFrames += times.deadFrames();
        mostDeadFrames = Math.max(mostDeadFrames, times.deadFrames());
    }

    /** Code that is still being compiled need not keep the rate. */
    @TearDown(Level.Iteration)
    public void finish(IterationParams iteration) {
        if (iteration.getType() == IterationType.MEASUREMENT) {
            router.catchUp(this::failOnce);
        }
        LoadedRouter.Totals totals = router.stop();
        if (iteration.getType() == IterationType.WARMUP
                && totals.overtakenFraction() > LoadFigure.MAX_DELAYED_FRACTION
                && failuresPerSecond == 0
                && router.slowDown()) {
            System.err.println("Failing every " + Units.show(router.intervalNs() / 1e6) + " ms from now on.");
        }
        EventRecorder.note(LoadFigure.DEAD_PORT_FRAMES, (double) deadFrames / failures);
        EventRecorder.note(LoadFigure.MOST_DEAD_PORT_FRAMES, (double) mostDeadFrames);
        EventRecorder.note(LoadFigure.FRAMES_PER_SECOND, totals.framesPerSecond());
        EventRecorder.note(LoadFigure.UPDATES_PER_SECOND, totals.updatesPerSecond());
        EventRecorder.note(LoadFigure.LONGEST_WAIT_NS, (double) totals.longestLagNs());
        EventRecorder.note(LoadFigure.DELAYED_FRACTION, totals.overtakenFraction());
    }

    @TearDown
    public void close() {
        loop.close();
    }
}
