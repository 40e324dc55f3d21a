package dev.switchback.bench.failover;

import static dev.switchback.bench.failover.FailureSchedule.FAILED;
import static dev.switchback.bench.failover.FailureSchedule.FAILING;
import static dev.switchback.bench.failover.FailureSchedule.INTACT;
import static dev.switchback.bench.failover.FailureSchedule.REPAIRING;
import static dev.switchback.bench.failover.FailureSchedule.STAGES;

import dev.switchback.bench.workload.CopyingFrameSource;
import dev.switchback.bench.workload.WorkNotDone;
import dev.switchback.control.ControlLoop;
import dev.switchback.control.internal.text.Units;
import dev.switchback.control.plan.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A router under load, which fails over on a schedule. The calling thread is its control thread: it applies the route
 * updates and drops the signals, so a failure waits for an update that is under way, as it does in a router.
 */
public final class LoadedRouter {
    private static final long MIN_INTERVAL_NS = TimeUnit.MILLISECONDS.toNanos(1);
    private static final long MIN_INTERVAL_ON_SHARED_CORES_NS = TimeUnit.MILLISECONDS.toNanos(20);
    private static final long MAX_SLOWED_INTERVAL_NS = TimeUnit.MILLISECONDS.toNanos(100);
    private static final long MAX_INTERVAL_NS = TimeUnit.SECONDS.toNanos(10);

    /** Each worker must see a broken frame before a failure and one after it, with time to spare. */
    private static final int GAPS_PER_INTERVAL = 4;

    /** How long a run that has stalled gets to catch up. One that is asked too much never does. */
    private static final long CATCH_UP_NS = TimeUnit.SECONDS.toNanos(1);

    private static final long LEAD_IN_NS = TimeUnit.MILLISECONDS.toNanos(50);

    private final ControlLoop loop;
    private final SignalSwitch signals;
    private final FailureTarget target;
    private final ExpectedFrames expected;
    private final OfferedLoad load;
    private final RouteUpdates updates;
    private final List<CopyingFrameSource> sources;
    private final long originNs = System.nanoTime();

    private final List<PacedWorker> workers = new ArrayList<>();
    private final List<CompletableFuture<Void>> threads = new ArrayList<>();
    private long intervalNs;
    private FailureSchedule schedule = new FailureSchedule(0, 0, 1);
    private volatile boolean running;
    private volatile @Nullable Throwable workerFault;
    private long failures;
    private long overtaken;
    private long updatesApplied;
    private boolean updatesOnTime;

    /**
     * One failover, in nanoseconds from when the failure was due.
     *
     * @param firstRepairedNs until some worker had sent a frame by a backup
     * @param lastRepairedNs until every worker had sent one, and no frame took any but its final path
     * @param deadFrames the frames that were sent by a dead leg meanwhile
     * @param overtakenNs the later failures that fell due before this one could be made, each by how much later. The same
     *     frames repair them
     */
    public record FailoverTimes(long firstRepairedNs, long lastRepairedNs, long deadFrames, List<Long> overtakenNs) {}

    /**
     * What a run did, from {@link #start} to {@link #stop}.
     *
     * @param longestLagNs the longest that a frame waited for its worker
     * @param overtakenFraction the share of the failures that fell due while an earlier one was still waiting
     */
    public record Totals(
            double framesPerSecond, double updatesPerSecond, long longestLagNs, double overtakenFraction) {}

    /** Takes a router that has the load's workers, and room for {@link RouteUpdates#ROUTES} more routes. */
    public LoadedRouter(ControlLoop loop, FailureTarget target, ExpectedFrames expected, OfferedLoad load) {
        this.loop = loop;
        this.target = target;
        this.expected = expected;
        this.load = load;
        signals = new SignalSwitch(loop);
        updates = new RouteUpdates(loop.tables());
        CopyingFrameSource first = new CopyingFrameSource(expected.frames, expected.inPort, load.burst());
        sources = IntStream.range(0, load.workers())
                .mapToObj(worker -> first.startingAt((int) ((long) worker * expected.frames.size() / load.workers())))
                .toList();
        intervalNs = interval();
    }

    private long interval() {
        double gapNs = 1e9 * expected.longestGap() * load.workers() / load.framesPerSecond();
        long neededNs = (long) (GAPS_PER_INTERVAL * gapNs);
        long askedNs = load.failuresPerSecond() == 0 ? MAX_INTERVAL_NS : 1_000_000_000L / load.failuresPerSecond();
        if (neededNs > askedNs) {
            throw new InputException(
                    "at this rate, a worker may go " + Units.show(gapNs / 1e6) + " ms without a frame that depends on "
                            + target.name() + ", which is too long to time its failures",
                    load.failuresPerSecond() == 0
                            ? "Raise the rate"
                            : "Raise the rate, or leave out failuresPerSecond");
        }
        return load.failuresPerSecond() > 0
                ? askedNs
                : Math.max(neededNs, load.exceedsCores() ? MIN_INTERVAL_ON_SHARED_CORES_NS : MIN_INTERVAL_NS);
    }

    /** The time from one failure to the next, in nanoseconds. */
    public long intervalNs() {
        return intervalNs;
    }

    /** Leaves more time between failures from the next start on, up to a limit. Returns whether it could. */
    public boolean slowDown() {
        long before = intervalNs;
        intervalNs = Math.max(before, Math.min(MAX_SLOWED_INTERVAL_NS, 8 * before));
        return intervalNs > before;
    }

    /** Whether it has been started, and not stopped since. */
    public boolean isRunning() {
        return running;
    }

    /** Starts the workers, and the schedules of frames, updates and failures. */
    public void start() throws InterruptedException {
        workers.clear();
        threads.clear();
        failures = 0;
        overtaken = 0;
        updatesApplied = 0;
        running = true;
        CountDownLatch ready = new CountDownLatch(load.workers());
        CompletableFuture<List<PacedWorker>> go = new CompletableFuture<>();
        for (int number = 0; number < load.workers(); number++) {
            int own = number;
            threads.add(CompletableFuture.runAsync(
                    () -> {
                        ready.countDown();
                        forward(go.join().get(own));
                    },
                    task -> daemon(task, "worker " + own)));
        }
        ready.await();
        schedule = new FailureSchedule(nowNs(), LEAD_IN_NS, intervalNs);
        schedule.sharingCores = load.exceedsCores();
        for (int number = 0; number < load.workers(); number++) {
            workers.add(new PacedWorker(
                    loop.engine().worker(number), number, sources.get(number), expected, schedule, load, this::nowNs));
        }
        go.complete(workers);
    }

    private static void daemon(Runnable task, String name) {
        Thread thread = new Thread(task, name);
        thread.setDaemon(true);
        thread.start();
    }

    private void forward(PacedWorker worker) {
        FailureSchedule own = schedule;
        try {
            while (running) {
                if (!worker.step()) {
                    own.idle();
                }
            }
        } catch (RuntimeException | Error fault) {
            workerFault = fault;
        }
    }

    /**
     * Waits until the next failure is due, fails the target, waits for every worker's frames to be repaired, and repairs
     * the target.
     *
     * @throws WorkNotDone if a frame was lost or misrouted, or a worker fell far behind
     */
    public FailoverTimes failOnce() {
        long step = schedule.step;
        long dueNs = schedule.presentDueNs;
        await(step + INTACT, dueNs);
        long failedNs = nowNs();
        schedule.step = step + FAILING;
        change(false);
        schedule.step = step + FAILED;
        List<Long> overtakenNs = new ArrayList<>();
        while (schedule.dueNs(++failures) <= failedNs) {
            overtakenNs.add(schedule.dueNs(failures) - dueNs);
        }
        overtaken += overtakenNs.size();
        // Threads that another program has pushed onto one core would otherwise wait out each other's time slices.
        schedule.sharingCores = !overtakenNs.isEmpty() || load.exceedsCores();
        await(step + FAILED, dueNs);
        long firstNs = Long.MAX_VALUE;
        long lastNs = 0;
        long deadFrames = 0;
        for (PacedWorker worker : workers) {
            firstNs = Math.min(firstNs, worker.firstRepairedNs);
            lastNs = Math.max(lastNs, worker.lastRepairedNs);
            deadFrames += worker.deadFrames;
        }
        schedule.step = step + REPAIRING;
        change(true);
        schedule.presentDueNs = schedule.dueNs(failures);
        schedule.step = step + STAGES;
        return new FailoverTimes(firstNs, lastNs, deadFrames, overtakenNs);
    }

    private void change(boolean up) {
        for (String signal : target.signals()) {
            signals.set(signal, up);
        }
        signals.settle(() -> {});
    }

    /** Applies the updates that fall due, until a time has come and every worker has seen a step. */
    private void await(long step, long timeNs) {
        for (int seen = 0; ; ) {
            while (seen < workers.size() && workers.get(seen).seenStep >= step) {
                seen++;
            }
            long nowNs = nowNs();
            if (seen == workers.size() && nowNs >= timeNs) {
                return;
            }
            checkWorkers();
            if (updatesApplied < (long) ((nowNs - schedule.startNs) / 1e9 * load.updatesPerSecond())) {
                signals.apply(updates.next());
                updatesApplied++;
            } else {
                updatesOnTime = true;
                schedule.idle();
            }
        }
    }

    private void checkWorkers() {
        Throwable fault = workerFault;
        if (fault != null) {
            halt();
            throw fault instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(fault);
        }
    }

    /**
     * Goes on failing until the frames and the updates have each been seen on schedule, so that a stall at
     * the end is recorded in full.
     *
     * @throws WorkNotDone if one of them is still behind after a second
     */
    public void catchUp(Runnable failOnceMore) {
        updatesOnTime = false;
        workers.forEach(worker -> worker.onTime = false);
        long limitNs = nowNs() + CATCH_UP_NS;
        boolean framesOnTime;
        do {
            failOnceMore.run();
            framesOnTime = workers.stream().allMatch(worker -> worker.onTime);
        } while (!(framesOnTime && updatesOnTime) && nowNs() < limitNs);
        if (!framesOnTime) {
            halt();
            throw load.notKept(framesSent(), nowNs() - schedule.startNs);
        }
        if (!updatesOnTime) {
            halt();
            throw new WorkNotDone("The run could not keep its offered rate of " + load.updatesPerSecond()
                    + " route updates a second. Lower updatesPerSecond.");
        }
    }

    /**
     * Stops the workers.
     *
     * @throws WorkNotDone if one of their last frames was lost or misrouted
     */
    public Totals stop() {
        double seconds = (nowNs() - schedule.startNs) / 1e9;
        halt();
        checkWorkers();
        return new Totals(
                framesSent() / seconds,
                updatesApplied / seconds,
                workers.stream().mapToLong(worker -> worker.longestLagNs).max().orElse(0),
                (double) overtaken / failures);
    }

    private void halt() {
        running = false;
        threads.forEach(CompletableFuture::join);
    }

    private long framesSent() {
        return workers.stream().mapToLong(worker -> worker.sent).sum();
    }

    private long nowNs() {
        return System.nanoTime() - originNs;
    }
}
